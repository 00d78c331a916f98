//! A place in a list, and the window that follows it.

use std::ops::Range;

use ratatui::layout::{Position, Rect};

/// How far to scroll; negative is upwards.
#[derive(Clone, Copy)]
pub enum Distance {
    Rows(isize),
    Pages(isize),
    End(isize),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ListCursor {
    pub at: usize,
    top: usize,
    /// Rows that the window had when it was last drawn.
    height: usize,
}

impl ListCursor {
    /// The rows to draw. The cursor keeps a row of context where there is room.
    pub fn window(&mut self, len: usize, height: usize) -> Range<usize> {
        let margin = usize::from(height > 4);
        self.at = self.at.min(len.saturating_sub(1));
        self.top = self.top.min(self.at.saturating_sub(margin)).max((self.at + margin + 1).saturating_sub(height));
        self.top = self.top.min(len.saturating_sub(height));
        self.height = height;
        self.top..len.min(self.top + height)
    }

    pub fn top(&self) -> usize {
        self.top
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// Goes to the row at `position`, in a frame that fills `area`.
    pub fn click(&mut self, area: Rect, position: Position, len: usize) {
        let row = usize::from(position.y).checked_sub(usize::from(area.y) + 1).filter(|&row| row < self.height);
        self.at = row.map(|row| self.top + row).filter(|&place| place < len).unwrap_or(self.at);
    }

    /// Scrolls to where the most of these sorted places show, unless as many show already.
    pub fn bring_into_view(&mut self, places: &[usize], len: usize, height: usize) {
        let within = |top: usize| {
            let [first, end] = [top, top + height].map(|edge| places.partition_point(|&place| place < edge));
            &places[first..end]
        };
        let shown = within(self.window(len, height).start).len();
        let best = places.iter().map(|&top| within(top)).max_by_key(|found| found.len());
        if let Some(found) = best.filter(|found| found.len() > shown) {
            let (first, last) = (found[0], found[found.len() - 1]);
            let spare = height - (last - first + 1);
            self.top = first.saturating_sub(spare.div_ceil(2));
            // The cursor needs its row of context, and must not push a place out for it.
            self.at = found.iter().copied().find(|&place| place > self.top).unwrap_or(first);
            self.at = self.at.min((self.top + height).saturating_sub(2).max(self.top));
        }
    }

    pub fn step(&mut self, by: isize, len: usize) {
        self.at = self.at.saturating_add_signed(by).min(len.saturating_sub(1));
    }

    /// Moves the window, and the cursor only as far as it must to stay inside.
    pub fn scroll(&mut self, distance: Distance, len: usize) {
        let by = match distance {
            Distance::Rows(by) => by,
            Distance::Pages(by) => by * (self.height.max(2) as isize - 1),
            Distance::End(sign) => sign * isize::MAX,
        };
        let margin = usize::from(self.height > 4);
        let last_top = len.saturating_sub(self.height);
        self.top = self.top.saturating_add_signed(by).min(last_top);
        let first = if self.top == 0 { 0 } else { self.top + margin };
        let last = (self.top + self.height).saturating_sub(if self.top == last_top { 1 } else { 1 + margin });
        self.at = self.at.max(first).min(last);
    }
}
