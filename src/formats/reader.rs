//! Reads a whole text into a formula. The content decides the format.

use std::str::FromStr;

use super::input::foreign;
use super::lines::NumberedLines;
use super::numbers::{self, FirstLine, LineParser};
use super::shapes::{self, cases::OnContestInput};
use super::text::{self, Dialect};
use super::{dimacs, saved};
use crate::language::diagnostic::{Diagnostic, Diagnostics};
use crate::logic::{Formula, SharedText, Signal, SourceId};

/// The shape of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `p cnf N M`, then clauses that end in `0`.
    Dimacs,
    /// DIMACS with a weight, or `h`, before each clause.
    Wcnf,
    /// `N M`, then M lines of two numbers.
    Counted,
    /// Statements, one after another.
    Text,
}

impl Format {
    pub const ALL: [Self; 4] = [Self::Dimacs, Self::Wcnf, Self::Counted, Self::Text];

    pub fn name(self) -> &'static str {
        match self {
            Self::Dimacs => "dimacs",
            Self::Wcnf => "wcnf",
            Self::Counted => "counted",
            Self::Text => "text",
        }
    }
}

impl FromStr for Format {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::ALL
            .into_iter()
            .find(|format| format.name() == name)
            .ok_or("the formats are dimacs, wcnf, counted and text")
    }
}

/// Whether a text that has been read could have been meant as something else, such as a list or a table.
enum Shape {
    Known,
    Open,
}

/// The warnings and notices, or else the errors.
pub type ReadResult<T = Vec<Diagnostic>> = Result<T, Vec<Diagnostic>>;

/// What every reader of a format works with.
pub struct FileReader<'a> {
    pub formula: &'a mut Formula,
    pub source: SourceId,
    pub signal: &'a Signal,
    /// What holds the text, if the constraints may keep that in place of copies of their words.
    pub shared: Option<&'a SharedText>,
    pub line_parser: LineParser,
    pub on_contest_input: OnContestInput,
    pub diagnostics: Diagnostics,
    /// Typed and pasted text does, but a file sees only its own.
    pub sees_earlier_lets: bool,
    /// Whether the text is read without the files that its session had loaded before it.
    pub is_read_alone: bool,
    #[cfg(feature = "cli")]
    pub survey: Option<&'a mut Survey>,
    #[cfg(feature = "cli")]
    pub known: Option<saved::KnownLines<'a>>,
}

/// What a text shows besides its constraints.
#[cfg(feature = "cli")]
#[derive(Default)]
pub struct Survey {
    /// The statements of several lines, in order.
    pub long_statements: Vec<std::ops::RangeInclusive<crate::logic::Line>>,
    /// The lowest edition that reads it all.
    pub edition: crate::language::Edition,
}

/// Adds a clean text to the formula, whole or not at all.
pub fn read(
    text: &str,
    format: Option<Format>,
    source: SourceId,
    formula: &mut Formula,
    signal: &Signal,
) -> ReadResult {
    FileReader::new(formula, source, signal).read(text, format).map(|(_, notes)| notes)
}

/// Whether the text is read as WCNF.
pub fn is_wcnf(text: &str, format: Option<Format>) -> bool {
    format.map_or_else(|| dimacs::is_wcnf(text), |format| format == Format::Wcnf)
}

impl<'a> FileReader<'a> {
    pub fn new(formula: &'a mut Formula, source: SourceId, signal: &'a Signal) -> Self {
        Self {
            formula,
            source,
            signal,
            shared: None,
            line_parser: LineParser::Tuned,
            on_contest_input: OnContestInput::Refuse,
            diagnostics: Diagnostics::default(),
            sees_earlier_lets: source == SourceId::TYPED,
            is_read_alone: false,
            #[cfg(feature = "cli")]
            survey: None,
            #[cfg(feature = "cli")]
            known: None,
        }
    }

    /// As [`read`], and also returns the format that was found.
    pub fn read(&mut self, text: &str, format: Option<Format>) -> ReadResult<(Format, Vec<Diagnostic>)> {
        let mark = self.formula.mark();
        let is_told = format.is_some();
        let (format, shape) = self.dispatch(text, format).unwrap_or_else(|error| {
            self.diagnostics.push(error);
            (Format::Text, Shape::Known)
        });
        let diagnostics = std::mem::take(&mut self.diagnostics);
        let mut result = match shape {
            Shape::Open if !self.signal.is_cancelled() => shapes::remark_on(text, diagnostics.finish()),
            _ => diagnostics.finish(),
        };
        if self.signal.is_cancelled() {
            result = Err(vec![Diagnostic::stopped()]);
        } else if format == Format::Text && !is_told && saved::is_saved(text) == Ok(false) {
            result = shapes::weighted::remark_on(text, self.formula.source_name(self.source), result);
        }
        if let (Ok(_), Err(overflow)) = (&result, self.formula.vars.check()) {
            result = Err(vec![overflow.into()]);
        }
        if result.is_err() {
            self.formula.split_off(mark);
        }
        result.map(|notes| (format, notes))
    }

    /// Notes that the first release cannot read this text.
    pub(super) fn note_second_edition(&mut self) {
        #[cfg(feature = "cli")]
        if let Some(survey) = &mut self.survey {
            survey.edition = survey.edition.max(crate::language::Edition::Second);
        }
    }

    fn dispatch(&mut self, text: &str, format: Option<Format>) -> Result<(Format, Shape), Diagnostic> {
        if saved::is_saved(text)? {
            text::read(self, text, Dialect::Saved);
            return Ok((Format::Text, Shape::Known));
        }
        if is_wcnf(text, format) {
            dimacs::read(self, text, dimacs::Dialect::Wcnf);
            return Ok((Format::Wcnf, Shape::Known));
        }
        let first = NumberedLines::new(text).find(|(_, line)| !dimacs::is_comment(line));
        // SMT-LIB's comments start with a semicolon.
        let is_telling = |line: &str| !dimacs::is_comment(line) && !line.trim_start().starts_with(';');
        if let Some((number, line)) = NumberedLines::new(text).find(|(_, line)| is_telling(line))
            && let Some(message) = foreign::dialect(line)
        {
            return Err(Diagnostic::error(message).on_line(line, number));
        }
        let first_line = match format.or(first.filter(|(_, line)| dimacs::is_header(line)).map(|_| Format::Dimacs)) {
            Some(Format::Dimacs | Format::Wcnf) => {
                dimacs::read(self, text, dimacs::Dialect::Cnf);
                return Ok((Format::Dimacs, Shape::Known));
            }
            Some(Format::Counted) => FirstLine::Header,
            Some(Format::Text) => FirstLine::Clause,
            None => FirstLine::Detect,
        };
        match numbers::scan(self, text) {
            Ok(file) => {
                let has_bullet = first.is_some_and(|(_, line)| shapes::has_bullet(line));
                return Ok((file.add_to(self, first_line)?, if has_bullet { Shape::Open } else { Shape::Known }));
            }
            Err(dialect) => text::read(self, text, dialect),
        }
        if first_line == FirstLine::Header {
            return Err(Diagnostic::error("this is no counted file: that has only lines of two numbers"));
        }
        Ok((Format::Text, Shape::Open))
    }
}
