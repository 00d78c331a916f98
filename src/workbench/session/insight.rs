//! What a new statement did beyond the verdict, where that is cheap to know.

use crate::logic::{Bits, Budget, Clause, ConstraintId, Formula, Instance, Lit, Premise};
use crate::{query, solve};

/// Larger formulas go without: a verdict must never wait for a remark.
const MOST_CLAUSES: usize = 500;
const MOST_NEW_CLAUSES: usize = 32;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Insight {
    #[default]
    None,
    AlwaysTrue,
    AlreadyImplied,
    /// These literals hold in every model now, and did not before.
    Forces(Vec<Lit>),
}

/// Looks at the constraints from `first` on, in a satisfiable formula.
pub fn insight(formula: &Formula, first: ConstraintId) -> Insight {
    if formula.stored_clauses().max(formula.vars.slots()) > MOST_CLAUSES || formula.priority(first).is_wish() {
        return Insight::None;
    }
    let after = formula.instance();
    let is_new = |premise: &Premise| premise.constraint().is_some_and(|id| id >= first);
    let new: Vec<Clause> =
        after.clauses.iter().zip(&after.premises).filter(|it| is_new(it.1)).map(|it| *it.0).collect();
    let before = after.only(|premise| !is_new(&premise));
    let implies = |clauses: &[Clause], clause: Clause| {
        let denial = clause.lits().map(|lit| Clause::unit(!lit));
        solve::solve(after.vars, &clauses.iter().copied().chain(denial).collect::<Vec<Clause>>()).is_none()
    };
    if new.len() <= MOST_NEW_CLAUSES && new.iter().all(|&clause| implies(after.ranges(), clause)) {
        return Insight::AlwaysTrue;
    }
    if new.len() <= MOST_NEW_CLAUSES && new.iter().all(|&clause| implies(&before.clauses, clause)) {
        return Insight::AlreadyImplied;
    }
    let forced =
        |instance: &Instance| query::forced(instance, &Budget::default()).map(|forced| forced.lits).unwrap_or_default();
    let mut lits = forced(&after);
    if !lits.is_empty() {
        // That a unit clause forces its own literal is no news.
        let units = new.iter().filter(|clause| clause.is_unit()).flat_map(|clause| clause.lits());
        let known: Bits = forced(&before).into_iter().chain(units).map(Lit::index).collect();
        let all: Bits = lits.iter().map(|lit| lit.index()).collect();
        lits.retain(|&lit| !known.get(lit.index()) && after.is_tightest(lit, |other| all.get(other.index())));
    }
    if lits.is_empty() { Insight::None } else { Insight::Forces(lits) }
}
