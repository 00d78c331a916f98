//! What is wrong with some input, and where.

use std::ops::Range;

use crate::logic::limits::Overflow;
use crate::logic::{Line, Stop};

pub const MORE_TIME: &str = "--time-limit raises it";

/// Characters of a long line that are kept on each side of a fault.
const CONTEXT: usize = 60;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Notice,
    Warning,
    Error,
}

/// What sort of fault an error is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not in the language, or in any format that is read.
    Malformed,
    /// The input is well formed, but needs a clause of three or more literals.
    NotTwoSat,
    /// There is no such variable.
    UnknownVariable,
    /// There is no such constraint.
    UnknownConstraint,
    /// The input or the formula is past a stated limit.
    TooLarge,
    /// Reading or unpacking failed.
    Io,
    /// A proof failed its check, which is a bug in twosat.
    Internal,
}

/// A message about input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub kind: ErrorKind,
    /// The cause, in lower case and without a full stop.
    pub message: String,
    pub place: Option<Box<Place>>,
    /// What to do about it.
    pub help: Option<Box<str>>,
    pub file: Option<Box<str>>,
}

/// A spot in a text, with enough of its line to show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: Line,
    /// In characters, from 1.
    pub column: usize,
    /// The line, or a window of it if it is very long.
    pub excerpt: String,
    /// The bytes of `excerpt` that are at fault.
    pub fault: Range<usize>,
    /// The line as it was likely meant.
    pub meant: Option<String>,
}

impl Place {
    /// The place of the bytes `span` of `text`, which starts at line `first`. Linear in `span.start`.
    pub fn new(text: &str, span: Range<usize>, first: Line) -> Self {
        let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = text.split_at(boundary(span.start));
        let lines = memchr::memchr_iter(b'\n', before.as_bytes()).count();
        let left = before.rsplit('\n').next().unwrap_or(before);
        let right = after.split('\n').next().unwrap_or(after).trim_end_matches('\r');
        let start = left.char_indices().nth_back(CONTEXT).map_or(0, |(at, _)| at);
        let end = right.char_indices().nth(2 * CONTEXT).map_or(right.len(), |(at, _)| at);
        let cut = |is_cut: bool| if is_cut { "…" } else { "" };
        let excerpt = [cut(start > 0), &left[start..], &right[..end], cut(end < right.len())].concat();
        let at = cut(start > 0).len() + left.len() - start;
        let width = boundary(span.end).saturating_sub(before.len()).min(end);
        Self { line: first.plus(lines), column: left.chars().count() + 1, excerpt, fault: at..at + width, meant: None }
    }
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            kind: ErrorKind::Malformed,
            message: message.into(),
            place: None,
            help: None,
            file: None,
        }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub fn notice(message: impl Into<String>) -> Self {
        Self { severity: Severity::Notice, ..Self::error(message) }
    }

    /// The user stopped the work.
    pub fn stopped() -> Self {
        Self::error("stopped; nothing was changed")
    }

    /// The checker rejected the chain for a claim.
    pub fn withheld() -> Self {
        Self::error("the solver says that this holds, but its proof failed the check")
            .of_kind(ErrorKind::Internal)
            .help("this is a bug in twosat; please report it with the formula")
    }

    /// What could not be done, and the system's reason without its error number.
    pub fn io(context: &str, error: &std::io::Error) -> Self {
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or(&reason).trim_end_matches('.');
        Self::error(format!("{context}: {}", reason.to_lowercase())).of_kind(ErrorKind::Io)
    }

    pub fn is_warning(&self) -> bool {
        self.severity == Severity::Warning
    }

    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub fn at(self, place: Place) -> Self {
        Self { place: Some(Box::new(place)), ..self }
    }

    /// Points at a whole line, whose text and number these are.
    pub fn on_line(self, line: &str, number: Line) -> Self {
        self.at(Place::new(line, span_of(line, line.trim()), number))
    }

    #[cfg(feature = "cli")]
    pub fn in_file(self, name: &str) -> Self {
        Self { file: Some(name.into()), ..self }
    }

    pub fn help(self, help: impl Into<Box<str>>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

fn kind_of(overflow: Overflow) -> ErrorKind {
    match overflow {
        Overflow::Variables | Overflow::Clauses | Overflow::Weights => ErrorKind::TooLarge,
        Overflow::OrderedNumber(_) | Overflow::OrderedName => ErrorKind::Malformed,
    }
}

impl From<Overflow> for Diagnostic {
    fn from(overflow: Overflow) -> Self {
        Self::error(overflow.to_string()).of_kind(kind_of(overflow))
    }
}

impl From<Stop> for Diagnostic {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Time => Self::error("the time limit ended the search before its answer").help(MORE_TIME),
            Stop::Cap => Self::error("the search reached its cap on steps or memory before its answer"),
            Stop::Cancelled => Self::stopped(),
        }
    }
}

/// A fault in a piece of text whose line numbers only the caller knows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub span: Range<usize>,
    pub kind: ErrorKind,
    pub message: String,
    pub help: Option<String>,
    /// The whole text as it was likely meant. It is shown in place of the help.
    pub meant: Option<String>,
    /// What was likely meant in place of the span, if the message or the help says so already.
    pub replacement: Option<Box<str>>,
}

impl Fault {
    pub fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, kind: ErrorKind::Malformed, message: message.into(), help: None, meant: None, replacement: None }
    }

    /// A fault in `part`, which is a slice of `text`.
    pub fn on(text: &str, part: &str, message: impl Into<String>) -> Self {
        Self::new(span_of(text, part), message)
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub fn overflow(span: Range<usize>, overflow: Overflow) -> Self {
        Self::new(span, overflow.to_string()).of_kind(kind_of(overflow))
    }

    /// Offers `text` with `span` replaced, if the result is short enough to take in.
    pub fn offer(self, text: &str, span: Range<usize>, replacement: &str) -> Self {
        if text.len() > 2 * CONTEXT || text.trim_end().contains('\n') {
            return self;
        }
        Self { meant: Some([&text[..span.start], replacement, &text[span.end..]].concat()), ..self }
    }

    /// The error, given the text that the span counts in, which starts at line `first`.
    pub fn locate(self, text: &str, first: Line) -> Diagnostic {
        let replace = |word: &str| Some([text.get(..self.span.start)?, word, text.get(self.span.end..)?].concat());
        let replaced = self.replacement.as_deref().filter(|_| text.len() <= 2 * CONTEXT).and_then(replace);
        let place = Place { meant: self.meant.clone().or(replaced), ..Place::new(text, self.span, first) };
        let error = Diagnostic::error(self.message).of_kind(self.kind).at(place);
        let offer = self.meant.map(|meant| format!("did you mean `{}`?", meant.trim()));
        Diagnostic { help: offer.or(self.help).map(Into::into), ..error }
    }
}

/// The bytes of `whole` that its slice `part` takes up.
pub fn span_of(whole: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr() as usize - whole.as_ptr() as usize;
    start..start + part.len()
}

/// A piece of users' text for a message: in backticks, and cut short if it is long.
pub fn cite(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// The messages about one input: the first twenty errors, and as many lesser ones.
#[derive(Debug, Default)]
pub struct Diagnostics {
    errors: Vec<Diagnostic>,
    notes: Vec<Diagnostic>,
}

impl Diagnostics {
    const MOST: usize = 20;

    pub fn push(&mut self, diagnostic: Diagnostic) {
        let list = if diagnostic.severity == Severity::Error { &mut self.errors } else { &mut self.notes };
        if list.len() < Self::MOST {
            list.push(diagnostic);
        }
    }

    pub fn is_full(&self) -> bool {
        self.errors.len() == Self::MOST
    }

    /// Replaces the errors by one if all are about wide clauses, and outnumber the `good` clauses.
    pub fn sum_up_wide(&mut self, good: usize) {
        let is_wide = |error: &Diagnostic| error.kind == ErrorKind::NotTwoSat && error.message.starts_with(WIDE_CLAUSE);
        if self.errors.len() > good.max(1) && self.errors.iter().all(is_wide) {
            self.errors.truncate(1);
            self.errors[0].message =
                format!("this file is 3-CNF or wider: its clauses have three or more literals, {BEYOND}");
            self.errors[0].help = None;
        }
    }

    /// The warnings and notices, or else the errors.
    pub fn finish(self) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        if self.errors.is_empty() { Ok(self.notes) } else { Err(self.errors) }
    }
}

pub const WIDE_CLAUSE: &str = "the clause";
pub const BEYOND: &str = "which is beyond 2-SAT";

/// The known word that `word` is most likely a slip for.
pub fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let tolerance = (word.chars().count() / 3).min(3);
    let word = word.to_lowercase();
    let near = known.into_iter().filter(|other| word.len() <= CONTEXT && other.len().abs_diff(word.len()) <= 4);
    let scored = near.map(|other| (strsim::osa_distance(&word, &other.to_lowercase()), other));
    scored.min_by_key(|&(distance, _)| distance).filter(|&(distance, _)| distance <= tolerance).map(|(_, other)| other)
}
