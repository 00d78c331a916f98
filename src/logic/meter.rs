//! Counts a search's steps, so that it reads the clock rarely and can be capped alike on every machine.

use std::cell::Cell;

use super::{Budget, Progress, Stop};

const STEPS_BETWEEN_POLLS: u64 = 1 << 13;

/// A budget with a count of steps. Running out of steps is reported as [`Stop::Cap`].
#[derive(Debug)]
pub struct Meter {
    budget: Budget,
    cap: u64,
    spent: Cell<u64>,
    next_poll: Cell<u64>,
    progress: Cell<Option<Progress>>,
}

impl Meter {
    pub fn new(budget: &Budget) -> Self {
        Self {
            budget: budget.clone(),
            cap: u64::MAX,
            spent: Cell::new(0),
            next_poll: Cell::new(0),
            progress: Cell::new(None),
        }
    }

    /// A meter that lets short work finish whatever the time limit, for work of which half is no answer.
    pub fn with_head_start(budget: &Budget) -> Self {
        Self { next_poll: Cell::new(STEPS_BETWEEN_POLLS), ..Self::new(budget) }
    }

    /// A meter that only cancelling stops.
    pub fn untimed(&self) -> Self {
        Self::new(&self.budget.untimed())
    }

    /// A meter with the same deadline, which also stops after `cap` steps of its own.
    pub fn capped(&self, cap: u64) -> Self {
        Self { cap, ..Self::new(&self.budget) }
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        self.spent.set(self.spent.get() + steps as u64);
        if self.spent.get() < self.next_poll.get() { Ok(()) } else { self.poll() }
    }

    pub fn poll(&self) -> Result<(), Stop> {
        self.progress.take().inspect(|&progress| self.report(progress));
        self.budget.check()?;
        if self.spent.get() > self.cap {
            return Err(Stop::Cap);
        }
        self.next_poll.set(self.spent.get() + STEPS_BETWEEN_POLLS);
        Ok(())
    }

    /// Sets the progress that the next poll reports.
    #[inline]
    pub fn examining(&self, done: usize, total: usize) {
        self.progress.set(Some(Progress::Examining { done, total }));
    }

    pub fn report(&self, progress: Progress) {
        self.budget.report(progress);
    }
}

/// The result of work that may reach the time limit or a cap, as `None` if it did. Only cancelling remains an error.
pub fn in_time<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match result {
        Err(Stop::Time | Stop::Cap) => Ok(None),
        other => other.map(Some),
    }
}
