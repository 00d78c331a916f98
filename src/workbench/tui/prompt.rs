//! What is under the panes: the message, and the input line with its preview.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

use super::input::InputLine;
use super::{Action, Context, Selection, paint};
use crate::language::Diagnostic;
use crate::report::diagnostic::{self, Lines};
use crate::report::{Glyphs, Page, Tag};
use crate::workbench::console::{self, entry::Refused, history::History};
use crate::workbench::session::commands::preview::{self, Preview};
use crate::workbench::view::layout::{Size, put_wrapped};
use crate::workbench::view::tour::{self, Seat};
use crate::workbench::view::typing;

/// The most rows under the panes for a reply. Diagnostics may take more, since they must be read whole.
pub const MOST_MESSAGE_ROWS: usize = 6;
/// The blank columns at the sides of the message.
const INDENTS: usize = 2;

pub struct Prompt {
    input: InputLine,
    /// What is being typed after `/`.
    search: Option<InputLine>,
    last_pattern: String,
    /// The reply to the last line or key.
    message: Page,
    /// Whether the message has diagnostics, which are never cut short.
    is_whole: bool,
    /// The line that the message refuses, if it was put back.
    refused: Option<Refused>,
}

impl Prompt {
    pub fn new(history: History, glyphs: Glyphs) -> Self {
        Self {
            input: InputLine::new(history),
            search: None,
            last_pattern: String::new(),
            message: Page::new(glyphs),
            is_whole: false,
            refused: None,
        }
    }

    pub fn input(&self) -> &InputLine {
        &self.input
    }

    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    pub fn has_words(&self) -> bool {
        !self.search.as_ref().unwrap_or(&self.input).is_empty()
    }

    pub fn act(&mut self, cx: &Context, action: Action) {
        match action {
            Action::Edit(request) => self.line().edit(request),
            Action::TakeSuggestion => {
                if let Some(meant) = self.suggestion().map(String::from) {
                    self.input.set(meant);
                }
            }
            Action::Complete => self.input.complete(&cx.formula().vars),
            Action::Recall(by) => self.input.recall(by),
            Action::StartSearch => self.search = Some(InputLine::default()),
            _ => {}
        }
    }

    pub fn insert(&mut self, text: &str) {
        self.line().insert(text);
    }

    pub fn set(&mut self, text: &str) {
        self.input.set(text.into());
    }

    pub fn clear(&mut self) {
        self.input.take();
    }

    /// Empties the line, and returns it.
    pub fn enter(&mut self) -> String {
        self.input.take()
    }

    pub fn history(&mut self) -> &mut History {
        self.input.history()
    }

    pub fn put_back(&mut self, refused: Refused) {
        self.input.set_at(&refused.line, refused.cursor);
        self.refused = Some(refused);
    }

    /// The refusal, while the line is still as it was refused.
    fn refusal(&self) -> Option<&Refused> {
        self.refused.as_ref().filter(|it| it.line == self.input.whole())
    }

    pub fn suggestion(&self) -> Option<&str> {
        self.refusal()?.meant.as_deref()
    }

    /// Inserts a part of a line. Several lines are returned instead, with what was typed, to be submitted.
    pub fn paste(&mut self, text: &str) -> Option<String> {
        match &mut self.search {
            Some(search) => search.insert(text.lines().next().unwrap_or("")),
            None if text.trim_end().contains('\n') => {
                let (before, after) = self.input.halves();
                let lines = [before, text, after].concat();
                self.clear();
                return Some(lines);
            }
            None => self.input.insert(text.trim_end_matches(['\r', '\n'])),
        }
        None
    }

    /// The pattern typed, or else the last one.
    pub fn finish_search(&mut self) -> String {
        if let Some(line) = self.search.take().filter(|line| !line.is_empty()) {
            self.last_pattern = line.whole();
        }
        self.last_pattern.clone()
    }

    /// Returns whether there was one.
    pub fn cancel_search(&mut self) -> bool {
        self.search.take().is_some()
    }

    pub fn clear_message(&mut self) {
        self.message.clear();
        (self.is_whole, self.refused) = (false, None);
    }

    pub fn say(&mut self, tag: Tag, text: &str) {
        self.message.line(tag, text);
    }

    pub fn report(&mut self, diagnostic: &Diagnostic) {
        diagnostic::diagnostic(&mut self.message, diagnostic, Lines::Obvious, usize::MAX);
        self.is_whole = true;
    }

    /// Appends diagnostics if the whole message then fits into `room`, and returns whether it does.
    pub fn report_within(&mut self, diagnostics: &Page, room: Size) -> bool {
        let mut wrapped = Page::new(diagnostics.glyphs());
        for page in [&self.message, diagnostics] {
            put_wrapped(
                &mut wrapped,
                page,
                Size { width: room.width.saturating_sub(INDENTS), height: room.height + 1 },
            );
        }
        let fits = wrapped.len() <= room.height;
        if fits {
            self.append(diagnostics);
            self.is_whole = true;
        }
        fits
    }

    pub fn append(&mut self, page: &Page) {
        page.rows().for_each(|row| _ = self.message.copy(row).hang(row.hang()).end());
    }

    /// The rows between the panes and the input line.
    pub fn message(&self, cx: &Context, selection: Selection, is_typing: bool, width: u16) -> Page {
        let (mut page, mut wrapped) = (cx.page(), cx.page());
        let width = usize::from(width).saturating_sub(INDENTS);
        let mut height = MOST_MESSAGE_ROWS;
        if let Some((choices, chosen)) = self.input.choices() {
            for (place, choice) in choices.iter().enumerate().skip(chosen.unwrap_or(0).saturating_sub(3)) {
                page.put(if Some(place) == chosen { Tag::Fresh } else { Tag::Plain }, choice).plain("  ");
            }
            page.end();
            height = 2;
        } else if !self.input.is_empty() && is_typing && self.refusal().is_none() {
            let preview = self.preview(cx);
            typing::preview(&mut page, &preview);
            if let Preview::Wrong(Diagnostic { help: Some(help), .. }) = &preview {
                page.put(Tag::Faint, "; ").put(Tag::Faint, help);
            }
            page.end();
            height = 1;
        } else if let Some(pending) = cx.session.pending() {
            page.put(Tag::Faint, "The statement goes on: ").line(Tag::Plain, pending.lines().next_back().unwrap_or(""));
            height = 1;
        } else if self.message.is_empty() {
            selection.describe(cx, &mut page);
            height = 1;
        } else {
            page.clone_from(&self.message);
            height = if self.is_whole { usize::MAX } else { height };
        }
        put_wrapped(&mut wrapped, &page, Size { width, height });
        if let Some(stage) = cx.session.tour() {
            page.clear();
            tour::stage(&mut page, stage, if is_typing { Seat::InputLine } else { Seat::Pane });
            if wrapped.is_empty() {
                wrapped.end();
            }
            put_wrapped(&mut wrapped, &page, Size { width, height: MOST_MESSAGE_ROWS });
        }
        wrapped
    }

    fn preview(&self, cx: &Context) -> Preview {
        let line = self.input.whole();
        console::garbled(&line)
            .map_or_else(|| preview::preview(cx.formula(), cx.session.pending(), &line), Preview::Wrong)
    }

    fn line(&mut self) -> &mut InputLine {
        self.search.as_mut().unwrap_or(&mut self.input)
    }

    /// Returns the place of the cursor, if it shows.
    pub fn draw(&mut self, buffer: &mut Buffer, area: Rect, cx: &Context, is_active: bool) -> Option<Position> {
        if area.is_empty() {
            return None;
        }
        let prompt = if self.search.is_some() {
            " / "
        } else if cx.session.pending().is_some() {
            " ⋮ "
        } else {
            " › "
        };
        let error_column = match self.preview(cx) {
            Preview::Wrong(error) if self.search.is_none() => error.place.map(|place| place.column - 1),
            _ => None,
        };
        let (glyphs, room) = (cx.glyphs, usize::from(area.width).saturating_sub(prompt.chars().count() + 1));
        let cells = |text: &str| Page::new(glyphs).plain(text).column();
        let (before, after) = self.line().halves();
        // Only what can show is measured, since the line may be megabytes long.
        let mut starts = before.char_indices().rev().take(2 * room).map(|(at, _)| at);
        let start = starts.by_ref().take_while(|&at| cells(&before[at..]) <= room).last().unwrap_or(before.len());
        let shown =
            [&before[start..], &after[..after.char_indices().nth(2 * room).map_or(after.len(), |(at, _)| at)]].concat();
        let mut page = Page::new(glyphs);
        let left = page.put(if is_active { Tag::Key } else { Tag::Faint }, prompt).column();
        typing::highlight(&shown).into_iter().for_each(|(tag, text)| _ = page.put(tag, text));
        paint::rows(buffer, area, page.end(), cx.theme);
        let x = |cells: usize| area.x.saturating_add((left + cells).min(usize::from(area.width) - 1) as u16);
        if let Some((at, _)) = error_column.filter(|_| start == 0).and_then(|column| shown.char_indices().nth(column)) {
            let spot = Rect { x: x(cells(&shown[..at])), width: 1, ..area };
            buffer.set_style(spot, paint::style(cx.theme, Tag::Bad).add_modifier(Modifier::UNDERLINED));
        }
        is_active.then(|| Position::new(x(cells(&before[start..])), area.y))
    }
}
