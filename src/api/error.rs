//! The library's one error.

use std::fmt;

use crate::language::{Diagnostic, ErrorKind};
use crate::report::diagnostic::{self, Lines};
use crate::report::{Glyphs, Page};

/// Input that was refused. The solver is as it was before.
///
/// It displays every fault that was found, each with its line and a mark under the spot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub(super) Vec<Diagnostic>);

impl Error {
    /// The sort of the first fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.first().map_or(ErrorKind::Malformed, |first| first.kind)
    }

    /// The cause of the first fault, in one sentence.
    pub fn message(&self) -> &str {
        self.0.first().map_or("", |first| &first.message)
    }

    /// The line and the column of the first fault, both from 1, if it is in a text.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.first()?.place.as_ref().map(|place| (place.line.0 as usize, place.column))
    }

    pub(super) fn one(fault: impl Into<Diagnostic>) -> Self {
        Self(vec![fault.into()])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut page = Page::new(Glyphs::Unicode);
        self.0.iter().for_each(|each| diagnostic::diagnostic(&mut page, each, Lines::Cited, usize::MAX));
        f.write_str(page.as_str().trim_start_matches("error: ").trim_end())
    }
}

impl std::error::Error for Error {}
