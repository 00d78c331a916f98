//! The three algorithms of the textbooks, each a solver whose steps can be watched.

mod algorithm;
mod closure;
mod marking;
mod matrix;
mod run;
mod step;
mod tarjan;
#[cfg(test)]
mod tests;

pub use crate::graph::Move;
pub use algorithm::Algorithm;
pub use matrix::Matrix;
pub use run::{Halt, live_vars};
pub use step::{ClosureStep, MarkingStep, Observer, Step, TarjanStep};
