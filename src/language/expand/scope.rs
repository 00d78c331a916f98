//! The names that a statement sees: its loops', the `let`s before it, and the tables.

use foldhash::HashSet;

use crate::language::spell::continues_name;
use crate::logic::{Defined, Definition, DefinitionKind, Words};

/// The definitions that a statement sees.
#[derive(Clone, Copy)]
pub struct Definitions<'a> {
    pub all: &'a [Definition],
    /// The `let`s before this one are those of other files.
    pub first_let: usize,
}

impl<'a> Definitions<'a> {
    /// A table takes the place of a `let`.
    pub fn find(self, name: &str) -> Option<&'a Defined> {
        let table = self.all.iter().rfind(|it| it.kind == DefinitionKind::Table && *it.name == *name);
        table.or_else(|| self.find_let(name)).map(|definition| &definition.value)
    }

    pub fn find_let(self, name: &str) -> Option<&'a Definition> {
        let own = self.all.get(self.first_let..).unwrap_or_default();
        own.iter().rfind(|it| it.kind == DefinitionKind::Let && *it.name == *name)
    }

    /// Whether any word of the text is defined.
    pub fn occur_in(self, text: &str) -> bool {
        !self.all.is_empty() && words(text).any(|word| self.find(word).is_some())
    }

    /// Those that it sees and that a word of the text names, without their own text.
    pub fn named_in(self, text: &str) -> Vec<Definition> {
        let words: HashSet<&str> = words(text).collect();
        let is_seen = |place: usize, it: &Definition| place >= self.first_let || it.kind == DefinitionKind::Table;
        let named = self.all.iter().enumerate().filter(|&(place, it)| is_seen(place, it) && words.contains(&*it.name));
        let copy = |it: &Definition| Definition {
            name: it.name.clone(),
            value: it.value.clone(),
            words: Words::typed("", ""),
            ..*it
        };
        named.map(|(_, it)| copy(it)).collect()
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !continues_name(c)).filter(|word| !word.is_empty())
}

/// The place of a loop's name among those that are bound, outermost first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub usize);
