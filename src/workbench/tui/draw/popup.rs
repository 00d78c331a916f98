//! Draws the help, and the picker for the examples.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::widgets::{Clear, Widget};

use super::paint::{self, Border, Emphasis};
use crate::report::Page;
use crate::report::layout::{Size, put_row, put_wrapped};
use crate::workbench::tui::app::{App, MARGINS, Popup};
use crate::workbench::tui::keys;
use crate::workbench::view::help;

const WIDTH: u16 = 84;

pub fn draw(buffer: &mut Buffer, body: Rect, app: &mut App<'_>) {
    let Some((popup, cursor)) = &mut app.popup else { return };
    let (width, mut page) = (WIDTH.min(body.width), Page::new(app.glyphs));
    let title = match popup {
        Popup::Examples => {
            help::examples(&mut page);
            "Examples"
        }
        Popup::Help => {
            let mut text = Page::new(app.glyphs);
            help::language(&mut text);
            keys::help(text.end());
            help::commands(&mut text);
            put_wrapped(
                &mut page,
                &text,
                Size { width: usize::from(width).saturating_sub(MARGINS), height: u16::MAX.into() },
            );
            "Help"
        }
    };
    let height = u16::try_from(page.len() + 2).unwrap_or(u16::MAX).min(body.height);
    app.popup_area = body.centered(Constraint::Length(width), Constraint::Length(height));
    let window = cursor.window(page.len(), usize::from(height).saturating_sub(2));
    let note = if window.end < page.len() { "↓ more" } else { "" };
    Clear.render(app.popup_area, buffer);
    let inside = paint::frame(buffer, app.popup_area, Border { title, note, is_focused: true }, app.theme, app.glyphs);
    let mut visible = Page::new(app.glyphs);
    for place in window.clone() {
        put_row(&mut visible, &page, place);
        visible.end();
    }
    paint::rows(buffer, paint::indented(inside, 1), &visible, app.theme);
    if let (Popup::Examples, Some(row)) = (popup, inside.rows().nth(cursor.at.saturating_sub(window.start))) {
        paint::emphasise(buffer, row, Emphasis::Cursor);
    }
}
