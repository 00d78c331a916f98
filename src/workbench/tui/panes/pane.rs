//! What a pane must provide, and what it can ask for.

use std::ops::Range;

use super::Main;
use super::columns::Columns;
use crate::logic::Lit;
use crate::optimise::Fix;
use crate::report::{Page, RowLink};
use crate::workbench::session::{Command, Query};
use crate::workbench::tui::{Action, Context, Distance, Selection};
use crate::workbench::view::Direction;
use crate::workbench::view::layout::{Size, put_wrapped};

/// Rows of text that a pane holds at most.
pub const MOST_ROWS: usize = 5_000;

/// What a key needs done outside its pane.
pub enum Request {
    Run(Command),
    Ask(Query),
    Apply(Fix),
    /// Asks for a longer list of fixes, to step on in it.
    MoreFixes(Query),
    /// Makes a change, and then asks again.
    Reconsider(Command, Query),
    Open(Main),
    /// Puts this in the input line.
    Draft(String),
    Notice(&'static str),
}

/// A pane is a text, a list or a picture: it provides `text`, or `len` and `rows`, or `picture`.
pub trait Pane {
    fn title(&self, cx: &Context) -> String;

    /// Lays the content out, before it is measured and drawn.
    fn fit(&mut self, _: &Context, _width: usize, _is_zoomed: bool) {}

    /// Notes for the bottom of the frame while these rows show. Those that do not fit are left out, from the last.
    fn legend(&self, _: &Context, _places: Range<usize>) -> Vec<String> {
        Vec::new()
    }

    /// Lays a list out in columns, if it is long and there is room. The pane has `height` rows.
    fn divide(&mut self, _: &Context, _height: usize) -> Columns {
        Columns::ONE
    }

    fn text(&self) -> Option<&Page> {
        None
    }

    /// What is drawn in place of rows.
    fn picture(&self, _: &Context, _: Size) -> Option<Page> {
        None
    }

    fn len(&self, _: &Context) -> usize {
        self.text().map_or(0, Page::len)
    }

    /// Appends a row for each place. A list may have millions, so the cost must follow `places` alone.
    fn rows(&self, _: &Context, places: Range<usize>, page: &mut Page) {
        for row in places.filter_map(|place| self.text()?.row(place)) {
            page.copy(row).link(row.link()).end();
        }
    }

    /// The rows as a search reads them, with what there is no room to draw.
    fn full_rows(&self, cx: &Context, places: Range<usize>, page: &mut Page) {
        self.rows(cx, places, page);
    }

    /// What the row at `place` stands for.
    fn link(&self, cx: &Context, place: usize) -> RowLink {
        let mut page = cx.page();
        self.rows(cx, place..self.len(cx).min(place + 1), &mut page);
        page.row(0).map(|row| row.link()).unwrap_or_default()
    }

    /// What a row selects that links to a literal alone.
    fn select(&self, lit: Lit) -> Selection {
        Selection::Component(lit)
    }

    fn is_highlighted(&self, cx: &Context, selection: Selection, link: RowLink) -> bool {
        selection.has(cx, link)
    }

    /// Follows a selection made in another pane, and returns the row that shows it best.
    fn follow(&mut self, cx: &Context, selection: Selection) -> Option<usize> {
        self.text()?.rows().position(|row| selection.has(cx, row.link()))
    }

    /// An arrow key, for a picture.
    fn walk(&mut self, _: &Context, _: Direction) {}

    /// A page key or the wheel, for a picture.
    fn scroll(&mut self, _: Distance) {}

    /// A key that means something of its own in this pane.
    fn act(&mut self, _: &Context, _: &Action, _: Selection) -> Option<Request> {
        None
    }
}

/// A text, wrapped again only when the width changes.
#[derive(Default)]
pub struct Wrapped(Option<(Page, usize)>);

impl Wrapped {
    pub fn fit(&mut self, width: usize, text: impl FnOnce() -> Page) {
        if self.0.as_ref().is_none_or(|&(_, fitted)| fitted != width) {
            let text = text();
            let mut wrapped = Page::new(text.glyphs());
            put_wrapped(&mut wrapped, &text, Size { width, height: MOST_ROWS });
            self.0 = Some((wrapped, width));
        }
    }

    pub fn page(&self) -> Option<&Page> {
        self.0.as_ref().map(|(page, _)| page)
    }
}
