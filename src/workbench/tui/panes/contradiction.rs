//! Why there is no model. An empty formula, which has no values to list either, gets the welcome here.

use super::pane::{MOST_ROWS, Pane, Request, Wrapped};
use crate::explain::{Explanation, Outlook};
use crate::report::proof::{Detail, FOLDED_ENDS, ProofWriter};
use crate::report::{Page, Tag};
use crate::workbench::tui::{Action, Context, Selection};
use crate::workbench::view::help;
use crate::workbench::view::layout::{Size, put_wrapped};

/// Enter multiplies the steps shown by this.
const UNFOLDING: usize = 8;

#[derive(Default)]
pub struct ContradictionPane {
    wrapped: Wrapped,
    /// Steps at each end of a folded chain, once more were asked for.
    ends: Option<usize>,
    /// The rows that the text should fit into, if it is to save any.
    height: Option<usize>,
}

impl ContradictionPane {
    pub fn unfolded() -> Self {
        Self { ends: Some(MOST_ROWS / UNFOLDING), ..Self::default() }
    }

    pub fn invalidate(&mut self) {
        self.wrapped = Wrapped::default();
    }

    /// Says how many rows the pane can get at most. With `None` it tells all, however long.
    pub fn limit_height(&mut self, height: Option<usize>) {
        if std::mem::replace(&mut self.height, height) != height {
            self.invalidate();
        }
    }
}

/// The fullest telling that fits into `height` rows, or else one that starts with its conclusion.
fn fitted(cx: &Context, writer: &ProofWriter<'_>, explanation: &Explanation, height: usize) -> Page {
    let mut page = cx.page();
    for detail in [Detail::Full, Detail::Tight, Detail::Gist] {
        let mut text = cx.page();
        writer.explanation_in(&mut text, explanation, detail);
        page.clear();
        put_wrapped(&mut page, &text, Size { width: writer.width, height: MOST_ROWS });
        if page.len() <= height {
            return page;
        }
        let filled = || page.rows().filter(|row| !row.text().is_empty());
        if detail != Detail::Full && filled().count() <= height {
            let mut dense = cx.page();
            filled().for_each(|row| _ = dense.copy(row).link(row.link()).end());
            return dense;
        }
    }
    page.clear();
    writer.conclusion_first(&mut page, explanation);
    page
}

impl Pane for ContradictionPane {
    fn title(&self, cx: &Context) -> String {
        match &cx.analysis.explanation {
            _ if cx.is_satisfiable() => "Welcome".into(),
            _ if cx.analysis.is_searching => "Contradiction · seeking a smaller one…".into(),
            Some(explanation) if explanation.outlook == Outlook::More || cx.shows_a_later_conflict() => {
                "Contradiction · one of several".into()
            }
            _ => "Contradiction".into(),
        }
    }

    fn fit(&mut self, cx: &Context, width: usize, _: bool) {
        self.wrapped.fit(width, || {
            let (mut text, ends) = (cx.page(), self.ends.unwrap_or(FOLDED_ENDS));
            let (formula, fresh, unfold_hint) = (cx.formula(), cx.session.fresh(), " (Enter unfolds)");
            match &cx.analysis.explanation {
                Some(explanation) => {
                    let height = self.height.filter(|_| self.ends.is_none()).unwrap_or(usize::MAX);
                    text = fitted(cx, &ProofWriter { formula, fresh, ends, unfold_hint, width }, explanation, height)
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
            *self = Self { ends: Some(ends), ..Self::default() };
        }
        None
    }
}
