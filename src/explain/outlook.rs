//! Whether a conflict is the only one, and which of its constraints mend the formula alone.

use super::{Conflict, Explanation};
use crate::logic::{ConstraintId, Instance, Premise, Priority};
use crate::solve::solve;

/// Clauses that may be solved in all to find which constraints mend the formula alone.
const CURE_WORK: usize = 500_000;

/// What dropping one constraint of the conflict does for the whole formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// It was not worked out.
    Unknown,
    /// Dropping any one of these, and of no others but musts, makes it satisfiable.
    Cures(Vec<ConstraintId>),
    /// There is another conflict, which shares no constraint with this one.
    More,
    /// Its constraints are all musts, so that no drop mends it.
    Musts,
}

impl Explanation {
    pub fn new(instance: &Instance, conflict: Conflict) -> Self {
        let ids = || conflict.core.iter().filter_map(|premise| premise.constraint());
        let may_go = |&id: &ConstraintId| instance.priority(Premise::Constraint(id)) != Priority::Must;
        let cures = |&id: &ConstraintId| solve(instance.vars, &instance.without([id])).is_some();
        let outlook = if ids().next().is_none() {
            Outlook::Unknown
        } else if !ids().any(|id| may_go(&id)) {
            Outlook::Musts
        } else if has_more(instance, &conflict) {
            Outlook::More
        } else if conflict.core.len() * (instance.clauses.len() + instance.vars / 16) <= CURE_WORK {
            Outlook::Cures(ids().filter(may_go).filter(cures).collect())
        } else {
            Outlook::Unknown
        };
        Self { outlook, ..Self::plain(conflict) }
    }
}

/// Whether the instance is still unsatisfiable without the conflict's constraints. Linear time.
pub fn has_more(instance: &Instance, conflict: &Conflict) -> bool {
    solve(instance.vars, &instance.without(conflict.core.iter().filter_map(|premise| premise.constraint()))).is_none()
}
