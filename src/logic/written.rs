//! The words of many constraints as places in the text of their file, so that they cost little more than that text.

use std::ops::Range;
use std::sync::Arc;

#[cfg(feature = "cli")]
use super::Clause;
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
        let lines = &self.from[..line_end(self.from, last.text[1].into())];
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

/// Some constraints of one run, one after another.
#[cfg(feature = "cli")]
#[derive(Clone)]
pub struct RunPart<'a> {
    pub(super) run: &'a WrittenRun,
    pub(super) places: Range<usize>,
    /// Those of the first, and all after them.
    pub(super) clauses: &'a [Clause],
}

#[cfg(feature = "cli")]
impl<'a> RunPart<'a> {
    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Its first constraints; `None` for none.
    pub fn first(self, count: usize) -> Option<Self> {
        (count > 0).then(|| Self { places: self.places.start..self.places.end.min(self.places.start + count), ..self })
    }

    /// Its whole lines as they were read, with any empty ones between them.
    pub fn lines(&self) -> &'a str {
        let text = &self.run.text[self.run.start..];
        let [first, last] = [self.places.start, self.places.end - 1].map(|place| self.run.places[place].text[0].into());
        &text[text[..first].rfind('\n').map_or(0, |end| end + 1)..line_end(text, last)]
    }

    /// How many of those come before each constraint.
    pub fn line_offsets(&self) -> impl Iterator<Item = usize> {
        self.places.clone().map(|place| self.run.lines_between(self.places.start, place))
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.places.clone().map(|place| self.run.words(place).text)
    }

    pub fn clauses(&self) -> &'a [Clause] {
        &self.clauses[..self.run.clauses_before(self.places.end) - self.run.clauses_before(self.places.start)]
    }
}

fn line_end(text: &str, within: usize) -> usize {
    text[within..].find('\n').map_or(text.len(), |end| within + end + 1)
}
