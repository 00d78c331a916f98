//! Splits a text into numbered lines, and reports the progress through them.

use crate::logic::{Line, Progress, Signal};

/// The lines of a text, with their numbers.
#[derive(Clone)]
pub struct NumberedLines<'a> {
    pub rest: &'a str,
    pub next: Line,
    total: usize,
}

impl<'a> NumberedLines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, next: Line::FIRST, total: text.len() }
    }

    /// Now and then reports progress, and tells whether the user has stopped the work.
    pub fn is_stopped(&self, signal: &Signal) -> bool {
        if self.next.0.is_multiple_of(1 << 12) {
            self.report(signal);
        }
        signal.is_cancelled()
    }

    pub fn report(&self, signal: &Signal) {
        signal.report(Progress::Parsing { done: self.total - self.rest.len(), total: self.total });
    }
}

impl<'a> Iterator for NumberedLines<'a> {
    /// A line's text has its line end.
    type Item = (Line, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        let end = memchr::memchr(b'\n', self.rest.as_bytes()).map_or(self.rest.len(), |at| at + 1);
        let (number, line) = (self.next, &self.rest[..end]);
        (self.next, self.rest) = (number.plus(1), &self.rest[end..]);
        (end > 0).then_some((number, line))
    }
}
