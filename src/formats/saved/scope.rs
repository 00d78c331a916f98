//! Which definitions a statement was read with, found by reading it again.
//!
//! A loaded file sees only its own `let`s, so in one text for several files a statement may have to pass over some.

use std::cell::RefCell;

use foldhash::HashMap;

use super::outline::has_same_clauses;
use super::write::one_line;
use crate::language::{Diagnostic, Grouping, Statement, spell};
use crate::logic::limits::Overflow;
use crate::logic::{
    Constraint, ConstraintId, Declared, Definition, DefinitionKind, Entry, Formula, Line, Name, Origin, Rule, SourceId,
    Words,
};

#[derive(Default)]
pub struct Scope {
    /// What each name stands for: its table, or else its latest `let`.
    named: HashMap<Box<str>, Definition>,
    /// Nothing but the ordered variables. A statement is read into it and cut off again, which saves copying them all.
    ordered: RefCell<Formula>,
}

/// A statement, read again by itself.
pub struct Reread {
    pub formula: Formula,
    /// The defined names in its text that it was read without.
    pub without: Vec<Box<str>>,
}

impl Scope {
    pub fn define(&mut self, definition: &Definition) {
        if definition.kind == DefinitionKind::Declaration {
            definition.declared().iter().for_each(|variable| self.declare(variable));
        } else if !self.is_replaced(definition) {
            self.named.insert(definition.name.clone(), definition.clone());
        }
    }

    pub fn declare(&mut self, Declared { name, domain }: &Declared) {
        if !self.is_declared(name) {
            // They fitted into the formula that they come from.
            _ = self.ordered.get_mut().vars.declare_ordered(name.clone(), domain.clone());
        }
    }

    pub fn is_declared(&self, name: &Name) -> bool {
        self.ordered.borrow().vars.find_ordered(name).is_some()
    }

    /// A word of the text that is an ordered variable here, or the stem of some, and is not in `other`.
    pub fn declared_only_here<'t>(&self, other: &Self, text: &'t str) -> Option<&'t str> {
        let knows = |scope: &Self, word: &str, is_stem: bool| match is_stem {
            true => scope.ordered.borrow().vars.ordered_with_stem(word).is_some(),
            false => scope.is_declared(&Name::new(word)),
        };
        let pieces = text.split_inclusive(|c| !spell::continues_name(c));
        let mut words = pieces.map(|it| (it.trim_end_matches(|c| !spell::continues_name(c)), it.ends_with('[')));
        words.find(|&(word, is_stem)| knows(self, word, is_stem) && !knows(other, word, is_stem)).map(|it| it.0)
    }

    pub fn has_ordered(&self) -> bool {
        !self.ordered.borrow().vars.all_ordered().is_empty()
    }

    /// Whether it is a `let` whose place a table takes.
    pub fn is_replaced(&self, definition: &Definition) -> bool {
        definition.kind == DefinitionKind::Let
            && self.named.get(&definition.name).is_some_and(|it| it.kind == DefinitionKind::Table)
    }

    pub fn is_empty(&self) -> bool {
        self.named.is_empty() && !self.has_ordered()
    }

    pub fn has(&self, name: &str) -> bool {
        self.named.contains_key(name)
    }

    /// The definitions whose names occur in a text, by name.
    pub fn mentioned(&self, text: &str) -> Vec<&Definition> {
        if self.named.is_empty() {
            return Vec::new();
        }
        let words = text.split(|c| !spell::continues_name(c));
        let mut found: Vec<&Definition> = words.filter_map(|word| self.named.get(word)).collect();
        found.sort_unstable_by_key(|it| &it.name);
        found.dedup_by_key(|it| it.name.clone());
        found
    }

    /// A formula of this one statement, after the definitions that it mentions. It has the ordered variables that it uses.
    pub fn read(&self, text: &str, without: &[Box<str>], grouping: Grouping<'_>) -> Result<Formula, Diagnostic> {
        if !self.has_ordered() {
            let mut formula = Formula::default();
            return self.read_into(&mut formula, text, without, grouping).map(|()| formula);
        }
        let mut formula = self.ordered.borrow_mut();
        let mark = formula.mark();
        let read = self.read_into(&mut formula, text, without, grouping).and_then(|()| Ok(entries_of(&formula)?));
        formula.split_off(mark);
        read
    }

    fn read_into(
        &self,
        formula: &mut Formula,
        text: &str,
        without: &[Box<str>],
        grouping: Grouping<'_>,
    ) -> Result<(), Diagnostic> {
        let mut statement = Statement::default();
        for definition in self.mentioned(text).into_iter().filter(|it| !without.contains(&it.name)) {
            let origin = Origin { source: SourceId::TYPED, line: Line::FIRST };
            // As a table, it is seen from any source.
            let (kind, before) = (DefinitionKind::Table, ConstraintId::from_index(0));
            formula.define(Definition { kind, before, origin, ..definition.clone() });
        }
        statement.push(text, Line::FIRST);
        statement.add_to(formula, SourceId::TYPED, grouping).map(drop)
    }

    /// The first reading that `is_right` accepts: with every definition, with those of `source`, or with fewer.
    pub fn find(
        &self,
        text: &str,
        source: SourceId,
        grouping: Grouping<'_>,
        is_right: impl Fn(&Formula) -> bool,
    ) -> Option<Reread> {
        let mentioned = self.mentioned(text);
        let names = |keep: &dyn Fn(&Definition) -> bool| -> Vec<Box<str>> {
            mentioned.iter().filter(|it| keep(it)).map(|it| it.name.clone()).collect()
        };
        let foreign = names(&|it| it.kind == DefinitionKind::Let && it.origin.source != source);
        let mut choices = vec![Vec::new(), foreign, names(&|_| true)];
        choices.extend(mentioned.iter().map(|it| vec![it.name.clone()]));
        choices.dedup();
        choices.into_iter().find_map(|without| {
            let formula = self.read(text, &without, grouping).ok().filter(&is_right)?;
            Some(Reread { formula, without })
        })
    }

    /// The rule as it was first expanded, before any change to its instances.
    pub fn expand(&self, formula: &Formula, rule: &Rule) -> Option<Reread> {
        self.find(&statement_line(&rule.template.words), rule.origin.source, Grouping::Conjuncts, |read| {
            let [again] = read.rules() else { return false };
            let is_same = |(id, got): (ConstraintId, Constraint<'_>)| {
                let now = formula.get(id).filter(|now| now.instance.is_some());
                rule.instance(id).row().eq(again.instance(got.id).row())
                    && now.is_none_or(|now| has_same_clauses((&formula.vars, now.clauses), (&read.vars, got.clauses)))
            };
            again.len() == rule.len() && rule.ids().zip(read.constraints()).all(is_same)
        })
    }

    /// A `let` or a declaration, if its text still gives its value.
    pub fn evaluate(&self, definition: &Definition) -> Option<Reread> {
        let mut others = Self::default();
        let text = statement_line(&definition.words);
        self.mentioned(&text).into_iter().filter(|it| it.name != definition.name).for_each(|it| others.define(it));
        let is_it = |it: &Definition| it.name == definition.name && it.value == definition.value;
        let is_right = |read: &Formula| read.definitions().last().is_some_and(is_it);
        let mut found = others.find(&text, definition.origin.source, Grouping::Conjuncts, is_right)?;
        found.without.extend((definition.kind != DefinitionKind::Declaration).then(|| definition.name.clone()));
        Some(found)
    }
}

/// A copy without the ordered variables that no constraint uses.
fn entries_of(formula: &Formula) -> Result<Formula, Overflow> {
    let mut copy = Formula::default();
    for entry in formula.entries() {
        match entry {
            Entry::Definition(definition) => copy.define(definition.clone()),
            Entry::Rule(rule) => copy.copy_rule(formula, rule, rule.origin)?,
            Entry::Constraint(constraint) => _ = copy.copy(formula, &constraint)?,
        }
    }
    Ok(copy)
}

/// A statement and its comment on one line.
pub fn statement_line(words: &Words) -> String {
    match words.comment() {
        Some(comment) => format!("{}  # {}", one_line(words.text()), one_line(comment)),
        None => one_line(words.text()).into(),
    }
}
