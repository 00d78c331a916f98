//! Solves a whole formula at once.

use super::{Components, Graph};
use crate::logic::{Clause, Model};

/// A model of the clauses, whose variables are below `vars`, if there is one. Linear time.
pub fn solve(vars: usize, clauses: &[Clause]) -> Option<Model> {
    if clauses.iter().any(|clause| clause.is_empty()) {
        return None;
    }
    Components::new(&Graph::new(vars, clauses)).model()
}
