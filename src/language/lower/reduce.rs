//! Reduces a formula to clauses of at most two literals, or finds the wider clause that it needs.

use foldhash::HashSet;

use super::{distribute, truth_table};
use crate::language::parse::expr::{self, Count, Node, Op};
use crate::language::parse::token::Bound;
use crate::logic::{Clause, Draft, Lit, Var};

/// What a constraint comes to.
pub enum Reduced {
    Clauses(Vec<Clause>),
    AtMostOne(Vec<Lit>),
}

/// Why a formula is refused.
#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It needs this clause of three or more literals.
    Wide(Vec<Lit>),
    /// Distribution outgrew its budget.
    TooLarge,
}

impl Reduced {
    pub fn draft(&self, draft: &mut Draft<'_>) {
        match self {
            Self::Clauses(clauses) => clauses.iter().for_each(|&clause| draft.clause(clause)),
            Self::AtMostOne(lits) => draft.at_most_one(lits),
        }
    }
}

/// Reduces a row of trees, all of which must hold. Every variable that they mention is in the result.
pub fn reduce(nodes: &[Node]) -> Result<Reduced, Refusal> {
    if let [Node { op: Op::Count(count), .. }] = nodes
        && let Some(lits) = as_at_most_one(count)
    {
        return Ok(Reduced::AtMostOne(lits));
    }
    let mut vars: Vec<Var> = Vec::new();
    for var in expr::mentions(nodes) {
        if vars.len() <= truth_table::MOST_VARIABLES && !vars.contains(&var) {
            vars.push(var);
        }
    }
    if vars.len() <= truth_table::MOST_VARIABLES {
        let mut clauses = truth_table::reduce(nodes, &vars)?;
        vars.retain(|&var| !clauses.iter().flat_map(|clause| clause.lits()).any(|lit| lit.var() == var));
        clauses.extend(vars.into_iter().map(Clause::mention));
        return Ok(Reduced::Clauses(clauses));
    }
    let mut clauses = distribute::reduce(nodes)?;
    let mut seen: HashSet<Var> = clauses.iter().flat_map(|clause| clause.lits()).map(Lit::var).collect();
    clauses.extend(expr::mentions(nodes).filter(|&var| seen.insert(var)).map(Clause::mention));
    Ok(Reduced::Clauses(clauses))
}

fn as_at_most_one(count: &Count) -> Option<Vec<Lit>> {
    match count.bound {
        Bound::AtMost if count.k == 1 => Some(count.lits.clone()),
        Bound::AtLeast if count.lits.len().checked_sub(1) == Some(count.k) => {
            Some(count.lits.iter().map(|&lit| !lit).collect())
        }
        _ => None,
    }
}
