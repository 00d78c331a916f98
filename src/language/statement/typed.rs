//! What the workbench asks of a statement whose lines are typed one at a time.

use std::borrow::Cow;
use std::ops::Range;

use super::Statement;
use crate::language::lex::{TokenKind, TokenSlice};
use crate::language::number_line::number_line;
use crate::language::{Diagnostic, Edition, Place};
use crate::logic::{Formula, Line, Origin};

impl Statement {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its lines joined, with all their comments at the end.
    pub fn joined(&self) -> Cow<'_, str> {
        if self.lines.len() <= 1 {
            return self.text.as_str().into();
        }
        let code: Vec<&str> = self.codes().map(|(_, code)| code.trim()).collect();
        match self.comment(0..self.lines.len()) {
            comment if comment.is_empty() => code.join(" ").into(),
            comment => format!("{}  # {comment}", code.join(" ")).into(),
        }
    }

    /// How many characters come before that place [on one line](Self::joined).
    pub fn offset_when_joined(&self, place: &Place) -> usize {
        let count = |text: &str| text.chars().count();
        let mut before = 0;
        for (number, code) in self.codes() {
            if number == place.line {
                let indent = if self.lines.len() > 1 { count(code) - count(code.trim_start()) } else { 0 };
                return before + (place.column - 1).saturating_sub(indent);
            }
            before += count(code.trim()) + 1;
        }
        before
    }

    /// Each line that has more than a comment, without that.
    fn codes(&self) -> impl Iterator<Item = (Line, &str)> {
        let codes = self.lines.iter().map(|line| {
            let end = if line.comment.is_empty() { self.text.len() } else { line.comment.start };
            (line.number, self.text[line.start..end].split('\n').next().unwrap_or(""))
        });
        codes.filter(|(_, code)| !code.trim().is_empty())
    }

    /// The text as one statement, if each of its lines but the first goes on with it.
    pub fn of_lines(text: &str) -> Option<Self> {
        let (mut statement, mut lines) = (Self::default(), text.lines());
        statement.push(lines.next()?, Line::FIRST);
        while let Some(line) = lines.next() {
            let goes_on =
                statement.is_open() && statement.accepts(line) || Self::continues_another(line, lines.clone());
            if !goes_on || statement.fault.is_some() {
                return None;
            }
            statement.push(line, Line::FIRST);
        }
        Some(statement)
    }

    /// Whether the line is [well formed](Self::is_well_formed), or the first of several.
    pub fn is_begun(line: &str) -> bool {
        Self::is_well_formed(line) || Self::within(line, 0, Line::FIRST).is_open()
    }

    /// The lowest edition that reads it.
    pub fn edition(&self) -> Edition {
        // A number line has no tree.
        self.edition_of_words().max(self.parse().map_or(Edition::First, |tree| tree.edition))
    }

    /// The statement with this label, unless it has its own.
    pub fn or_label(&self, label: Option<&str>) -> Self {
        Self { label: self.label.clone().or(label.map(String::from)), ..self.clone() }
    }

    /// The bytes from its first token to its last, and those among them that its priority covers.
    pub fn extent(&self) -> Option<(Range<usize>, Range<usize>)> {
        let trimmed = |input: TokenSlice<'_>| {
            let last = input.tokens.iter().rposition(|token| token.kind != TokenKind::Separator)?;
            Some(input.bytes(&(0..last + 1)))
        };
        trimmed(self.input()).zip(trimmed(self.split().ok()?.1))
    }

    /// Whether a line has a comment, even an empty one.
    pub fn has_comment(&self) -> bool {
        self.lines.iter().any(|line| !line.comment.is_empty())
    }

    /// Adds a number line without taking it apart into tokens; `None` for any other line.
    #[inline]
    pub fn add_number_line(line: &str, formula: &mut Formula, origin: Origin) -> Option<Result<(), Diagnostic>> {
        let added = number_line(line)?.and_then(|numbers| numbers.add_to(formula, origin));
        Some(added.map_err(|fault| fault.locate(line, origin.line)))
    }
}
