//! A constraint: what the user wrote, where, and the clauses that it became.

use std::borrow::Cow;
use std::fmt;

use super::{Clause, Priority, RuleInstance};

/// A constraint's number: `#1`, `#2`, … in the order of entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstraintId(u32);

impl ConstraintId {
    /// The constraint `#number`. There is no `#0`.
    pub fn new(number: usize) -> Option<Self> {
        u32::try_from(number.checked_sub(1)?).ok().map(Self)
    }

    /// The number, from 1.
    #[inline]
    pub fn number(self) -> usize {
        self.index() + 1
    }

    #[inline]
    pub(crate) const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for ConstraintId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.number())
    }
}

/// A line number, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Line(pub u32);

impl Line {
    pub const FIRST: Self = Self(1);

    #[inline]
    pub fn plus(self, lines: usize) -> Self {
        Self(self.0.saturating_add(lines as u32))
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A file that a formula has read from; see [`Formula::source`](super::Formula::source).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceId(pub(super) u32);

impl SourceId {
    /// The prompt, whose lines are not worth citing.
    pub const TYPED: Self = Self(u32::MAX);
    /// Text with lines but no name, such as standard input.
    pub const UNNAMED: Self = Self(u32::MAX - 1);
}

/// Where a constraint was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub source: SourceId,
    pub line: Line,
}

/// Whether a constraint counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    On,
    Off,
    Dropped,
}

/// The user's own words for a constraint.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words {
    /// The text, then the comment: one allocation serves both.
    joined: Box<str>,
    text_len: u32,
    prose: bool,
}

impl Words {
    /// Text in the input language, and its comment, which may be empty.
    pub fn typed(text: &str, comment: &str) -> Self {
        Self { joined: [text, comment].concat().into(), text_len: text.len() as u32, prose: false }
    }

    /// A sentence that stands for the clauses, such as "stick 1 crosses stick 5".
    pub fn prose(text: &str, comment: &str) -> Self {
        Self { prose: true, ..Self::typed(text, comment) }
    }

    #[inline]
    pub fn as_ref(&self) -> WordsRef<'_> {
        let (text, comment) = self.joined.split_at(self.text_len as usize);
        WordsRef { text, comment, kind: if self.prose { WordsKind::Prose } else { WordsKind::Typed } }
    }

    pub fn text(&self) -> &str {
        self.as_ref().text()
    }

    pub fn comment(&self) -> Option<&str> {
        self.as_ref().comment()
    }
}

/// [`Words`], borrowed.
#[derive(Clone, Copy, Debug)]
pub struct WordsRef<'a> {
    pub(super) text: &'a str,
    pub(super) comment: &'a str,
    pub(super) kind: WordsKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WordsKind {
    Typed,
    /// Typed, and kept in a [`WrittenRun`](super::WrittenRun).
    WholeLine,
    Prose,
}

impl<'a> WordsRef<'a> {
    pub fn text(self) -> &'a str {
        self.text
    }

    pub fn comment(self) -> Option<&'a str> {
        Some(self.comment).filter(|comment| !comment.is_empty())
    }

    pub fn is_prose(self) -> bool {
        self.kind == WordsKind::Prose
    }

    /// Whether they are those of a [`WrittenRun`](super::WrittenRun), with all that it vouches for.
    #[cfg(feature = "cli")]
    pub fn is_whole_line(self) -> bool {
        self.kind == WordsKind::WholeLine
    }

    pub fn to_words(self) -> Words {
        Words { prose: self.is_prose(), ..Words::typed(self.text, self.comment) }
    }
}

/// A view of one constraint of a formula.
#[derive(Clone, Copy, Debug)]
pub struct Constraint<'a> {
    pub id: ConstraintId,
    pub state: State,
    pub priority: Priority,
    pub origin: Origin,
    /// `None` for a plain number line, whose text follows from its one clause, and for an instance of a rule.
    pub words: Option<WordsRef<'a>>,
    /// Its rule and values, unless it was edited and has words of its own.
    pub instance: Option<RuleInstance<'a>>,
    /// These may include tautologies, which only mention a variable, and helper variables.
    pub clauses: &'a [Clause],
}

impl<'a> Constraint<'a> {
    pub fn comment(&self) -> Option<Cow<'a, str>> {
        match self.instance {
            Some(instance) => instance.comment().map(Cow::Owned),
            None => self.words?.comment().map(Cow::Borrowed),
        }
    }

    /// Whether it has no text but its numbers.
    #[cfg(feature = "cli")]
    pub fn is_number_line(&self) -> bool {
        self.words.is_none() && self.instance.is_none()
    }

    /// Whether it has to hold: it is switched on, and no wish.
    #[inline]
    pub fn is_in_force(&self) -> bool {
        self.state == State::On && !self.priority.is_wish()
    }
}

/// A constraint's content, apart from any number.
#[derive(Clone, Debug)]
pub struct Record {
    pub origin: Origin,
    pub words: Option<Words>,
    pub clauses: Vec<Clause>,
}
