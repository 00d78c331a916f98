//! The tour: which step a newcomer is at, and what completes it.

use super::arguments::Arguments;
use super::{Outcome, Query, Reply, Session, Workspace};
use crate::syntax::Diagnostic;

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
    /// The stage after a reply. Whoever strays from the text is taken on from where they are.
    pub(super) fn after(self, reply: &Reply, workspace: &Workspace) -> Self {
        let (is_added, is_satisfiable) = (matches!(reply, Reply::Added { .. }), workspace.model().is_some());
        match (self, reply) {
            (Self::Explain | Self::Fix | Self::Mend, _) if is_satisfiable => Self::Done,
            (Self::FirstRule | Self::SecondRule | Self::Fact | Self::Why | Self::Break, _) if !is_satisfiable => {
                Self::Explain
            }
            (Self::FirstRule, _) if is_added => Self::SecondRule,
            (Self::SecondRule, _) if is_added => Self::Fact,
            (Self::Fact, _) if is_added => Self::Why,
            (Self::Why, Reply::Why { .. }) => Self::Break,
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
