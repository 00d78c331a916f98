//! What rustyline asks while a line is typed: its colours, its completions, and a hint.

use std::borrow::Cow;
use std::cell::RefCell;

use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::line_buffer::LineBuffer;
use rustyline::validate::Validator;
use rustyline::{Changeset, Context, Helper};
use unicode_width::UnicodeWidthStr;

use crate::language::spell::is_hazard;
use crate::report::words::clip;
use crate::report::{Glyphs, Page, Tag};
use crate::workbench::console;
use crate::workbench::console::entry::Refused;
use crate::workbench::console::theme::Theme;
use crate::workbench::platform::terminal;
use crate::workbench::session::Session;
use crate::workbench::session::commands::complete;
use crate::workbench::session::commands::preview::{Preview, preview};
use crate::workbench::view::typing;

/// A longer line is not coloured again at every key.
const MOST_COLOURED: usize = 2_000;

pub struct Assistant<'a, 's> {
    /// The prompt changes it only between lines.
    pub session: &'a RefCell<&'s mut Session>,
    pub theme: Theme,
    pub glyphs: Glyphs,
    /// The line that this prompt started with, since it was refused.
    pub refused: Option<Refused>,
}

impl Assistant<'_, '_> {
    /// What the error suggested, while the line is still as it was refused.
    fn suggestion(&self, line: &str) -> Option<&str> {
        self.refused.as_ref().filter(|it| it.line == line)?.meant.as_deref()
    }
}

/// A hint that is to be read, and never taken into the line.
pub struct Aside(String);

impl Hint for Aside {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant<'_, '_> {
    type Hint = Aside;

    fn hint(&self, line: &str, _: usize, _: &Context<'_>) -> Option<Aside> {
        // In a burst of keys nobody could read it.
        if terminal::has_input_waiting() {
            return None;
        }
        let room = terminal::width().checked_sub(line.width() + 8).filter(|_| !line.contains('\n'))?;
        let mut page = Page::new(self.glyphs);
        let session = self.session.borrow();
        let reading =
            console::garbled(line).map_or_else(|| preview(session.formula(), session.pending(), line), Preview::Wrong);
        match self.suggestion(line) {
            Some(_) => _ = page.plain("Tab takes the suggestion"),
            None => typing::preview(&mut page, &reading),
        }
        (!page.as_str().is_empty()).then(|| Aside(format!("    {}", clip(page.as_str(), room, ".."))))
    }
}

impl Completer for Assistant<'_, '_> {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        if let Some(meant) = self.suggestion(line) {
            return Ok((0, vec![meant.into()]));
        }
        let completion = complete::complete(&line[..cursor], &self.session.borrow().formula().vars);
        Ok((completion.start, completion.choices))
    }

    fn update(&self, line: &mut LineBuffer, start: usize, elected: &str, changes: &mut Changeset) {
        let end = if self.suggestion(line.as_str()).is_some() { line.len() } else { line.pos() };
        line.replace(start..end, elected, changes);
    }
}

impl Highlighter for Assistant<'_, '_> {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        // A paste may hold anything.
        let shown = line.replace(|c: char| is_hazard(c) && !matches!(c, '\n' | '\t'), "\u{200b}");
        if shown.len() > MOST_COLOURED || shown.contains('\n') {
            return shown.into();
        }
        let mut painted = String::new();
        self.theme.paint(&mut painted, typing::highlight(&shown));
        painted.into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        let mut painted = String::new();
        self.theme.paint(&mut painted, [(Tag::Faint, hint)]);
        painted.into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        match kind {
            CmdKind::MoveCursor => false,
            // Without a refresh rustyline echoes the key as it is.
            _ if line.ends_with(is_hazard) => true,
            _ => line.len() <= MOST_COLOURED && (kind == CmdKind::ForcedRefresh || !terminal::has_input_waiting()),
        }
    }
}

impl Validator for Assistant<'_, '_> {}

impl Helper for Assistant<'_, '_> {}
