//! Fits tagged text into a part of the screen.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::report::Page;
use crate::report::clip::{copy_part, fitting};
pub use crate::report::clip::{put_clipped, put_row};

/// A part of the screen, in cells.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub width: usize,
    pub height: usize,
}

/// Up to `room` of `len` places, with `focus` near the middle. It moves in jumps, so most steps do not scroll.
pub fn window(len: usize, focus: usize, room: usize) -> Range<usize> {
    let stride = (room / 2).max(1);
    let start = (focus - focus % stride).saturating_sub(room / 4).min(len.saturating_sub(room));
    start..len.min(start + room)
}

/// The width of the widest row.
pub fn widest(page: &Page) -> usize {
    page.rows().map(|row| row.text().width()).max().unwrap_or(0)
}

/// The page with no row wider than `width`.
pub fn clipped(source: &Page, width: usize) -> Page {
    let mut page = Page::new(source.glyphs());
    for row in source.rows() {
        put_clipped(&mut page, row, width);
        page.end();
    }
    page
}

/// Appends the rows of `source`, broken at spaces. What does not fit into `size` ends in `…`.
pub fn put_wrapped(page: &mut Page, source: &Page, size: Size) {
    let last = page.len().saturating_add(size.height);
    for row in source.rows() {
        let (text, mut start, mut indent) = (row.text(), 0, 0);
        while page.len() < last {
            let (rest, room) = (&text[start..], size.width - indent);
            let fits = fitting(rest, room);
            page.pad_to(indent).link(row.link());
            if fits == rest.len() || fits == 0 || page.len() + 1 == last {
                let mut tail = Page::new(page.glyphs());
                copy_part(&mut tail, row, start..text.len());
                put_row(page, &clipped(tail.end(), room), 0);
                page.end();
                break;
            }
            let at_space = rest[fits..].starts_with(' ');
            let end = if at_space { fits } else { rest[..fits].rfind(' ').filter(|&at| at > 0).unwrap_or(fits) };
            // A place such as `(line 14)` stays whole.
            let end = rest[..end].strip_suffix(" (line").map_or(end, |kept| kept.trim_end().len().max(1));
            copy_part(page, row, start..start + end);
            page.end();
            start = text.len() - rest[end..].trim_start_matches(' ').len();
            indent = row.hang().min(size.width / 2);
        }
    }
}
