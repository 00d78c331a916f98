//! The words of many constraints in one string, so that a large file of them costs little more than its text.

use super::{Clause, Line, WordsRef};

/// Constraints that follow one another in a file, each with typed words and the default priority.
#[derive(Debug, Default)]
pub struct WrittenRun {
    joined: String,
    ends: Vec<Ends>,
}

/// Where a constraint's words and clauses end, counted from the start of the run.
#[derive(Clone, Copy, Debug)]
struct Ends {
    words: u32,
    clauses: u16,
    text_len: u16,
    line: Line,
}

impl WrittenRun {
    /// The most clauses of a run, and bytes of one constraint's words.
    pub const LIMIT: usize = u16::MAX as usize;

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Adds a constraint, whose clauses are the last of the run's `clauses`.
    #[inline]
    pub fn push(&mut self, line: Line, text: &str, comment: &str, clauses: &[Clause]) {
        debug_assert!(clauses.len().max(text.len() + comment.len()) <= Self::LIMIT);
        self.joined.extend([text, comment]);
        let (words, clauses, text_len) = (self.joined.len() as u32, clauses.len() as u16, text.len() as u16);
        self.ends.push(Ends { words, clauses, text_len, line });
    }

    /// Moves its constraints to a run with no room to spare, and keeps the room for the next.
    pub fn take(&mut self) -> Self {
        let taken = Self { joined: self.joined.clone(), ends: self.ends.clone() };
        self.joined.clear();
        self.ends.clear();
        taken
    }

    /// How many clauses the constraints before this place have.
    #[inline]
    pub(super) fn clauses_before(&self, place: usize) -> usize {
        place.checked_sub(1).map_or(0, |before| self.ends[before].clauses as usize)
    }

    #[inline]
    pub(super) fn get(&self, place: usize) -> (Line, WordsRef<'_>) {
        let (start, ends) = (place.checked_sub(1).map_or(0, |before| self.ends[before].words), self.ends[place]);
        let joined = &self.joined[start as usize..ends.words as usize];
        (ends.line, WordsRef { joined, text_len: ends.text_len.into(), prose: false })
    }
}
