//! How long work is stopped and watched from outside.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

/// How far long work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// Bytes read from a file or a pipe, after decompression.
    Reading { bytes: u64 },
    /// Bytes of a text that have been parsed.
    Parsing { done: usize, total: usize },
    /// Steps that the loops of a statement have taken.
    Expanding { done: u64, total: u64 },
    /// A conflict of `size` is known; a smaller one is sought.
    Shrinking { size: usize },
    /// Conflicts that share no constraint.
    Collecting { found: usize },
    /// An answer that costs `best` is known, and none costs less than `at_least`.
    Fixing { best: u64, at_least: u64 },
    /// Variables, or independent parts, that are settled.
    Examining { done: usize, total: usize },
}

/// Carries cancellation to running work, and its progress back. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Signal(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: Arc<AtomicBool>,
    expired: AtomicBool,
    /// Whether a first cancelling only makes the time limit pass.
    lenient: AtomicBool,
    progress: Mutex<Option<Progress>>,
}

impl Signal {
    #[cfg(feature = "cli")]
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Ordering::Relaxed) && !self.expire_instead()
    }

    #[cold]
    fn expire_instead(&self) -> bool {
        let is_first = self.0.lenient.swap(false, Ordering::Relaxed);
        if is_first {
            self.0.cancelled.store(false, Ordering::Relaxed);
            self.expire();
        }
        is_first
    }

    /// Does work that has a best answer so far. Cancelling it once makes the time limit pass; twice cancels it.
    #[cfg(feature = "cli")]
    pub fn leniently<T>(&self, work: impl FnOnce() -> T) -> T {
        self.0.lenient.store(!self.is_cancelled(), Ordering::Relaxed);
        let result = work();
        // Whatever was to follow, such as the rest of a paste, is called off as usual.
        if !self.0.lenient.swap(false, Ordering::Relaxed) {
            self.cancel();
        }
        result
    }

    pub fn is_expired(&self) -> bool {
        self.0.expired.load(Ordering::Relaxed)
    }

    /// Makes every time limit pass now, so that a search gives its best answer so far.
    pub fn expire(&self) {
        self.0.expired.store(true, Ordering::Relaxed);
    }

    /// The flag behind [`cancel`](Self::cancel), for a signal handler to set.
    #[cfg(feature = "cli")]
    pub fn flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.0.cancelled)
    }

    /// Makes the signal ready for the next piece of work.
    #[cfg(feature = "cli")]
    pub fn reset(&self) {
        self.0.cancelled.store(false, Ordering::Relaxed);
        self.0.expired.store(false, Ordering::Relaxed);
        self.set_progress(None);
    }

    #[cfg(feature = "cli")]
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
