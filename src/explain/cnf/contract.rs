//! Replaces each run of clauses that stand or fall together by the one clause that it implies.

use super::{Group, GroupCnf};
use crate::graph::ClauseIndex;
use crate::logic::{Bits, Budget, Clause, Lit, Stop};

/// The labels of two groups that are in the same MUSes, of which only `into` is left.
pub struct Merge {
    pub gone: Group,
    pub into: Group,
}

#[derive(Clone, Copy)]
enum Uses {
    Never,
    Once(ClauseIndex),
    Often,
}

impl GroupCnf {
    /// Contracts and trims for as long as that pays. The MUSes stay the same, but for the merges.
    pub fn simplified(mut self, budget: &Budget, mut merged: impl FnMut(Merge)) -> Result<Self, Stop> {
        loop {
            let before = self.clauses().len();
            budget.spend(before)?;
            self = self.contracted(&mut merged);
            self = self.trimmed(budget)?;
            if self.clauses().len() + before / 8 >= before {
                return Ok(self);
            }
        }
    }

    /// Resolves away each variable that occurs once in each sign, within one group or in two of one clause each.
    fn contracted(&self, merged: &mut impl FnMut(Merge)) -> Self {
        let mut uses = vec![Uses::Never; 2 * self.vars()];
        for (place, clause) in self.clauses().iter().enumerate() {
            for lit in clause.lits() {
                let slot = &mut uses[lit.index()];
                *slot = if matches!(slot, Uses::Never) { Uses::Once(ClauseIndex::new(place)) } else { Uses::Often };
            }
        }
        let is_lone = |clause| !self.is_background(clause) && self.span(self.owner(clause)).len() == 1;
        let partner = |lit: Lit| match (uses[lit.index()], uses[(!lit).index()]) {
            (Uses::Once(own), Uses::Once(other)) => {
                (self.owner(own) == self.owner(other) || is_lone(own) && is_lone(other)).then_some(other)
            }
            _ => None,
        };
        let mut taken = Bits::new(self.clauses().len());
        self.derive(self.entries().enumerate().filter_map(|(place, (group, clause))| {
            if taken.get(place) {
                return None;
            }
            taken.set(place, true);
            let mut ends = [None; 2];
            for (end, lit) in ends.iter_mut().zip(clause.lits()) {
                *end = Some(lit);
                while let Some((lit, next)) = end.and_then(|lit| Some((lit, partner(lit)?))) {
                    // A run that closes on itself is a cycle of implications, which can always be satisfied.
                    if taken.get(next.get()) {
                        return None;
                    }
                    taken.set(next.get(), true);
                    merged(Merge { gone: self.label(self.owner(next)), into: self.label(group) });
                    *end = self.clauses()[next.get()].lits().find(|&other| other != !lit);
                }
            }
            let resolvent = ends[0].or(ends[1]).map_or(Clause::EMPTY, |a| Clause::new(a, ends[1].unwrap_or(a)));
            (!resolvent.is_tautology()).then_some((group, resolvent))
        }))
    }
}
