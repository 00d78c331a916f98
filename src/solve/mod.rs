//! Decides formulas: the tuned batch solver, incremental repair of a model, and the textbook algorithms.

mod batch;
mod cores;
mod incremental;
mod occurrence;
mod peel;
mod repair;
mod search;
mod splice;
mod sweep;
#[cfg(all(test, feature = "cli"))]
mod tests;
#[cfg(feature = "cli")]
pub mod textbook;

pub use batch::solve;
pub use incremental::{Incremental, Update};
