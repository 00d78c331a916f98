//! The tour: which step a newcomer is at, and what completes it.

use super::arguments::Arguments;
use super::{Outcome, Query, Reply, Session};
use crate::explain::Reason;
use crate::language::{Diagnostic, spell};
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
            (Self::Explain, Reply::Explained { .. } | Reply::Conflicts { .. } | Reply::Show(Query::Explain { .. })) => {
                Self::Fix
            }
            (Self::Explain | Self::Fix, Reply::Fix { .. }) => Self::Mend,
            _ => self,
        }
    }
}

pub fn run(session: &mut Session, mut arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let stops = arguments.flag("stop");
    arguments.finish()?;
    session.tour = (!stops).then_some(Stage::FirstRule);
    Ok(if stops { Reply::Tour.into() } else { session.open_instead(None) })
}
