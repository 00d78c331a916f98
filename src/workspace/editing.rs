//! What only a session does to a workspace: editing, replacing, and grouping steps for undo.

use super::{Delta, Effect, Epoch, Since, Workspace};
use crate::language::spell;
use crate::logic::{
    Constraint, ConstraintId, Formula, Line, Model, Origin, Premise, Priority, Record, SourceId, Words, WordsRef,
};

impl Workspace {
    pub fn epoch(&self) -> Epoch {
        self.epoch
    }

    /// Differs after every change.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The premise with which the formula turns unsatisfiable, if that is known.
    pub fn since(&self) -> Option<Premise> {
        self.since.as_ref().map(|since| since.premise)
    }

    /// Takes another model of the formula for its own. That is no step.
    pub fn adopt(&mut self, model: &Model) {
        debug_assert!(self.formula.active_clauses().iter().all(|&clause| model.satisfies(clause)));
        self.solver.adopt(model);
    }

    /// Works out [`since`](Self::since) where the last changes did not tell. That takes a few solves.
    pub fn find_since(&mut self) {
        if self.since.is_none() && self.model().is_none() {
            self.since = Since::find(&self.formula);
        }
    }

    /// Gives a constraint that exists the content of the one that `add` adds, and perhaps another comment.
    /// It gets that one's priority too, unless `priority` is given.
    pub fn edit<T, E>(
        &mut self,
        id: ConstraintId,
        comment: Option<&str>,
        priority: Option<Priority>,
        add: impl FnOnce(&mut Formula) -> Result<T, E>,
    ) -> Result<T, E> {
        let mark = self.formula.mark();
        // The old weight must not count beside the new one.
        let before = self.formula.replace_priority(id, Priority::Must);
        let added = add(&mut self.formula);
        self.formula.replace_priority(id, before);
        let value = added.inspect_err(|_| _ = self.formula.split_off(mark))?;
        let priority = priority.unwrap_or(self.formula.priority(mark.next_id()));
        // With no words of its own, it would still read as the instance that it was.
        let comment = comment.or_else(|| {
            let new = self.formula.get(mark.next_id())?;
            (new.is_number_line() && self.formula.rule_of(id).is_some()).then_some("")
        });
        let words = comment.zip(self.formula.get(mark.next_id())).map(|(comment, new)| self.reworded(&new, comment));
        if let Some(record) = self.formula.pop() {
            self.make(Delta::Edit(id, Box::new(Record { words: words.or(record.words), ..record }), priority));
        }
        Ok(value)
    }

    fn reworded(&self, constraint: &Constraint<'_>, comment: &str) -> Words {
        let text = spell::text(&self.formula.vars, constraint);
        if constraint.words.is_some_and(WordsRef::is_prose) {
            Words::prose(&text, comment)
        } else {
            Words::typed(&text, comment)
        }
    }

    pub fn replace(&mut self, formula: Formula) -> Effect {
        self.make(Delta::Replace(Box::new(formula), Epoch(self.revision + 1)))
    }

    /// Takes a step that changes nothing, for undo to revert.
    pub fn pass(&mut self) {
        self.make(Delta::Several(Vec::new()));
    }

    /// Changes where constraints are cited from. That is no step.
    pub fn relocate(&mut self, name: &str, mut line: impl FnMut(ConstraintId) -> Option<Line>) {
        let source = self.formula.source(name);
        self.formula.relocate(|id, origin| match line(id) {
            Some(line) if [source, SourceId::TYPED].contains(&origin.source) => Origin { source, line },
            _ => origin,
        });
    }

    /// Gives a constraint that exists another comment, as one step.
    pub fn set_comment(&mut self, id: ConstraintId, comment: &str) {
        if let Some(constraint) = self.formula.get(id) {
            let words = Some(self.reworded(&constraint, comment));
            let record = Record { origin: constraint.origin, words, clauses: constraint.clauses.to_vec() };
            self.make(Delta::Edit(id, Box::new(record), constraint.priority));
        }
    }

    /// Becomes another workspace, history and all.
    pub fn succeed(&mut self, other: Self) {
        *self = Self { revision: self.revision.max(other.revision) + 1, ..other };
    }

    /// How many steps can be undone.
    pub fn depth(&self) -> usize {
        self.undo.len()
    }

    /// Makes one step of all those past `depth`.
    pub fn merge_from(&mut self, depth: usize) {
        if self.undo.len() > depth.saturating_add(1) {
            let steps = self.undo.split_off(depth);
            self.undo.push(Delta::Several(steps));
            self.forget_names_past(depth);
        }
    }

    /// Says what the step that was just made is called.
    pub fn name_step(&mut self, name: impl Into<Box<str>>) {
        if let Some(before) = self.depth().checked_sub(1) {
            self.forget_names_past(before);
            self.step_names.push((self.depth(), name.into()));
        }
    }

    /// The name of the step that leads to this depth.
    pub fn step_name(&self, depth: usize) -> Option<&str> {
        let place = self.step_names.binary_search_by_key(&depth, |named| named.0).ok()?;
        Some(&self.step_names[place].1)
    }

    #[inline]
    pub(super) fn forget_names_past(&mut self, depth: usize) {
        while self.step_names.pop_if(|named| named.0 > depth).is_some() {}
    }
}
