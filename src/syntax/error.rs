//! What is wrong with some input, and where.

use std::ops::Range;

use crate::logic::Line;

/// Characters of a long line that are kept on each side of a fault.
const CONTEXT: usize = 60;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Notice,
    Warning,
    Error,
}

/// A message about input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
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
        Self { line: first.plus(lines), column: left.chars().count() + 1, excerpt, fault: at..at + width }
    }
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), place: None, help: None, file: None }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub fn notice(message: impl Into<String>) -> Self {
        Self { severity: Severity::Notice, ..Self::error(message) }
    }

    pub fn at(self, place: Place) -> Self {
        Self { place: Some(Box::new(place)), ..self }
    }

    pub fn help(self, help: impl Into<Box<str>>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}
