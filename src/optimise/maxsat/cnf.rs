//! The optimiser's input: hard clauses, and soft groups of clauses with a weight each.

use std::ops::Range;

use crate::graph::UnionFind;
use crate::logic::{Clause, Lit, Model, Var};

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
        (self.weights[index], &self.soft[self.start(index)..self.ends[index] as usize])
    }

    fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    /// Where a group's clauses are among [`clauses`](Self::clauses).
    pub fn span(&self, index: usize) -> Range<usize> {
        self.hard.len() + self.start(index)..self.hard.len() + self.ends[index] as usize
    }

    /// Every clause, hard and soft.
    pub fn clauses(&self) -> impl Iterator<Item = Clause> {
        self.hard.iter().chain(&self.soft).copied()
    }

    /// Whether every group is a single clause.
    pub fn is_plain(&self) -> bool {
        self.soft().all(|(_, clauses)| clauses.len() == 1)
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

    /// The parts that share no variable, the smallest first, each with what its variables are here.
    pub fn parts(&self) -> Vec<(Self, Vec<Var>)> {
        let vars_of = |clause: &Clause| clause.lits().map(|lit| lit.var().index());
        let mut classes = UnionFind::new(self.vars);
        for clauses in self.hard.chunks(1).chain(self.soft().map(|(_, clauses)| clauses)) {
            clauses.iter().flat_map(vars_of).reduce(|a, b| classes.unite(a, b));
        }
        let mut parts: Vec<(Self, Vec<Var>)> = Vec::new();
        let mut homes: Vec<(usize, Var)> = Vec::with_capacity(self.vars);
        for index in 0..self.vars {
            let place = homes.get(classes.leader(index)).map_or(parts.len(), |&(place, _)| place);
            parts.resize_with(parts.len().max(place + 1), Default::default);
            let (part, originals) = &mut parts[place];
            homes.push((place, Var::from_index(part.vars)));
            part.vars += 1;
            originals.push(Var::from_index(index));
        }
        // Clauses without a variable join the first part.
        parts.resize_with(parts.len().max(1), Default::default);
        let home = |clauses: &[Clause]| clauses.iter().flat_map(vars_of).next().map_or(0, |index| homes[index].0);
        let local = |clause: &Clause| clause.map(|lit: Lit| homes[lit.var().index()].1.is(lit.is_positive()));
        self.hard.iter().for_each(|clause| parts[home(&[*clause])].0.add_hard(local(clause)));
        self.soft().for_each(|(weight, clauses)| parts[home(clauses)].0.add_soft(weight, clauses.iter().map(local)));
        parts.sort_by_key(|(part, _)| part.size());
        parts
    }
}
