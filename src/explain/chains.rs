//! Finds the chains that users read: shortest in steps between their own variables, not counting those by a range.

use std::cmp::Reverse;

use super::cnf::{Group, GroupCnf};
use super::mus::{Core, minimise_in_time};
use super::reason::{Chain, Step};
use crate::graph::{Bfs, ClauseIndex, Graph};
use crate::logic::{Bits, Budget, Instance, Lit, Premise, Stop, Var};

/// Pivots are compared until this many clauses have been searched.
const PIVOT_WORK: usize = 10_000;

/// Finds paths in a CNF, and gives them in the instance's terms.
pub struct ChainFinder<'a> {
    cnf: &'a GroupCnf,
    pub graph: Graph,
    shown: Bits,
    premise: &'a dyn Fn(Group) -> Premise,
}

impl<'a> ChainFinder<'a> {
    /// `premise` says what each of the CNF's labels stands for.
    pub fn new(instance: &Instance, cnf: &'a GroupCnf, premise: &'a dyn Fn(Group) -> Premise) -> Self {
        let is_shown = |&var: &usize| instance.is_shown(cnf.original(Var::from_index(var).positive()).var());
        Self { cnf, graph: cnf.graph(), shown: (0..cnf.vars()).filter(is_shown).collect(), premise }
    }

    fn is_shown(&self, lit: Lit) -> bool {
        self.shown.get(lit.var().index())
    }

    fn premise_of(&self, clause: ClauseIndex) -> Premise {
        if self.cnf.is_background(clause) {
            Premise::Range
        } else {
            (self.premise)(self.cnf.label(self.cnf.owner(clause)))
        }
    }

    /// A shortest chain between two different literals of the CNF.
    pub fn shortest(&self, from: Lit, to: Lit, bfs: &mut Bfs<'_>) -> Result<Option<Chain>, Stop> {
        if !bfs.reach(from, to, |lit| self.is_shown(lit), |clause| self.cnf.is_background(clause))? {
            return Ok(None);
        }
        let mut chain = Chain::new();
        for node in bfs.path_back(to).filter(|node| node.lit == to || self.is_shown(node.lit)) {
            let end = self.cnf.original(node.lit);
            if let Some(later) = chain.last_mut() {
                later.from = end;
            }
            chain.push(Step { from: self.cnf.original(from), to: end, by: self.premise_of(node.clause) });
        }
        chain.reverse();
        Ok(Some(join_range_steps(chain)))
    }

    /// The two chains of a CNF in which every variable is contradictory.
    fn contradiction(&self, budget: &Budget) -> Result<Option<[Chain; 2]>, Stop> {
        let mut best: Option<[Chain; 2]> = None;
        let total = |chains: &[Chain; 2]| length(&chains[0]) + length(&chains[1]);
        let mut bfs = Bfs::new(&self.graph, budget);
        for pivot in self.pivots() {
            if let (Some(there), Some(back)) =
                (self.shortest(pivot, !pivot, &mut bfs)?, self.shortest(!pivot, pivot, &mut bfs)?)
            {
                best = best.into_iter().chain([[there, back]]).min_by_key(total);
            }
        }
        Ok(best)
    }

    /// The literals to start from: that of a unit clause if there is one, and otherwise those of highest degree.
    fn pivots(&self) -> Vec<Lit> {
        let units = self.cnf.clauses().iter().enumerate().filter(|(_, clause)| clause.is_unit());
        let facts = units.flat_map(|(place, clause)| clause.lits().map(move |lit| (lit, ClauseIndex::new(place))));
        let facts = facts.filter(|&(lit, _)| self.is_shown(lit));
        let fact = facts.min_by_key(|&(lit, clause)| (!lit.is_positive(), self.premise_of(clause)));
        if let Some((lit, _)) = fact {
            return vec![lit];
        }
        let rank = |&lit: &Lit| (Reverse(self.graph.degree(lit.var())), self.cnf.original(lit));
        let mut pivots: Vec<Lit> = self.shown.iter().map(|var| Var::from_index(var).positive()).collect();
        let count = 1 + PIVOT_WORK / self.cnf.clauses().len().max(1);
        if count < pivots.len() {
            pivots.select_nth_unstable_by_key(count, rank);
            pivots.truncate(count);
        }
        pivots.sort_unstable_by_key(rank);
        pivots
    }
}

/// The steps that are not by a range.
pub fn length(chain: &Chain) -> usize {
    chain.iter().filter(|step| step.by != Premise::Range).count()
}

/// Makes one step of each run from a bound to ever weaker ones.
pub fn join_range_steps(mut chain: Chain) -> Chain {
    chain.dedup_by(|next, step| {
        let is_run = step.by == Premise::Range && next.by == Premise::Range;
        if is_run {
            step.to = next.to;
        }
        is_run
    });
    chain
}

/// The chains of a `core` of `whole`, which is the CNF of the instance. Fails only if cancelled.
pub fn contradiction(
    instance: &Instance,
    whole: &GroupCnf,
    core: &Core,
    budget: &Budget,
) -> Result<Option<[Chain; 2]>, Stop> {
    let (mut cnf, untimed) = (whole.select(core.groups.iter().copied()), budget.untimed());
    untimed.spend(cnf.clauses().len())?;
    let mut needs_all = core.is_minimal;
    if core.is_minimal && !cnf.is_plain() {
        // With no clause to spare, both halves take the same way wherever they can.
        let clauses = minimise_in_time(cnf.split(), budget)?;
        needs_all = clauses.is_minimal;
        let needed: Bits = clauses.groups.into_iter().map(Group::index).collect();
        let entries = cnf.entries().enumerate().filter(|&(place, _)| needed.get(place));
        cnf = cnf.derive(entries.map(|(_, entry)| entry));
    }
    if !needs_all {
        cnf = cnf.trimmed(&untimed)?;
    }
    ChainFinder::new(instance, &cnf, &|label| whole.premise(instance, label)).contradiction(&untimed)
}
