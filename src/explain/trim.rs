//! Cuts a system down to the clauses that can be in a conflict, and into parts that do not interact.

use super::system::{Group, System};
use crate::logic::{Bits, Clause, Lit, Var};
use crate::solve::Components;

impl System {
    /// Only the clauses inside a contradictory component, and of a group with the empty clause only that.
    /// Any set of groups is satisfiable after this just if it was before.
    pub fn trimmed(&self) -> Self {
        let components = Components::new(&self.graph());
        let void: Bits = self.entries().filter(|entry| entry.1.is_empty()).map(|entry| entry.0.index()).collect();
        self.derive(self.entries().filter(|&(group, clause)| {
            clause.pair().is_none_or(|[a, b]| {
                components.is_contradictory(a.var()) && components.of(a) == components.of(b) && !void.get(group.index())
            })
        }))
    }

    /// What remains to be satisfied once the literals for which `holds` is true are settled.
    pub fn given(&self, holds: impl Fn(Lit) -> bool) -> Self {
        self.derive(self.entries().filter(|(_, clause)| !clause.lits().any(&holds)).map(|(group, clause)| {
            let mut open = clause.lits().filter(|&lit| !holds(!lit));
            (group, open.next().map_or(Clause::EMPTY, |first| Clause::new(first, open.next().unwrap_or(first))))
        }))
    }

    /// The groups, in sets that share no variable, those with the fewest groups first.
    pub fn parts(&self) -> Vec<Vec<Group>> {
        let vars_of = |group| self.clauses_of(group).iter().flat_map(|clause| clause.lits()).map(Lit::var);
        let mut leaders: Vec<Var> = (0..self.vars()).map(Var::from_index).collect();
        for group in self.groups() {
            vars_of(group).reduce(|a, b| {
                let (a, b) = (leader(&mut leaders, a), leader(&mut leaders, b));
                leaders[a.max(b).index()] = a.min(b);
                a.min(b)
            });
        }
        let mut parts: Vec<Vec<Group>> = Vec::new();
        let mut places: Vec<Option<u32>> = vec![None; self.vars()];
        for group in self.groups() {
            let fresh = parts.len() as u32;
            let first = vars_of(group).next();
            let place = first.map_or(fresh, |var| *places[leader(&mut leaders, var).index()].get_or_insert(fresh));
            match parts.get_mut(place as usize) {
                Some(part) => part.push(group),
                None => parts.push(vec![group]),
            }
        }
        parts.sort_by_key(Vec::len);
        parts
    }
}

fn leader(leaders: &mut [Var], mut var: Var) -> Var {
    while leaders[var.index()] != var {
        leaders[var.index()] = leaders[leaders[var.index()].index()];
        var = leaders[var.index()];
    }
    var
}
