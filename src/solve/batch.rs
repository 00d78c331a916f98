//! Solves a whole formula at once: the tuned path behind every verdict.

use super::{peel, search};
use crate::logic::{Clause, Model};

/// A model of the clauses, whose variables are below `vars`, if there is one. Linear time.
pub fn solve(vars: usize, clauses: &[Clause]) -> Option<Model> {
    let peel::Peeled { mut model, rest, kept } = peel::peel(vars, clauses)?;
    match kept {
        None => search::search(vars, &rest, |lit| model.make_true(lit)),
        Some(kept) => search::search(kept.len(), &rest, |lit| model.make_true(kept[lit.var().index()].is(lit.is_positive()))),
    }
    .then_some(model)
}
