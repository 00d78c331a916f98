//! A trial of a statement that is quick enough for every key: a few instances are made, and the others counted.

use super::evaluate::Bindings;
use super::walk::{Steps, Walk};
use crate::language::diagnostic::Fault;

/// What a trial found besides the instances that it made.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    /// The instances that were only counted.
    pub unmade: u64,
    /// Whether it ran out of steps. There may then be more instances, and an error means only that.
    pub is_cut_short: bool,
}

impl Sample {
    /// Steps of loops, or numbers in the range of a `let`.
    pub(super) const MOST_STEPS: u64 = 30_000;
    /// Bounds of the variables that a declaration makes.
    pub(super) const MOST_BOUNDS: u64 = 2_000_000;
    /// Instances that are made, so that their errors show.
    pub(super) const MOST_MADE: usize = 50;

    /// Counts what is left of a walk, each of whose bindings would make `bodies` instances.
    pub(super) fn count_rest<'t>(
        &mut self,
        walk: &mut Walk<'_, 't>,
        bodies: usize,
        bindings: &mut Bindings<'t>,
        steps: &mut Steps<'_>,
    ) -> Result<(), Fault> {
        loop {
            self.unmade += walk.skip_innermost() * bodies as u64;
            if !walk.advance(bindings, steps)? {
                return Ok(());
            }
            self.unmade += bodies as u64;
        }
    }
}
