//! What the ranges of ordered variables say about the bounds that a CNF's groups mention.
//!
//! These clauses are in no group, so no search drops or counts them. Each CNF makes its own, which skip the bounds
//! that it does not mention. So a few groups stay a small CNF, however wide the ranges are.

use std::ops::Range;

use super::{Group, GroupCnf};
use crate::graph::ClauseIndex;
use crate::logic::{Bits, Clause, Rank, Var};

impl GroupCnf {
    /// Adds a unit for each end of a range, and from each other bound a link to the next below it, ascending.
    pub(super) fn with_background(mut self) -> Self {
        if self.ordered.is_empty() {
            return self;
        }
        let mut vars: Vec<(Var, Var)> = self.originals.iter().copied().zip((0..).map(Var::from_index)).collect();
        vars.sort_unstable();
        let (mut ahead, mut below) = (&self.ordered[..], None::<Var>);
        for (original, var) in vars {
            if ahead.first().is_some_and(|bounds| bounds.indices().end <= original.index()) {
                ahead = &ahead[ahead.partition_point(|bounds| bounds.indices().end <= original.index())..];
                below = None;
            }
            let Some(bounds) = ahead.first().filter(|it| it.indices().contains(&original.index())) else { continue };
            self.clauses.extend(match bounds.rank_of(original) {
                Rank::LEAST => Some(Clause::unit(var.positive())),
                rank if rank == bounds.end() => Some(Clause::unit(var.negative())),
                _ => below.replace(var).map(|below| Clause::new(var.negative(), below.positive())),
            });
        }
        self.owners.resize(self.clauses.len(), Group::new(self.group_count()));
        self
    }

    /// The places of the background's clauses, which come after those of the groups.
    #[inline]
    pub fn background_span(&self) -> Range<usize> {
        self.starts.last().map_or(0, |&end| end as usize)..self.clauses.len()
    }

    pub fn background(&self) -> &[Clause] {
        &self.clauses[self.background_span()]
    }

    #[inline]
    pub fn is_background(&self, clause: ClauseIndex) -> bool {
        clause.get() >= self.background_span().start
    }

    /// These literals, and all that hold with them by the background alone.
    pub fn with_weaker(&self, mut lits: Bits) -> Bits {
        let both_ways = self.background().iter().chain(self.background().iter().rev());
        for (from, to) in both_ways.flat_map(|clause| clause.arcs()) {
            if from == !to || lits.get(from.index()) {
                lits.set(to.index(), true);
            }
        }
        lits
    }
}
