//! Cuts a CNF down to the clauses that can be in a conflict, and into parts that do not interact.

use super::{Group, GroupCnf};
use crate::graph::{Prober, UnionFind};
use crate::logic::{Bits, Budget, Clause, Lit, Stop, Var};

impl GroupCnf {
    /// Only the clauses inside a contradictory component, and of a group with the empty clause only that.
    /// This changes the satisfiability of no set of groups.
    pub fn trimmed(&self, budget: &Budget) -> Result<Self, Stop> {
        let held = self.settle_all(budget)?;
        let is_contradictory = |lit: Lit| held.get(lit.index()) && held.get((!lit).index());
        let has_empty: Bits = self.entries().filter(|entry| entry.1.is_empty()).map(|entry| entry.0.index()).collect();
        budget.spend(self.clauses().len())?;
        Ok(self.derive(self.entries().filter(|&(group, clause)| {
            clause.is_empty() || clause.lits().all(is_contradictory) && !has_empty.get(group.index())
        })))
    }

    /// One literal of every variable, and both of those that are contradictory. It can be cancelled.
    ///
    /// A contradictory literal implies both signs of just the variables in its component; the rest of what it
    /// implies is consistent. So holding all that it implies marks that component, and no other.
    fn settle_all(&self, budget: &Budget) -> Result<Bits, Stop> {
        budget.spend(self.clauses().len())?;
        let mut prober = Prober::new(self.vars(), self.clauses());
        for var in (0..self.vars()).map(Var::from_index) {
            if !prober.settle(var, budget)? {
                budget.spend(prober.partial.hold(var.positive()))?;
            }
        }
        Ok(prober.partial.held)
    }

    /// What remains to be satisfied once the literals for which `holds` is true are settled. None is a bound.
    pub fn given(&self, holds: impl Fn(Lit) -> bool) -> Self {
        self.derive(self.entries().filter(|(_, clause)| !clause.lits().any(&holds)).map(|(group, clause)| {
            let mut open = clause.lits().filter(|&lit| !holds(!lit));
            (group, open.next().map_or(Clause::EMPTY, |first| Clause::new(first, open.next().unwrap_or(first))))
        }))
    }

    /// The groups, in sets that share no variable, those with the fewest groups first.
    pub fn parts(&self) -> Vec<Vec<Group>> {
        let vars_of =
            |group| self.clauses_of(group).iter().flat_map(|clause| clause.lits()).map(|lit| lit.var().index());
        let mut classes = UnionFind::new(self.vars());
        for group in self.groups() {
            vars_of(group).reduce(|a, b| classes.unite(a, b));
        }
        for link in self.background() {
            link.lits().map(|lit| lit.var().index()).reduce(|a, b| classes.unite(a, b));
        }
        let mut parts: Vec<Vec<Group>> = Vec::new();
        let mut places: Vec<Option<u32>> = vec![None; self.vars()];
        for group in self.groups() {
            let fresh = parts.len() as u32;
            let first = vars_of(group).next();
            let place = first.map_or(fresh, |var| *places[classes.leader(var)].get_or_insert(fresh));
            match parts.get_mut(place as usize) {
                Some(part) => part.push(group),
                None => parts.push(vec![group]),
            }
        }
        parts.sort_by_key(Vec::len);
        parts
    }
}
