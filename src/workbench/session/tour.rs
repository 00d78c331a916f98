//! The tour: which step a newcomer is at, and what completes it.

use super::{Command, Outcome, Query, Reply, Session};
use crate::explain::Reason;
use crate::language::spell;
use crate::logic::State;
use crate::workspace::Workspace;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    FirstRule,
    SecondRule,
    Fact,
    Why,
    Break,
    Explain,
    Fix,
    Mend,
    Done,
}

impl Stage {
    /// The stage after a reply. A stage that asks for a rule waits for that rule, since the next speaks of it.
    pub(super) fn after(self, reply: &Reply, workspace: &Workspace) -> Self {
        let (formula, is_satisfiable) = (workspace.formula(), workspace.model().is_some());
        let has = |clause: &str| {
            formula.constraints().any(|it| it.state == State::On && spell::clauses(&formula.vars, it.clauses) == clause)
        };
        match (self, reply) {
            (Self::Explain | Self::Fix | Self::Mend, _) if is_satisfiable => Self::Done,
            (Self::FirstRule | Self::SecondRule | Self::Fact | Self::Why | Self::Break, _) if !is_satisfiable => {
                Self::Explain
            }
            (Self::FirstRule, Reply::Added { .. }) if has("¬ann ∨ bob") => Self::SecondRule,
            (Self::SecondRule, Reply::Added { .. }) if has("¬bob ∨ ¬cy") => Self::Fact,
            (Self::Fact, Reply::Added { .. }) if has("ann") => Self::Why,
            (Self::Why, Reply::Why { reason: Reason::Holds(_), .. }) => Self::Break,
            (Self::Explain, Reply::Explained { .. } | Reply::Conflicts { .. }) => Self::Fix,
            (Self::Explain | Self::Fix, Reply::Fix { .. }) => Self::Mend,
            _ => self,
        }
    }

    /// The stage after a command that got no reply, since the listener took it over.
    pub(super) fn after_command(self, command: &Command) -> Self {
        if let (Self::Explain, Command::Ask(Query::Explain { .. }, _)) = (self, command) { Self::Fix } else { self }
    }
}

impl Session {
    pub(super) fn start_tour(&mut self) -> Outcome {
        self.tour = Some(Stage::FirstRule);
        self.open_instead(None)
    }

    pub(super) fn stop_tour(&mut self) -> Outcome {
        self.tour = None;
        Reply::Tour.into()
    }
}
