//! The implication graph, walked with the arrows.

use super::Main;
use super::pane::{Pane, Request};
use crate::logic::Lit;
use crate::report::{Page, RowLink, Tag};
use crate::workbench::tui::{Action, Context, Selection};
use crate::workbench::view::layout::Size;
use crate::workbench::view::{Direction, GraphKind, GraphView};

pub fn open(view: GraphKind, focus: Option<Lit>) -> Request {
    Request::Open(Main::Graph(GraphView::new(view, focus)))
}

/// What shows until the graph is built.
pub fn placeholder(cx: &Context) -> Page {
    let mut page = cx.page();
    page.line(Tag::Faint, "Working…");
    page
}

impl Pane for GraphView {
    fn title(&self, cx: &Context) -> String {
        match self.view(cx.is_satisfiable()) {
            GraphKind::Components => "Graph · components".into(),
            GraphKind::Cycle => "Graph · cycle".into(),
            GraphKind::Literals => "Graph · literals".into(),
            GraphKind::Neighbours => "Graph · neighbours".into(),
        }
    }

    fn picture(&self, cx: &Context, size: Size) -> Option<Page> {
        let Some(solved) = cx.solved() else { return Some(placeholder(cx)) };
        let mut page = cx.page();
        self.draw(&solved, &mut page, size.width, size.height);
        Some(page)
    }

    fn link(&self, cx: &Context, _: usize) -> RowLink {
        cx.solved().map(|solved| GraphView::link(self, &solved)).unwrap_or_default()
    }

    fn follow(&mut self, _: &Context, selection: Selection) -> Option<usize> {
        self.set_focus(selection.lit()?);
        None
    }

    fn walk(&mut self, cx: &Context, direction: Direction) {
        if let Some(solved) = cx.solved() {
            GraphView::walk(self, &solved, direction);
        }
    }

    fn act(&mut self, cx: &Context, action: &Action, selection: Selection) -> Option<Request> {
        match (action, self.view(cx.is_satisfiable())) {
            (Action::Choose, _) => return Some(open(GraphKind::Neighbours, Some(selection.lit()?))),
            (Action::NextView, GraphKind::Components) => self.set_view(GraphKind::Literals),
            (Action::NextView, GraphKind::Literals) => self.set_view(GraphKind::Neighbours),
            (Action::NextView, GraphKind::Neighbours) if !cx.is_satisfiable() => self.set_view(GraphKind::Cycle),
            (Action::NextView, GraphKind::Neighbours | GraphKind::Cycle) => self.set_view(GraphKind::Components),
            _ => {}
        }
        None
    }
}
