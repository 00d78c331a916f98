//! Solves a whole formula at once: the tuned path behind every verdict.

use super::occurrence::{LitSet, Residual};
use super::{peel, search, splice, sweep};
use crate::logic::{Clause, Model, Var};

/// A model of the clauses, whose variables are below `vars`, if there is one. Linear time.
pub fn solve(vars: usize, clauses: &[Clause]) -> Option<Model> {
    let mut rest = Residual { vars, clauses: clauses.into(), occurs: LitSet::of(vars, clauses)? };
    let swept = if sweep::pays(&rest) { sweep::sweep(&mut rest)? } else { Model::default() };
    let peeled = lift(&swept, None, peel::peel(&mut rest));
    let after_peeling = rest.compact();
    let spliced = splice::splice(&mut rest);
    let after_splicing = rest.compact();
    let searched = search::search(rest.vars, rest.clauses)?;
    let mut model = lift(&searched, after_splicing, Model::default());
    if let Some(spliced) = spliced {
        spliced.extend(&mut model);
    }
    Some(lift(&model, after_peeling, peeled))
}

/// Adds to `outer` what is true in `inner`, whose variables may stand for the `kept` ones.
///
/// Each stage leaves the variables false that it never meets, so no value is overwritten.
fn lift(inner: &Model, kept: Option<Vec<Var>>, mut outer: Model) -> Model {
    inner.true_vars().for_each(|var| outer.make_true(kept.as_ref().map_or(var, |kept| kept[var.index()]).positive()));
    outer
}
