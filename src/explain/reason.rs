//! Steps, chains and conflicts: the data that the searches return.

use super::Explanation;
#[cfg(feature = "cli")]
use crate::graph::Side;
use crate::logic::{Lit, Model, Premise};

/// `from` implies `to`, by one premise alone. Neither is a helper. A unit `x` is the step from `¬x` to `x`.
///
/// A step by [`Premise::Range`] is such a unit at an end of a range, or leads from a bound to a weaker one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub from: Lit,
    pub to: Lit,
    pub by: Premise,
}

impl Step {
    /// The literal at this side of it.
    #[cfg(feature = "cli")]
    pub fn end(self, side: Side) -> Lit {
        if side == Side::Before { self.from } else { self.to }
    }
}

/// Steps of which each starts where the last ended.
pub type Chain = Vec<Step>;

/// Premises that cannot all hold, with the proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// Constraints by number, then assumptions in the order made. The ranges go without saying.
    pub core: Vec<Premise>,
    /// From a literal to its negation, and back. `None` if one constraint is false by itself, with no help from a
    /// range, or they are withheld.
    pub chains: Option<[Chain; 2]>,
    /// Whether it is proved that they can hold if any one is left out. Only the time limit prevents that.
    pub minimal: bool,
    /// Whether it is proved that no conflict has fewer premises.
    pub smallest: bool,
}

impl Conflict {
    /// Whether its proof rests on a declared range.
    pub fn needs_range(&self) -> bool {
        self.chains.iter().flatten().flatten().any(|step| step.by == Premise::Range)
    }

    /// Whether it needs chains, and has none that passed the checker.
    pub fn is_withheld(&self) -> bool {
        self.chains.is_none() && self.core.len() > 1
    }
}

/// Whether a claim holds in every model, and why.
pub enum Reason {
    /// A chain for each of its clauses that is no tautology.
    Holds(Vec<Chain>),
    /// The time limit left it open: the first clauses hold by these chains, and so many others were not checked.
    Unsettled {
        #[cfg(feature = "cli")]
        chains: Vec<Chain>,
        #[cfg(feature = "cli")]
        unchecked: usize,
    },
    /// There is no model.
    Vacuous(Box<Explanation>),
    Fails(Model),
}
