//! Puts tagged text and frames into the buffer.

use anstyle::{AnsiColor, Effects};
use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};
use ratatui::symbols::border;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Widget};

use super::Context;
use crate::report::{Glyphs, Page, Tag, elide};
use crate::workbench::console::theme::Theme;

/// Cells of a pane's width that go to its frame and its gutter.
pub const MARGINS: usize = 4;

const ASCII: border::Set = ascii("-");
const ASCII_FOCUSED: border::Set = ascii("=");

const fn ascii(horizontal: &'static str) -> border::Set<'static> {
    border::Set {
        top_left: "+",
        top_right: "+",
        bottom_left: "+",
        bottom_right: "+",
        vertical_left: "|",
        vertical_right: "|",
        horizontal_top: horizontal,
        horizontal_bottom: horizontal,
    }
}

pub fn style(theme: Theme, tag: Tag) -> Style {
    let look = theme.style(tag);
    let effects =
        [(Effects::BOLD, Modifier::BOLD), (Effects::DIMMED, Modifier::DIM), (Effects::ITALIC, Modifier::ITALIC)];
    let style: Style = effects
        .into_iter()
        .filter(|&(effect, _)| look.get_effects().contains(effect))
        .map(|(_, modifier)| modifier)
        .collect::<Modifier>()
        .into();
    match look.get_fg_color() {
        Some(anstyle::Color::Ansi(AnsiColor::Red)) => style.fg(Color::Red),
        Some(anstyle::Color::Ansi(AnsiColor::Green)) => style.fg(Color::Green),
        Some(anstyle::Color::Ansi(AnsiColor::Magenta)) => style.fg(Color::Magenta),
        Some(anstyle::Color::Ansi(AnsiColor::Cyan)) => style.fg(Color::Cyan),
        _ => style,
    }
}

/// As many rows as fit, each cut to the width.
pub fn rows(buffer: &mut Buffer, area: Rect, page: &Page, theme: Theme) {
    let area = area.intersection(buffer.area);
    for (row, place) in elide::rows(page, area.width.into()).rows().zip(area.rows()) {
        let line: Line<'_> = row.spans().map(|(tag, text)| Span::styled(text, style(theme, tag))).collect();
        buffer.set_line(place.x, place.y, &line, place.width);
    }
}

pub struct Border<'a> {
    pub title: &'a str,
    /// At the bottom right.
    pub note: &'a str,
    pub is_focused: bool,
}

/// Draws the frame, and returns what it encloses. The focus shows in its lines too, not only in its colour.
pub fn frame(buffer: &mut Buffer, area: Rect, border: Border<'_>, cx: &Context) -> Rect {
    frame_with_legend(buffer, area, border, &[], cx)
}

/// As much of the legend as fits goes at the bottom left. The note makes way for it, to the top right.
pub fn frame_with_legend(buffer: &mut Buffer, area: Rect, border: Border<'_>, legend: &[String], cx: &Context) -> Rect {
    let Border { title, note, is_focused } = border;
    let Context { theme, glyphs, .. } = *cx;
    let lines = match (glyphs, is_focused) {
        (Glyphs::Ascii, true) => ASCII_FOCUSED,
        (Glyphs::Ascii, false) => ASCII,
        (Glyphs::Unicode, true) => border::THICK,
        (Glyphs::Unicode, false) => border::ROUNDED,
    };
    let label = |text: &str, tag: Tag| {
        let padded =
            if text.is_empty() { String::new() } else { Page::new(glyphs).plain(&format!(" {text} ")).as_str().into() };
        Line::styled(padded, Style::reset().patch(style(theme, tag)))
    };
    let room = usize::from(area.width).saturating_sub(2);
    let mut legends = (0..=legend.len()).rev().map(|count| label(&legend[..count].join("  "), Tag::Faint));
    let legend = legends.find(|legend| legend.width() <= room).unwrap_or_default();
    let (title, note) = (label(title, if is_focused { Tag::Key } else { Tag::Strong }), label(note, Tag::Faint));
    let (is_below, is_above) =
        (legend.width() == 0 || legend.width() + note.width() < room, title.width() + note.width() <= room);
    let block = Block::bordered()
        .border_set(lines)
        .border_style(style(theme, if is_focused { Tag::Id } else { Tag::Faint }))
        .title(title)
        .title_bottom(legend);
    let block = match (is_below, is_above) {
        (true, _) => block.title_bottom(note.right_aligned()),
        (_, true) => block.title(note.right_aligned()),
        _ => block,
    };
    let inside = block.inner(area);
    block.render(area, buffer);
    inside
}

/// How a row stands out.
#[derive(Clone, Copy, PartialEq)]
pub enum Emphasis {
    Cursor,
    Highlight,
}

/// Marks a row whose first cell is its gutter.
pub fn emphasise(buffer: &mut Buffer, row: Rect, emphasis: Emphasis) {
    let modifier = if emphasis == Emphasis::Cursor { Modifier::REVERSED } else { Modifier::BOLD };
    buffer.set_stringn(row.x, row.y, ">", row.width.into(), Style::new());
    let plain = if emphasis == Emphasis::Cursor { Style::reset() } else { Style::new() };
    buffer.set_style(row, plain.add_modifier(modifier).remove_modifier(Modifier::DIM));
}

/// Fills the frame, unless the terminal has changed its size since `buffer` was drawn.
pub fn copy(frame: &mut Frame<'_>, buffer: &Buffer) {
    if buffer.area == frame.area() {
        frame.buffer_mut().clone_from(buffer);
    }
}

/// The last frame, with a line of progress in place of its last row.
pub fn busy(frame: &mut Frame<'_>, shown: &Buffer, progress: &str, theme: Theme, glyphs: Glyphs) {
    copy(frame, shown);
    let (area, mut page) = (frame.area(), Page::new(glyphs));
    page.put(Tag::Fresh, progress).pad_to(area.width.into()).end();
    if let Some(last) = area.rows().next_back() {
        frame.buffer_mut().set_style(last, Style::reset());
        rows(frame.buffer_mut(), last, &page, theme);
    }
}

/// The area without its first `columns`.
pub fn indented(area: Rect, columns: u16) -> Rect {
    let columns = columns.min(area.width);
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}
