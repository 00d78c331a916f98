//! What a front end chooses about its session.

use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// `None` leaves each search its default.
    pub time_limit: Option<Duration>,
    /// How many models are listed if no number is given; `None` is all.
    pub models: Option<usize>,
    /// How many statements get an [`Insight`](super::Insight).
    pub insights: usize,
    /// Whether an empty line ends an open statement, and a variable that looks like a command gets a notice.
    pub helps_typing: bool,
    /// Whether files are kept in mind, to be saved or read again.
    pub follows_files: bool,
}

impl Settings {
    /// Only the first statements get insights, so that a long script runs at full speed.
    pub const SCRIPT: Self =
        Self { time_limit: None, models: None, insights: 200, helps_typing: false, follows_files: true };
    pub const INTERACTIVE: Self = Self { models: Some(20), insights: usize::MAX, helps_typing: true, ..Self::SCRIPT };
}
