//! Roof duality: a lower bound, and values that some cheapest model has, from a maximum flow in the implication graph.
//!
//! A path from a soft unit clause to the negation of another is a conflict. Sending flow along it rewrites the CNF
//! into one of the same costs, with a constant taken out and the path's implications reversed.

use super::{Cost, WeightedCnf};
use crate::graph::{Arc, Components, Graph};
use crate::logic::{Budget, Clause, Lit, Stop, Var};

/// The flow ends after this many steps for each clause, and these besides. Any flow gives true results.
const STEPS_PER_CLAUSE: usize = 64;
const SPARE_STEPS: usize = 20_000_000;

pub struct Roof {
    pub at_least: Cost,
    /// Some cheapest model has all of these.
    pub persistent: Vec<Lit>,
}

pub fn roof(cnf: &WeightedCnf, budget: &Budget) -> Result<Roof, Stop> {
    let mut flow = Flow::new(cnf);
    let allowance = STEPS_PER_CLAUSE * cnf.size() + SPARE_STEPS;
    while flow.steps < allowance && flow.find_levels(budget)? {
        for source in Lit::all(cnf.vars()) {
            flow.drain(source, allowance, budget)?;
        }
    }
    budget.spend(4 * cnf.size())?;
    // Every conflict carries flow twice, once in each direction.
    Ok(Roof { at_least: flow.value.div_ceil(2), persistent: autarky(cnf.vars(), &flow.residual(cnf)) })
}

/// A literal of each variable outside the contradictory components. They satisfy every clause that they touch.
pub fn autarky(vars: usize, clauses: &[Clause]) -> Vec<Lit> {
    let components = Components::new(&Graph::new(vars, clauses));
    let free = (0..vars).map(Var::from_index).filter(|&var| !components.is_contradictory(var));
    free.map(|var| components.later(var)).collect()
}

const UNREACHED: u32 = u32::MAX;

/// Dinic's algorithm.
struct Flow {
    /// Each clause of two variables, followed by its reverse.
    clauses: Vec<Clause>,
    graph: Graph,
    /// What each arc can still carry, by [`slot`].
    room: Vec<Cost>,
    /// What can still enter at each literal, and leave.
    supply: Vec<Cost>,
    demand: Vec<Cost>,
    levels: Vec<u32>,
    next_arcs: Vec<u32>,
    value: Cost,
    steps: usize,
}

/// A clause's two arcs are adjacent. The reverse of an arc has this slot with both low bits flipped.
fn slot(from: Lit, arc: Arc) -> usize {
    2 * arc.clause.get() + usize::from(from.var() < arc.to.var())
}

impl Flow {
    fn new(cnf: &WeightedCnf) -> Self {
        let (mut clauses, mut room, mut supply) = (Vec::new(), Vec::new(), vec![0; 2 * cnf.vars()]);
        let hard = cnf.hard().iter().filter(|clause| !clause.is_unit()).map(|&clause| (Cost::MAX, clause));
        let soft = cnf.soft().filter(|(_, clauses)| clauses.len() == 1).map(|(weight, clauses)| (weight, clauses[0]));
        for (weight, clause) in hard.chain(soft) {
            match clause.pair() {
                Some([a, b]) if a == b => supply[a.index()] += weight,
                Some([a, b]) if a != !b => {
                    clauses.extend([clause, Clause::new(!a, !b)]);
                    room.extend([weight, weight, 0, 0]);
                }
                _ => {}
            }
        }
        let demand = Lit::all(cnf.vars()).map(|lit| supply[(!lit).index()]).collect();
        let (graph, levels, next_arcs) =
            (Graph::new(cnf.vars(), &clauses), vec![0; supply.len()], vec![0; supply.len()]);
        Self { clauses, graph, room, supply, demand, levels, next_arcs, value: 0, steps: 0 }
    }

    /// Finds each literal's distance from a supply, and whether any demand is in reach.
    fn find_levels(&mut self, budget: &Budget) -> Result<bool, Stop> {
        self.levels.fill(UNREACHED);
        self.next_arcs.fill(0);
        self.steps += self.levels.len() / 4;
        let mut queue: Vec<Lit> = Lit::all(self.graph.vars()).filter(|lit| self.supply[lit.index()] > 0).collect();
        queue.iter().for_each(|lit| self.levels[lit.index()] = 0);
        let mut next = 0;
        while let Some(&from) = queue.get(next) {
            next += 1;
            self.steps += self.graph.arcs(from).len();
            budget.spend(1 + self.graph.arcs(from).len())?;
            for &arc in self.graph.arcs(from) {
                if self.levels[arc.to.index()] == UNREACHED && self.room[slot(from, arc)] > 0 {
                    self.levels[arc.to.index()] = self.levels[from.index()] + 1;
                    queue.push(arc.to);
                }
            }
        }
        Ok(queue.iter().any(|lit| self.demand[lit.index()] > 0))
    }

    /// Sends what it can from `source` along rising levels.
    fn drain(&mut self, source: Lit, allowance: usize, budget: &Budget) -> Result<(), Stop> {
        let mut path: Vec<(Lit, usize)> = Vec::new();
        let mut at = source;
        while self.supply[source.index()] > 0 && self.steps < allowance {
            budget.spend(1)?;
            if self.demand[at.index()] > 0 {
                let ends = self.supply[source.index()].min(self.demand[at.index()]);
                let amount = path.iter().map(|&(_, slot)| self.room[slot]).fold(ends, Cost::min);
                self.supply[source.index()] -= amount;
                self.demand[at.index()] -= amount;
                self.value += amount;
                self.steps += path.len();
                budget.spend(path.len())?;
                for (_, slot) in path.drain(..) {
                    self.room[slot] -= amount;
                    self.room[slot ^ 3] += amount;
                }
                at = source;
            } else if let Some(&arc) = self.graph.arcs(at).get(self.next_arcs[at.index()] as usize) {
                if self.levels[arc.to.index()] == self.levels[at.index()] + 1 && self.room[slot(at, arc)] > 0 {
                    path.push((at, slot(at, arc)));
                    at = arc.to;
                } else {
                    self.next_arcs[at.index()] += 1;
                }
            } else {
                let Some((before, _)) = path.pop() else { break };
                self.next_arcs[before.index()] += 1;
                at = before;
            }
        }
        Ok(())
    }

    /// The clauses that have weight left, with those that took no part in the flow.
    fn residual(&self, cnf: &WeightedCnf) -> Vec<Clause> {
        let pairs = self.clauses.iter().zip(self.room.chunks(2)).filter(|(_, room)| room != &[0, 0]);
        let units = Lit::all(cnf.vars()).filter(|&lit| self.supply[lit.index()] > 0 || self.demand[(!lit).index()] > 0);
        let groups = cnf.soft().filter(|(_, clauses)| clauses.len() > 1).flat_map(|(_, clauses)| clauses);
        let others = cnf.hard().iter().filter(|clause| clause.is_unit()).chain(groups);
        pairs.map(|(clause, _)| clause).chain(others).copied().chain(units.map(Clause::unit)).collect()
    }
}
