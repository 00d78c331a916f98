//! A conflict with all that a reader wants to know of it: its derivations, and whether it is the only one.

use super::derivation::{self, Derivation};
use super::{Conflict, has_more};
use crate::logic::{ConstraintId, Instance};
use crate::solve;

/// Clauses that may be solved in all to find which constraints mend the formula alone.
const CURE_WORK: usize = 500_000;

#[derive(Clone, Debug)]
pub struct Explanation {
    pub conflict: Conflict,
    /// Empty if one constraint is false by itself.
    pub derivations: Vec<Derivation>,
    pub outlook: Outlook,
}

/// What dropping one constraint of the conflict does for the whole formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// It was not worked out.
    Unknown,
    /// Dropping any one of these, and of no others, makes it satisfiable.
    Cures(Vec<ConstraintId>),
    /// There is another conflict, which shares no constraint with this one.
    More,
}

impl Explanation {
    /// The derivations alone.
    pub fn plain(conflict: Conflict) -> Self {
        let derivations = conflict.chains.as_ref().map(derivation::of_contradiction).unwrap_or_default();
        Self { conflict, derivations, outlook: Outlook::Unknown }
    }

    pub fn new(instance: &Instance, conflict: Conflict) -> Self {
        let ids = || conflict.core.iter().filter_map(|premise| premise.constraint());
        let cures = |&id: &ConstraintId| solve::solve(instance.vars, &instance.without([id])).is_some();
        let outlook = if ids().next().is_none() {
            Outlook::Unknown
        } else if has_more(instance, &conflict) {
            Outlook::More
        } else if conflict.core.len() * (instance.clauses.len() + instance.vars / 16) <= CURE_WORK {
            Outlook::Cures(ids().filter(cures).collect())
        } else {
            Outlook::Unknown
        };
        Self { outlook, ..Self::plain(conflict) }
    }
}
