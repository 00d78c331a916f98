//! The help, and the picker for the examples.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Position, Rect};
use ratatui::widgets::{Clear, Widget};

use super::paint::{self, Border, Emphasis, MARGINS};
use super::panes::{MOST_ROWS, sign};
use super::{Action, Context, Distance, ListCursor, keys};
use crate::workbench::session::examples;
use crate::workbench::view::help;
use crate::workbench::view::layout::{Size, put_row, put_wrapped};

const WIDTH: u16 = 84;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PopupKind {
    Help,
    Examples,
}

pub struct Popup {
    kind: PopupKind,
    /// One that a key opened takes all keys. One that a command opened leaves text to the input line.
    is_modal: bool,
    cursor: ListCursor,
    area: Rect,
}

impl Popup {
    pub fn new(kind: PopupKind, is_modal: bool) -> Self {
        Self { kind, is_modal, cursor: ListCursor::default(), area: Rect::ZERO }
    }

    pub fn is_modal(&self) -> bool {
        self.is_modal
    }

    pub fn contains(&self, position: Position) -> bool {
        self.area.contains(position)
    }

    /// The example under the picker's cursor.
    pub fn example(&self) -> Option<&'static examples::Example> {
        (self.kind == PopupKind::Examples).then(|| &examples::ALL[self.cursor.at.min(examples::ALL.len() - 1)])
    }

    pub fn act(&mut self, action: &Action) {
        let is_picker = self.kind == PopupKind::Examples;
        let distance = match *action {
            Action::Move(direction) if is_picker => return self.cursor.step(sign(direction), examples::ALL.len()),
            Action::Click(position) if is_picker => return self.cursor.click(self.area, position, examples::ALL.len()),
            Action::Move(direction) => Distance::Rows(sign(direction)),
            Action::Scroll(_, by) => Distance::Rows(by),
            Action::Page(by) => Distance::Pages(by),
            Action::Jump(sign) => Distance::End(sign),
            _ => return,
        };
        // The length depends on the width, so drawing brings the cursor back in range.
        self.cursor.scroll(distance, MOST_ROWS);
    }

    pub fn draw(&mut self, buffer: &mut Buffer, body: Rect, cx: &Context) {
        let (width, mut page) = (WIDTH.min(body.width), cx.page());
        let title = match self.kind {
            PopupKind::Examples => {
                help::examples(&mut page);
                "Examples"
            }
            PopupKind::Help => {
                let (mut text, width) = (cx.page(), usize::from(width).saturating_sub(MARGINS));
                help::language(&mut text);
                keys::help(text.end());
                help::commands(&mut text);
                put_wrapped(&mut page, &text, Size { width, height: u16::MAX.into() });
                "Help"
            }
        };
        let height = u16::try_from(page.len() + 2).unwrap_or(u16::MAX).min(body.height);
        self.area = body.centered(Constraint::Length(width), Constraint::Length(height));
        let window = self.cursor.window(page.len(), usize::from(height).saturating_sub(2));
        let note = if window.end < page.len() { "↓ more" } else { "" };
        Clear.render(self.area, buffer);
        let inside = paint::frame(buffer, self.area, Border { title, note, is_focused: true }, cx);
        let mut visible = cx.page();
        for place in window.clone() {
            put_row(&mut visible, &page, place);
            visible.end();
        }
        paint::rows(buffer, paint::indented(inside, 1), &visible, cx.theme);
        let row = inside.rows().nth(self.cursor.at.saturating_sub(window.start));
        if let (PopupKind::Examples, Some(row)) = (self.kind, row) {
            paint::emphasise(buffer, row, Emphasis::Cursor);
        }
    }
}
