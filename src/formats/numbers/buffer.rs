//! The clauses of a number file, held in bare numbering until the whole file is known to be good.

use super::tuned::{self, Gap, Layout};
use crate::formats::lines::NumberedLines;
use crate::logic::limits::{self, Overflow};
use crate::logic::{Clause, Formula, Line, Origin, RunDraft, SharedText, Signal, SourceId, Words, WrittenRun, memory};

/// Bytes that the tuned reader takes between two checks of the signal.
const STRETCH: usize = 1 << 24;

/// What reads the lines of two numbers. Tests compare the tuned parser with the plain one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineParser {
    Tuned,
    #[cfg(test)]
    Plain,
}

#[derive(Default)]
pub struct ClauseBuffer {
    clauses: Vec<Clause>,
    runs: Vec<LineRun>,
    shared: Option<SharedText>,
}

/// Clauses on consecutive lines.
struct LineRun {
    start: usize,
    line: Line,
    wording: Wording,
}

enum Wording {
    /// The clauses tell how they were written.
    Plain,
    /// The run is one clause.
    One(Words),
    Each(Box<WrittenRun>),
}

impl LineRun {
    fn new(start: usize, line: Line, words: Option<Words>) -> Self {
        Self { start, line, wording: words.map_or(Wording::Plain, Wording::One) }
    }

    fn is_plain(&self) -> bool {
        matches!(self.wording, Wording::Plain)
    }
}

impl ClauseBuffer {
    /// A buffer for a text of this many bytes. Memory that is reserved but never written costs nothing.
    pub fn for_text(bytes: usize) -> Self {
        let mut buffer = Self::default();
        let _ = memory::try_reserve(&mut buffer.clauses, bytes / 12);
        buffer
    }

    /// The same for a text that lines with words may keep.
    pub fn sharing(self, shared: Option<&SharedText>) -> Self {
        Self { shared: shared.cloned(), ..self }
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

    /// Takes the next lines for as long as they are two numbers in this layout. Returns how many.
    pub fn push_usual(
        &mut self,
        lines: &mut NumberedLines<'_>,
        layout: Layout,
        line_parser: LineParser,
        signal: &Signal,
    ) -> usize {
        if line_parser != LineParser::Tuned {
            return 0;
        }
        let (before, text) = (self.clauses.len(), lines.rest);
        let most = if layout.gap == Gap::Punctuated { RunDraft::BYTES } else { STRETCH };
        let stretch = &text.as_bytes()[..text.len().min(most)];
        let bytes = if layout.gap == Gap::Punctuated {
            let mut draft = RunDraft::default();
            draft.restart(text);
            let bytes = tuned::read(stretch, layout, |clause, span| {
                self.clauses.push(clause);
                draft.push(span, 0..0, draft.len(), draft.len() + 1);
            });
            let run = |written| LineRun { start: before, line: lines.next, wording: Wording::Each(Box::new(written)) };
            self.runs.extend(draft.finish(self.shared.as_ref()).map(run));
            bytes
        } else {
            self.start_run(lines.next, None);
            tuned::read(stretch, layout, |clause, _| self.clauses.push(clause))
        };
        let count = self.clauses.len() - before;
        (lines.next, lines.rest) = (lines.next.plus(count), &lines.rest[bytes..]);
        if bytes > most / 2 {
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
        let goes_on = |next: &LineRun| words.is_none() && next.is_plain() && next.line == line.plus(1);
        match self.runs.first_mut().filter(|next| goes_on(next)) {
            Some(next) => (next.start, next.line) = (0, line),
            None => self.runs.insert(0, LineRun::new(0, line, words)),
        }
    }

    /// Adds a constraint for each clause. `highest` is what [`highest`](Self::highest) gives.
    pub fn add_to(mut self, formula: &mut Formula, source: SourceId, highest: usize) -> Result<(), Overflow> {
        if highest > formula.vars.prefix() {
            formula.vars.intern_numbers(&mut self.clauses, highest);
        }
        self.runs.retain(|run| run.start < self.clauses.len());
        if let [LineRun { line, wording: Wording::Plain, .. }] = self.runs[..] {
            return formula.adopt_plain(Origin { source, line }, self.clauses);
        }
        formula.reserve(self.clauses.len());
        let mut runs = self.runs.into_iter().peekable();
        while let Some(LineRun { start, line, wording }) = runs.next() {
            let (origin, end) = (Origin { source, line }, runs.peek().map_or(self.clauses.len(), |next| next.start));
            match wording {
                Wording::Plain => formula.extend_plain(origin, 1, &self.clauses[start..end])?,
                Wording::Each(written) => formula.extend_written(origin, *written, &self.clauses[start..end])?,
                Wording::One(words) => _ = formula.add(origin, words, |draft| draft.clause(self.clauses[start]))?,
            }
        }
        Ok(())
    }

    fn start_run(&mut self, line: Line, words: Option<Words>) {
        let start = self.clauses.len();
        self.runs.pop_if(|last| last.start == start);
        let goes_on = |last: &LineRun| last.is_plain() && last.line.plus(start - last.start) == line;
        if words.is_some() || !self.runs.last().is_some_and(goes_on) {
            self.runs.push(LineRun::new(start, line, words));
        }
    }
}
