//! A parsed formula, kept flat in postfix order so that nothing recurses over it.

use std::ops::Range;

use super::token::{Binary, Bound};
use crate::logic::{Lit, Var};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    Var(Var),
    Constant(bool),
    Count(Box<Count>),
    /// The operand has this value; `Is(false)` is a negation.
    Is(bool),
    Binary(Binary),
}

/// `atmost(k, …)`, `atleast(k, …)` or `exactly(k, …)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count {
    pub bound: Bound,
    pub k: usize,
    pub lits: Vec<Lit>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    /// How many nodes its subtree has. They end with this one.
    pub size: usize,
    /// Its tokens, without any brackets around it all.
    pub tokens: Range<usize>,
}

/// The top-level conjuncts of a row of whole trees, from left to right.
pub fn conjuncts(nodes: &[Node]) -> Vec<&[Node]> {
    let mut found = Vec::new();
    let mut rest = nodes;
    while let Some(root) = rest.last() {
        // Without its root, a conjunction is just two more trees in the row.
        let size = if root.op == Op::Binary(Binary::And) { 1 } else { root.size };
        let tree;
        (rest, tree) = rest.split_at(rest.len() - size);
        if root.op != Op::Binary(Binary::And) {
            found.push(tree);
        }
    }
    found.reverse();
    found
}

/// Every variable as it is mentioned, repeats included.
pub fn mentions(nodes: &[Node]) -> impl Iterator<Item = Var> {
    nodes.iter().flat_map(|node| {
        let (var, lits) = match &node.op {
            Op::Var(var) => (Some(*var), &[][..]),
            Op::Count(count) => (None, count.lits.as_slice()),
            _ => (None, &[][..]),
        };
        var.into_iter().chain(lits.iter().map(|lit| lit.var()))
    })
}
