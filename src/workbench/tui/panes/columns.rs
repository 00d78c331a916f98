//! Where each row of a list goes when the list runs on in further columns, as in a newspaper.

use ratatui::layout::Rect;

#[derive(Clone, Copy)]
pub struct Columns {
    pub count: usize,
    /// How many rows at the start of the list span them all.
    pub spanning: usize,
    /// The rows of one column at most, which evens out a list that fits.
    pub depth: usize,
}

impl Default for Columns {
    fn default() -> Self {
        Self::ONE
    }
}

impl Columns {
    pub const ONE: Self = Self { count: 1, spanning: 0, depth: usize::MAX };

    /// How many rows of the list show at once.
    pub fn capacity(self, height: usize) -> usize {
        height + height.saturating_sub(self.spanning) * (self.count - 1)
    }

    /// The cells of each row from `top` on, gutter included.
    pub fn cells(self, inside: Rect, top: usize) -> impl Iterator<Item = Rect> {
        let spanning = self.spanning.saturating_sub(top);
        let width = inside.width / self.count as u16;
        let column = move |index: u16| {
            inside.rows().skip(spanning).take(self.depth).map(move |row| Rect {
                x: row.x + index * width,
                width,
                ..row
            })
        };
        inside.rows().take(spanning).chain((0..self.count as u16).flat_map(column))
    }
}
