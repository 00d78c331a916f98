//! Puts labels at rows and columns, and prints them within a frame.

use std::collections::BTreeMap;

use super::label::Label;
use crate::report::{Glyphs, Page, Tag};

/// A larger frame would only show more than anyone reads, at more cost.
const MOST_COLUMNS: usize = 500;
const MOST_ROWS: usize = 200;
/// In a lower frame the drawing needs every row.
const ROWS_FOR_CAPTIONS: usize = 5;

/// The room for a view.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    glyphs: Glyphs,
    pub width: usize,
    height: usize,
}

impl Frame {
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

    pub fn label(self) -> Label {
        Label::new(self.glyphs)
    }

    pub fn say(self, tag: Tag, text: &str) -> Label {
        self.label().put(tag, text)
    }
}

/// A drawing between a heading and a footer.
pub struct Sheet {
    frame: Frame,
    captions: Option<[Label; 2]>,
    /// By row, then column.
    body: BTreeMap<(usize, usize), Label>,
}

impl Sheet {
    pub fn new(frame: Frame, heading: Label, footer: Label) -> Self {
        let captions = (frame.height >= ROWS_FOR_CAPTIONS).then_some([heading, footer]);
        Self { frame, captions, body: BTreeMap::new() }
    }

    /// Words in place of a drawing.
    pub fn message(frame: Frame, text: &str) -> Self {
        let mut sheet = Self { frame, captions: None, body: BTreeMap::new() };
        let (mut row, mut column) = (0, 0);
        for word in text.split(' ').map(|word| frame.say(Tag::Plain, word)) {
            if column > 0 && column + word.width() > frame.width {
                (row, column) = (row + 1, 0);
            }
            column = sheet.place(row, column, word) + 1;
        }
        sheet
    }

    /// Replaces any label that starts at the same cell. Returns the column after it.
    pub fn place(&mut self, row: usize, column: usize, label: Label) -> usize {
        let end = column + label.width();
        if end > column {
            self.body.insert((row, column), label);
        }
        end
    }

    /// Places a label so that it stops just before the column `end`.
    pub fn place_before(&mut self, row: usize, end: usize, label: Label) {
        let label = label.clipped(end);
        self.place(row, end.saturating_sub(label.width()), label);
    }

    pub fn put(&mut self, row: usize, column: usize, tag: Tag, text: &str) -> usize {
        self.place(row, column, self.frame.say(tag, text))
    }

    /// Appends the rows to `page`, cut to the frame.
    pub fn print(self, page: &mut Page) {
        let Frame { width, height, .. } = self.frame;
        let rows = self.body.last_key_value().map_or(0, |(&(row, _), _)| row + 1).min(self.frame.body_rows());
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
