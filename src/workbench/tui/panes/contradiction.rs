//! Why there is no model. An empty formula, which has no values to list either, gets the welcome here.

use super::pane::{MOST_ROWS, Pane, Request, Wrapped};
use crate::explain::Outlook;
use crate::report::proof::{FOLDED_ENDS, ProofWriter};
use crate::report::{Page, Tag};
use crate::workbench::tui::{Action, Context, Selection};
use crate::workbench::view::help;

/// Enter multiplies the steps shown by this.
const UNFOLDING: usize = 8;

#[derive(Default)]
pub struct ContradictionPane {
    wrapped: Wrapped,
    /// Steps at each end of a folded chain, once more were asked for.
    ends: Option<usize>,
}

impl ContradictionPane {
    pub fn unfolded() -> Self {
        Self { wrapped: Wrapped::default(), ends: Some(MOST_ROWS / UNFOLDING) }
    }

    pub fn invalidate(&mut self) {
        self.wrapped = Wrapped::default();
    }
}

impl Pane for ContradictionPane {
    fn title(&self, cx: &Context) -> String {
        match &cx.analysis.explanation {
            _ if cx.is_satisfiable() => "Welcome".into(),
            _ if cx.analysis.is_searching => "Contradiction · seeking a smaller one…".into(),
            Some(explanation) if explanation.outlook == Outlook::More => "Contradiction · one of several".into(),
            _ => "Contradiction".into(),
        }
    }

    fn fit(&mut self, cx: &Context, width: usize, _: bool) {
        self.wrapped.fit(width, || {
            let (mut text, ends) = (cx.page(), self.ends.unwrap_or(FOLDED_ENDS));
            let (formula, fresh, unfold_hint) = (cx.formula(), cx.session.fresh(), " (Enter unfolds)");
            match &cx.analysis.explanation {
                Some(explanation) => {
                    ProofWriter { formula, fresh, ends, unfold_hint, width }.explanation(&mut text, explanation)
                }
                None if cx.is_satisfiable() => help::welcome(&mut text),
                None => _ = text.line(Tag::Faint, "Looking for the reason…"),
            }
            text
        });
    }

    fn text(&self) -> Option<&Page> {
        self.wrapped.page()
    }

    fn act(&mut self, _: &Context, action: &Action, _: Selection) -> Option<Request> {
        if matches!(action, Action::Choose) {
            let ends = self.ends.unwrap_or(FOLDED_ENDS) * UNFOLDING;
            if ends * UNFOLDING > MOST_ROWS {
                let notice = "The rest is too long for a pane: `twosat explain --unfold` prints it all.";
                return Some(Request::Notice(notice));
            }
            *self = Self { wrapped: Wrapped::default(), ends: Some(ends) };
        }
        None
    }
}
