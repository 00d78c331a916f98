//! Decides formulas: the implication graph, its components, a model, and the model's repair. It knows no names.

mod batch;
mod components;
mod graph;
pub mod textbook;

pub use batch::solve;
pub use components::{ComponentId, Components};
pub use graph::{Arc, ClauseIndex, Graph};
