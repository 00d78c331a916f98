//! Solves a whole formula at once: the tuned path behind every verdict.

use super::{peel, search};
use crate::logic::{Clause, Lit, Model};

/// A model of the clauses, whose variables are below `vars`, if there is one. Linear time.
pub fn solve(vars: usize, clauses: &[Clause]) -> Option<Model> {
    let peel::Peeled { mut model, rest, kept } = peel::peel(vars, clauses)?;
    // The search makes the variables that it never meets false, which must not undo what peeling made true.
    let make_true = |lit: Lit| {
        if lit.is_positive() {
            model.make_true(kept.as_ref().map_or(lit, |kept| kept[lit.var().index()].positive()));
        }
    };
    search::search(kept.as_ref().map_or(vars, Vec::len), &rest, make_true).then_some(model)
}
