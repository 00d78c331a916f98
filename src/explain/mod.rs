//! Reasons as data: chains, conflicts, fixes and proofs. It words nothing.

mod reason;

pub use reason::{Chain, Conflict, Fix, Step, Why};
