//! A textbook algorithm, step by step.

use super::pane::{Pane, Request};
use crate::report::{Page, RowLink};
use crate::solve::textbook::Algorithm;
use crate::workbench::session::Query;
use crate::workbench::tui::{Action, Context, Distance, Selection};
use crate::workbench::view::Direction;
use crate::workbench::view::layout::Size;
use crate::workbench::view::trace::Playback;

/// Steps that a page key skips.
const PAGE: isize = 10;

impl Pane for Playback {
    fn title(&self, _: &Context) -> String {
        format!("Trace · {}", self.algorithm().name())
    }

    fn picture(&self, cx: &Context, size: Size) -> Option<Page> {
        let mut page = cx.page();
        self.draw(cx.formula(), &mut page, size.width, size.height);
        Some(page)
    }

    fn link(&self, _: &Context, _: usize) -> RowLink {
        Playback::link(self)
    }

    fn walk(&mut self, _: &Context, direction: Direction) {
        self.scroll(Distance::Rows(super::sign(direction)));
    }

    fn scroll(&mut self, distance: Distance) {
        self.seek(self.position().saturating_add_signed(match distance {
            Distance::Rows(by) => by.signum(),
            Distance::Pages(by) => by * PAGE,
            Distance::End(sign) => sign * isize::MAX,
        }));
    }

    fn act(&mut self, _: &Context, action: &Action, _: Selection) -> Option<Request> {
        let next = Algorithm::ALL.into_iter().cycle().skip_while(|&each| each != self.algorithm()).nth(1)?;
        matches!(action, Action::NextView).then_some(Request::Ask(Query::Trace(next)))
    }
}
