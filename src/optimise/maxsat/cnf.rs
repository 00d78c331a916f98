//! The optimiser's input: hard clauses, and soft groups of clauses with a weight each.

use crate::logic::{Clause, Model};

/// A weight, or a sum of weights.
pub type Cost = u64;

/// A weighted 2-CNF. A soft group is broken if any of its clauses is. The weights must sum to less than 2⁶³.
#[derive(Clone, Debug, Default)]
pub struct WeightedCnf {
    vars: usize,
    hard: Vec<Clause>,
    soft: Vec<Clause>,
    /// Where each group's clauses end in `soft`.
    ends: Vec<u32>,
    weights: Vec<Cost>,
}

impl WeightedCnf {
    /// No clauses yet, over the variables with an index below `vars`.
    pub fn new(vars: usize) -> Self {
        Self { vars, ..Self::default() }
    }

    pub fn add_hard(&mut self, clause: Clause) {
        self.hard.push(clause);
    }

    /// Adds a group, which costs `weight` once however many of its clauses are broken.
    pub fn add_soft(&mut self, weight: Cost, clauses: impl IntoIterator<Item = Clause>) {
        self.soft.extend(clauses);
        self.ends.push(self.soft.len() as u32);
        self.weights.push(weight);
    }

    pub fn vars(&self) -> usize {
        self.vars
    }

    pub fn hard(&self) -> &[Clause] {
        &self.hard
    }

    /// The groups, in the order added.
    pub fn soft(&self) -> impl ExactSizeIterator<Item = (Cost, &[Clause])> + Clone {
        (0..self.weights.len()).map(|index| self.group(index))
    }

    pub fn group(&self, index: usize) -> (Cost, &[Clause]) {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        (self.weights[index], &self.soft[start as usize..self.ends[index] as usize])
    }

    /// How many clauses there are, hard and soft.
    pub fn size(&self) -> usize {
        self.hard.len() + self.soft.len()
    }

    /// The weight of the groups that `model` breaks.
    pub fn cost(&self, model: &Model) -> Cost {
        let broken = self.soft().filter(|(_, clauses)| !clauses.iter().all(|&clause| model.satisfies(clause)));
        broken.map(|(weight, _)| weight).sum()
    }
}
