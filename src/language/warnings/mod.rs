//! Finds what an accepted statement may not mean. Each file knows one family of misreadings.

mod numbers;

use super::diagnostic::Fault;
use super::parse::tree::Tree;
use crate::logic::Vars;

/// A statement that was just added to a formula.
pub struct Accepted<'a> {
    pub tree: &'a Tree<'a>,
    /// The formula's variables, the statement's own included.
    pub vars: &'a Vars,
    /// The variables from this index on are first mentioned in the statement.
    pub first_new: usize,
}

/// Each runs on every statement, so it starts with its cheapest test.
const CHECKS: &[fn(&Accepted<'_>) -> Option<Fault>] = &[numbers::number_among_names];

/// At most one warning from each check.
pub fn find(statement: &Accepted<'_>) -> Vec<Fault> {
    CHECKS.iter().filter_map(|check| check(statement)).collect()
}
