//! The implication graph, in compressed rows.

use crate::logic::{Clause, Lit};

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arc {
    pub to: Lit,
    pub clause: ClauseIndex,
}

/// The clause `a ∨ b` gives the arcs `¬a → b` and `¬b → a`. Empty clauses and tautologies give none.
#[derive(Clone, Debug)]
pub struct Graph {
    starts: Vec<u32>,
    arcs: Vec<Arc>,
}

impl Graph {
    /// Linear time. The arcs of each literal keep the order of their clauses.
    pub fn new(vars: usize, clauses: &[Clause]) -> Self {
        let mut starts = vec![0u32; 2 * vars + 1];
        for (from, _) in clauses.iter().flat_map(|clause| clause.arcs()) {
            starts[from.index()] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut arcs = vec![Arc { to: Lit::from_index(0), clause: ClauseIndex(0) }; total as usize];
        for (index, clause) in clauses.iter().enumerate().rev() {
            for (from, to) in clause.arcs() {
                starts[from.index()] -= 1;
                arcs[starts[from.index()] as usize] = Arc { to, clause: ClauseIndex::new(index) };
            }
        }
        Self { starts, arcs }
    }

    #[inline]
    pub fn vars(&self) -> usize {
        self.starts.len() / 2
    }

    /// What `from` implies directly. What implies it is the negation of each of `arcs(!from)`.
    #[inline]
    pub fn arcs(&self, from: Lit) -> &[Arc] {
        &self.arcs[self.starts[from.index()] as usize..self.starts[from.index() + 1] as usize]
    }
}
