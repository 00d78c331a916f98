//! The tour: which step a newcomer is at, and what completes it.

use super::{Command, Outcome, Query, Reply, Session};
use crate::explain::Reason;
use crate::logic::{Clause, Formula, NameRef};
use crate::solve::solve;
use crate::workspace::Workspace;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TourStage {
    FirstRule,
    SecondRule,
    Fact,
    Why,
    Break,
    Explain,
    Graph,
    /// The REPL has the components in their place.
    Panes,
    Fix,
    Mend,
    Done,
}

impl TourStage {
    /// The stage after a reply.
    pub(super) fn after(self, reply: &Reply, workspace: &Workspace) -> Self {
        match (self >= Self::Explain, workspace.model().is_some()) {
            (true, true) => return Self::Done,
            (false, false) => return Self::Explain,
            _ => {}
        }
        match (self, reply) {
            (Self::FirstRule | Self::SecondRule | Self::Fact, _) => self.max(stage_of_rules(workspace.formula())),
            (Self::Why, Reply::Why { reason: Reason::Holds(_), .. }) => Self::Break,
            (Self::Explain, Reply::Explained { .. } | Reply::Conflicts { .. }) => Self::Graph,
            (Self::Graph, Reply::Picture(..)) => Self::Panes,
            (Self::Panes, Reply::Components(_)) => Self::Fix,
            (_, Reply::Fix { .. } | Reply::Fixes { .. }) if self >= Self::Explain => Self::Mend,
            _ => self,
        }
    }

    /// The stage after a command that got no reply, since the listener took it over.
    pub(super) fn after_command(self, command: &Command) -> Self {
        match (self, command) {
            (Self::Explain, Command::Ask(Query::Explain { .. }, _)) => Self::Graph,
            (Self::Graph, Command::Ask(Query::Picture(_), _)) => Self::Panes,
            (Self::Panes, Command::Ask(Query::Components, _)) => Self::Fix,
            _ => self,
        }
    }
}

/// How far the rules have come, by the guest lists that they allow, however they are written.
fn stage_of_rules(formula: &Formula) -> TourStage {
    let guests = ["ann", "bob", "cy"].map(|name| formula.vars.find(NameRef::Text(name)));
    let lists: [[bool; 3]; 8] = std::array::from_fn(|bits| [bits & 1 > 0, bits & 2 > 0, bits & 4 > 0]);
    let allowed = lists.map(|list| {
        let mut clauses = formula.active_clauses().into_owned();
        clauses.extend(guests.iter().zip(list).filter_map(|(guest, comes)| Some(Clause::unit((*guest)?.is(comes)))));
        solve(formula.vars.slots(), &clauses).is_some()
    });
    let means_first = |count: usize| {
        allowed == lists.map(|[ann, bob, cy]| [!ann || bob, !bob || !cy, ann][..count].iter().all(|&it| it))
    };
    let next = [TourStage::SecondRule, TourStage::Fact, TourStage::Why];
    (1..=next.len()).find(|&count| means_first(count)).map_or(TourStage::FirstRule, |count| next[count - 1])
}

impl Session {
    /// Goes on if the tour is at this stage, which a key completed and no command.
    pub fn pass_tour_stage(&mut self, stage: TourStage) {
        self.tour = self.tour.map(|now| match now {
            TourStage::Graph if stage == now => TourStage::Panes,
            TourStage::Panes if stage == now => TourStage::Fix,
            _ => now,
        });
    }

    pub(super) fn start_tour(&mut self) -> Outcome {
        self.tour = Some(TourStage::FirstRule);
        self.open_instead(None)
    }

    pub(super) fn stop_tour(&mut self) -> Outcome {
        self.tour = None;
        Reply::Tour.into()
    }
}
