//! A parsed statement. It borrows its names from the text, and is flat, so that nothing recurses over it.

use std::ops::Range;

use super::priority::WrittenPriority;
use crate::language::Edition;
use crate::language::lex::{Binary, Bound, TokenSlice, WrittenName};

pub struct Tree<'a> {
    /// Without the words of its priority.
    pub input: TokenSlice<'a>,
    /// The first token after any title, such as `f =`.
    pub start: usize,
    /// Every variable as it is written, from left to right. The shape refers to them by their place here.
    pub mentions: Vec<Mention<'a>>,
    pub shape: Shape,
    pub priority: WrittenPriority,
    /// The lowest edition whose grammar has all that it uses. Its tokens may need a higher one.
    pub edition: Edition,
}

pub struct Mention<'a> {
    pub name: WrittenName<'a>,
    pub token: usize,
    /// Only a count or a list holds negative ones: elsewhere a negation is a node.
    pub is_positive: bool,
}

pub enum Shape {
    /// Formulas side by side, each in postfix order.
    Formulas(Vec<TreeNode>),
    Lists(Vec<ClauseList>),
}

pub struct TreeNode {
    pub kind: NodeKind,
    /// How many nodes its subtree has. They end with this one.
    pub size: usize,
    /// Its tokens, without any brackets around it all.
    pub tokens: Range<usize>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum NodeKind {
    Var {
        mention: usize,
    },
    /// These comparisons all hold: one, or the links of a chain such as `3 <= a + b <= 7`.
    Comparison {
        links: Range<usize>,
    },
    Constant(bool),
    Count(Cardinality),
    /// The operand has this value; `Is(false)` is a negation.
    Is(bool),
    Binary(Binary),
    /// The trees before it, of which there are this many, have one value.
    AllSame {
        operands: usize,
    },
}

/// `atmost(k, …)`, `atleast(k, …)` or `exactly(k, …)`.
#[derive(Clone, PartialEq, Eq)]
pub struct Cardinality {
    pub bound: Bound,
    pub k: usize,
    pub mentions: Range<usize>,
}

/// One clause of `[[1, -2], [2, 3]]`.
pub struct ClauseList {
    /// Its brackets included.
    pub tokens: Range<usize>,
    pub mentions: Range<usize>,
    /// Whether a `0`, which is no mention, closes it as in DIMACS.
    pub is_closed: bool,
}

impl ClauseList {
    pub fn has_several(&self) -> bool {
        self.is_closed || self.mentions.len() > 1
    }
}

impl TreeNode {
    /// The mentions that this node holds itself.
    pub fn mentions(&self) -> Range<usize> {
        match &self.kind {
            NodeKind::Var { mention } => *mention..mention + 1,
            NodeKind::Count(count) => count.mentions.clone(),
            _ => 0..0,
        }
    }
}

/// The whole trees of a row, from left to right.
pub fn formulas(nodes: &[TreeNode]) -> Vec<&[TreeNode]> {
    let (mut found, mut rest) = (Vec::new(), nodes);
    while let Some(root) = rest.last() {
        let tree;
        (rest, tree) = rest.split_at(rest.len() - root.size);
        found.push(tree);
    }
    found.reverse();
    found
}

/// The top-level conjuncts of a row of whole trees, from left to right.
pub fn conjuncts(nodes: &[TreeNode]) -> Vec<&[TreeNode]> {
    let mut found = Vec::new();
    let mut rest = nodes;
    while let Some(root) = rest.last() {
        // Without its root, a conjunction is just two more trees in the row.
        let size = if root.kind == NodeKind::Binary(Binary::And) { 1 } else { root.size };
        let tree;
        (rest, tree) = rest.split_at(rest.len() - size);
        if root.kind != NodeKind::Binary(Binary::And) {
            found.push(tree);
        }
    }
    found.reverse();
    found
}
