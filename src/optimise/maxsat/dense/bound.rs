//! Raises the constant of a matrix by Max-SAT resolution along the paths of its implication graph.
//!
//! A path from a literal to one with a price can be reversed, which moves the price to its start and keeps all costs.
//! A path from a literal to its negation can be given up for a price on its start, which makes no model dearer.

use super::matrix::{Amount, LitSet, Matrix, POSITIVE, lits_of, negated};
use crate::logic::{Lit, Var};

/// Why a literal cannot hold for free.
#[derive(Default)]
struct Refutation {
    /// From the literal at which it ends, back to the one that is refuted.
    path: Vec<Lit>,
    /// The arcs by which that end contradicts itself. If there are none, it has a price.
    cycle: Vec<(Lit, Lit)>,
}

impl Refutation {
    /// The most weight that it can carry.
    fn capacity(&self, matrix: &Matrix) -> Amount {
        let arcs = self.path.windows(2).map(|pair| (pair[1], pair[0])).chain(self.cycle.iter().copied());
        let price = if self.cycle.is_empty() { matrix.price(self.path[0]) } else { Amount::MAX };
        arcs.map(|(from, to)| matrix.weight(from, to)).fold(price, Amount::min)
    }

    fn apply(&self, matrix: &mut Matrix, amount: Amount) {
        if self.cycle.is_empty() {
            matrix.charge(self.path[0], -amount);
        }
        self.cycle.iter().for_each(|&(from, to)| matrix.add_arc(from, to, -amount));
        for pair in self.path.windows(2) {
            matrix.add_arc(pair[1], pair[0], -amount);
            matrix.add_arc(pair[0], pair[1], amount);
        }
        matrix.charge(self.path[self.path.len() - 1], amount);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Cycles {
    Avoid,
    Use,
}

pub struct Resolver {
    pub steps: usize,
    parents: Vec<Lit>,
    queue: Vec<Lit>,
    /// Literals that a search reached in vain, which later searches pass over.
    dead_ends: LitSet,
    found: Refutation,
    other: Refutation,
}

impl Resolver {
    pub fn new(vars: usize) -> Self {
        let (queue, dead_ends, found, other) = Default::default();
        Self { steps: 0, parents: Lit::all(vars).collect(), queue, dead_ends, found, other }
    }

    /// Reverses paths between unit clauses, until the constant is `enough`. Every model keeps its cost.
    pub fn resolve_paths(&mut self, matrix: &mut Matrix, free: &[Var], enough: Amount) {
        self.resolve_units(matrix, free, Cycles::Avoid, enough);
    }

    /// Spends all conflicts that it finds, until the constant is `enough`. What is left only bounds the costs.
    pub fn resolve_cycles(&mut self, matrix: &mut Matrix, free: &[Var], enough: Amount) {
        self.resolve_units(matrix, free, Cycles::Use, enough);
        for lit in free.iter().map(|var| var.positive()) {
            while matrix.constant < enough && !self.dead_ends.contains(!lit) && self.refute(matrix, lit, Cycles::Use) {
                std::mem::swap(&mut self.found, &mut self.other);
                if !self.refute(matrix, !lit, Cycles::Use) {
                    break;
                }
                let before = matrix.constant;
                let amount = self.found.capacity(matrix).min(self.other.capacity(matrix));
                self.other.apply(matrix, amount);
                // The two may have shared a clause.
                if self.found.capacity(matrix) > 0 || self.refute(matrix, !lit, Cycles::Use) {
                    self.found.apply(matrix, amount.min(self.found.capacity(matrix)));
                }
                if matrix.constant == before {
                    break;
                }
            }
        }
    }

    fn resolve_units(&mut self, matrix: &mut Matrix, free: &[Var], cycles: Cycles, enough: Amount) {
        self.dead_ends = LitSet::default();
        for &var in free {
            let lit = var.is(matrix.price(var.negative()) > 0);
            while matrix.price(!lit) > 0 && matrix.constant < enough && self.refute(matrix, lit, cycles) {
                self.found.apply(matrix, self.found.capacity(matrix).min(matrix.price(!lit)));
            }
        }
    }

    /// A breadth-first search for the nearest refutation of `start`, which it leaves in `found`.
    fn refute(&mut self, matrix: &Matrix, start: Lit, cycles: Cycles) -> bool {
        if self.dead_ends.contains(start) {
            return false;
        }
        self.parents[start.index()] = start;
        if matrix.price(start) > 0 {
            self.trace(start, None);
            return true;
        }
        let mut reached = LitSet::default();
        reached.set(start, true);
        self.queue.clear();
        self.queue.push(start);
        let mut next = 0;
        while let Some(&from) = self.queue.get(next) {
            next += 1;
            self.steps += 4 + matrix.arcs(from).len();
            for (place, (&word, reached)) in matrix.arcs(from).iter().zip(&mut reached.0).enumerate() {
                let new = word & !(*reached | self.dead_ends.0[place]);
                if new == 0 {
                    continue;
                }
                let clashing = new & (negated(*reached) | negated(new) & POSITIVE);
                if let Some(to) = lits_of(place, new & !negated(*reached) & matrix.priced().0[place]).next() {
                    self.parents[to.index()] = from;
                    self.trace(to, None);
                    return true;
                }
                *reached |= new & !clashing;
                for to in lits_of(place, new & !clashing) {
                    self.parents[to.index()] = from;
                    self.queue.push(to);
                }
                if clashing != 0 && cycles == Cycles::Use {
                    self.trace(from, lits_of(place, clashing).next());
                    return true;
                }
            }
        }
        self.dead_ends.extend(&reached);
        false
    }

    /// Records the path to `end`. With a `clash`, which `end` implies and whose negation was reached, both paths.
    fn trace(&mut self, end: Lit, clash: Option<Lit>) {
        let (Refutation { path, cycle }, parents) = (&mut self.found, &self.parents);
        let back =
            |lit: Lit| std::iter::successors(Some(lit), |&lit| Some(parents[lit.index()]).filter(|&up| up != lit));
        path.clear();
        cycle.clear();
        path.extend(back(end));
        if let Some(clash) = clash {
            cycle.push((end, clash));
            for lit in back(!clash) {
                if let Some(fork) = path.iter().position(|&on_path| on_path == lit) {
                    cycle.extend(path.drain(..fork).map(|lit| (parents[lit.index()], lit)));
                    break;
                }
                cycle.push((parents[lit.index()], lit));
            }
        }
        self.steps += 16 * (path.len() + cycle.len());
    }
}
