//! How long work is bounded, in time and in steps.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::{Progress, Signal};

/// How long a search for the smallest conflict, the cheapest fix or the count may take by default.
pub const TIME_LIMIT: Duration = Duration::from_secs(3);

/// A time limit that no run reaches, and that every clock can still add.
const NEVER: Duration = Duration::from_secs(100 * 365 * 24 * 3600);

/// Why work ended before it was complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The time limit passed: give the best answer so far.
    Time,
    /// A fixed cap on steps or memory was reached, which more time would not lift: give the best answer so far.
    Cap,
    /// The user asked: give up at once.
    Cancelled,
}

const STEPS_BETWEEN_CHECKS: u64 = 1 << 13;

/// A list may take these steps for each clause, and these besides, whatever the time limit.
const LIST_STEPS_PER_CLAUSE: u64 = 4;
const LIST_STEPS: u64 = 1 << 18;

/// What a search may spend, in time and in steps. The default is unlimited.
///
/// Counting steps lets a search read the clock rarely, and be capped alike on every machine.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    signal: Signal,
    cap: Option<u64>,
    /// The steps before which the time limit does not count.
    grace: u64,
    spent: Cell<u64>,
    next_check: Cell<u64>,
    unreported: Cell<Option<Progress>>,
    costs: Costs,
}

/// What a search's costs are to the user, who sees them as progress.
#[derive(Clone, Copy, Debug, Default)]
enum Costs {
    #[default]
    Exact,
    /// So many make 1.
    Scaled(u64),
    /// They are those of a side question.
    Hidden,
}

impl Budget {
    /// A budget that ends `limit` from now, or when `signal` is cancelled.
    pub fn new(limit: Duration, signal: &Signal) -> Self {
        Self { deadline: Instant::now().checked_add(limit.min(NEVER)), signal: signal.clone(), ..Self::default() }
    }

    /// A budget that only cancelling stops, for work that must finish.
    pub fn untimed(&self) -> Self {
        Self { deadline: None, ..self.renewed() }
    }

    /// A budget with the same deadline, which also gives [`Stop::Cap`] soon after `cap` steps of its own.
    pub fn capped(&self, cap: u64) -> Self {
        Self { cap: Some(cap), ..self.renewed() }
    }

    /// A budget that lets short work finish whatever the time limit, for work of which half is no answer.
    pub fn with_head_start(&self) -> Self {
        Self { next_check: Cell::new(STEPS_BETWEEN_CHECKS), ..self.renewed() }
    }

    /// A budget with the same deadline, which ends no work before `steps` of its own.
    pub fn with_grace(&self, steps: u64) -> Self {
        Self { grace: steps, ..self.renewed() }
    }

    /// A budget with the same deadline, which ends no list before work that is linear in `clauses`.
    pub fn for_list(&self, clauses: usize) -> Self {
        self.with_grace(LIST_STEPS + LIST_STEPS_PER_CLAUSE * clauses as u64)
    }

    /// A budget for a search that could use any time, so that more time also lengthens the list that follows it.
    pub fn leaving_a_quarter(&self) -> Self {
        self.leaving(self.deadline.map_or(Duration::ZERO, |end| end.saturating_duration_since(Instant::now()) / 4))
    }

    /// A budget that ends earlier, to leave time for work that must follow.
    pub fn leaving(&self, time: Duration) -> Self {
        let deadline = self.deadline.map(|end| end.checked_sub(time).unwrap_or_else(Instant::now));
        Self { deadline, ..self.renewed() }
    }

    /// A budget whose time is up, for the first answer of a search.
    pub fn expired(&self) -> Self {
        Self { deadline: Some(Instant::now()), ..self.renewed() }
    }

    /// The same budget, for a search in which `unit` make a cost of 1.
    pub fn reporting_in(&self, unit: u64) -> Self {
        let costs = if let Costs::Hidden = self.costs { Costs::Hidden } else { Costs::Scaled(unit) };
        Self { costs, cap: self.cap, ..self.renewed() }
    }

    /// The same budget, for a search whose costs would mislead.
    pub fn reporting_nothing(&self) -> Self {
        Self { costs: Costs::Hidden, cap: self.cap, ..self.renewed() }
    }

    fn renewed(&self) -> Self {
        let (spent, next_check, unreported) = Default::default();
        Self {
            deadline: self.deadline,
            signal: self.signal.clone(),
            cap: None,
            grace: self.grace.saturating_sub(self.spent.get()),
            spent,
            next_check,
            unreported,
            costs: self.costs,
        }
    }

    /// Counts steps, and makes a [`check`](Self::check) every few thousand.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        self.spent.set(self.spent.get() + steps as u64);
        if self.spent.get() < self.next_check.get() { Ok(()) } else { self.check() }
    }

    /// The steps counted so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Reads the clock, so a hot loop calls [`spend`](Self::spend) instead.
    pub fn check(&self) -> Result<(), Stop> {
        if let Some(progress) = self.unreported.take() {
            self.report(progress);
        }
        let has_passed = |end| self.signal.is_expired() || Instant::now() >= end;
        if self.signal.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self.spent.get() >= self.grace && self.deadline.is_some_and(has_passed) {
            Err(Stop::Time)
        } else if self.cap.is_some_and(|cap| self.spent.get() > cap) {
            Err(Stop::Cap)
        } else {
            self.next_check.set(self.spent.get() + STEPS_BETWEEN_CHECKS);
            Ok(())
        }
    }

    /// Sets the progress that the next check reports.
    #[inline]
    pub fn examining(&self, done: usize, total: usize) {
        self.unreported.set(Some(Progress::Examining { done, total }));
    }

    pub fn report(&self, progress: Progress) {
        match (progress, self.costs) {
            (Progress::Fixing { .. }, Costs::Hidden) => {}
            (Progress::Fixing { best, at_least }, Costs::Scaled(unit)) => {
                self.signal.report(Progress::Fixing { best: best / unit, at_least: at_least / unit })
            }
            _ => self.signal.report(progress),
        }
    }
}

/// The result of work that may reach the time limit or a cap, as `None` if it did. Only cancelling remains an error.
pub fn in_time<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match result {
        Err(Stop::Time | Stop::Cap) => Ok(None),
        other => other.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grace_defers_the_limit_and_leaving_time_brings_it_forward() {
        let day = Duration::from_secs(24 * 3600);
        let budget = Budget::new(2 * day, &Signal::default());
        assert_eq!([day, 2 * day].map(|time| budget.leaving(time).check()), [Ok(()), Err(Stop::Time)]);
        let late = budget.expired().with_grace(100_000);
        assert_eq!(late.spend(60_000), Ok(()));
        let part = late.capped(u64::MAX);
        assert_eq!([30_000, 30_000].map(|steps| part.spend(steps)), [Ok(()), Err(Stop::Time)]);
        assert_eq!(late.spend(60_000), Err(Stop::Time));
    }
}
