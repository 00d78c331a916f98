//! The keys that reach across the windows: priorities, the list of fixes, and the wishes given up.

use super::{Main, Panes, Request, Slot, changes, wishes};
use crate::logic::ConstraintId;
use crate::optimise::{Fix, Fixes};
use crate::workbench::session::FixLimit;
use crate::workbench::tui::{Action, Context, ListCursor};

impl Panes {
    /// Steps on in a longer list of fixes. Returns what to say of that.
    pub fn next_fix(&mut self, cx: &Context, fixes: Fixes, limit: FixLimit) -> Option<&'static str> {
        let Main::Fix(pane) = &mut self.main else { return None };
        pane.extend(fixes, limit);
        let notice = pane.advance();
        self.fix_changed(cx);
        notice
    }

    pub(super) fn fix(&self) -> Option<&Fix> {
        if let Main::Fix(pane) = &self.main { Some(pane.fix()) } else { None }
    }

    /// Marks what the fix now on show drops, and goes to the first of that.
    pub(super) fn fix_changed(&mut self, cx: &Context) {
        self.clauses.mark_to_drop(self.fix().map(|fix| fix.drop.clone()).unwrap_or_default());
        *self.main_cursor() = ListCursor::default();
        self.enter_main(cx);
    }

    pub(super) fn prioritise(&mut self, cx: &Context, action: &Action) -> Option<Request> {
        let row = self.selected_row()?;
        let request = changes::prioritise(cx.formula(), row, action)?;
        Some(match (request, &self.main) {
            (Request::Run(change), Main::Fix(fix)) => Request::Reconsider(change, fix.query(None)),
            (request, _) => {
                // The change may remove the selected row, but the next key should still find its constraint.
                self.focus = Some(Slot::Clauses);
                self.reveal(cx, row);
                request
            }
        })
    }

    pub(super) fn wish_given_up(&self, cx: &Context) -> Option<ConstraintId> {
        let given_up = cx.analysis.given_up();
        let selected = self.selection.constraint().filter(|id| given_up.binary_search(id).is_ok());
        selected.or(given_up.first().copied().filter(|_| self.shows_verdict()))
    }

    pub(super) fn explain_wish(&self, cx: &Context) -> Option<Request> {
        // The main window has no room while another one fills the screen.
        let width = self.windows.iter().map(|window| window.size().width).max()?;
        let why = wishes::exclusion(cx, self.wish_given_up(cx)?, width)?;
        Some(Request::Open(Main::Answer(Box::new(why))))
    }
}
