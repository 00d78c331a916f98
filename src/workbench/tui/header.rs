//! The top row: the file's name, the verdict and the formula's size.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{Context, paint};
use crate::report::Tag;
use crate::report::words::shorten;
use crate::workbench::view::status;

/// The verdict always shows; the size and then the name give way to it.
pub fn draw(buffer: &mut Buffer, area: Rect, cx: &Context) {
    let (workspace, formula, width) = (cx.session.workspace(), cx.session.formula(), usize::from(area.width));
    let mut verdict = cx.page();
    if cx.shows_a_later_conflict() {
        verdict.put(Tag::Bad, "✗ unsatisfiable");
    } else {
        status::verdict(&mut verdict, workspace, cx.since());
    }
    let cells = verdict.column();
    let size = Some(status::size(formula)).filter(|size| size.width() + cells + 13 <= width).unwrap_or_default();
    let room = width.saturating_sub(cells + size.width() + 6);
    let mut page = cx.page();
    page.put(Tag::Strong, if room >= 7 { " twosat" } else { "" });
    if let Some(name) = formula.reads().last().filter(|_| room > 14) {
        let name = name.rsplit(std::path::is_separator).next().unwrap_or(name);
        // The ending says least, so it goes first.
        let stem = name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty());
        let name = stem.filter(|_| name.width() > room - 10).unwrap_or(name);
        page.put(Tag::Faint, " · ").plain(&shorten(name, room - 10, ".."));
    }
    let slack = width.saturating_sub(page.column() + cells + size.width() + 1);
    verdict.end().rows().for_each(|row| _ = page.plain(&" ".repeat(slack / 2)).copy(row));
    page.pad_to(width.saturating_sub(size.width() + 1)).line(Tag::Faint, &size);
    paint::rows(buffer, area, &page, cx.theme);
}
