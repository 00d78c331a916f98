//! Reads a whole text into a formula. The content decides the format.

use std::str::FromStr;

use super::number_file::{self, FirstLine};
use super::outline::Layout;
use super::sheet::{Lines, Pace};
use super::text::{self, Dialect};
use super::{dimacs, foreign, saved};
use crate::language::diagnostic::{Diagnostic, Fault, Report, span_of};
use crate::logic::{Formula, Signal, SourceId};

/// The shape of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `p cnf N M`, then clauses that end in `0`.
    Dimacs,
    /// `N M`, then M lines of two numbers.
    Counted,
    /// Statements, one after another.
    Text,
}

impl Format {
    pub const ALL: [Self; 3] = [Self::Dimacs, Self::Counted, Self::Text];

    pub fn name(self) -> &'static str {
        match self {
            Self::Dimacs => "dimacs",
            Self::Counted => "counted",
            Self::Text => "text",
        }
    }
}

impl FromStr for Format {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::ALL.into_iter().find(|format| format.name() == name).ok_or("the formats are dimacs, counted and text")
    }
}

/// What every reader of a format works with.
pub struct Reader<'a> {
    pub formula: &'a mut Formula,
    pub source: SourceId,
    pub signal: &'a Signal,
    pub pace: Pace,
    pub report: Report,
    /// Present when a text is read alone, to learn what it says and where.
    pub layout: Option<&'a mut Layout>,
}

/// Adds a clean text to the formula, whole or not at all. Returns the warnings, or else the errors.
pub fn read(
    text: &str,
    format: Option<Format>,
    source: SourceId,
    formula: &mut Formula,
    signal: &Signal,
) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    Reader { formula, source, signal, pace: Pace::Tuned, report: Report::default(), layout: None }.read(text, format)
}

impl Reader<'_> {
    pub fn read(mut self, text: &str, format: Option<Format>) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let mark = self.formula.mark();
        self.dispatch(text, format).unwrap_or_else(|error| self.report.push(error));
        let result = if self.signal.is_cancelled() { Err(vec![Diagnostic::stopped()]) } else { self.report.finish() };
        if result.is_err() {
            self.formula.split_off(mark);
        }
        result
    }

    pub fn note_header(&mut self) {
        if let Some(layout) = &mut self.layout {
            layout.has_header = true;
        }
    }

    fn dispatch(&mut self, text: &str, format: Option<Format>) -> Result<(), Diagnostic> {
        if saved::is_saved(text)? {
            text::read(self, text, Dialect::Saved);
            return Ok(());
        }
        let first = Lines::new(text).find(|(_, line)| !dimacs::is_comment(line));
        if let Some((number, line)) = first
            && let Some(message) = foreign::dialect(line)
        {
            return Err(Fault::new(span_of(line, line.trim()), message).locate(line, number));
        }
        let first_line = match format.or(first.filter(|(_, line)| dimacs::is_header(line)).map(|_| Format::Dimacs)) {
            Some(Format::Dimacs) => {
                self.note_header();
                dimacs::read(self, text);
                return Ok(());
            }
            Some(Format::Counted) => FirstLine::Header,
            Some(Format::Text) => FirstLine::Clause,
            None => FirstLine::Detect,
        };
        match number_file::scan(self, text) {
            Ok(file) => return file.add_to(self, first_line),
            Err(dialect) => text::read(self, text, dialect),
        }
        if first_line == FirstLine::Header {
            return Err(Diagnostic::error("this is no counted file: that has only lines of two numbers"));
        }
        Ok(())
    }
}
