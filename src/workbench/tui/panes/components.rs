//! The strongly connected components of the implication graph.

use std::ops::Range;

use super::graph;
use super::pane::{Pane, Request};
use crate::report::{Page, RowLink};
use crate::workbench::tui::selection::share_component;
use crate::workbench::tui::{Action, Context, Selection};
use crate::workbench::view::layout::Size;
use crate::workbench::view::{GraphKind, listing};

/// Members of a component that a row has room for at most.
const MOST_MEMBERS: usize = 40;

#[derive(Default)]
pub struct ComponentsPane;

impl Pane for ComponentsPane {
    fn title(&self, _: &Context) -> String {
        "Components".into()
    }

    fn legend(&self, cx: &Context, places: Range<usize>) -> Vec<String> {
        let legend: &[&str] = match cx.is_satisfiable() {
            _ if places.is_empty() => &[],
            true => &["● true", "○ false", "→ implies"],
            false => &["±a is both a and ¬a", "→ implies"],
        };
        legend.iter().map(|&note| note.into()).collect()
    }

    fn picture(&self, cx: &Context, _: Size) -> Option<Page> {
        cx.solved().is_none().then(|| graph::placeholder(cx))
    }

    fn len(&self, cx: &Context) -> usize {
        cx.solved().map_or(0, |solved| listing::component_rows(&solved))
    }

    fn rows(&self, cx: &Context, places: Range<usize>, page: &mut Page) {
        let Some(solved) = cx.solved() else { return };
        for place in places {
            listing::component(page, &solved, place, MOST_MEMBERS);
            page.end();
        }
    }

    fn is_highlighted(&self, cx: &Context, selection: Selection, link: RowLink) -> bool {
        link.lit.zip(selection.lit()).is_some_and(|(member, selected)| share_component(cx, member, selected))
    }

    fn follow(&mut self, cx: &Context, selection: Selection) -> Option<usize> {
        let solved = cx.solved()?;
        solved.index.row_of(solved.condensation.place(solved.components.of(selection.lit()?))?)
    }

    fn act(&mut self, _: &Context, action: &Action, selection: Selection) -> Option<Request> {
        selection
            .lit()
            .filter(|_| matches!(action, Action::Choose))
            .map(|lit| graph::open(GraphKind::Neighbours, Some(lit)))
    }
}
