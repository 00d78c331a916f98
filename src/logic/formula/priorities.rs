//! The priorities of a formula's constraints. A formula that has none stores nothing.

use std::ops::Range;

use super::{Formula, Tally};
use crate::logic::limits::{self, Overflow};
use crate::logic::{ConstraintId, Priority, State, Weight};

#[derive(Clone, Debug, Default)]
pub(super) struct Priorities {
    /// By index. The constraints past its end have the default.
    stored: Vec<Priority>,
    /// How many wishes are on.
    wishes: usize,
    /// By how much the constraints that were not dropped weigh more than one each.
    surplus: i128,
}

impl Priorities {
    #[inline]
    pub fn get(&self, index: usize) -> Priority {
        self.stored.get(index).copied().unwrap_or_default()
    }

    /// Takes away those from `index` on, which must have been counted out.
    pub fn split_off(&mut self, index: usize) -> Vec<Priority> {
        self.stored.split_off(index.min(self.stored.len()))
    }

    /// Reverts [`split_off`](Self::split_off).
    pub fn append(&mut self, index: usize, tail: Vec<Priority>) {
        if !tail.is_empty() {
            self.stored.resize(index, Priority::default());
            self.stored.extend(tail);
        }
    }

    /// Counts constraints of one state in or out of the totals.
    pub fn tally(&mut self, range: Range<usize>, state: State, way: Tally) {
        let sign = if way == Tally::In { 1 } else { -1 };
        for &priority in self.stored.iter().take(range.end).skip(range.start) {
            self.surplus += (weight(priority) - 1) * sign as i128;
            if priority.is_wish() && state == State::On {
                self.wishes = self.wishes.wrapping_add_signed(sign);
            }
        }
    }
}

fn weight(priority: Priority) -> i128 {
    priority.weight().map_or(0, Weight::get).into()
}

impl Formula {
    #[inline]
    pub fn priority(&self, id: ConstraintId) -> Priority {
        self.priorities.get(id.index())
    }

    /// Whether any wish is switched on.
    #[inline]
    pub fn has_wishes(&self) -> bool {
        self.wish_count() > 0
    }

    /// How many wishes are switched on.
    #[inline]
    pub fn wish_count(&self) -> usize {
        self.priorities.wishes
    }

    /// Whether the weights would stay within their limit if these constraints, each named once, had these priorities.
    pub fn check_priorities(&self, changes: &[(ConstraintId, Priority)]) -> Result<(), Overflow> {
        let kept = changes.iter().filter(|(id, _)| self.state(*id) != State::Dropped);
        self.check_weights(kept.map(|&(id, priority)| weight(priority) - weight(self.priority(id))).sum())
    }

    /// Changes the priority of a number that was given, and returns the one before. Check the change first.
    pub fn replace_priority(&mut self, id: ConstraintId, priority: Priority) -> Priority {
        let range = id.index()..id.index() + 1;
        self.tally(range.clone(), Tally::Out);
        let stored = &mut self.priorities.stored;
        stored.resize(stored.len().max(range.end), Priority::default());
        let before = std::mem::replace(&mut stored[id.index()], priority);
        self.tally(range, Tally::In);
        before
    }

    /// Whether the weights can grow by this much.
    #[inline]
    pub(super) fn check_weights(&self, growth: i128) -> Result<(), Overflow> {
        let total = self.len() as i128 + self.priorities.surplus + growth;
        if total <= limits::WEIGHT.into() { Ok(()) } else { Err(Overflow::Weights) }
    }
}
