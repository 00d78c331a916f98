//! The clauses of a number file, held in bare numbering until the whole file is known to be good.

use super::quick::{self, Ending};
use crate::language::number_line;
use crate::logic::limits::{self, Overflow};
use crate::logic::{Clause, Formula, Line, Origin, Progress, Signal, SourceId, Words, memory};

/// Bytes that the tuned reader takes between two looks at the signal.
const STRETCH: usize = 1 << 24;

/// Whether usual lines take the tuned reader. Tests hold it to the plain one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    Tuned,
    #[cfg(test)]
    Plain,
}

/// The lines of a text, with their numbers.
#[derive(Clone)]
pub struct Lines<'a> {
    rest: &'a str,
    next: Line,
    total: usize,
}

impl<'a> Lines<'a> {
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

    fn report(&self, signal: &Signal) {
        signal.report(Progress::Parsing { done: self.total - self.rest.len(), total: self.total });
    }
}

impl<'a> Iterator for Lines<'a> {
    /// A line's text has its line end.
    type Item = (Line, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        let end = memchr::memchr(b'\n', self.rest.as_bytes()).map_or(self.rest.len(), |at| at + 1);
        let (number, line) = (self.next, &self.rest[..end]);
        (self.next, self.rest) = (number.plus(1), &self.rest[end..]);
        (end > 0).then_some((number, line))
    }
}

#[derive(Default)]
pub struct Sheet {
    clauses: Vec<Clause>,
    runs: Vec<Run>,
}

/// Clauses on consecutive lines, or one with words.
struct Run {
    start: usize,
    line: Line,
    words: Option<Words>,
}

impl Sheet {
    /// A sheet for a text of this many bytes. Memory that is reserved but never written costs nothing.
    pub fn for_text(bytes: usize) -> Self {
        let mut sheet = Self::default();
        let _ = memory::try_reserve(&mut sheet.clauses, bytes / 12);
        sheet
    }

    pub fn clauses(&self) -> &[Clause] {
        &self.clauses
    }

    pub fn is_overfull(&self) -> bool {
        self.clauses.len() > limits::CLAUSES
    }

    /// The highest variable number, or 0.
    pub fn highest(&self) -> usize {
        let highest = |clause: &Clause| clause.pair().map_or(0, |[a, b]| a.max(b).var().index() as u32 + 1);
        self.clauses.iter().map(highest).max().unwrap_or(0) as usize
    }

    pub fn push(&mut self, clause: Clause, line: Line, words: Option<Words>) {
        self.start_run(line, words);
        self.clauses.push(clause);
    }

    /// Takes the next lines for as long as they are two numbers and `ending`. Returns how many.
    pub fn push_usual(&mut self, lines: &mut Lines<'_>, ending: Ending, pace: Pace, signal: &Signal) -> usize {
        if pace != Pace::Tuned {
            return 0;
        }
        self.start_run(lines.next, None);
        let before = self.clauses.len();
        let bytes = quick::read(&lines.rest.as_bytes()[..lines.rest.len().min(STRETCH)], ending, &mut self.clauses);
        let count = self.clauses.len() - before;
        (lines.next, lines.rest) = (lines.next.plus(count), &lines.rest[bytes..]);
        if bytes > STRETCH / 2 {
            lines.report(signal);
        }
        count
    }

    /// The line of each clause.
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        let ends = self.runs.iter().skip(1).map(|run| run.start).chain([self.clauses.len()]);
        self.runs.iter().zip(ends).flat_map(|(run, end)| (0..end - run.start).map(|place| run.line.plus(place)))
    }

    /// Puts one more clause before all others.
    pub fn prepend(&mut self, clause: Clause, line: Line, words: Option<Words>) {
        self.clauses.insert(0, clause);
        self.runs.iter_mut().for_each(|run| run.start += 1);
        self.runs.insert(0, Run { start: 0, line, words });
    }

    /// Adds a constraint for each clause. `highest` is what [`highest`](Self::highest) gives.
    pub fn add_to(mut self, formula: &mut Formula, source: SourceId, highest: usize) -> Result<(), Overflow> {
        if highest > formula.vars.prefix() {
            for clause in &mut self.clauses {
                *clause = clause.map(|lit| number_line::intern(&mut formula.vars, lit));
            }
        }
        self.runs.retain(|run| run.start < self.clauses.len());
        if let [Run { line, words: None, .. }] = self.runs[..] {
            return formula.adopt_plain(Origin { source, line }, self.clauses);
        }
        formula.reserve(self.clauses.len());
        let mut runs = self.runs.into_iter().peekable();
        while let Some(Run { start, line, words }) = runs.next() {
            let (origin, end) = (Origin { source, line }, runs.peek().map_or(self.clauses.len(), |next| next.start));
            match words {
                None => formula.extend_plain(origin, 1, &self.clauses[start..end])?,
                Some(words) => _ = formula.add(origin, words, |draft| draft.clause(self.clauses[start]))?,
            }
        }
        Ok(())
    }

    fn start_run(&mut self, line: Line, words: Option<Words>) {
        let start = self.clauses.len();
        self.runs.pop_if(|last| last.start == start);
        let goes_on = |last: &Run| last.words.is_none() && last.line.plus(start - last.start) == line;
        if words.is_some() || !self.runs.last().is_some_and(goes_on) {
            self.runs.push(Run { start, line, words });
        }
    }
}
