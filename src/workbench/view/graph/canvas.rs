//! Puts labels at rows and columns, and prints them within a viewport.

use std::collections::BTreeMap;

use super::label::StyledText;
use crate::report::{Glyphs, Page, Tag};

/// A larger viewport would only show more than anyone reads, at more cost.
const MOST_COLUMNS: usize = 500;
const MOST_ROWS: usize = 200;
/// In a lower viewport the drawing needs every row.
const ROWS_FOR_CAPTIONS: usize = 5;

/// The room for a view.
#[derive(Clone, Copy, Debug)]
pub struct Viewport {
    glyphs: Glyphs,
    pub width: usize,
    height: usize,
}

impl Viewport {
    pub fn new(glyphs: Glyphs, width: usize, height: usize) -> Self {
        Self { glyphs, width: width.min(MOST_COLUMNS), height: height.min(MOST_ROWS) }
    }

    /// The rows between the heading and the footer.
    pub fn body_rows(self) -> usize {
        if self.height < ROWS_FOR_CAPTIONS { self.height } else { self.height - 2 }
    }

    /// How wide a name may be.
    pub fn name_cells(self) -> usize {
        (self.width / 4).clamp(4, 40)
    }

    pub fn label(self) -> StyledText {
        StyledText::new(self.glyphs)
    }

    pub fn say(self, tag: Tag, text: &str) -> StyledText {
        self.label().put(tag, text)
    }
}

/// A drawing between a heading and a footer.
pub struct Canvas {
    viewport: Viewport,
    captions: Option<[StyledText; 2]>,
    /// By row, then column.
    body: BTreeMap<(usize, usize), StyledText>,
}

impl Canvas {
    pub fn new(viewport: Viewport, heading: StyledText, footer: StyledText) -> Self {
        let captions = (viewport.height >= ROWS_FOR_CAPTIONS).then_some([heading, footer]);
        Self { viewport, captions, body: BTreeMap::new() }
    }

    /// Words in place of a drawing.
    pub fn message(viewport: Viewport, text: &str) -> Self {
        let mut canvas = Self { viewport, captions: None, body: BTreeMap::new() };
        let (mut row, mut column) = (0, 0);
        for word in text.split(' ').map(|word| viewport.say(Tag::Plain, word)) {
            if column > 0 && column + word.width() > viewport.width {
                (row, column) = (row + 1, 0);
            }
            column = canvas.place(row, column, word) + 1;
        }
        canvas
    }

    /// Replaces any label that starts at the same cell. Returns the column after it.
    pub fn place(&mut self, row: usize, column: usize, label: StyledText) -> usize {
        let end = column + label.width();
        if end > column {
            self.body.insert((row, column), label);
        }
        end
    }

    /// Places a label so that it stops just before the column `end`.
    pub fn place_before(&mut self, row: usize, end: usize, label: StyledText) {
        let label = label.clipped(end);
        self.place(row, end.saturating_sub(label.width()), label);
    }

    pub fn put(&mut self, row: usize, column: usize, tag: Tag, text: &str) -> usize {
        self.place(row, column, self.viewport.say(tag, text))
    }

    /// Appends the rows to `page`, cut to the viewport.
    pub fn print(self, page: &mut Page) {
        let Viewport { width, height, .. } = self.viewport;
        let rows = self.body.last_key_value().map_or(0, |(&(row, _), _)| row + 1).min(self.viewport.body_rows());
        let mut out = Page::new(Glyphs::Unicode);
        let caption = |out: &mut Page, which: usize| {
            if let Some(captions) = &self.captions {
                captions[which].clone().clipped(width).print(out);
                out.end();
            }
        };
        let breathe = |out: &mut Page, rows_needed: usize| {
            if self.captions.is_some() && rows + rows_needed <= height {
                out.end();
            }
        };
        caption(&mut out, 0);
        breathe(&mut out, 4);
        for row in 0..rows {
            let mut used = 0;
            for (&(_, column), label) in self.body.range((row, 0)..(row, width)) {
                if column >= used {
                    let label = label.clone().clipped(width - column);
                    label.print(out.plain(&" ".repeat(column - used)));
                    used = column + label.width();
                }
            }
            out.end();
        }
        breathe(&mut out, 3);
        caption(&mut out, 1);
        let filled = (0..out.len()).rfind(|&row| out.row(row).is_some_and(|row| !row.text().trim().is_empty()));
        for row in out.rows().take(filled.map_or(0, |last| last + 1)) {
            page.copy(row).end();
        }
    }
}
