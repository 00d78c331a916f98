//! Reasons as data: chains, conflicts, fixes and proofs. It words nothing.

mod account;
mod chains;
mod check;
mod classes;
mod conflict;
mod contract;
mod dice;
mod fix;
mod keep;
mod minimal;
mod proof;
mod propagate;
mod reason;
mod refute;
mod rotate;
mod since;
mod smallest;
pub mod story;
mod system;
#[cfg(test)]
mod tests;
mod trim;
mod why;

pub use account::{Account, Outlook};
pub use conflict::{conflict, conflicts, has_more};
pub use fix::fix;
pub use proof::refutation;
pub use reason::{Chain, Conflict, Fix, Step, Why};
pub use since::since;
pub use why::why;
