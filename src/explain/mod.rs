//! Reasons as data: chains, conflicts, fixes and proofs. It words nothing.

mod chains;
mod check;
mod classes;
mod conflict;
mod contract;
pub mod derivation;
pub mod dice;
mod explanation;
pub mod keep;
mod minimal;
mod proof;
pub mod reason;
pub mod refute;
mod rotate;
mod since;
mod smallest;
pub mod system;
#[cfg(test)]
mod tests;
mod trim;
mod why;

pub use conflict::{conflict, conflicts, has_more};
pub use explanation::{Explanation, Outlook};
pub use proof::refutation;
pub use reason::{Chain, Conflict, Fix, Reason, Step};
pub use since::since;
pub use why::reason;
