//! The three algorithms of the textbooks, each a solver whose steps can be watched.

mod meter;

pub use meter::Meter;
