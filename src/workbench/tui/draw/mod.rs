//! Draws the state. Nothing here changes anything but scroll positions and cached layout.

mod bottom;
mod layout;
mod paint;
mod panes;
mod popup;

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::app::{App, MARGINS, Pane};
use crate::report::words::shorten;
use crate::report::{Glyphs, Page, Tag};
use crate::workbench::console::theme::Theme;
use crate::workbench::view::status;

pub fn draw(frame: &mut Frame<'_>, app: &mut App<'_>) {
    app.refresh();
    let area = frame.area();
    let message = bottom::message(app, area);
    let regions = layout::regions(area, message.len(), app);
    app.areas = regions.panes;
    app.fit_text(usize::from(regions.panes[Pane::Main as usize].width).saturating_sub(MARGINS));
    header(frame.buffer_mut(), regions.header, app);
    for pane in Pane::ALL {
        panes::draw(frame.buffer_mut(), pane, app);
    }
    bottom::draw(frame, &regions, &message, app);
    popup::draw(frame.buffer_mut(), regions.body, app);
}

/// The last frame, with a line of progress in place of its last row.
pub fn busy(frame: &mut Frame<'_>, shown: &Buffer, progress: &str, theme: Theme) {
    let area = frame.area();
    if shown.area == area {
        frame.buffer_mut().clone_from(shown);
    }
    let mut page = Page::new(Glyphs::Unicode);
    page.put(Tag::Fresh, progress).pad_to(area.width.into()).end();
    area.rows().next_back().inspect(|&last| {
        frame.buffer_mut().set_style(last, Style::reset());
        paint::rows(frame.buffer_mut(), last, &page, theme);
    });
}

/// The verdict always shows; the size and then the name give way to it.
fn header(buffer: &mut Buffer, area: Rect, app: &App<'_>) {
    let (workspace, formula, width) = (app.session.workspace(), app.session.formula(), usize::from(area.width));
    let mut verdict = Page::new(app.glyphs);
    status::verdict(&mut verdict, workspace, workspace.since().or(app.analysis.since));
    let cells = verdict.column();
    let size = Some(status::size(formula)).filter(|size| size.width() + cells + 13 <= width).unwrap_or_default();
    let room = width.saturating_sub(cells + size.width() + 6);
    let mut page = Page::new(app.glyphs);
    page.put(Tag::Strong, if room >= 7 { " twosat" } else { "" });
    if let Some(name) = formula.reads().last().filter(|_| room > 14) {
        let name = name.rsplit(std::path::is_separator).next().unwrap_or(name);
        page.put(Tag::Faint, " · ").plain(&shorten(name, room - 10, ".."));
    }
    let slack = width.saturating_sub(page.column() + cells + size.width() + 1);
    verdict.end().rows().for_each(|row| _ = page.plain(&" ".repeat(slack / 2)).copy(row));
    page.pad_to(width.saturating_sub(size.width() + 1)).line(Tag::Faint, &size);
    paint::rows(buffer, area, &page, app.theme);
}
