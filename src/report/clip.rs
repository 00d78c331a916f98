//! Cuts a row of tagged text to a given number of cells.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::{Glyphs, Page, Row, RowLink, Tag, words};

/// Appends the bytes `range` of a row.
pub fn copy_part(page: &mut Page, row: Row<'_>, range: Range<usize>) {
    // Copying by way of a Unicode page keeps the symbols inside quoted names as they are.
    let mut part = Page::new(Glyphs::Unicode);
    let mut start = 0;
    for (tag, text) in row.spans() {
        let [from, to] = [range.start, range.end].map(|at| at.saturating_sub(start).min(text.len()));
        part.put(tag, &text[from..to]);
        start += text.len();
    }
    put_row(page, part.end(), 0);
}

/// Appends a row of `other`, if it has one there.
pub fn put_row(page: &mut Page, other: &Page, index: usize) {
    if let Some(row) = other.row(index) {
        page.copy(row);
    }
}

/// How many bytes of `text` fit into `width` cells.
pub fn fitting(text: &str, width: usize) -> usize {
    words::fitting(text.graphemes(true), width)
}

/// Appends at most `width` cells of a row, ending in `…` if there is more.
pub fn put_clipped(page: &mut Page, row: Row<'_>, width: usize) {
    if row.text().width() <= width {
        page.copy(row);
        return;
    }
    let dots = page.glyphs().dots();
    copy_part(page, row, 0..fitting(row.text(), width.saturating_sub(dots.width())));
    page.put(Tag::Faint, &dots[..fitting(dots, width)]);
}

/// Finishes the row with the rows of `pieces`, and goes on at `indent` past `width`.
///
/// A piece starts with the spaces that set it off. It is broken only if no row could hold it.
pub fn put_flowing(page: &mut Page, pieces: &Page, link: RowLink, indent: usize, width: usize) {
    for piece in pieces.rows().filter(|piece| !piece.text().is_empty()) {
        let (text, mut start) = (piece.text(), 0);
        let is_whole = indent + text.trim_start().width() <= width;
        while start < text.len() {
            let word = text.len() - text[start..].trim_start_matches(' ').len();
            let end = text[word..].find(' ').filter(|_| !is_whole).map_or(text.len(), |len| word + len);
            if page.column() + text[start..end].width() > width && page.column() > indent {
                page.link(link).hang(indent).end().pad_to(indent);
                start = word;
            }
            copy_part(page, piece, start..end);
            start = end;
        }
    }
    page.link(link).hang(indent).end();
}
