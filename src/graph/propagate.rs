//! Unit propagation, which in a 2-CNF is reachability. It looks for no clash.

use super::{Arc, Graph};
use crate::logic::{Bits, Lit, Var};

/// Adds to `set` and to the end of `trail` what `lit` reaches by arcs that `count`, stopping at members of `set`.
/// Returns the steps that took.
#[inline]
pub(super) fn propagate(
    graph: &Graph,
    lit: Lit,
    set: &mut Bits,
    trail: &mut Vec<Lit>,
    count: impl Fn(&Arc) -> bool,
) -> usize {
    let (mut next, mut steps) = (trail.len(), 0);
    let mut reach = |lit: Lit, trail: &mut Vec<Lit>| {
        steps += 1;
        if !set.get(lit.index()) {
            set.set(lit.index(), true);
            trail.push(lit);
        }
    };
    reach(lit, trail);
    while let Some(&from) = trail.get(next) {
        graph.arcs(from).iter().filter(|arc| count(arc)).for_each(|arc| reach(arc.to, trail));
        next += 1;
    }
    steps
}

/// A set of literals closed under implication, which can be cut back to an earlier size.
#[derive(Debug)]
pub struct Implied {
    members: Bits,
    trail: Vec<Lit>,
}

impl Implied {
    pub fn new(vars: usize) -> Self {
        Self { members: Bits::new(2 * vars), trail: Vec::new() }
    }

    #[inline]
    pub fn contains(&self, lit: Lit) -> bool {
        self.members.get(lit.index())
    }

    #[inline]
    pub fn settles(&self, var: Var) -> bool {
        self.contains(var.positive()) | self.contains(var.negative())
    }

    /// The members, in the order added.
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// The members that are literals of `vars`, in that order.
    pub fn among(&self, vars: &[Var]) -> impl Iterator<Item = Lit> {
        vars.iter().flat_map(|var| [var.negative(), var.positive()]).filter(|&lit| self.contains(lit))
    }

    /// Adds `lit` and all that it implies. Returns the steps that took.
    pub fn add(&mut self, graph: &Graph, lit: Lit) -> usize {
        propagate(graph, lit, &mut self.members, &mut self.trail, |_| true)
    }

    /// Goes back to when the trail had this length.
    pub fn truncate(&mut self, len: usize) {
        for lit in self.trail.drain(len..) {
            self.members.set(lit.index(), false);
        }
    }
}
