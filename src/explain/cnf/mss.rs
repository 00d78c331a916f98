//! Grows a maximal satisfiable subset (MSS), by repairing a model for each group that is offered.
//!
//! The groups that it refuses are a minimal correction set (MCS), which users read as a "fix".

use super::{Group, GroupCnf};
use crate::graph::{Prober, UnionFind};
use crate::logic::{Bits, Budget, Clause, Lit, Model, Stop};

/// Groups that can all hold, and a model of them.
pub struct MssGrower<'a> {
    cnf: &'a GroupCnf,
    prober: Prober,
    /// Literals that kept groups make equal. A search would cross a whole class to find that out.
    equal: UnionFind,
}

impl<'a> MssGrower<'a> {
    /// Keeps nothing yet. Repairs start from `model`, which must satisfy the links of the background.
    pub fn new(cnf: &'a GroupCnf, model: &Model) -> Self {
        let mut grower = Self { cnf, prober: Prober::new(cnf.vars(), cnf.clauses()), equal: UnionFind::new(0) };
        let mut model = model.clone();
        let ends = cnf.background().iter().filter(|clause| clause.is_unit());
        ends.flat_map(|clause| clause.lits()).for_each(|lit| model.make_true(lit));
        grower.prober.partial.held = Lit::all(cnf.vars()).filter(|&lit| model.holds(lit)).map(Lit::index).collect();
        grower.clear();
        grower
    }

    pub fn clear(&mut self) {
        self.prober.partial.off = Bits::from_words(vec![u64::MAX; self.cnf.clauses().len().div_ceil(64)]);
        self.cnf.background_span().for_each(|place| self.prober.partial.off.set(place, false));
        self.prober.partial.forced = Bits::new(2 * self.cnf.vars());
        self.equal = UnionFind::new(2 * self.cnf.vars());
    }

    /// Keeps each of the groups that can hold with those kept before it, and returns the others.
    pub fn offer(&mut self, groups: impl IntoIterator<Item = Group>, budget: &Budget) -> Result<Vec<Group>, Stop> {
        let mut refused = Vec::new();
        for group in groups {
            if !self.try_keep(group, budget)? {
                self.cnf.span(group).for_each(|place| self.prober.partial.off.set(place, true));
                refused.push(group);
            }
        }
        Ok(refused)
    }

    fn try_keep(&mut self, group: Group, budget: &Budget) -> Result<bool, Stop> {
        let span = self.cnf.span(group);
        budget.spend(span.len())?;
        let opposites = opposites(self.cnf.clauses_of(group));
        if opposites.is_some_and(|[a, b]| self.equal.leader(a.index()) == self.equal.leader(b.index())) {
            return Ok(false);
        }
        for place in span.clone() {
            let Some(lits) = self.cnf.clauses()[place].pair() else { return Ok(false) };
            if !self.prober.holds_either(lits) {
                let is_repaired = self.prober.hold_either(lits, budget)?;
                // A later failure may rest on this group's own clauses, which may yet be taken back.
                if place == span.start {
                    let Prober { partial, probes } = &mut self.prober;
                    let failed = probes.iter().zip(lits).filter(|(probe, _)| probe.has_failed());
                    for (probe, lit) in failed {
                        budget.spend(partial.force(!probe.failure().map_or(lit, |failure| failure.lit)))?;
                        budget.spend(partial.force(!lit))?;
                    }
                }
                if !is_repaired {
                    return Ok(false);
                }
            }
            self.prober.partial.off.set(place, false);
        }
        if let Some([a, b]) = opposites {
            self.equal.unite(a.index(), (!b).index());
            self.equal.unite((!a).index(), b.index());
        }
        let partial = &mut self.prober.partial;
        for (from, to) in self.cnf.clauses_of(group).iter().flat_map(|clause| clause.arcs()) {
            if from == !to || partial.forced.get(from.index()) {
                budget.spend(partial.force(to))?;
            }
        }
        Ok(true)
    }
}

/// The two literals, if the clauses say just that they differ.
fn opposites(clauses: &[Clause]) -> Option<[Lit; 2]> {
    let [either, not_both] = clauses else { return None };
    either.pair().filter(|_| either.map(|lit| !lit).sorted() == not_both.sorted())
}
