//! Sets of literals that hold everything their members imply.

use crate::graph::Graph;
use crate::logic::{Bits, Instance, Lit, Var};

/// The shown literals that `given` lead to by implications, in counting order and without `given`. Linear time.
pub fn consequences(instance: &Instance, given: &[Lit]) -> Vec<Lit> {
    let graph = Graph::new(instance.vars, &instance.clauses);
    let mut implied = Implied::new(instance.vars);
    for &lit in given.iter().filter(|lit| lit.var().index() < instance.vars) {
        implied.add(&graph, lit);
    }
    let given: Bits = given.iter().map(|lit| lit.index()).collect();
    implied.among(&instance.shown).filter(|lit| !given.get(lit.index())).collect()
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
        let (mut next, mut steps) = (self.trail.len(), 1);
        self.insert(lit);
        while let Some(&from) = self.trail.get(next) {
            let arcs = graph.arcs(from);
            arcs.iter().for_each(|arc| self.insert(arc.to));
            steps += arcs.len();
            next += 1;
        }
        steps
    }

    /// Goes back to when the trail had this length.
    pub fn truncate(&mut self, len: usize) {
        for lit in self.trail.drain(len..) {
            self.members.set(lit.index(), false);
        }
    }

    #[inline]
    fn insert(&mut self, lit: Lit) {
        if !self.contains(lit) {
            self.members.set(lit.index(), true);
            self.trail.push(lit);
        }
    }
}
