//! A doubt about text that was accepted.

use std::fmt;

use crate::language::Diagnostic;
use crate::report::diagnostic::{self, Lines};
use crate::report::{Glyphs, Page};

/// Text that was added, though its writer may have meant something else.
///
/// It displays with its line, a mark under the spot, and its help.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(pub(super) Diagnostic);

impl Warning {
    /// How the text was read, in one sentence.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line and the column, both from 1, unless it is about the whole text.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.place.as_ref().map(|place| (place.line.0 as usize, place.column))
    }

    /// How to write what may have been meant.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut page = Page::new(Glyphs::Unicode);
        diagnostic::diagnostic(&mut page, &self.0, Lines::Cited, usize::MAX);
        f.write_str(page.as_str().trim_start_matches("warning: ").trim_end())
    }
}
