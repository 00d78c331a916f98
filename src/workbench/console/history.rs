//! The lines that were typed, kept from one session to the next.

use std::fs::{self, File};
use std::io::Write;

use crate::language::spell::is_hazard;
use crate::workbench::platform;
use crate::workbench::session::files::writing;

pub const MOST_LINES: usize = 5_000;
pub const MOST_BYTES_PER_LINE: usize = 4_000;

/// Failing to keep history is silent: the journal, in the same folder, gives the one warning.
#[derive(Default)]
pub struct History {
    lines: Vec<String>,
    file: Option<File>,
}

impl History {
    pub fn open() -> Self {
        let Ok(path) = platform::make_state_folder().map(|folder| folder.join("history")) else {
            return Self::default();
        };
        let text = fs::read(&path).unwrap_or_default();
        let mut lines: Vec<String> =
            String::from_utf8_lossy(&text).lines().filter(|line| is_worth_keeping(line)).map(String::from).collect();
        if lines.len() > 2 * MOST_LINES {
            lines.drain(..lines.len() - MOST_LINES);
            let _ = writing::write(&path, |out| lines.iter().try_for_each(|line| writeln!(out, "{line}")));
        }
        Self { lines, file: File::options().append(true).create(true).open(path).ok() }
    }

    /// The oldest first.
    pub fn lines(&self) -> &[String] {
        &self.lines
    }

    pub fn add(&mut self, line: &str) {
        if is_worth_keeping(line) && self.lines.last().is_none_or(|last| last != line) {
            self.lines.push(line.into());
            // One write a line keeps two sessions from mixing theirs.
            self.file = self.file.take().filter(|mut file| file.write_all(format!("{line}\n").as_bytes()).is_ok());
        }
    }
}

fn is_worth_keeping(line: &str) -> bool {
    !line.trim().is_empty() && line.len() <= MOST_BYTES_PER_LINE && !line.contains(is_hazard)
}
