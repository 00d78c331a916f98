//! Which row of the clause pane shows what. A rule is one row until it is opened.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::logic::{ConstraintId, Formula, Lit, Premise, State};

/// Definitions and rules go by their place in the formula's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    Definition(usize),
    Rule(usize),
    Premise(Premise),
}

/// The row of a definition or a rule, or the rows of constraints whose numbers follow one another.
#[derive(Clone, Copy)]
struct Run {
    place: usize,
    first: Row,
    /// The number of its first constraint, or of the one that it stands before.
    id: ConstraintId,
}

#[derive(Default)]
pub struct Outline {
    runs: Vec<Run>,
    /// How many rows stand above the assumptions.
    len: usize,
}

impl Outline {
    /// With the instances of the rules that are `open`.
    pub fn new(formula: &Formula, open: &BTreeSet<usize>) -> Self {
        let (mut outline, mut next) = (Self::default(), ConstraintId::from_index(0));
        let mut definitions = formula.definitions().iter().enumerate().peekable();
        let mut define = |outline: &mut Self, next: &mut ConstraintId, count: usize| {
            while let Some((index, definition)) = definitions.next_if(|&(index, _)| index < count) {
                outline.push_constraints(formula, *next..definition.before);
                *next = definition.before.max(*next);
                outline.push(Row::Definition(index), *next);
            }
        };
        for (index, rule) in formula.rules().iter().enumerate() {
            define(&mut outline, &mut next, rule.definitions);
            outline.push_constraints(formula, next..rule.range().start);
            if rule.len() == 0 || formula.instances_left(rule).next().is_some() {
                outline.push(Row::Rule(index), rule.range().start);
            }
            next = if open.contains(&index) { rule.range().start } else { rule.range().end };
        }
        define(&mut outline, &mut next, usize::MAX);
        outline.push_constraints(formula, next..formula.next_id());
        outline
    }

    pub fn len(&self, formula: &Formula) -> usize {
        self.len + formula.assumptions().len()
    }

    /// The last row above the assumptions.
    pub fn last_statement(&self) -> usize {
        self.len.saturating_sub(1)
    }

    pub fn row(&self, formula: &Formula, place: usize) -> Option<Row> {
        if let Some(past) = place.checked_sub(self.len) {
            return formula.assumptions().get(past).map(|&lit| Row::Premise(Premise::Assumption(lit)));
        }
        let run = self.runs[self.runs.partition_point(|run| run.place <= place) - 1];
        Some(match run.first {
            Row::Premise(_) => {
                Row::Premise(Premise::Constraint(ConstraintId::from_index(run.id.index() + place - run.place)))
            }
            row => row,
        })
    }

    /// An instance of a closed rule has the place of the rule.
    pub fn place_of(&self, formula: &Formula, row: Row) -> Option<usize> {
        match row {
            Row::Premise(Premise::Constraint(id)) => self.place_of_constraint(formula, id),
            Row::Premise(Premise::Assumption(lit)) => self.place_of_assumption(formula, lit),
            _ => self.runs.iter().find(|run| run.first == row).map(|run| run.place),
        }
    }

    /// The first row of what was entered from this number on.
    pub fn place_from(&self, formula: &Formula, id: ConstraintId) -> usize {
        let later = self.runs.get(self.runs.partition_point(|run| run.id < id)).map(|run| run.place);
        later.into_iter().chain(self.place_of_constraint(formula, id)).min().unwrap_or(self.last_statement())
    }

    fn place_of_constraint(&self, formula: &Formula, id: ConstraintId) -> Option<usize> {
        formula.get(id)?;
        let run = self.runs[..self.runs.partition_point(|run| run.id <= id)].last()?;
        Some(run.place + if let Row::Premise(_) = run.first { id.index() - run.id.index() } else { 0 })
    }

    fn place_of_assumption(&self, formula: &Formula, lit: Lit) -> Option<usize> {
        formula.assumptions().iter().position(|&made| made == lit).map(|place| self.len + place)
    }

    fn push(&mut self, first: Row, id: ConstraintId) {
        self.runs.push(Run { place: self.len, first, id });
        self.len += 1;
    }

    fn push_constraints(&mut self, formula: &Formula, ids: Range<ConstraintId>) {
        let mut is_in_run = false;
        for id in (ids.start.index()..ids.end.index()).map(ConstraintId::from_index) {
            let is_shown = formula.state(id) != State::Dropped;
            if is_shown && is_in_run {
                self.len += 1;
            } else if is_shown {
                self.push(Row::Premise(Premise::Constraint(id)), id);
            }
            is_in_run = is_shown;
        }
    }
}
