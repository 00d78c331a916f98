//! Makes one of two literals true by following both in lock step, so the cost is that of the cheaper success.

use std::collections::VecDeque;

use super::system::System;
use crate::graph::{Arc, ClauseIndex, Graph};
use crate::logic::{Bits, Budget, Lit, Stop, Var};

/// What a probe runs over.
pub struct Terrain {
    pub graph: Graph,
    /// Clauses that do not count.
    pub off: Bits,
    /// Literals that are true, with all that they imply. A probe stops at them.
    pub held: Bits,
    /// Literals known to be true in every model. A probe that needs one false has failed.
    pub forced: Bits,
}

impl Terrain {
    /// Adds `lit` and all that it implies to one of the sets of literals.
    pub fn flood(&mut self, set: impl Fn(&mut Self) -> &mut Bits, lit: Lit, budget: &Budget) -> Result<(), Stop> {
        let mut pending = VecDeque::from([lit]);
        while let Some(lit) = pending.pop_front() {
            budget.spend(1)?;
            if !set(self).get(lit.index()) {
                set(self).set(lit.index(), true);
                let arcs = self.graph.arcs(lit).iter();
                pending.extend(arcs.filter(|arc| !self.off.get(arc.clause.get())).map(|arc| arc.to));
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    Consistent,
    /// The last literal reached cannot hold with the others.
    Failed,
}

#[derive(Clone, Copy)]
struct Node {
    lit: Lit,
    parent: u32,
    clause: ClauseIndex,
}

/// The next arc to look at.
#[derive(Clone, Copy, Default)]
struct Cursor {
    node: usize,
    arc: usize,
}

/// A breadth-first search for what one literal implies, an arc at a time.
pub struct Probe {
    nodes: Vec<Node>,
    reached: Bits,
    state: State,
}

/// How a probe failed: it reached `knot`, which implies its own negation.
pub struct Lasso {
    pub knot: Lit,
    /// The clauses from `knot` back to the probe's start.
    pub stem: Vec<ClauseIndex>,
    /// The clauses from `knot` to its negation.
    pub noose: Vec<ClauseIndex>,
}

impl Probe {
    fn new(vars: usize) -> Self {
        Self { nodes: Vec::new(), reached: Bits::new(2 * vars), state: State::Open }
    }

    fn start(&mut self, terrain: &Terrain, lit: Lit) {
        self.nodes.drain(..).for_each(|node| self.reached.set(node.lit.index(), false));
        self.state = State::Open;
        self.reach(terrain, Node { lit, parent: 0, clause: ClauseIndex::new(0) });
    }

    #[inline]
    fn reach(&mut self, terrain: &Terrain, node: Node) {
        let opposite = (!node.lit).index();
        if self.reached.get(opposite) || terrain.forced.get(opposite) {
            self.state = State::Failed;
        } else if self.reached.get(node.lit.index()) || terrain.held.get(node.lit.index()) {
            return;
        }
        self.reached.set(node.lit.index(), true);
        self.nodes.push(node);
    }

    /// Looks at one arc, and follows it if it is `wanted`. False if the cursor has seen them all.
    #[inline]
    fn advance(&mut self, terrain: &Terrain, cursor: &mut Cursor, wanted: impl Fn(Arc) -> bool) -> bool {
        let Some(node) = self.nodes.get(cursor.node) else { return false };
        let (arcs, parent) = (terrain.graph.arcs(node.lit), cursor.node as u32);
        if let Some(&arc) = arcs.get(cursor.arc).filter(|&&arc| !terrain.off.get(arc.clause.get()) && wanted(arc)) {
            self.reach(terrain, Node { lit: arc.to, parent, clause: arc.clause });
        }
        cursor.arc += 1;
        if cursor.arc >= arcs.len() {
            *cursor = Cursor { node: cursor.node + 1, arc: 0 };
        }
        true
    }

    #[inline]
    fn step(&mut self, terrain: &Terrain, cursor: &mut Cursor) {
        if self.state == State::Open && !self.advance(terrain, cursor, |_| true) {
            self.state = State::Consistent;
        }
    }

    /// Runs from `lit` to the end, and takes no other arc while a `favoured` one is left.
    pub fn run(
        &mut self,
        terrain: &Terrain,
        lit: Lit,
        favoured: impl Fn(Arc) -> bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.start(terrain, lit);
        let (mut eager, mut lazy) = (Cursor::default(), Cursor::default());
        while self.state == State::Open {
            budget.spend(1)?;
            if !self.advance(terrain, &mut eager, &favoured) {
                self.step(terrain, &mut lazy);
            }
        }
        Ok(())
    }

    pub fn has_failed(&self) -> bool {
        self.state == State::Failed
    }

    /// The two paths to the literal and the negation that made it fail, if that is how it ended.
    pub fn lasso(&self) -> Option<Lasso> {
        let mut near = self.nodes.len().checked_sub(1)?;
        let clash = self.nodes[near].lit;
        let mut far = self.nodes.iter().rposition(|node| node.lit == !clash)?;
        let climb = |place: &mut usize, clauses: &mut Vec<ClauseIndex>| {
            clauses.push(self.nodes[*place].clause);
            *place = self.nodes[*place].parent as usize;
        };
        let (mut noose, mut back, mut stem) = (Vec::new(), Vec::new(), Vec::new());
        while near != far {
            if near > far { climb(&mut near, &mut noose) } else { climb(&mut far, &mut back) }
        }
        noose.reverse();
        noose.append(&mut back);
        while near != 0 {
            climb(&mut near, &mut stem);
        }
        Some(Lasso { knot: self.nodes[far].lit, stem, noose })
    }
}

/// A terrain and the two probes that race over it.
pub struct Propagator {
    pub terrain: Terrain,
    pub probes: [Probe; 2],
}

impl Propagator {
    /// Every clause counts, and nothing is held.
    pub fn new(system: &System) -> Self {
        let (off, held) = (Bits::new(system.clauses().len()), Bits::new(2 * system.vars()));
        let terrain = Terrain { graph: system.graph(), off, held, forced: Bits::default() };
        Self { terrain, probes: [(); 2].map(|()| Probe::new(system.vars())) }
    }

    /// Gives the variable a value, unless it is contradictory.
    pub fn settle(&mut self, var: Var, budget: &Budget) -> Result<bool, Stop> {
        self.hold_either([var.positive(), var.negative()], budget)
    }

    #[inline]
    pub fn holds_either(&self, lits: [Lit; 2]) -> bool {
        lits.iter().any(|lit| self.terrain.held.get(lit.index()))
    }

    /// Holds one of the literals and all that it implies. If neither can be, both probes have failed.
    pub fn hold_either(&mut self, lits: [Lit; 2], budget: &Budget) -> Result<bool, Stop> {
        if self.holds_either(lits) {
            return Ok(true);
        }
        let Self { terrain, probes } = self;
        probes.iter_mut().zip(lits).for_each(|(probe, lit)| probe.start(terrain, lit));
        let mut cursors = [Cursor::default(); 2];
        while !probes.iter().all(Probe::has_failed) {
            budget.spend(2)?;
            for (probe, cursor) in probes.iter_mut().zip(&mut cursors) {
                probe.step(terrain, cursor);
                if probe.state == State::Consistent {
                    for node in &probe.nodes {
                        terrain.held.set(node.lit.index(), true);
                        terrain.held.set((!node.lit).index(), false);
                    }
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
