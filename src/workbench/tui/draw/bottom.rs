//! Draws what is under the panes: the message, the input line with its preview, and the keys.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::layout::Regions;
use super::paint;
use crate::report::layout::{Size, put_wrapped};
use crate::report::{Page, Tag};
use crate::workbench::console;
use crate::workbench::session::preview::{self, Preview};
use crate::workbench::tui::app::App;
use crate::workbench::tui::keys;
use crate::workbench::tui::replies::MOST_MESSAGE_ROWS;
use crate::workbench::view::{tour, typing};

/// The rows between the panes and the input line.
pub fn message(app: &mut App<'_>, screen: Rect) -> Page {
    let (mut page, mut wrapped) = (Page::new(app.glyphs), Page::new(app.glyphs));
    let width = usize::from(screen.width).saturating_sub(2);
    let mut height = MOST_MESSAGE_ROWS;
    if let Some((choices, chosen)) = app.input.choices() {
        for (place, choice) in choices.iter().enumerate().skip(chosen.unwrap_or(0).saturating_sub(3)) {
            page.put(if Some(place) == chosen { Tag::Fresh } else { Tag::Plain }, choice).plain("  ");
        }
        page.end();
        height = 2;
    } else if !app.input.is_empty() && app.focus.is_none() {
        let preview = preview(app);
        typing::preview(&mut page, &preview);
        if let Preview::Wrong(crate::language::Diagnostic { help: Some(help), .. }) = &preview {
            page.put(Tag::Faint, "; ").put(Tag::Faint, help);
        }
        page.end();
        height = 1;
    } else if let Some(pending) = app.session.pending() {
        page.put(Tag::Faint, "The statement goes on: ").line(Tag::Plain, pending.lines().next_back().unwrap_or(""));
        height = 1;
    } else if app.message.is_empty() {
        app.describe_selection(&mut page);
        height = 1;
    } else {
        page.clone_from(&app.message);
    }
    put_wrapped(&mut wrapped, &page, Size { width, height });
    if let Some(stage) = app.session.tour() {
        page.clear();
        tour::stage(&mut page, stage);
        if wrapped.is_empty() {
            wrapped.end();
        }
        put_wrapped(&mut wrapped, &page, Size { width, height: MOST_MESSAGE_ROWS });
    }
    wrapped
}

fn preview(app: &mut App<'_>) -> Preview {
    let (before, after) = app.input.halves();
    let line = [before, after].concat();
    console::garbled(&line).map_or_else(|| preview::preview(app.session.pending(), &line), Preview::Wrong)
}

pub fn draw(frame: &mut Frame<'_>, regions: &Regions, message: &Page, app: &mut App<'_>) {
    paint::rows(frame.buffer_mut(), paint::indented(regions.message, 1), message, app.theme);
    let mut footer = Page::new(app.glyphs);
    keys::footer(&mut footer, app, regions.footer.width.into());
    paint::rows(frame.buffer_mut(), regions.footer, footer.end(), app.theme);
    if !regions.input.is_empty() {
        input(frame, regions.input, app);
    }
}

fn input(frame: &mut Frame<'_>, area: Rect, app: &mut App<'_>) {
    let is_active = app.is_editing();
    let prompt = if app.searching.is_some() {
        " / "
    } else if app.session.pending().is_some() {
        " ⋮ "
    } else {
        " › "
    };
    let fault = match preview(app) {
        Preview::Wrong(error) if app.searching.is_none() => error.place.map(|place| place.column - 1),
        _ => None,
    };
    let (glyphs, room) = (app.glyphs, usize::from(area.width).saturating_sub(prompt.chars().count() + 1));
    let cells = |text: &str| Page::new(glyphs).plain(text).column();
    let (before, after) = app.searching.as_mut().unwrap_or(&mut app.input).halves();
    // Only what can show is measured, since the line may be megabytes long.
    let mut starts = before.char_indices().rev().take(2 * room).map(|(at, _)| at);
    let start = starts.by_ref().take_while(|&at| cells(&before[at..]) <= room).last().unwrap_or(before.len());
    let shown =
        [&before[start..], &after[..after.char_indices().nth(2 * room).map_or(after.len(), |(at, _)| at)]].concat();
    let mut page = Page::new(glyphs);
    let left = page.put(if is_active { Tag::Key } else { Tag::Faint }, prompt).column();
    typing::highlight(&shown).into_iter().for_each(|(tag, text)| _ = page.put(tag, text));
    paint::rows(frame.buffer_mut(), area, page.end(), app.theme);
    let x = |cells: usize| area.x.saturating_add((left + cells).min(usize::from(area.width) - 1) as u16);
    if let Some((at, _)) = fault.filter(|_| start == 0).and_then(|column| shown.char_indices().nth(column)) {
        let spot = Rect { x: x(cells(&shown[..at])), width: 1, ..area };
        frame.buffer_mut().set_style(spot, paint::style(app.theme, Tag::Bad).add_modifier(Modifier::UNDERLINED));
    }
    if is_active {
        frame.set_cursor_position((x(cells(&before[start..])), area.y));
    }
}
