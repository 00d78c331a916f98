//! The implication graph, walked with the arrows.

use super::Main;
use super::pane::{Pane, Request};
use crate::logic::Lit;
use crate::report::layout::Size;
use crate::report::{Link, Page, Tag};
use crate::workbench::tui::{Action, Context, Selection};
use crate::workbench::view::{Direction, GraphView, View};

pub fn open(view: View, focus: Option<Lit>) -> Request {
    Request::Open(Main::Graph(GraphView::new(view, focus)))
}

/// What shows until the graph is built.
pub fn placeholder(cx: &Context) -> Page {
    let mut page = cx.page();
    page.line(Tag::Faint, "Working…");
    page
}

impl Pane for GraphView {
    fn title(&self, _: &Context) -> String {
        match self.view() {
            View::Components => "Graph · components".into(),
            View::Cycle => "Graph · cycle".into(),
            View::Neighbours => "Graph · neighbours".into(),
        }
    }

    fn picture(&self, cx: &Context, size: Size) -> Option<Page> {
        let Some(scene) = cx.scene() else { return Some(placeholder(cx)) };
        let mut page = cx.page();
        self.draw(&scene, &mut page, size.width, size.height);
        Some(page)
    }

    fn link(&self, cx: &Context, _: usize) -> Link {
        cx.scene().map(|scene| GraphView::link(self, &scene)).unwrap_or_default()
    }

    fn follow(&mut self, _: &Context, selection: Selection) -> Option<usize> {
        self.set_focus(selection.lit()?);
        None
    }

    fn walk(&mut self, cx: &Context, direction: Direction) {
        if let Some(scene) = cx.scene() {
            GraphView::walk(self, &scene, direction);
        }
    }

    fn act(&mut self, cx: &Context, action: &Action, selection: Selection) -> Option<Request> {
        match (action, self.view()) {
            (Action::Choose, _) => return Some(open(View::Neighbours, Some(selection.lit()?))),
            (Action::NextView, View::Components) if !cx.is_satisfiable() => self.set_view(View::Cycle),
            (Action::NextView, View::Components | View::Cycle) => self.set_view(View::Neighbours),
            (Action::NextView, View::Neighbours) => self.set_view(View::Components),
            _ => {}
        }
        None
    }
}
