//! What only a session needs of a formula: its files, and replacing and copying constraints.

use foldhash::HashMap;

use super::{Counting, Formula, Remark};
use crate::logic::limits::Overflow;
use crate::logic::{Clause, Constraint, ConstraintId, Lit, Name, Origin, Record, Rule, SourceId, State, Var};

impl Formula {
    /// The numbers of [`constraints`](Self::constraints).
    pub fn ids(&self) -> impl Iterator<Item = ConstraintId> {
        self.states
            .iter()
            .enumerate()
            .filter(|(_, state)| **state != State::Dropped)
            .map(|(index, _)| ConstraintId::from_index(index))
    }

    /// The numbers that a rule gave, less those that were dropped.
    pub fn instances_left(&self, rule: &Rule) -> impl Iterator<Item = ConstraintId> {
        rule.ids().filter(|&id| self.state(id) != State::Dropped)
    }

    /// Whether the rule made no instance, or has one left.
    pub fn is_standing(&self, rule: &Rule) -> bool {
        rule.len() == 0 || self.instances_left(rule).next().is_some()
    }

    pub fn standing_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| self.is_standing(rule))
    }

    /// The rules that made no instance, with their places. Commands count them from 1.
    pub fn empty_rules(&self) -> impl Iterator<Item = (usize, &Rule)> {
        self.rules.iter().enumerate().filter(|(_, rule)| rule.len() == 0)
    }

    /// Which of the [empty rules](Self::empty_rules) the one at this place is, from 1.
    pub fn empty_rule_number(&self, place: usize) -> usize {
        self.empty_rules().take_while(|&(other, _)| other <= place).count()
    }

    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }

    /// The identity of the file with this name.
    pub fn source(&mut self, name: &str) -> SourceId {
        let place = self.sources.iter().position(|known| **known == *name).unwrap_or_else(|| {
            self.sources.push(name.into());
            self.sources.len() - 1
        });
        SourceId(place as u32)
    }

    /// Notes the same files as `other` has, in its order.
    pub fn set_reads(&mut self, other: &Self) {
        self.reads = other.countings().filter_map(|(name, counting)| Some((self.source(name?), counting))).collect();
    }

    /// The name of each input that was loaded, and what it asks of a count.
    pub fn countings(&self) -> impl Iterator<Item = (Option<&str>, Counting)> {
        self.reads.iter().map(|&(source, counting)| (self.source_name(source), counting))
    }

    /// How many inputs were loaded, with a name or without.
    pub fn read_count(&self) -> usize {
        self.reads.len()
    }

    /// The content of another formula's constraint, in this one's variables.
    pub fn import(&mut self, other: &Self, constraint: &Constraint<'_>) -> Record {
        let mut helpers: HashMap<Var, Var> = HashMap::default();
        let mut translate = |lit: Lit| {
            let var = match other.vars.name(lit.var()).to_name() {
                Some(name) => self.vars.intern(&name),
                None => *helpers.entry(lit.var()).or_insert_with(|| self.vars.helper()),
            };
            var.is(lit.is_positive())
        };
        let clauses: Vec<Clause> = constraint.clauses.iter().map(|clause| clause.map(&mut translate)).collect();
        let source =
            other.source_name(constraint.origin.source).map_or(constraint.origin.source, |name| self.source(name));
        Record { origin: Origin { source, ..constraint.origin }, words: constraint.words.cloned(), clauses }
    }

    /// Adds a constraint of another formula, with its words, origin, state and priority.
    pub fn copy(&mut self, other: &Self, constraint: &Constraint<'_>) -> Result<ConstraintId, Overflow> {
        let (id, Record { origin, words, clauses }) = (self.next_id(), self.import(other, constraint));
        self.blocks.add(origin, words, &clauses);
        self.admit_one(constraint.priority)?;
        self.set_state(id, constraint.state);
        Ok(id)
    }

    /// Gives each constraint the origin that `place` tells, given its present one.
    pub fn relocate(&mut self, mut place: impl FnMut(ConstraintId, Origin) -> Origin) {
        self.blocks.relocate(|index, origin| place(ConstraintId::from_index(index), origin));
    }

    /// The assumptions in terms that any formula understands.
    pub fn named_assumptions(&self) -> impl Iterator<Item = (Name, bool)> {
        self.assumptions.iter().filter_map(|lit| Some((self.vars.name(lit.var()).to_name()?, lit.is_positive())))
    }
}
