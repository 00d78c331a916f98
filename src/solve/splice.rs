//! Resolves away each variable that occurs once with each sign: `(a ∨ x) ∧ (¬x ∨ b)` becomes `a ∨ b`.
//!
//! A search follows a chain a cache miss at a time. This takes its links in any order, so the misses overlap.

use super::occurrence::{LitSet, Residual};
use crate::logic::{Bits, Clause, Lit, Model, Var};

/// It pays if one variable in this many is a link. With more than two clauses to a variable, few are.
const LEAST_YIELD: usize = 4;
const DENSEST: usize = 2;

/// The links that were taken out.
pub struct Spliced {
    links: Bits,
    /// The other literal of each link's clause, when it was taken out.
    partners: Vec<Lit>,
}

pub fn splice(rest: &mut Residual<'_>) -> Option<Spliced> {
    let present = rest.occurs.var_count();
    if rest.clauses.len() > DENSEST * present {
        return None;
    }
    let links = LitSet::of_links(rest.vars, &rest.clauses);
    if links.var_count() * LEAST_YIELD <= present {
        return None;
    }
    let (mut partners, mut kept) = (vec![Lit::from_index(0); 2 * rest.vars], Vec::new());
    let mut join = |partners: &mut [Lit], [a, b]: [Lit; 2]| {
        (partners[a.index()], partners[b.index()]) = (b, a);
        if !(links.has(a) | links.has(b)) {
            kept.push(Clause::new(a, b));
        }
    };
    rest.clauses.iter().filter_map(|clause| clause.pair()).for_each(|pair| join(&mut partners, pair));
    let order = links.positives();
    for var in order.iter().map(Var::from_index) {
        // The last link of a closed loop is its own partner, and joining that changes nothing.
        let pair = [partners[var.positive().index()], partners[var.negative().index()]];
        join(&mut partners, pair);
    }
    rest.replace(kept);
    Some(Spliced { links: order, partners })
}

impl Spliced {
    /// Gives the links their values, from the last that was taken out to the first.
    pub fn extend(&self, model: &mut Model) {
        for var in (0..self.partners.len() / 2).rev().filter(|&index| self.links.get(index)).map(Var::from_index) {
            model.make_true(var.is(!model.holds(self.partners[var.positive().index()])));
        }
    }
}
