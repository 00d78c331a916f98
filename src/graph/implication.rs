//! The implication graph, in compressed rows.

use super::rows::Rows;
use crate::logic::{Clause, Lit, Var};

/// A clause's place in the slice that a graph was built from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClauseIndex(u32);

impl ClauseIndex {
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub const fn get(self) -> usize {
        self.0 as usize
    }
}

/// An implication, seen from the literal that it starts at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arc {
    pub to: Lit,
    pub clause: ClauseIndex,
}

/// Against the arcs, or along them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg(feature = "cli")]
pub enum Side {
    Before,
    After,
}

#[cfg(feature = "cli")]
impl Side {
    pub const BOTH: [Self; 2] = [Self::Before, Self::After];
}

/// The clause `a ∨ b` gives the arcs `¬a → b` and `¬b → a`. Empty clauses and tautologies give none.
#[derive(Clone, Debug)]
pub struct Graph(Rows<Arc>);

impl Graph {
    /// Linear time. The arcs of each literal keep the order of their clauses.
    pub fn new(vars: usize, clauses: &[Clause]) -> Self {
        let arcs = clauses.iter().enumerate().flat_map(|(index, clause)| {
            clause.arcs().map(move |(from, to)| (from.index(), Arc { to, clause: ClauseIndex::new(index) }))
        });
        Self(Rows::new(2 * vars, arcs))
    }

    #[inline]
    pub fn vars(&self) -> usize {
        self.0.count() / 2
    }

    /// What `from` implies directly. What implies it is the negation of each of `arcs(!from)`.
    #[inline]
    pub fn arcs(&self, from: Lit) -> &[Arc] {
        self.0.row(from.index())
    }

    /// How many clauses `var` is in.
    #[inline]
    pub fn degree(&self, var: Var) -> usize {
        self.arcs(var.positive()).len() + self.arcs(var.negative()).len()
    }
}
