//! Lets a hot loop heed a budget without reading the clock at every step.

use crate::logic::{Budget, Progress, Stop};

/// Well under a millisecond of work.
const STEPS_PER_CHECK: usize = 1 << 13;

/// Counts steps of work, and checks a budget every few thousand.
#[derive(Debug, Default)]
pub struct Meter {
    budget: Budget,
    steps: usize,
    progress: Option<Progress>,
}

impl Meter {
    pub fn new(budget: Budget) -> Self {
        Self { budget, steps: 0, progress: None }
    }

    /// Sets the progress that the next check reports.
    #[inline]
    pub fn examining(&mut self, done: usize, total: usize) {
        self.progress = Some(Progress::Examining { done, total });
    }

    /// Once it has failed, it fails at every call.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps += steps;
        if self.steps < STEPS_PER_CHECK { Ok(()) } else { self.check() }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Stop> {
        if let Some(progress) = self.progress.take() {
            self.budget.report(progress);
        }
        self.budget.check()?;
        self.steps = 0;
        Ok(())
    }
}
