//! The implication graph, and what is computed on it. It knows no names.

mod components;
mod implication;

pub use components::{ComponentId, Components, Move};
pub use implication::{Arc, ClauseIndex, Graph};
