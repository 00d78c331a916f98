//! A place in a list, and the window that follows it.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    pub at: usize,
    top: usize,
    /// Rows that the window had when it was last drawn.
    pub height: usize,
}

impl Cursor {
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

    pub fn step(&mut self, by: isize, len: usize) {
        self.at = self.at.saturating_add_signed(by).min(len.saturating_sub(1));
    }

    /// Moves the window, and the cursor only as far as it must to stay inside.
    pub fn scroll(&mut self, by: isize, len: usize) {
        let margin = usize::from(self.height > 4);
        let last_top = len.saturating_sub(self.height);
        self.top = self.top.saturating_add_signed(by).min(last_top);
        let first = if self.top == 0 { 0 } else { self.top + margin };
        let last = (self.top + self.height).saturating_sub(if self.top == last_top { 1 } else { 1 + margin });
        self.at = self.at.max(first).min(last);
    }
}
