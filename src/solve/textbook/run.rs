//! What the algorithms share while they run: the order of variables, the budget and the observer.

use super::{Observer, Step};
use crate::graph::ClauseIndex;
use crate::logic::{Bits, Budget, Instance, Stop, Var};

/// Why an algorithm gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Halt {
    /// By the user, or by the observer.
    #[error("cancelled")]
    Cancelled,
    /// The time limit passed.
    #[error("the time limit ended the algorithm before its verdict")]
    Time,
    /// The matrix would be too large.
    #[error("the closure algorithm takes at most {limit} variables, and this formula needs {vars}: use tarjan")]
    TooLarge {
        /// Helpers included.
        vars: usize,
        /// The most that it takes.
        limit: usize,
    },
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        if stop == Stop::Cancelled { Self::Cancelled } else { Self::Time }
    }
}

/// The variables that the algorithms work on: the shown ones in counting order, then the helpers in use.
pub fn live_vars(instance: &Instance) -> Vec<Var> {
    let mentioned = instance.clauses.iter().flat_map(|clause| clause.lits()).map(|lit| lit.var());
    let helpers: Bits = mentioned.filter(|&var| !instance.is_shown(var)).map(Var::index).collect();
    instance.shown.iter().copied().chain(helpers.iter().map(Var::from_index)).collect()
}

pub struct Run<'a, O> {
    pub instance: &'a Instance,
    pub budget: Budget,
    observer: &'a mut O,
}

impl<'a, O: Observer> Run<'a, O> {
    pub fn start(instance: &'a Instance, budget: &Budget, observer: &'a mut O) -> Result<Self, Halt> {
        budget.untimed().check()?;
        Ok(Self { instance, budget: budget.with_head_start(), observer })
    }

    /// Counts work that makes no step.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        Ok(self.budget.spend(steps)?)
    }

    #[inline]
    pub fn emit(&mut self, step: Step) -> Result<(), Halt> {
        if self.observer.see(step).is_break() { Err(Halt::Cancelled) } else { self.spend(1) }
    }

    pub fn emit_implications(&mut self) -> Result<(), Halt> {
        (0..self.instance.clauses.len()).try_for_each(|index| self.emit(Step::Implications(ClauseIndex::new(index))))
    }
}
