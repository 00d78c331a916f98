//! Finds one unsatisfiable core after another, as groups are dropped, without starting over.

use std::collections::VecDeque;

use super::{Group, GroupCnf};
use crate::graph::{Arc, ClauseIndex, FailedLiteral, Graph, Probe, Prober};
use crate::logic::{Bits, Budget, Lit, Model, Stop, Var};

/// Settles variables one by one until both values of one fail. Dropping a group unsettles nothing.
pub struct CoreFinder<'a> {
    cnf: &'a GroupCnf,
    prober: Prober,
    /// A variable that failed goes to the back, so that no neighbourhood is searched over and over.
    agenda: VecDeque<Var>,
    empty_clauses: Vec<ClauseIndex>,
    listed: Bits,
}

impl<'a> CoreFinder<'a> {
    pub fn new(cnf: &'a GroupCnf) -> Self {
        let (prober, listed) = (Prober::new(cnf.vars(), cnf.clauses()), Bits::new(cnf.group_count()));
        let mut finder = Self { cnf, prober, agenda: VecDeque::new(), empty_clauses: Vec::new(), listed };
        finder.restart();
        finder
    }

    /// Brings back every group.
    pub fn restart(&mut self) {
        let (clauses, vars) = (self.cnf.clauses(), self.cnf.vars());
        self.prober.partial.off = Bits::new(clauses.len());
        self.prober.partial.held = Bits::new(2 * vars);
        // Conflicts that start at a unit clause tend to be the short ones.
        let units = clauses.iter().filter(|clause| clause.is_unit()).flat_map(|clause| clause.lits());
        self.agenda = units.map(Lit::var).chain((0..vars).map(Var::from_index)).collect();
        let empty = (0..clauses.len()).rev().filter(|&place| clauses[place].is_empty());
        self.empty_clauses = empty.map(ClauseIndex::new).collect();
    }

    pub fn drop_group(&mut self, group: Group) {
        self.cnf.span(group).for_each(|place| self.prober.partial.off.set(place, true));
    }

    pub fn is_dropped(&self, group: Group) -> bool {
        self.prober.partial.off.get(self.cnf.span(group).start)
    }

    /// A core, in the order of its paths; `None` if the rest is satisfiable.
    pub fn next_core(&mut self, budget: &Budget) -> Result<Option<Vec<Group>>, Stop> {
        while let Some(&clause) = self.empty_clauses.last() {
            if !self.prober.partial.off.get(clause.get()) {
                return Ok(Some(vec![self.cnf.owner(clause)]));
            }
            self.empty_clauses.pop();
        }
        while let Some(var) = self.agenda.pop_front() {
            if !self.prober.settle(var, budget)? {
                self.agenda.push_back(var);
                let failures = self.prober.probes.each_ref().map(Probe::failure);
                return Ok(Some(self.groups_of(failures.into_iter().flatten())));
            }
        }
        Ok(None)
    }

    /// Like [`next_core`](Self::next_core), but the second half reuses the groups of the first wherever it can.
    /// That leaves few spare groups, at the price of a search that is less local.
    pub fn next_tight_core(&mut self, budget: &Budget) -> Result<Option<Vec<Group>>, Stop> {
        let core = self.next_core(budget)?;
        let Prober { partial, probes: [probe, _] } = &mut self.prober;
        let is_from_probes = core.is_some() && self.empty_clauses.is_empty();
        let Some(first) = is_from_probes.then(|| probe.failure()).flatten() else { return Ok(core) };
        let used: Bits = first.to_negation.iter().map(|&clause| self.cnf.owner(clause).index()).collect();
        let is_free = |arc: Arc| self.cnf.is_background(arc.clause) || used.get(self.cnf.owner(arc.clause).index());
        probe.run(partial, !first.lit, is_free, budget)?;
        let Some(second) = probe.failure() else { return Ok(core) };
        Ok(Some(self.groups_of([FailedLiteral { to_start: Vec::new(), ..first }, second].into_iter())))
    }

    fn groups_of(&mut self, failures: impl Iterator<Item = FailedLiteral>) -> Vec<Group> {
        let mut groups = Vec::new();
        for clause in failures.flat_map(FailedLiteral::into_clauses) {
            let group = self.cnf.owner(clause);
            if !self.cnf.is_background(clause) && !self.listed.get(group.index()) {
                self.listed.set(group.index(), true);
                groups.push(group);
            }
        }
        groups.iter().for_each(|group| self.listed.set(group.index(), false));
        groups
    }

    /// A model of the groups not dropped, once no core is left.
    pub fn model(&self) -> Model {
        let mut model = Model::new(self.cnf.vars());
        self.prober.partial.held.iter().for_each(|index| model.make_true(Lit::from_index(index)));
        model
    }

    pub fn graph(&self) -> &Graph {
        &self.prober.partial.graph
    }
}
