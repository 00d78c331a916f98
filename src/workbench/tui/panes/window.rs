//! The frame in which a pane shows, and the cursor that moves through its rows.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};

use super::columns::Columns;
use super::pane::Pane;
use crate::report::RowLink;
use crate::report::words::grouped;
use crate::workbench::tui::paint::{self, Border, Emphasis, MARGINS};
use crate::workbench::tui::{Context, Distance, ListCursor, Selection};
use crate::workbench::view::layout::Size;

/// Rows that a search makes at a time.
const SEARCH_BATCH: usize = 1_000;

#[derive(Default)]
pub struct Window {
    /// Where it was last drawn; empty while it is hidden.
    pub area: Rect,
    pub cursor: ListCursor,
    pub columns: Columns,
}

impl Window {
    /// The room for text.
    pub fn size(&self) -> Size {
        let Rect { width, height, .. } = self.area;
        Size { width: usize::from(width).saturating_sub(MARGINS), height: usize::from(height).saturating_sub(2) }
    }

    pub fn link(&self, cx: &Context, pane: &dyn Pane) -> RowLink {
        pane.link(cx, self.cursor.at.min(pane.len(cx).saturating_sub(1)))
    }

    /// The places in view, each with its cells.
    fn cells(&self, len: usize) -> impl Iterator<Item = (usize, Rect)> + use<> {
        let top = self.cursor.top();
        (top..len.min(top + self.cursor.height())).zip(self.columns.cells(self.area.inner(Margin::new(1, 1)), top))
    }

    pub fn click(&mut self, position: Position, len: usize) {
        let clicked = self.cells(len).find(|(_, cells)| cells.contains(position));
        self.cursor.at = clicked.map_or(self.cursor.at, |(place, _)| place);
    }

    /// Moves the cursor to the column on the right, or with a negative sign on the left, if that has a row there.
    pub fn cross(&mut self, sign: isize, len: usize) -> bool {
        let Some((at, from)) = self.cells(len).find(|&(place, _)| place == self.cursor.at) else { return false };
        let beside = self.cells(len).filter(|&(place, cells)| cells.y == from.y && place.cmp(&at) == sign.cmp(&0));
        let Some((place, _)) = beside.min_by_key(|(place, _)| place.abs_diff(at)) else { return false };
        self.cursor.at = place;
        true
    }

    /// Moves the cursor a row; in a proof, to the next step.
    pub fn step(&mut self, cx: &Context, pane: &dyn Pane, by: isize) {
        let (len, at, links) = (pane.len(cx), self.cursor.at, links(pane).collect::<Vec<_>>());
        let is_stop =
            |&place: &usize| links[place] != RowLink::default() && (place == 0 || links[place - 1] != links[place]);
        let stop = if by > 0 { (at + 1..links.len()).find(is_stop) } else { (0..at.min(links.len())).rfind(is_stop) };
        match stop.filter(|stop| stop.abs_diff(at) < self.cursor.height()) {
            Some(stop) => self.cursor.at = stop,
            // No step is in reach, so the text scrolls.
            None if links.iter().any(|link| *link != RowLink::default()) => self.cursor.scroll(Distance::Rows(by), len),
            None => self.cursor.step(by, len),
        }
    }

    /// Puts the cursor on the first visible step of a proof, unless it is on one.
    pub fn go_to_a_step(&mut self, cx: &Context, pane: &dyn Pane) {
        let mut visible = (self.cursor.top()..pane.len(cx)).take(self.size().height);
        if self.link(cx, pane) == RowLink::default()
            && let Some(place) = visible.find(|&place| pane.link(cx, place).constraint.is_some())
        {
            self.cursor.at = place;
        }
    }

    /// The next row that contains `pattern`, in any case, going round the end.
    pub fn find(&self, cx: &Context, pane: &dyn Pane, pattern: &str, is_forwards: bool) -> Option<usize> {
        let (len, pattern, mut page) = (pane.len(cx), pattern.to_lowercase(), cx.page());
        let start = len.min(self.cursor.at + usize::from(is_forwards));
        let split =
            |start: usize, end: usize| (start..end).step_by(SEARCH_BATCH).map(move |at| at..end.min(at + SEARCH_BATCH));
        let mut batches: Vec<Range<usize>> = split(start, len).chain(split(0, start)).collect();
        if !is_forwards {
            batches.reverse();
        }
        batches.into_iter().take_while(|_| !cx.session.signal().is_cancelled()).find_map(|batch| {
            page.clear();
            pane.full_rows(cx, batch.clone(), &mut page);
            let mut found = page.rows().zip(batch).filter(|(row, _)| row.text().to_lowercase().contains(&pattern));
            if is_forwards { found.next() } else { found.last() }.map(|(_, place)| place)
        })
    }

    pub fn draw(&mut self, buffer: &mut Buffer, cx: &Context, pane: &dyn Pane, selection: Selection, is_focused: bool) {
        if self.area.is_empty() {
            return;
        }
        let len = pane.len(cx);
        let places = self.cursor.window(len, self.columns.capacity(self.size().height));
        let note = match places.len() < len {
            true => format!("{}–{} of {}", grouped(places.start + 1), grouped(places.end), grouped(len)),
            false => String::new(),
        };
        let border = Border { title: &pane.title(cx), note: &note, is_focused };
        let inside = paint::frame_with_legend(buffer, self.area, border, &pane.legend(cx, places.clone()), cx);
        if let Some(picture) = pane.picture(cx, self.size()) {
            return paint::rows(buffer, paint::indented(inside, 1), &picture, cx.theme);
        }
        let (mut page, under_cursor) = (cx.page(), self.link(cx, pane));
        pane.rows(cx, places, &mut page);
        let is_highlighted = |link| match is_focused {
            true => link == under_cursor && link != RowLink::default(),
            false => pane.is_highlighted(cx, selection, link),
        };
        let cells: Vec<(usize, Rect)> = self.cells(len).collect();
        let mut rows = page.rows();
        for column in cells.chunk_by(|(_, a), (_, b)| (a.x, a.width) == (b.x, b.width)) {
            let mut part = cx.page();
            rows.by_ref().take(column.len()).for_each(|row| _ = part.copy(row).link(row.link()).end());
            paint::rows(
                buffer,
                paint::indented(Rect { height: column.len() as u16, ..column[0].1 }, 1),
                &part,
                cx.theme,
            );
        }
        for (row, (place, area)) in page.rows().zip(cells) {
            if is_focused && place == self.cursor.at {
                paint::emphasise(buffer, area, Emphasis::Cursor);
            } else if is_highlighted(row.link()) {
                paint::emphasise(buffer, area, Emphasis::Highlight);
            }
        }
    }
}

/// Of each row, if the pane is a text.
pub fn links(pane: &dyn Pane) -> impl Iterator<Item = RowLink> {
    pane.text().into_iter().flat_map(|text| text.rows()).map(|row| row.link())
}
