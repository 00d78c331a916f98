//! The cheapest fix and the best model: one search behind both. It words nothing.
//!
//! What users read as a "fix" is a minimal correction set (MCS). The wishes that the best model gives up are one too.

mod alternatives;
mod best;
mod correction;
mod exclusion;
mod fix;
pub mod maxsat;
#[cfg(all(test, feature = "cli"))]
mod tests;

#[cfg(all(test, feature = "cli"))]
pub use best::Tally;
pub use best::{Aim, Best, best};
pub use exclusion::{Exclusion, exclusions};
pub use fix::{Fix, fixes};
#[cfg(feature = "cli")]
pub use fix::{Fixes, MOST_FIXES};
