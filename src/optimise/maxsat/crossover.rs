//! Partition crossover: the better half of two models, region by region.
//!
//! On a large CNF a new model is better than the best in some places and worse in others. The variables on which they
//! differ fall into regions that share no clause, so each region can take its values from either.

use super::{Cost, Optimum, WeightedCnf};
use crate::graph::UnionFind;
use crate::logic::{Clause, Model, Var};

/// Gives `best` the values of `other` in each region where that costs no more. Linear time.
pub fn merge(cnf: &WeightedCnf, best: &mut Optimum, other: &Model) {
    let differing = |clause: &Clause| {
        clause.lits().filter(|&lit| best.model.holds(lit) != other.holds(lit)).map(|lit| lit.var().index())
    };
    let mut regions = UnionFind::new(cnf.vars());
    for clauses in cnf.hard().chunks(1).chain(cnf.soft().map(|(_, clauses)| clauses)) {
        clauses.iter().flat_map(differing).reduce(|a, b| regions.unite(a, b));
    }
    let mut costs = vec![[0; 2]; cnf.vars()];
    for (weight, clauses) in cnf.soft() {
        let Some(member) = clauses.iter().flat_map(differing).next() else { continue };
        for (cost, model) in costs[regions.leader(member)].iter_mut().zip([&best.model, other]) {
            *cost += if clauses.iter().all(|&clause| model.satisfies(clause)) { 0 } else { weight };
        }
    }
    for index in 0..cnf.vars() {
        let [old, new] = costs[regions.leader(index)];
        if new <= old {
            best.model.make_true(other.lit(Var::from_index(index)));
        }
    }
    best.cost -= costs.iter().map(|&[old, new]| old.saturating_sub(new)).sum::<Cost>();
}
