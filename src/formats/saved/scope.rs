//! Which definitions a statement was read with, found by reading it again.
//!
//! A loaded file sees only its own `let`s, so in one text for several files a statement may have to pass over some.

use foldhash::HashMap;

use super::outline::has_same_clauses;
use super::write::one_line;
use crate::language::{Diagnostic, Grouping, Statement, spell};
use crate::logic::{
    Constraint, ConstraintId, Definition, DefinitionKind, Formula, Line, Origin, Rule, SourceId, Words,
};

/// What each name stands for: its table, or else its latest `let`.
#[derive(Default)]
pub struct Scope(HashMap<Box<str>, Definition>);

/// A statement, read again by itself.
pub struct Reread {
    pub formula: Formula,
    /// The defined names in its text that it was read without.
    pub without: Vec<Box<str>>,
}

impl Scope {
    pub fn define(&mut self, definition: &Definition) {
        if !self.is_replaced(definition) {
            self.0.insert(definition.name.clone(), definition.clone());
        }
    }

    /// Whether it is a `let` whose place a table takes.
    pub fn is_replaced(&self, definition: &Definition) -> bool {
        definition.kind == DefinitionKind::Let
            && self.0.get(&definition.name).is_some_and(|it| it.kind == DefinitionKind::Table)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// The definitions whose names occur in a text, by name.
    pub fn mentioned(&self, text: &str) -> Vec<&Definition> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let words = text.split(|c| !spell::continues_name(c));
        let mut found: Vec<&Definition> = words.filter_map(|word| self.0.get(word)).collect();
        found.sort_unstable_by_key(|it| &it.name);
        found.dedup_by_key(|it| it.name.clone());
        found
    }

    /// A formula of this one statement, after the definitions that it mentions.
    pub fn read(&self, text: &str, without: &[Box<str>], grouping: Grouping<'_>) -> Result<Formula, Diagnostic> {
        let (mut statement, mut formula) = (Statement::default(), Formula::default());
        for definition in self.mentioned(text).into_iter().filter(|it| !without.contains(&it.name)) {
            let origin = Origin { source: SourceId::TYPED, line: Line::FIRST };
            // As a table, it is seen from any source.
            let (kind, before) = (DefinitionKind::Table, ConstraintId::from_index(0));
            formula.define(Definition { kind, before, origin, ..definition.clone() });
        }
        statement.push(text, Line::FIRST);
        statement.add_to(&mut formula, SourceId::TYPED, grouping)?;
        Ok(formula)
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

    /// A `let`, if its text still gives its value.
    pub fn evaluate(&self, definition: &Definition) -> Option<Reread> {
        let mut others = Self::default();
        let text = statement_line(&definition.words);
        self.mentioned(&text).into_iter().filter(|it| it.name != definition.name).for_each(|it| others.define(it));
        let is_it = |it: &Definition| it.name == definition.name && it.value == definition.value;
        let is_right = |read: &Formula| read.definitions().last().is_some_and(is_it);
        let mut found = others.find(&text, definition.origin.source, Grouping::Conjuncts, is_right)?;
        found.without.push(definition.name.clone());
        Some(found)
    }
}

/// A statement and its comment on one line.
pub fn statement_line(words: &Words) -> String {
    match words.comment() {
        Some(comment) => format!("{}  # {}", one_line(words.text()), one_line(comment)),
        None => one_line(words.text()),
    }
}
