//! The implication graph, and what is computed on it: components, shortest paths, propagation. It knows no names.
//!
//! Propagation comes in three forms, by what the caller knows. [`Implied`] is for literals that cannot clash,
//! [`Flipper`] for a formula with a model, and [`Prober`] for one that may have none.
//! The tuned solver, the textbook algorithms and the checker keep their own loops, for speed or independence.

mod bfs;
mod components;
#[cfg(feature = "cli")]
mod condensation;
mod flipper;
#[cfg(feature = "cli")]
mod helpers;
mod implication;
mod probe;
mod propagate;
mod rows;
mod union_find;

pub use bfs::{Bfs, FAR};
pub use components::{ComponentId, Components, groups};
pub use flipper::{FlipOutcome, Flipper};
pub use implication::{Arc, ClauseIndex, Graph};
pub use probe::{FailedLiteral, Probe, Prober};
pub use propagate::Implied;
pub use rows::Rows;
pub use union_find::UnionFind;
#[cfg(feature = "cli")]
pub use {components::Move, condensation::Condensation, helpers::past_helpers, implication::Side};
