//! Decides formulas: the implication graph, its components, a model, and the model's repair. It knows no names.

mod batch;
mod incremental;
mod occurrence;
mod peel;
mod repair;
mod search;
mod splice;
mod sweep;
#[cfg(test)]
mod tests;
pub mod textbook;

pub use batch::solve;
pub use incremental::{Incremental, Update};
