//! The implication graph, and what is computed on it. It knows no names.

mod components;
mod condensation;
mod implication;
mod rows;

pub use components::{ComponentId, Components, Move};
pub use condensation::Condensation;
pub use implication::{Arc, ClauseIndex, Graph, Side};
