//! The variables and clauses that a trace speaks of.

use crate::graph::ClauseIndex;
use crate::logic::{Clause, Instance, Premise, Var};
use crate::solve::textbook::live_vars;

/// An instance, with its variables in the order that the algorithms take them.
#[derive(Clone, Debug)]
pub struct TraceInput {
    pub instance: Instance,
    pub vars: Vec<Var>,
}

impl TraceInput {
    pub fn new(instance: &Instance) -> Self {
        Self { instance: instance.clone(), vars: live_vars(instance) }
    }

    pub fn helpers(&self) -> &[Var] {
        &self.vars[self.instance.shown.len()..]
    }

    /// Helpers are numbered from 1. `None` for a user's variable.
    pub fn helper_number(&self, var: Var) -> Option<usize> {
        self.helpers().binary_search(&var).ok().map(|place| place + 1)
    }

    pub fn clause(&self, index: ClauseIndex) -> Clause {
        self.instance.clauses[index.get()]
    }

    pub fn premise(&self, index: ClauseIndex) -> Premise {
        self.instance.premises[index.get()]
    }
}
