//! The tour: which step a newcomer is at, and what completes it.

use super::{Command, Outcome, Query, Reply, Session};
use crate::explain::Reason;
use crate::language::spell;
use crate::logic::State;
use crate::workspace::Workspace;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TourStage {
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

impl TourStage {
    /// The stage after a reply. A stage that asks for a rule waits for that rule, since the next speaks of it.
    pub(super) fn after(self, reply: &Reply, workspace: &Workspace) -> Self {
        let (formula, is_satisfiable) = (workspace.formula(), workspace.model().is_some());
        let has = |clause: &str| {
            formula.constraints().any(|it| it.state == State::On && spell::clauses(&formula.vars, it.clauses) == clause)
        };
        let is_past_conflict = matches!(self, Self::Explain | Self::Fix | Self::Mend);
        match (is_past_conflict, is_satisfiable) {
            (true, true) => return Self::Done,
            (false, false) => return Self::Explain,
            _ => {}
        }
        match reply {
            Reply::Added { .. } if self == Self::FirstRule && has("¬ann ∨ bob") => Self::SecondRule,
            Reply::Added { .. } if self == Self::SecondRule && has("¬bob ∨ ¬cy") => Self::Fact,
            Reply::Added { .. } if self == Self::Fact && has("ann") => Self::Why,
            Reply::Why { reason: Reason::Holds(_), .. } if self == Self::Why => Self::Break,
            Reply::Explained { .. } | Reply::Conflicts { .. } if self == Self::Explain => Self::Fix,
            Reply::Fix { .. } | Reply::Fixes { .. } if is_past_conflict => Self::Mend,
            Reply::Added { .. } | Reply::Loaded { .. } | Reply::Reloaded | Reply::Resumed | Reply::Changed(..) => self,
            Reply::Unchanged(_)
            | Reply::Assumed { .. }
            | Reply::Saved(_)
            | Reply::Draft(_)
            | Reply::List
            | Reply::Listed(_) => self,
            Reply::Explained { .. } | Reply::Conflicts { .. } | Reply::Fix { .. } | Reply::Why { .. } => self,
            Reply::Redundant { .. } | Reply::Csv(_) | Reply::Table(_) => self,
            Reply::Model(_) | Reply::Flipped { .. } | Reply::Components(_) | Reply::Forced(_) | Reply::Count(_) => self,
            Reply::Models(_) | Reply::Trace(_) | Reply::Picture(..) | Reply::Export(_) | Reply::Exported(_) => self,
            Reply::Fixes { .. } | Reply::Unfixable(_) | Reply::Best(_) => self,
            Reply::Examples | Reply::Help(_) | Reply::Tour | Reply::Quit => self,
        }
    }

    /// The stage after a command that got no reply, since the listener took it over.
    pub(super) fn after_command(self, command: &Command) -> Self {
        if let (Self::Explain, Command::Ask(Query::Explain { .. }, _)) = (self, command) { Self::Fix } else { self }
    }
}

impl Session {
    pub(super) fn start_tour(&mut self) -> Outcome {
        self.tour = Some(TourStage::FirstRule);
        self.open_instead(None)
    }

    pub(super) fn stop_tour(&mut self) -> Outcome {
        self.tour = None;
        Reply::Tour.into()
    }
}
