//! The words of many constraints as places in the text of their file, so that they cost little more than that text.

use std::ops::Range;
use std::sync::Arc;

use super::constraint::{WordsKind, WordsRef};

/// The text of an input, which its constraints share.
pub type SharedText = Arc<String>;

/// Constraints that follow one another in a file. The text of each is a whole statement, which gives just its clauses
/// wherever no `let` or declaration applies. Those mention its variables in the order of the text.
#[derive(Debug)]
pub struct WrittenRun {
    text: SharedText,
    /// Where the run starts in it.
    start: usize,
    places: Box<[Place]>,
}

/// A run that is being read.
#[derive(Default)]
pub struct RunDraft<'a> {
    /// The text from its first line on.
    from: &'a str,
    places: Vec<Place>,
}

/// Where a constraint stands, counted from the start of its run.
#[derive(Clone, Copy, Debug)]
struct Place {
    text: [u16; 2],
    comment: [u16; 2],
    line: u16,
    clauses_end: u16,
}

impl<'a> RunDraft<'a> {
    /// The most bytes of a run. No line has more clauses than bytes.
    pub const BYTES: usize = u16::MAX as usize;

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Empties it, for the lines that this text starts with.
    pub fn restart(&mut self, from: &'a str) {
        self.from = from;
        self.places.clear();
    }

    /// Where this part of its text lies.
    #[inline]
    pub fn span_of(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.from.as_ptr().addr();
        start..start + part.len()
    }

    /// Adds a constraint, with how many lines of the run come before it, and how many clauses the run then has.
    #[inline]
    pub fn push(&mut self, text: Range<usize>, comment: Range<usize>, line: usize, clauses_end: usize) {
        debug_assert!(text.end.max(comment.end).max(clauses_end) <= Self::BYTES);
        let ends = |span: Range<usize>| [span.start as u16, span.end as u16];
        let (line, clauses_end) = (line as u16, clauses_end as u16);
        self.places.push(Place { text: ends(text), comment: ends(comment), line, clauses_end });
    }

    /// The run, unless it is empty. Its lines are copied, unless they are a part of `shared`.
    pub fn finish(&self, shared: Option<&SharedText>) -> Option<WrittenRun> {
        let last = self.places.last()?;
        let lines = &self.from[..last.text[1].max(last.comment[1]).into()];
        let (text, start) = match shared.filter(|all| all.as_bytes().as_ptr_range().contains(&lines.as_ptr())) {
            Some(all) => (Arc::clone(all), lines.as_ptr().addr() - all.as_ptr().addr()),
            None => (Arc::new(lines.into()), 0),
        };
        Some(WrittenRun { text, start, places: self.places.as_slice().into() })
    }
}

impl WrittenRun {
    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// How many clauses the constraints before this place have.
    #[inline]
    pub(super) fn clauses_before(&self, place: usize) -> usize {
        place.checked_sub(1).map_or(0, |before| self.places[before].clauses_end.into())
    }

    /// How many lines the constraint at `place` stands below that at `from`.
    #[inline]
    pub(super) fn lines_between(&self, from: usize, place: usize) -> usize {
        (self.places[place].line - self.places[from].line).into()
    }

    #[inline]
    pub(super) fn words(&self, place: usize) -> WordsRef<'_> {
        let part = |[start, end]: [u16; 2]| &self.text[self.start + usize::from(start)..self.start + usize::from(end)];
        let Place { text, comment, .. } = self.places[place];
        WordsRef { text: part(text), comment: part(comment), kind: WordsKind::WholeLine }
    }
}
