//! What a front end chooses about its session.

use std::time::Duration;

use crate::language::{Diagnostic, Severity};
use crate::logic::State;

/// What becomes of an input that gets a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    Warn,
    Refuse,
}

impl Strictness {
    /// The notes about an input, or else its warnings as errors.
    #[inline]
    pub fn check(self, notes: impl IntoIterator<Item = Diagnostic>) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let notes: Vec<Diagnostic> = notes.into_iter().collect();
        if self == Self::Warn || !notes.iter().any(Diagnostic::is_warning) {
            return Ok(notes);
        }
        let warnings = notes.into_iter().filter(Diagnostic::is_warning);
        Err(warnings.map(|warning| Diagnostic { severity: Severity::Error, ..warning }).collect())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// `None` leaves each search its default.
    pub time_limit: Option<Duration>,
    /// How many models are listed if no number is given; `None` is all.
    pub models: Option<usize>,
    /// How many statements get an [`Insight`](super::Insight).
    pub insights: usize,
    /// How many new names are compared with the known ones, for slips.
    pub compared_names: usize,
    /// Whether an empty line ends an open statement, and every command works without its colon.
    pub helps_typing: bool,
    /// Whether files are kept in mind, to be saved or read again.
    pub follows_files: bool,
    pub strictness: Strictness,
    /// What applying a fix makes of its constraints.
    pub fixed_state: State,
}

impl Settings {
    /// Only the first statements get insights and have their names compared, so that a long script runs at full speed.
    pub const SCRIPT: Self = Self {
        time_limit: None,
        models: None,
        insights: 200,
        compared_names: 2_000,
        helps_typing: false,
        follows_files: true,
        strictness: Strictness::Warn,
        fixed_state: State::Dropped,
    };
    pub const INTERACTIVE: Self =
        Self { models: Some(20), insights: usize::MAX, compared_names: usize::MAX, helps_typing: true, ..Self::SCRIPT };
}
