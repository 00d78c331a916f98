//! Asks for memory where doing without is an answer. Elsewhere the program's allocator ends it with a message.

use std::cell::Cell;
use std::collections::TryReserveError;

thread_local! {
    static MAY_FAIL: Cell<bool> = const { Cell::new(false) };
}

pub fn try_reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), TryReserveError> {
    MAY_FAIL.set(true);
    let result = items.try_reserve_exact(more);
    MAY_FAIL.set(false);
    result
}

/// Whether the allocation that this thread is making has a caller who will handle its failure.
#[cfg(feature = "cli")]
pub fn may_fail() -> bool {
    MAY_FAIL.get()
}
