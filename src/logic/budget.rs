//! How long work is bounded, stopped and watched.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// How long a search for the smallest conflict, the fewest drops or the count may take by default.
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

/// How far long work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// Bytes read from a file or a pipe, after decompression.
    Reading { bytes: u64 },
    /// Bytes of a text that have been parsed.
    Parsing { done: usize, total: usize },
    /// A conflict of `size` is known; a smaller one is sought.
    Shrinking { size: usize },
    /// Conflicts that share no constraint.
    Collecting { found: usize },
    /// Dropping `best` constraints works, and fewer than `at_least` cannot.
    Fixing { best: usize, at_least: usize },
    /// Variables, or independent parts, that are settled.
    Examining { done: usize, total: usize },
}

/// The line between work and whoever waits for it. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Signal(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: Arc<AtomicBool>,
    expired: AtomicBool,
    progress: Mutex<Option<Progress>>,
}

impl Signal {
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Ordering::Relaxed)
    }

    /// Makes every time limit pass now, so that a search gives its best answer so far.
    pub fn expire(&self) {
        self.0.expired.store(true, Ordering::Relaxed);
    }

    /// The flag behind [`cancel`](Self::cancel), for a signal handler to set.
    pub fn flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.0.cancelled)
    }

    /// Makes the signal ready for the next piece of work.
    pub fn reset(&self) {
        self.0.cancelled.store(false, Ordering::Relaxed);
        self.0.expired.store(false, Ordering::Relaxed);
        self.set_progress(None);
    }

    pub fn progress(&self) -> Option<Progress> {
        *self.0.progress.lock().ok()?
    }

    pub fn report(&self, progress: Progress) {
        self.set_progress(Some(progress));
    }

    fn set_progress(&self, progress: Option<Progress>) {
        if let Ok(mut slot) = self.0.progress.lock() {
            *slot = progress;
        }
    }
}

/// What a search may spend. The default is unlimited.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    signal: Signal,
}

impl Budget {
    /// A budget that ends `limit` from now, or when `signal` is cancelled.
    pub fn new(limit: Duration, signal: &Signal) -> Self {
        Self { deadline: Instant::now().checked_add(limit.min(NEVER)), signal: signal.clone() }
    }

    /// The same without the time limit, for work that must finish unless the user stops it.
    pub fn untimed(&self) -> Self {
        Self { deadline: None, signal: self.signal.clone() }
    }

    /// Reads the clock, so a hot loop should ask only every few thousand steps.
    pub fn check(&self) -> Result<(), Stop> {
        if self.signal.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self
            .deadline
            .is_some_and(|end| self.signal.0.expired.load(Ordering::Relaxed) || Instant::now() >= end)
        {
            Err(Stop::Time)
        } else {
            Ok(())
        }
    }

    pub fn report(&self, progress: Progress) {
        self.signal.report(progress);
    }
}
