//! The choice of algorithm, and the way in to each.

use std::str::FromStr;

use super::run::Run;
use super::{Halt, Observer, Step, closure, live_vars, marking, tarjan};
use crate::graph::ClauseIndex;
use crate::logic::{Budget, Instance, Model};

/// A way to decide a formula. V counts the variables and E the clauses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    /// Strongly connected components, in O(V + E).
    #[default]
    Tarjan,
    /// Supposes a value and marks what follows, in O(VE). It finds the first model in counting order.
    Marking,
    /// Floyd–Warshall reachability on bit sets, in O(V³), for a few thousand variables at most.
    Closure,
}

/// A name that is no algorithm's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no algorithm `{0}`: choose tarjan, marking or closure")]
pub struct UnknownAlgorithm(String);

impl Algorithm {
    /// Every algorithm, the default first.
    pub const ALL: [Self; 3] = [Self::Tarjan, Self::Marking, Self::Closure];

    /// What users type to choose it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Tarjan => "tarjan",
            Self::Marking => "marking",
            Self::Closure => "closure",
        }
    }

    /// A model, if there is one. A long run fails at the time limit.
    pub fn solve(self, instance: &Instance, budget: &Budget) -> Result<Option<Model>, Halt> {
        self.observe(instance, budget, &mut ())
    }

    /// Like [`solve`](Self::solve), and shows `observer` each step.
    pub fn observe(
        self,
        instance: &Instance,
        budget: &Budget,
        observer: &mut impl Observer,
    ) -> Result<Option<Model>, Halt> {
        let mut run = Run::start(instance, budget, observer)?;
        let vars = live_vars(instance);
        self.admit(vars.len())?;
        if let Some(index) = instance.clauses.iter().position(|clause| clause.is_empty()) {
            return run.emit(Step::EmptyClause(ClauseIndex::new(index))).map(|()| None);
        }
        match self {
            Self::Tarjan => tarjan::solve(&mut run, &vars),
            Self::Marking => marking::solve(&mut run, &vars),
            Self::Closure => closure::solve(&mut run, &vars),
        }
    }

    /// Whether it takes on so many [live variables](live_vars).
    pub(crate) fn admit(self, vars: usize) -> Result<(), Halt> {
        let limit = closure::MOST_VARS;
        if self == Self::Closure && vars > limit { Err(Halt::TooLarge { vars, limit }) } else { Ok(()) }
    }
}

impl FromStr for Algorithm {
    type Err = UnknownAlgorithm;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.into_iter().find(|algorithm| algorithm.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| UnknownAlgorithm(name.into()))
    }
}
