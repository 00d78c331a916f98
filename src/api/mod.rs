//! The library's public face: the one surface that is promised for good, in users' names and not in indices.

mod answers;
mod error;
mod literal;
mod questions;
mod rule;
mod solver;

pub use answers::{Conflict, Constraint, Count, Fix, Model, Step, Why};
pub use error::Error;
pub use literal::Literal;
pub use rule::Rule;
pub use solver::Solver;
