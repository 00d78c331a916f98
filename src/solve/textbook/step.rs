//! What the algorithms do, as data, and who watches them.

use std::ops::ControlFlow;

use super::Move;
use crate::graph::{Arc, ClauseIndex};
use crate::logic::{Lit, Var};

/// Watches an algorithm. A closure is an observer, and `()` is the one that compiles to nothing.
pub trait Observer {
    /// Called just after each step. `Break` ends the run as cancelled.
    fn see(&mut self, step: Step) -> ControlFlow<()>;
}

impl Observer for () {
    #[inline]
    fn see(&mut self, _: Step) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl<F: FnMut(Step) -> ControlFlow<()>> Observer for F {
    fn see(&mut self, step: Step) -> ControlFlow<()> {
        self(step)
    }
}

/// One step of any of the algorithms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Nothing satisfies this clause, which ends the run.
    EmptyClause(ClauseIndex),
    /// The clause's implications join the graph or the matrix.
    Implications(ClauseIndex),
    /// A step that only Tarjan's algorithm takes.
    Tarjan(TarjanStep),
    /// A step that only the marking algorithm takes.
    Marking(MarkingStep),
    /// A step that only the closure algorithm takes.
    Closure(ClosureStep),
}

/// From components to values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TarjanStep {
    /// The search for components goes on.
    Search(Move),
    /// The variable's literals are in different components.
    Apart(Var),
    /// The variable's literals share a component, which ends the run.
    Together(Var),
    /// Every variable passed the test, so the order of the components will give the values.
    Order,
    /// The literal comes after its negation, so it is true.
    Value(Lit),
}

/// Trying values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkingStep {
    /// An earlier try marked this literal, so its variable needs none.
    Skip(Lit),
    /// A try starts by marking this literal: first the negative one, then if need be the positive.
    Suppose(Lit),
    /// The marked literal implies another, which is marked too.
    Mark(Lit, Arc),
    /// The marked literal implies one whose negation is marked.
    Clash(Lit, Arc),
    /// The marks of the try from this literal are taken back. If it is positive, that ends the run.
    Unmark(Lit),
    /// The marks of the try from this literal stay for good.
    Keep(Lit),
}

/// Filling in the matrix, and reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClosureStep {
    /// From now on paths may pass through this literal.
    Via(Lit),
    /// A row gains something new from another.
    Join {
        /// The row that grows.
        from: Lit,
        /// A literal that it reaches.
        via: Lit,
    },
    /// The variable's literals do not both reach each other.
    Apart(Var),
    /// The variable's literals reach each other, which ends the run.
    Together(Var),
    /// The literal and all that it reaches become true.
    Value(Lit),
}
