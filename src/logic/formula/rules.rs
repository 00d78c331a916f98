//! A formula's rules and definitions.

use super::{Formula, Tally};
use crate::logic::limits::Overflow;
use crate::logic::{ConstraintId, Definition, Draft, Origin, Priority, Record, Rule, Template, Value};

impl Formula {
    /// Adds a `let`, a table or a declaration. Whether its name is free is for the caller to check.
    pub fn define(&mut self, definition: Definition) {
        debug_assert_eq!(definition.before, self.next_id());
        self.definitions.push(definition);
    }

    /// In the order of entry.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    /// Gives the definition at this place another name, and returns the one before. No text can use an empty one.
    pub fn rename_definition(&mut self, place: usize, name: Box<str>) -> Box<str> {
        std::mem::replace(&mut self.definitions[place].name, name)
    }

    /// Takes back the newest constraint, but not the variables that it brought.
    pub fn pop(&mut self) -> Option<Record> {
        let last = self.states.len().checked_sub(1)?;
        let (blocks, ..) = self.split_constraints(last);
        let (origin, words, clauses) = blocks.get(0);
        Some(Record { origin, words: words.map(|words| words.to_words()), clauses: clauses.to_vec() })
    }

    /// Gives a constraint new content under the same number, and returns the old.
    pub fn replace(&mut self, id: ConstraintId, record: Record) -> Record {
        let range = id.index()..id.index() + 1;
        self.tally(range.clone(), Tally::Out);
        let before = self.blocks.replace(id.index(), record);
        self.tally(range, Tally::In);
        before
    }

    /// Starts a rule. Nothing but its instances may be added until [`end_rule`](Self::end_rule).
    pub fn begin_rule(&mut self, origin: Origin, template: Template) {
        self.rules.push(Rule::new(template, origin, self.next_id(), self.definitions.len()));
    }

    /// Adds the instance that `build` drafts to the rule that was begun. After an error, cut back to a mark.
    pub fn add_instance(
        &mut self,
        row: &[Value],
        priority: Priority,
        build: impl FnOnce(&mut Draft<'_>),
    ) -> Result<ConstraintId, Overflow> {
        let id = self.next_id();
        let rule = self.rules.last_mut().expect("a rule was begun");
        debug_assert_eq!(rule.range().end, id);
        rule.push(row);
        self.blocks.push_instance(rule.origin, |clauses| build(&mut Draft::new(&mut self.vars, clauses)));
        self.admit_one(priority).map(|()| id)
    }

    pub fn end_rule(&mut self) {
        if let Some(rule) = self.rules.last_mut() {
            rule.finish();
        }
    }

    /// In the order of entry, with those whose instances were all dropped.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The rule that gave this number, even if the constraint has been edited or dropped since.
    #[inline]
    pub fn rule_of(&self, id: ConstraintId) -> Option<&Rule> {
        let place = self.rules.partition_point(|rule| rule.range().end <= id);
        self.rules.get(place).filter(|rule| rule.range().start <= id)
    }
}
