//! Removes pure literals in rounds, before any graph is built. Most of a sparse formula goes this way.

use std::borrow::Cow;

use super::occurrence::{LitSet, Residual};
use crate::logic::{Clause, Model};

/// A round pays while one variable in this many is pure. That also keeps all rounds together linear.
const FIRST_YIELD: usize = 8;
const LATER_YIELD: usize = 16;
/// Below a clause for this many variables, a round is mostly spent on the empty sets.
const SPARSEST: usize = 128;
const BATCH: usize = 256;

/// Returns values that satisfy the clauses that were removed. The variables that remain are false in them.
pub fn peel(rest: &mut Residual<'_>) -> Model {
    let (mut made_true, mut next) = (LitSet::new(rest.vars), LitSet::new(rest.vars));
    let mut least_yield = FIRST_YIELD;
    while rest.occurs.pure_count() * least_yield > rest.occurs.var_count() && rest.clauses.len() * SPARSEST > rest.vars
    {
        made_true.add_pure_positives(&rest.occurs);
        next.clear();
        rest.clauses = Cow::Owned(round(std::mem::take(&mut rest.clauses), &rest.occurs, &mut next));
        std::mem::swap(&mut rest.occurs, &mut next);
        least_yield = LATER_YIELD;
    }
    Model::from_true(made_true.positives())
}

/// Keeps the clauses that have no pure literal, and puts their literals into `next`.
fn round(clauses: Cow<'_, [Clause]>, occurs: &LitSet, next: &mut LitSet) -> Vec<Clause> {
    // Writing every clause and advancing only past those that stay leaves no branch to mispredict.
    let mut sift = |batch: &[Clause], staying: &mut [Clause; BATCH]| {
        let mut count = 0;
        for &clause in batch {
            staying[count % BATCH] = clause;
            count += usize::from(clause.pair().is_some_and(|[a, b]| occurs.has(!a) & occurs.has(!b)));
        }
        staying[..count].iter().filter_map(|clause| clause.pair()).flatten().for_each(|lit| next.insert(lit));
        count
    };
    let mut staying = [Clause::EMPTY; BATCH];
    match clauses {
        Cow::Borrowed(clauses) => {
            let mut rest = Vec::with_capacity(clauses.len());
            for batch in clauses.chunks(BATCH) {
                let count = sift(batch, &mut staying);
                rest.extend_from_slice(&staying[..count]);
            }
            rest
        }
        Cow::Owned(mut rest) => {
            let mut len = 0;
            for start in (0..rest.len()).step_by(BATCH) {
                let count = sift(&rest[start..rest.len().min(start + BATCH)], &mut staying);
                rest[len..len + count].copy_from_slice(&staying[..count]);
                len += count;
            }
            rest.truncate(len);
            rest
        }
    }
}
