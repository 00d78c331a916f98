//! A formula as the statements that were entered: definitions, whole rules, and the other constraints.

use super::Formula;
use crate::logic::limits::Overflow;
use crate::logic::{Constraint, ConstraintId, Definition, Origin, Rule, Value};

#[derive(Clone, Copy)]
pub enum Entry<'a> {
    Definition(&'a Definition),
    Rule(&'a Rule),
    Constraint(Constraint<'a>),
}

impl Entry<'_> {
    /// Its first number, or that of the constraint that it stands before.
    pub fn start(&self) -> ConstraintId {
        match self {
            Self::Definition(definition) => definition.before,
            Self::Rule(rule) => rule.range().start,
            Self::Constraint(constraint) => constraint.id,
        }
    }

    pub fn origin(&self) -> Origin {
        match self {
            Self::Definition(definition) => definition.origin,
            Self::Rule(rule) => rule.origin,
            Self::Constraint(constraint) => constraint.origin,
        }
    }
}

impl Formula {
    /// In the order of entry, with the rules whose instances were all dropped.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.entries_from(ConstraintId::from_index(0))
    }

    /// The same without the constraints before `first` that belong to no rule.
    pub fn entries_from(&self, first: ConstraintId) -> impl Iterator<Item = Entry<'_>> {
        let mut definitions = self.definitions.iter().enumerate().peekable();
        let mut rules = self.rules.iter().peekable();
        let mut constraints = self.constraints_from(first).filter(|it| self.rule_of(it.id).is_none()).peekable();
        std::iter::from_fn(move || {
            let next = constraints.peek().map_or(self.next_id(), |constraint| constraint.id);
            let seen = rules.peek().map_or(usize::MAX, |rule| rule.definitions);
            if let Some((_, definition)) = definitions.next_if(|(place, it)| *place < seen && it.before <= next) {
                return Some(Entry::Definition(definition));
            }
            let rule = rules.next_if(|rule| rule.range().start <= next);
            rule.map(Entry::Rule).or_else(|| constraints.next().map(Entry::Constraint))
        })
    }

    /// An origin in another formula, in terms of this one's files.
    pub fn import_origin(&mut self, other: &Self, origin: Origin) -> Origin {
        Origin { source: other.source_name(origin.source).map_or(origin.source, |name| self.source(name)), ..origin }
    }

    /// Adds a rule of another formula, none of whose instances was dropped or edited there.
    pub fn copy_rule(&mut self, other: &Self, rule: &Rule, origin: Origin) -> Result<(), Overflow> {
        self.begin_rule(origin, rule.template.clone());
        for constraint in rule.ids().filter_map(|id| other.get(id)) {
            let row: Vec<Value> = rule.instance(constraint.id).row().collect();
            let clauses = self.import(other, &constraint).clauses;
            self.rules.last_mut().expect("a rule was begun").push(&row);
            self.blocks.push_instance(origin, |all| all.extend(clauses));
            self.admit_one(constraint.priority)?;
        }
        self.end_rule();
        Ok(())
    }
}
