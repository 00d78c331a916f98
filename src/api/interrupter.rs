//! Ends a search from another thread.

use crate::logic::Signal;

/// Ends a solver's searches as their time limit would: each gives the best that it has, and claims no more.
///
/// It comes from [`Solver::interrupter`](crate::Solver::interrupter), and may be sent to any thread.
#[derive(Clone, Debug)]
pub struct Interrupter(pub(super) Signal);

impl Interrupter {
    /// Ends the search that is running, and every later one, until the solver gives out a new interrupter.
    pub fn interrupt(&self) {
        self.0.expire();
    }
}
