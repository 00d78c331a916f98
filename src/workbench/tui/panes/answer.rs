//! The reply to a question, such as `why` or `best`.

use super::pane::{Pane, Request, Wrapped};
use crate::report::Page;
use crate::workbench::session::Query;
use crate::workbench::tui::{Action, Context, Selection};

pub struct AnswerPane {
    title: &'static str,
    page: Page,
    wrapped: Wrapped,
    /// The question that would show its folded steps.
    unfolded: Option<Query>,
}

impl AnswerPane {
    pub fn new(title: &'static str, page: Page, unfolded: Option<Query>) -> Self {
        Self { title, page, wrapped: Wrapped::default(), unfolded }
    }
}

impl Pane for AnswerPane {
    fn title(&self, _: &Context) -> String {
        self.title.into()
    }

    fn fit(&mut self, _: &Context, width: usize, _: bool) {
        self.wrapped.fit(width, || self.page.clone());
    }

    fn text(&self) -> Option<&Page> {
        self.wrapped.page()
    }

    fn act(&mut self, _: &Context, action: &Action, _: Selection) -> Option<Request> {
        match action {
            Action::Choose => self.unfolded.clone().map(Request::Ask),
            _ => None,
        }
    }
}
