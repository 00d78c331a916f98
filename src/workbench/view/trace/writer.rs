//! Writes sentences about literals and constraints in the user's own names.

use super::input::TraceInput;
use crate::graph::ClauseIndex;
use crate::language::spell;
use crate::logic::{Formula, Lit, Premise, Var};
use crate::report::words::joint;
use crate::report::{Page, Tag, elide};
use crate::workbench::picture::bound_label;
use crate::workbench::view::layout::clipped;

/// A longer list ends in "and N more".
const MOST_LISTED: usize = 12;
/// The most characters of a constraint's text that a sentence quotes.
const MOST_QUOTED: usize = 40;
/// The most cells that a name takes in a table.
const WIDEST_LABEL: usize = 16;
/// The same with a relation and a value.
const WIDEST_BOUND: usize = 21;

/// What fills a gap in a sentence.
#[derive(Clone, Copy)]
pub enum Word<'a> {
    Lit(Lit),
    Lits(&'a [Lit]),
    Number(usize),
    /// What a clause comes from: `#3 (a -> b)`.
    Source(ClauseIndex),
    Text(&'a str),
}

impl From<Lit> for Word<'_> {
    fn from(lit: Lit) -> Self {
        Self::Lit(lit)
    }
}

impl From<Var> for Word<'_> {
    fn from(var: Var) -> Self {
        Self::Lit(var.positive())
    }
}

impl From<u32> for Word<'_> {
    fn from(number: u32) -> Self {
        Self::Number(number as usize)
    }
}

impl<'a> From<&'a String> for Word<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(text)
    }
}

impl From<bool> for Word<'_> {
    fn from(value: bool) -> Self {
        Self::Text(if value { "true" } else { "false" })
    }
}

impl From<ClauseIndex> for Word<'_> {
    fn from(clause: ClauseIndex) -> Self {
        Self::Source(clause)
    }
}

/// Appends a sentence in which each `{}` stands for the next word: `say!(writer, "Mark {}.", lit)`.
macro_rules! say {
    ($writer:expr, $text:expr $(, $word:expr)* $(,)?) => {
        $writer.say($text, &[$($word.into()),*])
    };
}
pub(super) use say;

/// A page, and all that it takes to name things on it.
pub struct TraceWriter<'a> {
    pub formula: &'a Formula,
    pub input: &'a TraceInput,
    pub page: Page,
}

impl TraceWriter<'_> {
    /// A writer with the same names and an empty page.
    pub fn blank(&self) -> Self {
        Self { page: Page::new(self.page.glyphs()), ..*self }
    }

    pub fn say(&mut self, text: &str, words: &[Word<'_>]) {
        debug_assert_eq!(text.matches("{}").count(), words.len(), "{text}");
        for (place, piece) in text.split("{}").enumerate() {
            self.page.plain(piece);
            match words.get(place).copied() {
                Some(Word::Lit(lit)) => self.lit(Tag::Name, lit),
                Some(Word::Lits(lits)) => self.list(lits),
                Some(Word::Number(number)) => _ = self.page.show(Tag::Plain, number),
                Some(Word::Source(clause)) => self.source(clause),
                Some(Word::Text(text)) => _ = self.page.plain(text),
                None => {}
            }
        }
    }

    /// A helper is `‹h1›`, which no name of the user's can be without quotes.
    pub fn lit(&mut self, tag: Tag, lit: Lit) {
        let Some(number) = self.input.helper_number(lit.var()) else {
            self.page.lit(tag, &self.formula.vars, lit);
            return;
        };
        let tag = if tag == Tag::Name { Tag::Faint } else { tag };
        self.page.show(tag, format_args!("{}‹h{number}›", if lit.is_positive() { "" } else { "¬" }));
    }

    /// The literals, with a space before each.
    pub fn spaced(&mut self, tag: Tag, lits: impl IntoIterator<Item = Lit>) {
        let mut gap = " ";
        for lit in lits {
            self.page.plain(gap);
            self.lit(tag, lit);
            gap = if self.formula.vars.bound(lit).is_some() { ", " } else { " " };
        }
    }

    /// A row for each literal, cut short if its name is long.
    pub fn labels(&self, lits: impl IntoIterator<Item = (Tag, Lit)>) -> Page {
        let (mut blank, vars) = (self.blank(), &self.formula.vars);
        let dots = self.page.glyphs().dots();
        for (tag, lit) in lits {
            match vars.bound(lit) {
                Some(bound) => {
                    _ = blank.page.verbatim(tag, &bound_label(vars, bound, WIDEST_BOUND, self.page.glyphs()))
                }
                None if self.input.helper_number(lit.var()).is_some() => blank.lit(tag, lit),
                None => {
                    let name = elide::name(vars, lit.var(), &spell::name(vars, lit.var()), WIDEST_LABEL - 1, dots);
                    blank.page.put(tag, if lit.is_positive() { "" } else { "¬" }).verbatim(tag, &name);
                }
            }
            blank.page.end();
        }
        clipped(&blank.page, if self.formula.vars.all_ordered().is_empty() { WIDEST_LABEL } else { WIDEST_BOUND })
    }

    fn list(&mut self, lits: &[Lit]) {
        for (place, &lit) in lits.iter().enumerate().take(MOST_LISTED) {
            self.page.plain(&joint(place, lits.len(), "and"));
            self.lit(Tag::Name, lit);
        }
        if lits.len() > MOST_LISTED {
            self.page.show(Tag::Plain, format_args!(" and {} more", lits.len() - MOST_LISTED));
        }
    }

    fn source(&mut self, clause: ClauseIndex) {
        let id = match self.input.premise(clause) {
            Premise::Range => return say!(self, "its range"),
            Premise::Assumption(lit) => return say!(self, "the assumption {}", lit),
            Premise::Constraint(id) => id,
        };
        self.page.id(id);
        if let Some(constraint) = self.formula.get(id) {
            let text = spell::text(&self.formula.vars, &constraint);
            let quoted = elide::sentence(self.formula, id, &text, MOST_QUOTED + 1, "…").replace(['\n', '\r'], " ");
            self.page.show(Tag::Faint, format_args!(" ({quoted})"));
        }
    }
}
