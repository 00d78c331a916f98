//! Conflicts, chains and proofs, as data. It words nothing.
//!
//! An *unsatisfiable core* is any set of premises that cannot all hold. What users read as a "conflict" is a core with
//! none to spare: a minimal unsatisfiable subset (MUS).

mod chains;
mod check;
pub mod cnf;
mod conflict;
pub mod derivation;
mod drat;
mod explanation;
mod mus;
mod reason;
mod since;
#[cfg(test)]
mod tests;
mod why;

pub use conflict::{conflict, conflicts, has_more};
pub use drat::refutation;
pub use explanation::{Explanation, Outlook};
pub use reason::{Chain, Conflict, Reason, Step};
pub use since::since;
pub use why::reason;
