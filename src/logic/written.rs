//! The words of many constraints in one string, so that a large file of them costs little more than its text.

use super::{Clause, Line, WordsRef};

/// Constraints that follow one another in a file, each with typed words and the default priority.
#[derive(Debug, Default)]
pub struct WrittenRun {
    joined: String,
    ends: Vec<Ends>,
}

/// Where a constraint's parts end, counted from the start of the run.
#[derive(Clone, Copy, Debug)]
struct Ends {
    text: u32,
    comment: u32,
    clauses: u32,
    line: Line,
}

impl WrittenRun {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Adds a constraint, whose clauses are the last of the run's `clauses`.
    #[inline]
    pub fn push(&mut self, line: Line, text: &str, comment: &str, clauses: &[Clause]) {
        self.joined.push_str(text);
        let text = self.joined.len() as u32;
        self.joined.push_str(comment);
        self.ends.push(Ends { text, comment: self.joined.len() as u32, clauses: clauses.len() as u32, line });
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
        let (start, ends) = (place.checked_sub(1).map_or(0, |before| self.ends[before].comment), self.ends[place]);
        let joined = &self.joined[start as usize..ends.comment as usize];
        (ends.line, WordsRef { joined, text_len: ends.text - start, prose: false })
    }
}
