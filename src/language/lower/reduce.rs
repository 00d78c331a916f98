//! Reduces a formula to clauses of at most two literals, or finds the wider clause that it needs.

use foldhash::HashSet;

use super::comparison::Comparison;
use super::{distribute, grid, truth_table};
use crate::language::lex::Bound;
use crate::language::parse::tree::{Cardinality, NodeKind, TreeNode};
use crate::logic::{Clause, Draft, Lit, Var, Vars};

/// What the leaves of a tree stand for.
#[derive(Clone, Copy)]
pub struct Leaves<'a> {
    /// The literal of each mention.
    pub lits: &'a [Lit],
    pub comparisons: &'a [Comparison],
    pub vars: &'a Vars,
}

impl<'a> Leaves<'a> {
    pub fn comparisons_in(self, nodes: &[TreeNode]) -> impl Iterator<Item = &'a Comparison> {
        nodes.iter().flat_map(move |node| match &node.kind {
            NodeKind::Comparison { links } => &self.comparisons[links.clone()],
            _ => &[],
        })
    }
}

/// What a constraint comes to.
pub enum Lowered {
    Clauses(Vec<Clause>),
    AtMostOne(Vec<Lit>),
}

/// Why a formula is refused.
#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It needs this clause of three or more literals.
    Wide(Vec<Lit>),
    /// It is proved to be no 2-CNF over the bounds of its ordered variables.
    BeyondBounds,
    /// Distribution outgrew its budget.
    TooLarge,
}

impl Lowered {
    pub fn draft(&self, draft: &mut Draft<'_>) {
        match self {
            Self::Clauses(clauses) => clauses.iter().for_each(|&clause| draft.clause(clause)),
            Self::AtMostOne(lits) => draft.at_most_one(lits),
        }
    }

    /// Drafts the same about other variables.
    pub fn draft_renamed(&self, draft: &mut Draft<'_>, rename: impl Fn(Lit) -> Lit) {
        match self {
            Self::Clauses(clauses) => clauses.iter().for_each(|clause| draft.clause(clause.map(&rename))),
            Self::AtMostOne(lits) => draft.at_most_one(&lits.iter().copied().map(rename).collect::<Vec<Lit>>()),
        }
    }
}

/// Reduces a row of trees, all of which must hold. Every variable that they mention is in the result.
pub fn reduce(nodes: &[TreeNode], leaves: Leaves<'_>) -> Result<Lowered, Refusal> {
    let (lits, compares) = (leaves.lits, leaves.comparisons_in(nodes).next().is_some());
    if let [TreeNode { kind: NodeKind::Count(count), .. }] = nodes
        && let Some(lits) = as_at_most_one(count, &lits[count.mentions.clone()])
    {
        return Ok(Lowered::AtMostOne(lits));
    }
    let mentioned = || nodes.iter().flat_map(TreeNode::mentions).map(|mention| lits[mention].var());
    let mut vars: Vec<Var> = Vec::new();
    for var in mentioned() {
        if vars.len() <= truth_table::MOST_VARIABLES && !vars.contains(&var) {
            vars.push(var);
        }
    }
    // A truth table would relate every pair of `same(a, b, c)`, where a chain says as much.
    if !compares && vars.len() <= truth_table::MOST_VARIABLES && !is_same_of_literals(nodes) {
        let mut clauses = truth_table::reduce(nodes, lits, &vars)?;
        vars.retain(|&var| !clauses.iter().flat_map(|clause| clause.lits()).any(|lit| lit.var() == var));
        clauses.extend(vars.into_iter().map(Clause::mention));
        return Ok(Lowered::Clauses(clauses));
    }
    let mut clauses = if compares { with_comparisons(nodes, leaves)? } else { distribute::reduce(nodes, leaves)? };
    if mentioned().next().is_none() {
        return Ok(Lowered::Clauses(clauses));
    }
    let mut seen: HashSet<Var> = clauses.iter().flat_map(|clause| clause.lits()).map(Lit::var).collect();
    clauses.extend(mentioned().filter(|&var| seen.insert(var)).map(Clause::mention));
    Ok(Lowered::Clauses(clauses))
}

fn with_comparisons(nodes: &[TreeNode], leaves: Leaves<'_>) -> Result<Vec<Clause>, Refusal> {
    // A comparison's own clauses keep the ends of the ranges, from which a proof can start.
    let links = leaves.comparisons_in(nodes).map(|link| link.clauses(leaves.vars, link.relation));
    if nodes.len() == 1
        && let Some(links) = links.collect::<Option<Vec<_>>>()
    {
        return Ok(links.concat());
    }
    grid::reduce(nodes, leaves).unwrap_or_else(|| distribute::reduce(nodes, leaves))
}

fn is_same_of_literals(nodes: &[TreeNode]) -> bool {
    let is_literal = |node: &TreeNode| matches!(node.kind, NodeKind::Var { .. } | NodeKind::Is(_));
    matches!(nodes, [operands @ .., TreeNode { kind: NodeKind::AllSame { .. }, .. }] if operands.iter().all(is_literal))
}

fn as_at_most_one(count: &Cardinality, lits: &[Lit]) -> Option<Vec<Lit>> {
    match count.bound {
        Bound::AtMost if count.k == 1 => Some(lits.to_vec()),
        Bound::AtLeast if lits.len().checked_sub(1) == Some(count.k) => Some(lits.iter().map(|&lit| !lit).collect()),
        _ => None,
    }
}
