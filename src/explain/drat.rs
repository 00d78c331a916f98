//! A refutation that a DRAT checker can follow by unit propagation alone.

use crate::graph::{Components, Graph};
use crate::logic::{Clause, Var};

/// The lemmas that refute the clauses, the empty clause last; none if they are satisfiable. Linear time.
///
/// If `x` and `¬x` imply each other, propagation from `x` proves `¬x`, and propagation from that proves the rest.
pub fn refutation(vars: usize, clauses: &[Clause]) -> Vec<Clause> {
    if clauses.iter().any(|clause| clause.is_empty()) {
        return vec![Clause::EMPTY];
    }
    let components = Components::new(&Graph::new(vars, clauses));
    let pivot = (0..vars).map(Var::from_index).find(|&var| components.is_contradictory(var));
    pivot.map(|var| vec![Clause::unit(var.negative()), Clause::EMPTY]).unwrap_or_default()
}
