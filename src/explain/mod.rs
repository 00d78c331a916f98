//! Conflicts, chains and proofs, as data. It words nothing.
//!
//! An *unsatisfiable core* is any set of premises that cannot all hold. What users read as a "conflict" is a core with
//! none to spare: a minimal unsatisfiable subset (MUS), unless it says that the time limit left that unproved.

mod chains;
mod check;
pub mod cnf;
mod conflict;
pub mod derivation;
mod drat;
mod explanation;
mod mus;
#[cfg(feature = "cli")]
mod outlook;
mod paths;
mod reason;
#[cfg(feature = "cli")]
mod since;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod why;

pub use conflict::{conflict, conflict_within, conflicts};
pub use drat::refutation;
pub use explanation::Explanation;
pub use reason::{Chain, Conflict, Reason, Step};
pub use why::Prover;
#[cfg(feature = "cli")]
pub use {outlook::Outlook, since::since};
