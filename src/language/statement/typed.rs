//! What the workbench asks of a statement whose lines are typed one at a time.

use std::ops::Range;

use super::Statement;
use crate::language::lex::{TokenKind, TokenSlice};
use crate::language::number_line::number_line;
use crate::language::{Diagnostic, Edition};
use crate::logic::{Formula, Line, Origin};

impl Statement {
    pub fn text(&self) -> &str {
        &self.text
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
