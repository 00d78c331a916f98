//! Model rotation: from an assignment that breaks one group alone, walks to others that break another alone.

use std::ops::Range;

use crate::explain::cnf::{Group, GroupCnf};
use crate::graph::{ClauseIndex, Graph};
use crate::logic::{Bits, Budget, Lit, Model, Stop, in_time};

/// Keeps a rotation linear, even if it keeps coming back to a large group.
const STEPS_PER_CLAUSE: u64 = 32;

/// A move still to try: from an earlier assignment, satisfy its broken group, starting by making `lit` true.
struct PendingFlip {
    lit: Lit,
    /// The flips that led to that assignment.
    flips: usize,
    /// Its false clauses, in `Rotation::broken`.
    broken: Range<usize>,
}

struct Rotation<'a> {
    cnf: &'a GroupCnf,
    graph: &'a Graph,
    model: Model,
    /// The literals made true so far.
    flips: Vec<Lit>,
    /// The variables flipped by the latest move.
    fresh: Bits,
    broken: Vec<ClauseIndex>,
    moves: Vec<PendingFlip>,
    /// The literals of clauses, two places to a clause, that a move has started from.
    tried: Bits,
}

/// Reports groups that every conflict needs, `first` among them, given a `model` of all the others.
pub fn rotate(
    cnf: &GroupCnf,
    graph: &Graph,
    model: Model,
    first: Group,
    mut needed: impl FnMut(Group),
    budget: &Budget,
) -> Result<(), Stop> {
    needed(first);
    let broken = cnf.span(first).filter(|&place| !model.satisfies(cnf.clauses()[place]));
    let broken = broken.map(ClauseIndex::new).collect();
    let (fresh, tried) = (Bits::new(cnf.vars()), Bits::new(2 * cnf.clauses().len()));
    let mut rotation = Rotation { cnf, graph, model, flips: Vec::new(), fresh, broken, moves: Vec::new(), tried };
    let allowance = budget.capped(STEPS_PER_CLAUSE * cnf.clauses().len() as u64);
    in_time(rotation.explore(needed, &allowance)).map(drop)
}

impl Rotation<'_> {
    fn explore(&mut self, mut needed: impl FnMut(Group), budget: &Budget) -> Result<(), Stop> {
        self.plan(0);
        while let Some(next) = self.moves.pop() {
            self.flips.drain(next.flips..).rev().for_each(|lit| self.model.make_true(!lit));
            self.broken.truncate(next.broken.end);
            if let Some(group) = self.take(&next, budget)? {
                needed(group);
                self.plan(next.broken.end);
            }
            self.flips[next.flips..].iter().for_each(|lit| self.fresh.set(lit.var().index(), false));
        }
        Ok(())
    }

    /// Queues a move for each literal of the false clause at `start`, unless it would undo the latest move.
    fn plan(&mut self, start: usize) {
        let Some(clause) = self.broken.get(start) else { return };
        for (side, lit) in self.cnf.clauses()[clause.get()].lits().enumerate() {
            let place = 2 * clause.get() + side;
            if !self.fresh.get(lit.var().index()) && !self.tried.get(place) {
                self.tried.set(place, true);
                self.moves.push(PendingFlip { lit, flips: self.flips.len(), broken: start..self.broken.len() });
            }
        }
    }

    /// Mends the broken group. If that breaks just one other, returns it, with its false clauses in `broken`.
    ///
    /// It propagates by itself, as it follows only one group and the background, and its flips go on the undo stack.
    fn take(&mut self, next: &PendingFlip, budget: &Budget) -> Result<Option<Group>, Stop> {
        let (cnf, graph) = (self.cnf, self.graph);
        let mending = cnf.owner(self.broken[next.broken.start]);
        budget.spend(next.broken.len())?;
        self.flip(next.lit);
        let (mut followed, mut unmended) = (next.flips, next.broken.clone());
        loop {
            if let Some(&lit) = self.flips.get(followed) {
                followed += 1;
                budget.spend(graph.arcs(lit).len())?;
                for arc in graph
                    .arcs(lit)
                    .iter()
                    .filter(|arc| cnf.owner(arc.clause) == mending || cnf.is_background(arc.clause))
                {
                    if !self.model.holds(arc.to) && !self.flip(arc.to) {
                        return Ok(None);
                    }
                }
            } else if let Some(place) = unmended.next() {
                let clause = cnf.clauses()[self.broken[place].get()];
                if !self.model.satisfies(clause) && !clause.lits().any(|lit| self.flip(lit)) {
                    return Ok(None);
                }
            } else {
                break;
            }
        }
        let arcs = self.flips[next.flips..].iter().flat_map(|&lit| graph.arcs(lit));
        self.broken.extend(arcs.filter(|arc| !self.model.holds(arc.to)).map(|arc| arc.clause));
        let mut groups = self.broken[next.broken.end..].iter().map(|&clause| cnf.owner(clause));
        Ok(groups.next().filter(|&first| groups.all(|other| other == first)))
    }

    /// Makes `lit` true, unless this move has just made it false.
    fn flip(&mut self, lit: Lit) -> bool {
        let is_free = !self.fresh.get(lit.var().index());
        if is_free {
            self.fresh.set(lit.var().index(), true);
            self.model.make_true(lit);
            self.flips.push(lit);
        }
        is_free
    }
}
