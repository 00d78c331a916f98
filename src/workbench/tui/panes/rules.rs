//! Opening and closing rules in the clause pane, and reaching the instances inside them.

use super::outline::Row;
use super::{Panes, Slot};
use crate::logic::{ConstraintId, Formula, Premise};
use crate::workbench::tui::Context;

/// The place in the formula of the rule that a row shows, or shows an instance of.
fn rule_of(formula: &Formula, row: Row) -> Option<usize> {
    match row {
        Row::Rule(index) => Some(index),
        Row::Premise(Premise::Constraint(id)) => {
            formula.rule_of(id).map(|_| formula.rules().partition_point(|rule| rule.range().end <= id))
        }
        _ => None,
    }
}

impl Panes {
    pub fn close_rules(&mut self) {
        (self.clauses, self.room) = Default::default();
    }

    /// The row under the cursor of the clause pane, if that has the focus.
    pub(super) fn focused_row(&self) -> Option<Row> {
        let (outline, at) = (self.clauses.outline(), self.windows[Slot::Clauses as usize].cursor.at);
        let row = outline.row(at.min(outline.len().saturating_sub(1)));
        row.filter(|_| self.focus == Some(Slot::Clauses))
    }

    /// The rule that the cursor is on or in, if it is open.
    pub(super) fn open_rule(&self, cx: &Context) -> Option<usize> {
        rule_of(cx.formula(), self.focused_row()?).filter(|&rule| self.clauses.is_open(rule))
    }

    /// Opens or closes the rule that the cursor is on or in, and leaves the cursor on it.
    pub(super) fn fold(&mut self, cx: &Context) {
        if let Some(rule) = self.focused_row().and_then(|row| rule_of(cx.formula(), row)) {
            self.clauses.open_or_close(cx.formula(), rule);
            self.reveal(cx, Row::Rule(rule));
        }
    }

    /// Puts the clause cursor on a row. If that is an instance, its rule opens.
    pub(super) fn reveal(&mut self, cx: &Context, row: Row) {
        if let (Row::Premise(_), Some(rule)) = (row, rule_of(cx.formula(), row))
            && !self.clauses.is_open(rule)
        {
            self.clauses.open_or_close(cx.formula(), rule);
        }
        if let Some(place) = self.clauses.outline().place_of(cx.formula(), row) {
            self.windows[Slot::Clauses as usize].cursor.at = place;
        }
    }

    /// Goes to the next marked constraint, or with a negative sign to the one before, round the end.
    pub(super) fn go_to_marked(&mut self, cx: &Context, sign: isize) {
        let formula = cx.formula();
        // A constraint comes after the rows that stand before it.
        let here = match self.focused_row() {
            Some(Row::Premise(Premise::Constraint(id))) => (id, true),
            Some(Row::Rule(index)) => (formula.rules()[index].range().start, false),
            Some(Row::Definition(index)) => (formula.definitions()[index].before, false),
            Some(Row::Heading(index)) => (formula.remarks()[index].before, false),
            _ => (formula.next_id(), false),
        };
        let marked = self.clauses.marked(cx);
        let found = match sign {
            0.. => marked.min_by_key(|&id| ((id, true) <= here, id)),
            _ => marked.max_by_key(|&id| ((id, true) < here, id)),
        };
        if let Some(id) = found {
            self.focus_on(cx, Slot::Clauses);
            self.reveal(cx, Row::Premise(Premise::Constraint(id)));
        }
    }

    /// Searches the clause pane, closed rules included. `#12` is constraint 12.
    pub(super) fn find_row(&mut self, cx: &Context, pattern: &str, is_forwards: bool) -> Option<Row> {
        let formula = cx.formula();
        let numbered = pattern.strip_prefix('#').and_then(|number| ConstraintId::new(number.parse().ok()?));
        if let Some(id) = numbered.filter(|&id| formula.get(id).is_some()) {
            return Some(Row::Premise(Premise::Constraint(id)));
        }
        let start = self.focused_row()?;
        let open = self.clauses.set_open(formula, (0..formula.rules().len()).collect());
        self.reveal(cx, start);
        let found = self.windows[Slot::Clauses as usize].find(cx, &self.clauses, pattern, is_forwards);
        let found = found.and_then(|place| self.clauses.outline().row(place));
        self.clauses.set_open(formula, open);
        self.reveal(cx, start);
        found
    }
}
