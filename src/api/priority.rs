//! How much a constraint matters.

use super::Error;
use crate::logic::limits::Overflow;
use crate::logic::{self, Weight};

/// How much a constraint matters. The weights in one solver must add up to less than 2⁶³.
///
/// ```
/// use twosat::{Priority, Rule, Solver};
///
/// let mut solver = Solver::new();
/// solver.require(Rule::force("rain").with_priority(Priority::Must))?;
/// let dry = solver.add("prefer !rain weight 3")?[0];
/// assert!(solver.is_satisfiable());
/// solver.set_priority(dry, Priority::Plain(3))?;
/// assert!(!solver.is_satisfiable());
/// # Ok::<(), twosat::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Priority {
    /// It has to hold, and no fix drops it: `must a`.
    Must,
    /// It has to hold, but a fix may drop it at this cost: `a weight 3`. The default is `Plain(1)`.
    Plain(u64),
    /// It need not hold, and it costs this much if it does not: `prefer a weight 3`.
    Wish(u64),
}

impl Default for Priority {
    fn default() -> Self {
        Self::new(logic::Priority::default())
    }
}

impl Priority {
    pub(super) fn new(priority: logic::Priority) -> Self {
        match priority {
            logic::Priority::Must => Self::Must,
            logic::Priority::Plain(weight) => Self::Plain(weight.get()),
            logic::Priority::Wish(weight) => Self::Wish(weight.get()),
        }
    }

    pub(super) fn checked(self) -> Result<logic::Priority, Error> {
        let checked = match self {
            Self::Must => Some(logic::Priority::Must),
            Self::Plain(weight) => Weight::new(weight).map(logic::Priority::Plain),
            Self::Wish(weight) => Weight::new(weight).map(logic::Priority::Wish),
        };
        checked.ok_or_else(|| Error::one(Overflow::Weights))
    }
}
