//! Branch and bound for a small part with many soft clauses, bounded by the conflicts that propagation finds.

mod bound;
mod matrix;

use std::cmp::Reverse;

use super::{Cost, Optimum, WeightedCnf};
use crate::logic::{Budget, Lit, Stop, Var};
use bound::Resolver;
use matrix::{Amount, MOST_VARS, Mark, Matrix};

/// Below this, no sum over the matrix overflows.
const HIGHEST_COST: Cost = 1 << 40;

/// A search that can be stopped and resumed.
pub struct Dense {
    matrix: Matrix,
    resolver: Resolver,
    free: Vec<Var>,
    /// The branches that are still to be tried, each with a bound on its cost.
    branches: Vec<(Mark, Option<Lit>, Amount)>,
}

impl Dense {
    pub fn suits(cnf: &WeightedCnf, upper: Cost) -> bool {
        cnf.is_plain() && cnf.vars() <= MOST_VARS && upper < HIGHEST_COST
    }

    /// Prepares to look for models that cost less than `upper`, which is therefore as good as hard.
    pub fn new(cnf: &WeightedCnf, upper: Cost) -> Self {
        let mut matrix = Matrix::new(cnf.vars());
        let soft = cnf.soft().map(|(weight, clauses)| (weight.min(upper), clauses[0]));
        for (weight, clause) in cnf.hard().iter().map(|&clause| (upper, clause)).chain(soft) {
            match clause.pair() {
                None => matrix.constant += weight as Amount,
                Some([a, b]) if a == b => matrix.charge(!a, weight as Amount),
                Some([a, b]) if a != !b => matrix.add_arc(!a, b, weight as Amount),
                Some(_) => {}
            }
        }
        let branches = vec![(matrix.mark(), None, 0)];
        Self { matrix, resolver: Resolver::new(cnf.vars()), free: Vec::new(), branches }
    }

    /// Raises the bound of `best` and improves its model, until they meet.
    pub fn run(&mut self, cnf: &WeightedCnf, best: &mut Optimum, budget: &Budget) -> Result<(), Stop> {
        while let Some(&(mark, lit, at_least)) = self.branches.last() {
            best.at_least = best.at_least.max(best.cost.min(self.branches[0].2 as Cost));
            budget.spend(4 * cnf.vars() + std::mem::take(&mut self.resolver.steps))?;
            self.branches.pop();
            self.matrix.undo(mark);
            lit.into_iter().for_each(|lit| self.matrix.assign(lit));
            let Some(bound) = self.bound(best.cost as Amount) else { continue };
            if let Some(lit) = self.choose() {
                let mark = self.matrix.mark();
                self.branches.extend([!lit, lit].map(|lit| (mark, Some(lit), at_least.max(bound))));
                continue;
            }
            for var in (0..cnf.vars()).map(Var::from_index) {
                best.model.make_true(var.is(self.matrix.value(var) == Some(true)));
            }
            best.cost = self.matrix.constant as Cost;
            debug_assert_eq!(best.cost, cnf.cost(&best.model));
        }
        best.at_least = best.cost;
        Ok(())
    }

    /// Simplifies the matrix and bounds its cost. `None` if no model costs less than `upper`.
    fn bound(&mut self, upper: Amount) -> Option<Amount> {
        self.free.clear();
        self.free.extend((0..self.matrix.vars()).map(Var::from_index));
        self.propagate(upper);
        self.resolver.resolve_paths(&mut self.matrix, &self.free, upper);
        self.propagate(upper);
        let (matrix, mark) = (&self.matrix, self.matrix.mark());
        // Busy variables have the shortest refutations, which leave the most for others.
        self.free.sort_by_key(|var| Reverse(matrix.load(var.positive()).min(matrix.load(var.negative()))));
        self.resolver.resolve_cycles(&mut self.matrix, &self.free, upper);
        let bound = self.matrix.constant;
        if bound >= upper {
            return None;
        }
        let lits = self.free.iter().flat_map(|var| [var.positive(), var.negative()]);
        let too_dear: Vec<Lit> = lits.filter(|&lit| bound + self.matrix.price(lit) >= upper).collect();
        self.matrix.undo(mark);
        too_dear.into_iter().for_each(|lit| self.matrix.assign(!lit));
        self.propagate(upper);
        (self.matrix.constant < upper).then_some(bound)
    }

    /// Rules out each literal that costs too much, or more than it can save.
    fn propagate(&mut self, upper: Amount) {
        let mut before = usize::MAX;
        while self.free.len() < before && self.matrix.constant < upper {
            before = self.free.len();
            let matrix = &mut self.matrix;
            self.free.retain(|&var| {
                if matrix.value(var).is_some() {
                    return false;
                }
                let is_futile = |&lit: &Lit| {
                    matrix.price(lit) - matrix.price(!lit) >= matrix.load(!lit).min(upper - matrix.constant)
                };
                let Some(lit) = [var.positive(), var.negative()].into_iter().find(is_futile) else { return true };
                matrix.assign(!lit);
                false
            });
        }
    }

    /// The more promising literal of the variable that brings the most costs either way.
    fn choose(&self) -> Option<Lit> {
        let risk = |lit: Lit| i128::from(self.matrix.load(lit) + self.matrix.price(lit));
        let var = self.free.iter().max_by_key(|var| (1 + risk(var.positive())) * (1 + risk(var.negative())))?;
        Some(var.is(risk(var.positive()) < risk(var.negative())))
    }
}
