//! Sorts the session's replies into a message, errors and an answer pane.

use super::paint::MARGINS;
use super::panes::{Added, AnswerPane, FixPane, MOST_ROWS, Main};
use super::popup::PopupKind;
use super::prompt::MOST_MESSAGE_ROWS;
use crate::language::Diagnostic;
use crate::logic::{ConstraintId, Lit};
use crate::optimise::Best;
use crate::report::diagnostic::{self, Lines};
use crate::report::{Glyphs, Page, Tag};
use crate::workbench::session::commands::topics::Subject;
use crate::workbench::session::tour::TourStage;
use crate::workbench::session::{Command, Listener, Outcome, Query, Reply, Session};
use crate::workbench::view::reply;
use crate::workbench::view::{Flow, Manner, Out, tour};
use crate::workspace::Effect;

/// Each takes up to four rows before it is wrapped.
const MOST_DIAGNOSTICS: usize = MOST_ROWS / 4;

/// What needs more than wording.
pub enum FollowUp {
    Show(Query),
    Popup(PopupKind),
    Draft(String),
    /// The one that was asked about is the last.
    MarkFlipping(Vec<Lit>),
    GoToAdded(Added),
    Quit,
}

/// The replies to one submission. A later one replaces an earlier, but errors add up.
pub struct Replies {
    /// Of the line under the panes, and of the main pane.
    widths: [usize; 2],
    pub message: Page,
    pub diagnostics: Vec<Diagnostic>,
    pub answer: Option<Main>,
    /// The model that was asked for last, and the revision that it is a model of.
    pub best: Option<(Best, u64)>,
    /// What the last question for a fix spared.
    spared: Vec<ConstraintId>,
    pub follow_up: Option<FollowUp>,
    /// Whether the formula was replaced, so that the old model cannot be compared with the new.
    pub is_new_formula: bool,
    /// Whether the model is another, though the formula is not.
    pub has_flipped: bool,
}

impl Replies {
    /// The widths include the frames, and are 0 for what is not drawn.
    pub fn new(glyphs: Glyphs, widths: [u16; 2]) -> Self {
        let widths =
            widths.map(|width| if width == 0 { 76 } else { usize::from(width).saturating_sub(MARGINS).max(10) });
        let message = Page::new(glyphs);
        Self {
            widths,
            message,
            diagnostics: Vec::new(),
            answer: None,
            best: None,
            spared: Vec::new(),
            follow_up: None,
            is_new_formula: false,
            has_flipped: false,
        }
    }

    /// The diagnostics, for the rows under the panes.
    pub fn diagnostics_under(&self) -> Page {
        self.diagnostics_within(self.widths[0])
    }

    pub fn diagnostics_pane(&self) -> AnswerPane {
        AnswerPane::new("Messages", self.diagnostics_within(self.widths[1]), None)
    }

    fn diagnostics_within(&self, width: usize) -> Page {
        let mut page = Page::new(self.message.glyphs());
        self.diagnostics.iter().for_each(|each| diagnostic::diagnostic(&mut page, each, Lines::Obvious, width));
        page
    }

    fn preview(&mut self, pane: FixPane) {
        (self.answer, self.follow_up) = (Some(Main::Fix(Box::new(pane))), None);
    }

    fn keep(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        let room = MOST_DIAGNOSTICS.saturating_sub(self.diagnostics.len());
        self.diagnostics.extend(diagnostics.into_iter().take(room));
    }
}

impl Listener for Replies {
    fn takes_over(&mut self, command: &Command) -> bool {
        if let Command::Ask(Query::Fix(query), _) | Command::FindAndApplyFix(query, _) = command {
            self.spared.clone_from(&query.keep);
        }
        let Command::Ask(query, None) = command else { return false };
        let has_pane = matches!(
            query,
            Query::Model | Query::Explain { all: false, .. } | Query::Components | Query::Trace(_) | Query::Picture(_)
        );
        if has_pane {
            self.follow_up = Some(FollowUp::Show(query.clone()));
        }
        has_pane
    }

    fn hear(&mut self, session: &Session, outcome: Outcome) {
        self.keep(outcome.notes);
        let reply = match outcome.reply {
            Ok(reply) => reply,
            Err(errors) => return self.keep(errors),
        };
        let (mut title, mut unfolded, mut follow_up) = (None, None, None);
        match &reply {
            Reply::Examples => return self.follow_up = Some(FollowUp::Popup(PopupKind::Examples)),
            Reply::Help(Subject::All) => return self.follow_up = Some(FollowUp::Popup(PopupKind::Help)),
            Reply::Draft(line) => return self.follow_up = Some(FollowUp::Draft(line.clone())),
            Reply::Quit => return self.follow_up = Some(FollowUp::Quit),
            Reply::Export(_) => {
                let error = Diagnostic::error("the panes export to a file").help("name one, as in `:export graph.svg`");
                return self.hear(session, error.into());
            }
            Reply::Added { .. } => follow_up = Some(FollowUp::GoToAdded(Added::Last)),
            Reply::Loaded { ids, .. } => {
                self.is_new_formula = true;
                follow_up = Some(FollowUp::GoToAdded(Added::From(ids.start)));
            }
            Reply::Table(_) | Reply::Reloaded | Reply::Resumed => self.is_new_formula = true,
            Reply::Changed(_, Effect::Rewritten { old, new }) => {
                self.is_new_formula |= old == new || old.is_empty();
                follow_up = Some(FollowUp::GoToAdded(Added::From(new.start)))
            }
            Reply::Changed(_, effect) => {
                self.is_new_formula |= matches!(
                    effect,
                    Effect::Replaced
                        | Effect::Several
                        | Effect::Redefined(_)
                        | Effect::Undefined(_)
                        | Effect::DroppedEmptyRule
                )
            }
            Reply::Flipped { is_applied: true, .. } => self.has_flipped = true,
            Reply::Flipped { lit, with, .. } => {
                follow_up = with.as_ref().map(|with| FollowUp::MarkFlipping([&with[..], &[*lit]].concat()))
            }
            Reply::Why { claim, unfold, .. } => {
                (title, unfolded) = (Some("Why"), (!unfold).then(|| Query::Why { claim: claim.clone(), unfold: true }))
            }
            Reply::Conflicts { .. } => {
                (title, unfolded) = (Some("Conflicts"), Some(Query::Explain { all: true, unfold: true }))
            }
            Reply::Explained { .. } => title = Some("Contradiction"),
            Reply::Fix { fix, is_applied: false } if !fix.drop.is_empty() => {
                return self.preview(FixPane::new(self.spared.clone(), fix.clone()));
            }
            Reply::Fixes { fixes, limit } if !fixes.found[0].drop.is_empty() => {
                let mut pane = FixPane::new(self.spared.clone(), fixes.found[0].clone());
                pane.extend(fixes.clone(), *limit);
                return self.preview(pane);
            }
            Reply::Redundant { unfold, .. } => {
                (title, unfolded) = (Some("Redundant"), (!unfold).then_some(Query::Redundant { unfold: true }))
            }
            Reply::Unfixable(_) => title = Some("No fix"),
            Reply::Best(found) => {
                (title, self.best) = (Some("Best"), Some((found.best.clone(), session.workspace().revision())))
            }
            Reply::Forced(_) => title = Some("Forced"),
            Reply::Csv(_) => title = Some("CSV"),
            Reply::Models(_) => title = Some("Models"),
            Reply::Model(Some(_)) => title = Some("A model"),
            Reply::List | Reply::Listed(_) => title = Some("Constraints"),
            Reply::Unchanged(_) | Reply::Assumed { .. } | Reply::Saved(_) | Reply::Exported(_) | Reply::Tour => {}
            Reply::Model(None)
            | Reply::Fix { .. }
            | Reply::Fixes { .. }
            | Reply::Count(_)
            | Reply::Help(Subject::Command(_)) => {}
            Reply::Help(_) => title = Some("Help"),
            Reply::Components(_) | Reply::Trace(_) | Reply::Picture(..) => {}
        }
        let mut page = Page::new(self.message.glyphs());
        let mut drain = |page: &mut Page| if page.len() < MOST_ROWS / 2 { Flow::Continue(()) } else { Flow::Break(()) };
        let mut out = Out::new(&mut page, self.widths[usize::from(title.is_some())], &mut drain);
        out.manner = Manner::Panes;
        let flow = reply::reply(&mut out, session, &reply);
        if let Flow::Continue(Some(warning)) = &flow {
            self.keep([warning.clone()]);
        }
        if flow.is_break() {
            page.line(Tag::Faint, "… The rest is too long for a pane; the command line prints it all.");
        }
        if outcome.tour == Some(TourStage::Done) {
            tour::stage(&mut page, TourStage::Done, tour::Seat::InputLine);
        }
        if matches!(reply, Reply::Count(_))
            && page.rows().map(|row| row.text().len().div_ceil(self.widths[0])).sum::<usize>() >= MOST_MESSAGE_ROWS
        {
            title = Some("Count");
        }
        match title {
            Some(title) => self.answer = Some(Main::Answer(Box::new(AnswerPane::new(title, page, unfolded)))),
            None => (self.message, self.answer) = (page, None),
        }
        self.follow_up = follow_up;
    }
}
