//! The input line, with history and completion.

use tui_input::{Input, InputRequest};

use crate::logic::Vars;
use crate::workbench::console::history::History;
use crate::workbench::session::commands::complete::{Completion, complete};

#[derive(Default)]
pub struct InputLine {
    input: Input,
    /// Typed, and not yet in `input`, where each insertion costs the length of the line.
    ahead: String,
    history: History,
    /// How far back in the history the line is, and what was typed before going there.
    recalled: Option<(usize, String)>,
    /// The choices that Tab is going through, and the one in the line.
    choosing: Option<(Completion, Option<usize>)>,
}

impl InputLine {
    pub fn new(history: History) -> Self {
        Self { history, ..Self::default() }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// The text with what was typed ahead.
    pub fn whole(&self) -> String {
        let (before, after) = self.input.value().split_at(self.cursor_byte());
        [before, &self.ahead, after].concat()
    }

    pub fn is_empty(&self) -> bool {
        self.input.value().is_empty() && self.ahead.is_empty()
    }

    /// The text before the cursor, and after it.
    pub fn halves(&mut self) -> (&str, &str) {
        if !self.ahead.is_empty() {
            let ahead = std::mem::take(&mut self.ahead);
            self.replace_from(self.cursor_byte(), &ahead);
        }
        self.input.value().split_at(self.cursor_byte())
    }

    pub fn choices(&self) -> Option<(&[String], Option<usize>)> {
        self.choosing.as_ref().map(|(completion, chosen)| (completion.choices.as_slice(), *chosen))
    }

    pub fn insert(&mut self, text: &str) {
        self.ahead.push_str(text);
        self.choosing = None;
    }

    pub fn edit(&mut self, request: InputRequest) {
        self.halves();
        self.input.handle(request);
        self.choosing = None;
    }

    pub fn set(&mut self, text: String) {
        (self.input, self.choosing) = (Input::new(text), None);
        self.ahead.clear();
    }

    /// Empties the line, and returns it.
    pub fn take(&mut self) -> String {
        self.halves();
        (self.recalled, self.choosing) = (None, None);
        self.input.value_and_reset()
    }

    pub fn history(&mut self) -> &mut History {
        &mut self.history
    }

    /// Sets the line, with the cursor at this byte.
    pub fn set_at(&mut self, text: &str, cursor: usize) {
        self.set(text.into());
        self.input.handle(InputRequest::SetCursor(text[..cursor].chars().count()));
    }

    /// Goes `by` lines further back in the history.
    pub fn recall(&mut self, by: isize) {
        let (back, typed) = self.recalled.take().unwrap_or_else(|| (0, self.take()));
        let lines = self.history.lines();
        let back = back.saturating_add_signed(by).min(lines.len());
        self.set(lines.get(lines.len() - back).unwrap_or(&typed).clone());
        self.recalled = (back > 0).then_some((back, typed));
    }

    /// Completes as far as the choices agree, and then goes through them.
    pub fn complete(&mut self, vars: &Vars) {
        if let Some((completion, chosen)) = self.choosing.take() {
            let next = chosen.map_or(0, |chosen| (chosen + 1) % completion.choices.len());
            self.replace_from(completion.start, &completion.choices[next]);
            self.choosing = Some((completion, Some(next)));
            return;
        }
        let completion = complete(self.halves().0, vars);
        if completion.choices.len() == 1 || completion.common().len() > self.cursor_byte() - completion.start {
            self.replace_from(completion.start, completion.common());
        }
        self.choosing = (completion.choices.len() > 1).then_some((completion, None));
    }

    fn cursor_byte(&self) -> usize {
        let text = self.input.value();
        text.char_indices().nth(self.input.cursor()).map_or(text.len(), |(at, _)| at)
    }

    /// Replaces the text from byte `start` to the cursor.
    fn replace_from(&mut self, start: usize, text: &str) {
        let (before, after) = self.input.value().split_at(self.cursor_byte());
        let before = [&before[..start], text].concat();
        self.input = Input::new([&before, after].concat()).with_cursor(before.chars().count());
    }
}
