//! Which row of the clause pane shows what. A rule is one row until it is opened.

use std::collections::BTreeSet;
use std::ops::Range;

use super::headings;
use crate::logic::{Bits, ConstraintId, Formula, Lit, Premise, Relation, State, Vars};

/// Headings, definitions and rules go by their place in the formula's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    Heading(usize),
    Definition(usize),
    Rule(usize),
    Premise(Premise),
}

/// The row of a heading, a definition or a rule, or the rows of constraints whose numbers follow one another.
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
    /// An assumption for each row. Of two bounds that meet in one value, it is the lower.
    assumed: Vec<Lit>,
    /// While it is built: the headings that are still to come, the next one last.
    headings: Vec<usize>,
}

/// The bound that, together with this one, leaves its variable a single value.
fn opposite(vars: &Vars, lit: Lit) -> Option<Lit> {
    let bound = vars.bound(lit)?;
    match bound.relation {
        Relation::AtLeast => Some(bound.of.bounds.at_most(bound.rank)),
        Relation::AtMost => Some(bound.of.bounds.at_least(bound.rank)),
        _ => None,
    }
}

/// The assumptions that share a row with this one, itself included: `x = 15` is two bounds.
pub fn assumed_with(formula: &Formula, lit: Lit) -> Vec<Lit> {
    let other = opposite(&formula.vars, lit).filter(|other| formula.assumptions().contains(other));
    [lit].into_iter().chain(other).collect()
}

impl Outline {
    /// With the instances of the rules that are `open`.
    pub fn new(formula: &Formula, open: &BTreeSet<usize>) -> Self {
        let (mut outline, mut next) = (Self::default(), ConstraintId::from_index(0));
        outline.headings = headings::find(formula.remarks());
        outline.headings.reverse();
        let mut definitions = formula.definitions().iter().enumerate().peekable();
        let mut define = |outline: &mut Self, next: &mut ConstraintId, count: usize| {
            while let Some((index, definition)) = definitions.next_if(|&(index, _)| index < count) {
                outline.push_constraints(formula, *next..definition.before);
                *next = definition.before.max(*next);
                outline.push_heading(formula, *next, index);
                outline.push(Row::Definition(index), *next);
            }
        };
        for (index, rule) in formula.rules().iter().enumerate() {
            define(&mut outline, &mut next, rule.definitions);
            outline.push_constraints(formula, next..rule.range().start);
            if rule.len() == 0 || formula.instances_left(rule).next().is_some() {
                outline.push_heading(formula, rule.range().start, rule.definitions);
                outline.push(Row::Rule(index), rule.range().start);
            }
            next = if open.contains(&index) { rule.range().start } else { rule.range().end };
        }
        define(&mut outline, &mut next, usize::MAX);
        outline.push_constraints(formula, next..formula.next_id());
        let is_assumed: Bits = formula.assumptions().iter().map(|lit| lit.index()).collect();
        let has_row = |lit: &Lit| {
            lit.is_positive() || !opposite(&formula.vars, *lit).is_some_and(|other| is_assumed.get(other.index()))
        };
        outline.assumed = formula.assumptions().iter().copied().filter(has_row).collect();
        outline
    }

    pub fn len(&self) -> usize {
        self.len + self.assumed.len()
    }

    /// The last row above the assumptions.
    pub fn last_statement(&self) -> usize {
        self.len.saturating_sub(1)
    }

    pub fn row(&self, place: usize) -> Option<Row> {
        if let Some(past) = place.checked_sub(self.len) {
            return self.assumed.get(past).map(|&lit| Row::Premise(Premise::Assumption(lit)));
        }
        let run = self.runs[self.runs.partition_point(|run| run.place <= place) - 1];
        Some(match run.first {
            Row::Premise(_) => {
                Row::Premise(Premise::Constraint(ConstraintId::from_index(run.id.index() + place - run.place)))
            }
            row => row,
        })
    }

    /// The first number that is at this place or further down.
    pub fn id_from(&self, formula: &Formula, place: usize) -> ConstraintId {
        match self.row(place) {
            Some(Row::Premise(Premise::Constraint(id))) => id,
            Some(Row::Premise(_)) | None => formula.next_id(),
            Some(_) => self.runs[self.runs.partition_point(|run| run.place < place)].id,
        }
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
        let lits = assumed_with(formula, lit);
        self.assumed.iter().position(|made| lits.contains(made)).map(|place| self.len + place)
    }

    /// Adds the heading of a statement that stands at `id`, after so many definitions. Returns whether it has one.
    fn push_heading(&mut self, formula: &Formula, id: ConstraintId, definitions: usize) -> bool {
        let is_above = |index: &mut usize| {
            let remark = &formula.remarks()[*index];
            (remark.before, remark.definitions) <= (id, definitions)
        };
        // Any before the last have lost all their statements.
        let Some(index) = std::iter::from_fn(|| self.headings.pop_if(is_above)).last() else { return false };
        self.push(Row::Heading(index), id);
        true
    }

    fn push(&mut self, first: Row, id: ConstraintId) {
        self.runs.push(Run { place: self.len, first, id });
        self.len += 1;
    }

    fn push_constraints(&mut self, formula: &Formula, ids: Range<ConstraintId>) {
        let mut is_in_run = false;
        for id in (ids.start.index()..ids.end.index()).map(ConstraintId::from_index) {
            let is_shown = formula.state(id) != State::Dropped;
            let is_headed = is_shown && self.push_heading(formula, id, usize::MAX);
            if is_shown && is_in_run && !is_headed {
                self.len += 1;
            } else if is_shown {
                self.push(Row::Premise(Premise::Constraint(id)), id);
            }
            is_in_run = is_shown;
        }
    }
}
