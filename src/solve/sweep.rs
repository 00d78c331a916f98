//! Settles the bulk of a large, dense formula by propagating one value in sweeps over the clauses.
//!
//! There a value tends to reach most variables within a dozen steps, and a sweep misses the cache far less than
//! a search of the graph. If a value and all that it implies do not clash, the clauses that it leaves are
//! satisfiable whenever the whole is. If both values of a variable clash, nothing is.

use super::occurrence::{LitSet, Residual};
use crate::logic::{Clause, Lit, Model};

/// Below this many variables the graph fits in the cache, and below this density values do not spread.
const LEAST_VARS: usize = 50_000;
const LEAST_DENSITY: usize = 2;
/// Sweeps in all, after which the search takes over.
const MOST_SWEEPS: usize = 40;

pub fn pays(rest: &Residual<'_>) -> bool {
    rest.clauses.len() >= LEAST_VARS * LEAST_DENSITY && {
        let present = rest.occurs.var_count();
        present >= LEAST_VARS && rest.clauses.len() >= LEAST_DENSITY * present
    }
}

/// Returns values that satisfy the clauses that it removes, or `None` if the formula is unsatisfiable.
pub fn sweep(rest: &mut Residual<'_>) -> Option<Model> {
    let mut sweeps = MOST_SWEEPS;
    for start in rest.clauses.iter().flat_map(|clause| clause.lits()).step_by(2) {
        let spread = [start, !start]
            .into_iter()
            .map(|lit| spread(rest, lit, &mut sweeps))
            .find(|spread| !matches!(spread, Spread::Clash))?;
        match spread {
            Spread::Closed(implied) if 4 * implied.var_count() > rest.occurs.var_count() => {
                let is_open = |clause: &&Clause| !clause.lits().any(|lit| implied.has(lit));
                rest.replace(rest.clauses.iter().filter(is_open).copied().collect());
                return Some(Model::from_true(implied.positives()));
            }
            Spread::Closed(_) => {}
            _ => break,
        }
    }
    Some(Model::default())
}

enum Spread {
    Closed(LitSet),
    Clash,
    OutOfSweeps,
}

fn spread(rest: &Residual<'_>, start: Lit, sweeps: &mut usize) -> Spread {
    let (mut implied, mut count) = (LitSet::new(rest.vars), 1);
    implied.insert(start);
    while let Some(left) = sweeps.checked_sub(1) {
        *sweeps = left;
        for [a, b] in rest.clauses.iter().filter_map(|clause| clause.pair()) {
            // The values of a clause's literals would mispredict; that they are news is rare.
            let (has_a, has_b) = (implied.has(a), implied.has(b));
            if implied.has(!a) & !has_b | implied.has(!b) & !has_a {
                implied.insert(if implied.has(!a) & !has_b { b } else { a });
            }
        }
        let before = std::mem::replace(&mut count, implied.var_count());
        if implied.pure_count() < count {
            return Spread::Clash;
        } else if count == before {
            return Spread::Closed(implied);
        }
    }
    Spread::OutOfSweeps
}
