//! Contest problems that reduce to 2-SAT: an input becomes named constraints, and a model becomes the answer.

mod case;
mod clashes;
mod grade;
mod judge;
mod limits;
mod load;
mod problem;
mod reader;
mod recognise;
mod stories;
mod submission;
#[cfg(test)]
mod tests;
mod wishes;

pub use problem::Problem;
pub use recognise::{name_in_errors, name_in_notes};
pub use stories::ALL;

/// The problem of this name, in any letter case.
pub fn find(name: &str) -> Option<&'static Problem> {
    ALL.iter().find(|problem| problem.name.eq_ignore_ascii_case(name))
}
