//! The implication graph, and what is computed on it: components, shortest paths, propagation. It knows no names.
//!
//! Propagation comes in three forms, by what the caller knows. [`Implied`] is for literals that cannot clash,
//! [`Flipper`] for a formula with a model, and [`Prober`] for one that may have none.
//! The tuned solver, the textbook algorithms and the checker keep their own loops, for speed or independence.

mod bfs;
mod components;
mod condensation;
mod flipper;
mod helpers;
mod implication;
mod probe;
mod propagate;
mod rows;

pub use bfs::{Bfs, FAR};
pub use components::{ComponentId, Components, Move};
pub use condensation::Condensation;
pub use flipper::{FlipOutcome, Flipper};
pub use helpers::past_helpers;
pub use implication::{Arc, ClauseIndex, Graph, Side};
pub use probe::{FailedLiteral, Probe, Prober};
pub use propagate::Implied;
