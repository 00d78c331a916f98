//! The names that a statement sees: its loops', the `let`s before it, and the tables.

use foldhash::HashSet;

use crate::language::spell::continues_name;
use crate::logic::{Defined, Definition, DefinitionKind, Words};

/// The places of the definitions that are no declarations, so that a file of many of those is read in linear time.
#[derive(Clone, Debug, Default)]
pub struct NamedPlaces {
    places: Vec<usize>,
    /// How many definitions have been looked at.
    seen: usize,
}

impl NamedPlaces {
    /// The definitions may only have grown since the last call.
    pub fn catch_up(&mut self, all: &[Definition]) {
        self.places.extend((self.seen..all.len()).filter(|&place| all[place].kind != DefinitionKind::Declaration));
        self.seen = all.len();
    }
}

/// The definitions that a statement sees.
#[derive(Clone, Copy)]
pub struct Definitions<'a> {
    pub all: &'a [Definition],
    /// The `let`s before this one are those of other files.
    pub first_let: usize,
    pub named: Option<&'a NamedPlaces>,
}

impl<'a> Definitions<'a> {
    /// The tables, and the `let`s that are not hidden.
    fn seen(self) -> impl DoubleEndedIterator<Item = &'a Definition> {
        let (places, seen) = self.named.map_or((&[][..], 0), |named| (&named.places[..], named.seen));
        places.iter().copied().chain(seen..self.all.len()).filter_map(move |place| {
            let is_own = |it: &Definition| it.kind == DefinitionKind::Let && place >= self.first_let;
            self.all.get(place).filter(|it| it.kind == DefinitionKind::Table || is_own(it))
        })
    }

    /// A table takes the place of a `let`.
    pub fn find(self, name: &str) -> Option<&'a Defined> {
        let table = self.seen().rfind(|it| it.kind == DefinitionKind::Table && *it.name == *name);
        table.or_else(|| self.find_let(name)).map(|definition| &definition.value)
    }

    pub fn find_let(self, name: &str) -> Option<&'a Definition> {
        self.seen().rfind(|it| it.kind == DefinitionKind::Let && *it.name == *name)
    }

    /// Whether any word of the text is defined.
    pub fn occur_in(self, text: &str) -> bool {
        self.seen().next().is_some() && words(text).any(|word| self.find(word).is_some())
    }

    /// Those that it sees and that a word of the text names, without their own text.
    pub fn named_in(self, text: &str) -> Vec<Definition> {
        let words: HashSet<&str> = words(text).collect();
        let copy = |it: &Definition| Definition {
            renamings: Vec::new(),
            name: it.name.clone(),
            value: it.value.clone(),
            words: Words::typed("", ""),
            ..*it
        };
        self.seen().filter(|it| words.contains(&*it.name)).map(copy).collect()
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !continues_name(c)).filter(|word| !word.is_empty())
}

/// The place of a loop's name among those that are bound, outermost first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub usize);
