//! Draws a matrix over literals, or the window of it around the current cell.

use unicode_width::UnicodeWidthStr;

use super::writer::TraceWriter;
use crate::logic::Lit;
use crate::report::Tag;
use crate::workbench::view::layout::{Size, put_row, widest, window};

const SHORT_NAME: usize = 5;
/// Enough for `[●]`, and for the note beside a row's name.
const CELL: usize = 3;

/// A row and a column for each literal.
pub struct Grid<'a> {
    pub lits: &'a [Lit],
    /// The row and the column to keep in view.
    pub row: Option<usize>,
    pub column: Option<usize>,
}

impl Grid<'_> {
    /// `label` gives the look of a literal and a note on its row; `cell` what a row and a column share.
    pub fn draw(
        &self,
        writer: &mut TraceWriter<'_>,
        size: Size,
        label: impl Fn(Lit) -> (Tag, &'static str),
        cell: impl Fn(Lit, Lit) -> (Tag, &'static str),
    ) {
        let len = self.lits.len();
        let names = writer.labels(self.lits.iter().map(|&lit| (label(lit).0, lit)));
        let name_width = widest(&names);
        let names_end = "> ".len() + name_width + 1 + CELL + 1;
        // Names head the columns if they are short or all fit. Otherwise numbers do, which the rows repeat.
        let named_pitch = name_width.max(CELL) + 1;
        let is_named = name_width <= SHORT_NAME || names_end + len * named_pitch <= size.width;
        let digits = len.to_string().len();
        let (left, pitch) =
            if is_named { (names_end, named_pitch) } else { (names_end + digits + 1, CELL.max(digits + 1)) };
        let columns = window(len, self.column.unwrap_or(0), size.width.saturating_sub(left) / pitch);
        let rows = window(len, self.row.unwrap_or(0), size.height.saturating_sub(2));
        let centred = |column: usize, width: usize| left + (column - columns.start) * pitch + (pitch - width) / 2;

        let page = &mut writer.page;
        for column in columns.clone() {
            if let Some(name) = names.row(column).filter(|_| is_named) {
                page.pad_to(centred(column, name.text().width())).copy(name);
            } else {
                let (number, tag) = ((column + 1).to_string(), label(self.lits[column]).0);
                page.pad_to(centred(column, number.len()))
                    .put(if tag == Tag::Name { Tag::Faint } else { tag }, &number);
            }
        }
        page.end();
        for row in rows.clone() {
            let (tag, note) = label(self.lits[row]);
            page.put(Tag::Fresh, if self.row == Some(row) { "> " } else { "  " });
            if !is_named {
                page.show(Tag::Faint, format_args!("{:>digits$} ", row + 1));
            }
            put_row(page, &names, row);
            page.pad_to(left - CELL - 1).put(tag, note);
            for column in columns.clone() {
                let (tag, text) = cell(self.lits[row], self.lits[column]);
                page.pad_to(centred(column, text.width())).put(tag, text);
            }
            page.end();
        }
        page.put(Tag::Faint, "● row reaches column, + new");
        for (what, part) in [("rows", rows), ("columns", columns)] {
            if part.len() < len && !part.is_empty() {
                page.show(Tag::Faint, format_args!("; {what} {}–{} of {len}", part.start + 1, part.end));
            }
        }
        page.end();
    }
}
