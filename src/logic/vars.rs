//! The variables of a formula: their names, and which of them exist.

mod numbered;

use std::sync::Arc;

use foldhash::HashMap;

use super::limits::{self, Overflow};
use super::numbers::NumberTable;
use super::texts::{Lookup, TextId, TextKey, TextTable};
use super::{Bound, Bounds, Domain, Lit, Name, NameRef, Number, Ordered, OrderedId, Var};

/// Gives each name a [`Var`]. A variable exists while it is declared or something uses it.
#[derive(Clone, Debug, Default)]
pub struct Vars {
    /// The first variables are `x1`, `x2`, …, declared by a header. They take no memory.
    prefix: usize,
    /// The variables after the prefix.
    entries: Vec<Label>,
    /// How often each is mentioned. Every new clause touches two at random, so they are kept apart and small.
    uses: Vec<u32>,
    texts: TextTable,
    by_number: NumberTable,
    /// Declared variables after the prefix.
    pinned: Vec<Var>,
    /// Entries that are in use, and neither helpers nor bounds.
    shown_entries: usize,
    ordered: Vec<Ordered>,
    ordered_by_name: HashMap<Name, OrderedId>,
    /// The first ordered variable with each stem, such as the `start` of `start[demo]`.
    ordered_by_stem: HashMap<Box<str>, OrderedId>,
    /// The first ordered variable with each named value.
    ordered_by_value: HashMap<Arc<str>, OrderedId>,
    /// The true/false variables that have an ordered one's name, and so must not exist.
    namesakes: Vec<Var>,
}

/// A variable as users know it.
#[cfg(feature = "cli")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable<'a> {
    Truth(Var),
    Ordered(&'a Ordered),
}

/// Added to the uses of a helper, so that they never fall to zero or look like a shown variable's.
const HIDDEN: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Label {
    Number(Number),
    Text(TextId),
    Bound(OrderedId),
    Helper,
}

/// How many variables there were at some moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VarsMark {
    prefix: u32,
    entries: u32,
    pinned: u32,
    ordered: u32,
}

/// The variables that came after a mark.
#[derive(Clone, Debug)]
pub struct VarsTail {
    prefix: usize,
    /// `None` for a helper or a bound.
    names: Vec<Option<Name>>,
    pinned: Vec<Var>,
    ordered: Vec<Ordered>,
}

impl Vars {
    /// One more than the highest index: the size of an array with a slot for each variable.
    #[inline]
    pub fn slots(&self) -> usize {
        self.prefix + self.entries.len()
    }

    /// How many variables users see. An ordered one counts once.
    pub fn shown_count(&self) -> usize {
        self.prefix + self.shown_entries + self.ordered.len()
    }

    /// `x1` to `xk` are the first `k` variables, for this `k`.
    #[inline]
    pub fn prefix(&self) -> usize {
        self.prefix
    }

    #[inline(always)]
    pub fn name(&self, var: Var) -> NameRef<'_> {
        match self.entries.get(self.place(var)).copied() {
            None => NameRef::Number(Number::at(var.index())),
            Some(Label::Number(number)) => NameRef::Number(number),
            Some(Label::Text(id)) => NameRef::Text(self.texts.text(id)),
            Some(Label::Bound(id)) => NameRef::Bound(self.ordered(id), var),
            Some(Label::Helper) => NameRef::Helper,
        }
    }

    /// Whether the variable exists and is no helper.
    #[inline]
    pub fn is_shown(&self, var: Var) -> bool {
        self.uses.get(self.place(var)).is_none_or(|uses| (1..HIDDEN).contains(uses))
    }

    /// The variables that exist and are no helpers, in counting order: by number, then by first mention.
    pub fn shown(&self) -> impl Iterator<Item = Var> {
        let candidates = if self.texts.is_empty() && self.ordered.is_empty() { &[] } else { self.entries.as_slice() };
        let named = candidates.iter().enumerate().filter(|(_, it)| matches!(it, Label::Text(_) | Label::Bound(_)));
        let rest = self.by_number.ascending().chain(named.map(|(place, _)| Var::from_index(self.prefix + place)));
        (0..self.prefix).map(Var::from_index).chain(rest.filter(|&var| self.is_shown(var)))
    }

    /// The same as users know them: each ordered variable in the place of its bounds.
    #[cfg(feature = "cli")]
    pub fn variables(&self) -> impl Iterator<Item = Variable<'_>> {
        self.shown().filter_map(|var| match self.name(var) {
            NameRef::Bound(of, _) => (of.bounds.indices().start == var.index()).then_some(Variable::Ordered(of)),
            _ => Some(Variable::Truth(var)),
        })
    }

    #[inline]
    pub fn ordered(&self, id: OrderedId) -> &Ordered {
        &self.ordered[id.0 as usize]
    }

    /// In the order of their declarations.
    pub fn all_ordered(&self) -> &[Ordered] {
        &self.ordered
    }

    #[inline]
    pub(super) fn ordered_since(&self, mark: VarsMark) -> &[Ordered] {
        &self.ordered[mark.ordered as usize..]
    }

    pub fn find_ordered(&self, name: &Name) -> Option<OrderedId> {
        self.ordered_by_name.get(name).copied()
    }

    /// An ordered variable whose name is this stem with indices.
    pub fn ordered_with_stem(&self, stem: &str) -> Option<&Ordered> {
        self.ordered_by_stem.get(stem).map(|&id| self.ordered(id))
    }

    /// An ordered variable that has a value of this name.
    pub fn ordered_with_value(&self, value: &str) -> Option<&Ordered> {
        self.ordered_by_value.get(value).map(|&id| self.ordered(id))
    }

    /// The ordered variables alone, with the same ids, to try a statement on.
    pub fn only_ordered(&self) -> Self {
        let mut only = Self::default();
        for ordered in &self.ordered {
            let bounds = Bounds::new(Var::from_index(only.slots()), ordered.bounds.end());
            only.push_ordered(Ordered { bounds, ..ordered.clone() });
        }
        only
    }

    /// What the literal says, if it is a bound.
    #[inline]
    pub fn bound(&self, lit: Lit) -> Option<Bound<'_>> {
        match self.name(lit.var()) {
            NameRef::Bound(of, _) => Some(of.bound(lit)),
            _ => None,
        }
    }

    /// Adds an ordered variable, which exists from now on. Whether its name is free is for the caller to check.
    pub fn declare_ordered(&mut self, name: Name, domain: Arc<Domain>) -> Result<OrderedId, Overflow> {
        let bounds = Bounds::new(Var::from_index(self.slots()), domain.end());
        if bounds.indices().end > limits::VARIABLES {
            return Err(Overflow::Variables);
        }
        Ok(self.push_ordered(Ordered { name, domain, bounds }))
    }

    /// The declared variables after the prefix.
    #[cfg(feature = "cli")]
    pub fn pinned(&self) -> &[Var] {
        &self.pinned
    }

    #[cfg(feature = "cli")]
    pub fn is_in_prefix(&self, name: &Name) -> bool {
        matches!(name, Name::Number(number) if number.get() <= self.prefix)
    }

    /// The names of [`pinned`](Self::pinned).
    #[cfg(feature = "cli")]
    pub fn pinned_names(&self) -> impl Iterator<Item = Name> {
        self.pinned.iter().filter_map(|&var| self.name(var).to_name())
    }

    /// The same variables under other names, which must be free. None of the prefix may change.
    #[cfg(feature = "cli")]
    pub(super) fn renamed(&self, renaming: &super::Renaming) -> Self {
        let mut new = Self { prefix: self.prefix, pinned: self.pinned.clone(), ..Self::default() };
        let rename = |name: Name| renaming.apply(name.as_ref()).unwrap_or(name);
        while new.slots() < self.slots() {
            let var = Var::from_index(new.slots());
            match self.name(var) {
                NameRef::Bound(of, _) => _ = new.push_ordered(Ordered { name: rename(of.name.clone()), ..of.clone() }),
                // One that exists no longer gives its name up, which may be the new one.
                name => _ = new.push(name.to_name().filter(|_| self.is_shown(var)).map(rename).as_ref()),
            }
        }
        new.uses.iter_mut().zip(&self.uses).filter(|(_, old)| **old > 0).for_each(|(uses, old)| *uses = *old);
        Self { shown_entries: self.shown_entries, ..new }
    }

    /// The names that are no numbers, those of variables that exist no longer included.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.texts.iter().map(|(text, _)| text)
    }

    /// What [`shown`](Self::shown) gives, with the names, if no variable is numbered or ordered.
    #[cfg(feature = "cli")]
    pub fn only_texts(&self) -> Option<impl Iterator<Item = (&str, Var)>> {
        let are_all = self.prefix == 0 && self.by_number.len() == 0 && self.ordered.is_empty();
        are_all.then(|| self.texts.iter().filter(|&(_, var)| self.is_shown(var)))
    }

    /// The variable of this name, if it exists.
    pub fn find(&self, name: NameRef<'_>) -> Option<Var> {
        self.slot_of(name).filter(|&var| self.is_shown(var))
    }

    /// The variable of this name, new if need be. It exists once something uses it.
    #[inline]
    pub fn intern(&mut self, name: &Name) -> Var {
        self.slot_of(name.as_ref()).unwrap_or_else(|| self.push(Some(name)))
    }

    /// The same for a name in ASCII, with no copy of it.
    #[inline]
    pub fn intern_ascii(&mut self, key: TextKey<'_>) -> Var {
        if matches!(key.text.as_bytes(), [b'x', b'_' | b'0'..=b'9', ..]) || !self.ordered.is_empty() {
            return self.intern(&Name::new(key.text));
        }
        self.texts.get(key).unwrap_or_else(|| {
            let var = Var::from_index(self.slots());
            self.entries.push(Label::Text(self.texts.push(key, var)));
            self.uses.push(0);
            var
        })
    }

    #[inline(always)]
    pub fn key<'t>(&self, text: &'t str) -> TextKey<'t> {
        self.texts.key(text)
    }

    /// Makes it quicker to intern this name soon.
    #[inline(always)]
    pub fn prefetch(&self, key: TextKey<'_>, step: Lookup) {
        self.texts.prefetch(key, step);
    }

    /// Whether the name has a variable, even one that nothing uses.
    pub fn is_interned(&self, name: NameRef<'_>) -> bool {
        self.slot_of(name).is_some()
    }

    /// Forgets the variables from this index on, which were just interned.
    pub fn forget_from(&mut self, first: usize) {
        self.split_off(VarsMark { entries: (first - self.prefix) as u32, ..self.mark() });
    }

    /// A new variable that users never see.
    pub fn helper(&mut self) -> Var {
        self.push(None)
    }

    /// Makes a variable exist whether or not a constraint mentions it.
    pub fn declare(&mut self, name: &Name) -> Var {
        let var = self.intern(name);
        if var.index() >= self.prefix {
            self.pinned.push(var);
            self.retain(var);
        }
        var
    }

    /// Declares `x1` to `x{count}`, at no cost if the formula has no other variables.
    pub fn declare_numbers(&mut self, count: u64) -> Result<(), Overflow> {
        let count = usize::try_from(count).ok().filter(|&count| count <= limits::VARIABLES);
        let count = count.ok_or(Overflow::Variables)?;
        if self.entries.is_empty() {
            self.prefix = self.prefix.max(count);
        }
        for index in self.prefix..count {
            self.declare(&Name::Number(Number::at(index)));
        }
        self.check()
    }

    /// Refuses too many variables, and a true/false one beside an ordered one of its name.
    #[inline]
    pub fn check(&self) -> Result<(), Overflow> {
        match self.namesakes.iter().find(|&&var| self.is_shown(var)).map(|&var| self.name(var)) {
            Some(NameRef::Number(number)) => Err(Overflow::OrderedNumber(number)),
            Some(_) => Err(Overflow::OrderedName),
            None if self.slots() > limits::VARIABLES => Err(Overflow::Variables),
            None => Ok(()),
        }
    }

    #[inline]
    pub(super) fn retain(&mut self, var: Var) {
        let place = self.place(var);
        if let Some(uses) = self.uses.get_mut(place) {
            self.shown_entries += usize::from(*uses == 0);
            *uses += 1;
        }
    }

    #[inline]
    pub(super) fn release(&mut self, var: Var) {
        let place = self.place(var);
        if let Some(uses) = self.uses.get_mut(place) {
            *uses -= 1;
            self.shown_entries -= usize::from(*uses == 0);
        }
    }

    #[inline]
    pub(super) fn mark(&self) -> VarsMark {
        VarsMark {
            prefix: self.prefix as u32,
            entries: self.entries.len() as u32,
            pinned: self.pinned.len() as u32,
            ordered: self.ordered.len() as u32,
        }
    }

    /// Forgets what came after the mark, which nothing may use any more.
    pub(super) fn split_off(&mut self, mark: VarsMark) -> VarsTail {
        let pinned = self.pinned.split_off(mark.pinned as usize);
        pinned.iter().for_each(|&var| self.release(var));
        let mut names: Vec<Option<Name>> = (mark.entries as usize..self.entries.len()).map(|_| self.pop()).collect();
        names.reverse();
        let ordered = self.ordered.split_off(mark.ordered as usize);
        if !ordered.is_empty() {
            ordered.iter().for_each(|it| _ = self.ordered_by_name.remove(&it.name));
            self.ordered_by_stem.retain(|_, id| id.0 < mark.ordered);
            self.ordered_by_value.retain(|_, id| id.0 < mark.ordered);
        }
        let mut namesakes = std::mem::take(&mut self.namesakes);
        let is_ordered = |var| self.name(var).to_name().is_some_and(|name| self.find_ordered(&name).is_some());
        namesakes.retain(|&var| var.index() < self.slots() && is_ordered(var));
        self.namesakes = namesakes;
        VarsTail { prefix: std::mem::replace(&mut self.prefix, mark.prefix as usize), names, pinned, ordered }
    }

    /// Reverts [`split_off`](Self::split_off).
    pub(super) fn append(&mut self, tail: VarsTail) {
        self.prefix = tail.prefix;
        let (first, mut ordered) = (self.slots(), tail.ordered.into_iter().peekable());
        while let Some(name) = tail.names.get(self.slots() - first) {
            match ordered.next_if(|it| it.bounds.indices().start == self.slots()) {
                Some(it) => _ = self.push_ordered(it),
                None => _ = self.push(name.as_ref()),
            }
        }
        tail.pinned.iter().for_each(|&var| self.retain(var));
        self.pinned.extend(tail.pinned);
    }

    /// The variable's place among the entries; past their end for one of the prefix.
    #[inline]
    fn place(&self, var: Var) -> usize {
        var.index().wrapping_sub(self.prefix)
    }

    #[inline]
    fn slot_of(&self, name: NameRef<'_>) -> Option<Var> {
        match name {
            NameRef::Number(number) if number.get() <= self.prefix => Some(Var::from_index(number.get() - 1)),
            NameRef::Number(number) => self.by_number.get(number),
            NameRef::Text(text) => self.texts.get(self.key(text)),
            NameRef::Bound(..) | NameRef::Helper => None,
        }
    }

    fn push(&mut self, name: Option<&Name>) -> Var {
        let var = Var::from_index(self.slots());
        let label = match name {
            None => Label::Helper,
            Some(Name::Number(number)) => {
                self.by_number.insert(*number, var);
                Label::Number(*number)
            }
            Some(Name::Text(text)) => Label::Text(self.texts.push(self.key(text), var)),
        };
        if !self.ordered.is_empty() && name.is_some_and(|name| self.find_ordered(name).is_some()) {
            self.namesakes.push(var);
        }
        self.entries.push(label);
        self.uses.push(if label == Label::Helper { HIDDEN } else { 0 });
        var
    }

    fn push_ordered(&mut self, ordered: Ordered) -> OrderedId {
        let (id, len) = (OrderedId(self.ordered.len() as u32), self.entries.len() + ordered.bounds.indices().len());
        self.entries.resize(len, Label::Bound(id));
        // The declaration is a use.
        self.uses.resize(len, 1);
        self.ordered_by_name.insert(ordered.name.clone(), id);
        self.namesakes.extend(self.slot_of(ordered.name.as_ref()));
        if let Name::Text(text) = &ordered.name
            && let Some((stem, _)) = text.split_once('[')
        {
            self.ordered_by_stem.entry(stem.into()).or_insert(id);
        }
        if !self.ordered.last().is_some_and(|last| Arc::ptr_eq(&last.domain, &ordered.domain)) {
            for name in ordered.domain.names() {
                self.ordered_by_value.entry(Arc::clone(name)).or_insert(id);
            }
        }
        self.ordered.push(ordered);
        id
    }

    fn pop(&mut self) -> Option<Name> {
        self.uses.pop();
        match self.entries.pop()? {
            Label::Bound(_) | Label::Helper => None,
            Label::Number(number) => {
                self.by_number.remove(number);
                Some(Name::Number(number))
            }
            Label::Text(_) => Some(Name::Text(self.texts.pop()?.into())),
        }
    }
}
