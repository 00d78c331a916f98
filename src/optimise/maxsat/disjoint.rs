//! A bound from conflicts that share no weight, and a model that breaks only what they touch.
//!
//! A large CNF with a few conflicts far apart is decided by this alone, in less time than it takes to reduce it.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::{Cost, WeightedCnf};
use crate::graph::{FailedLiteral, Probe, Prober};
use crate::logic::{Budget, Clause, Lit, Model, Stop, Var};

pub struct DisjointConflicts<'a> {
    /// True however the search ends.
    pub at_least: Cost,
    cnf: &'a WeightedCnf,
    prober: Prober,
    /// The group of each clause that is not hard.
    owners: Vec<u32>,
    /// What no conflict has claimed of each group's weight. A group with none left is switched off.
    weight_left: Vec<Cost>,
}

impl<'a> DisjointConflicts<'a> {
    /// The hard clauses must have a model.
    pub fn new(cnf: &'a WeightedCnf) -> Self {
        let owners = (0..).zip(cnf.soft()).flat_map(|(group, (_, clauses))| clauses.iter().map(move |_| group));
        let prober = Prober::new(cnf.vars(), &cnf.clauses().collect::<Vec<_>>());
        let weight_left = cnf.soft().map(|(weight, _)| weight).collect();
        let mut search = Self { at_least: 0, cnf, prober, owners: owners.collect(), weight_left };
        for (group, (weight, clauses)) in cnf.soft().enumerate() {
            if weight == 0 || clauses.contains(&Clause::EMPTY) {
                search.claim(&[group]);
            }
        }
        search
    }

    /// Takes out conflicts until none is left, and then puts back each group that the model can be repaired for.
    pub fn run(&mut self, budget: &Budget) -> Result<Model, Stop> {
        self.exhaust(budget)?;
        let mut broken: Vec<usize> =
            (0..self.weight_left.len()).filter(|&group| self.weight_left[group] == 0).collect();
        // Those that hold already come first, so that no repair breaks them.
        broken.sort_by_cached_key(|&group| {
            let (weight, clauses) = self.cnf.group(group);
            let holds = |clause: &Clause| clause.pair().is_some_and(|lits| self.prober.holds_either(lits));
            Reverse((clauses.iter().all(holds), weight))
        });
        for group in broken {
            if !self.repair(group, budget)? {
                self.switch_off(group);
            }
        }
        let mut model = Model::new(self.cnf.vars());
        self.prober.partial.held.iter().for_each(|index| model.make_true(Lit::from_index(index)));
        Ok(model)
    }

    fn exhaust(&mut self, budget: &Budget) -> Result<(), Stop> {
        // Conflicts that start at a unit clause tend to be the short ones.
        let units = self.cnf.clauses().filter(|clause| clause.is_unit()).flat_map(Clause::lits).map(Lit::var);
        let mut agenda: VecDeque<Var> = units.chain((0..self.cnf.vars()).map(Var::from_index)).collect();
        while let Some(var) = agenda.pop_front() {
            if self.prober.settle(var, budget)? {
                continue;
            }
            agenda.push_back(var);
            let failures = self.prober.probes.iter().filter_map(Probe::failure);
            let clauses = failures.flat_map(FailedLiteral::into_clauses);
            let soft = clauses.filter_map(|clause| clause.get().checked_sub(self.cnf.hard().len()));
            let mut conflict: Vec<usize> = soft.map(|place| self.owners[place] as usize).collect();
            conflict.sort_unstable();
            conflict.dedup();
            self.claim(&conflict);
        }
        Ok(())
    }

    /// One of these groups is broken, so the least weight that they have left is lost.
    fn claim(&mut self, conflict: &[usize]) {
        let share = conflict.iter().map(|&group| self.weight_left[group]).min().unwrap_or(0);
        self.at_least += share;
        for &group in conflict {
            self.weight_left[group] -= share;
            if self.weight_left[group] == 0 {
                self.switch_off(group);
            }
        }
    }

    fn switch_off(&mut self, group: usize) {
        self.cnf.span(group).for_each(|place| self.prober.partial.off.set(place, true));
    }

    /// Switches on a group's clauses, for as long as the model can be made to satisfy them.
    fn repair(&mut self, group: usize, budget: &Budget) -> Result<bool, Stop> {
        for (place, clause) in self.cnf.span(group).zip(self.cnf.group(group).1) {
            let Some(lits) = clause.pair() else { return Ok(false) };
            if !self.prober.hold_either(lits, budget)? {
                return Ok(false);
            }
            self.prober.partial.off.set(place, false);
        }
        Ok(true)
    }
}
