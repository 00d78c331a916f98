//! The library's public face: the one surface that is promised for good, in users' names and not in indices.

mod answers;
mod error;
mod interrupter;
mod literal;
mod optimum;
mod priority;
mod questions;
mod rule;
mod solver;
mod two_sat;
mod value;
mod warning;

pub use answers::{Conflict, Constraint, Count, Entailment, Model, Step, Why};
pub use error::Error;
pub use interrupter::Interrupter;
pub use literal::Literal;
pub use optimum::{Best, Fix, Fixes};
pub use priority::Priority;
pub use rule::Rule;
pub use solver::Solver;
pub use two_sat::TwoSat;
pub use value::{Value, ValueRange};
pub use warning::Warning;
