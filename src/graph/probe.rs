//! Failed-literal probing. Two literals are followed in lock step, so the cost is that of the cheaper success.

use super::propagate::propagate;
use super::{Arc, ClauseIndex, Graph};
use crate::logic::{Bits, Budget, Clause, Lit, Stop, Var};

/// The clauses that count, and the values that they have been given so far.
pub struct PartialModel {
    pub graph: Graph,
    /// Clauses that do not count.
    pub off: Bits,
    /// Literals that are true, with all that they imply. A probe stops at them.
    pub held: Bits,
    /// Literals known to be true in every model. A probe that needs one false has failed.
    pub forced: Bits,
    trail: Vec<Lit>,
}

impl PartialModel {
    /// Holds `lit` and all that it implies, clash or not. Returns the steps that took.
    pub fn hold(&mut self, lit: Lit) -> usize {
        self.trail.clear();
        propagate(&self.graph, lit, &mut self.held, &mut self.trail, |arc| !self.off.get(arc.clause.get()))
    }

    /// Notes that `lit` and all that it implies must hold, which cuts later failures short. Returns the steps.
    pub fn force(&mut self, lit: Lit) -> usize {
        self.trail.clear();
        propagate(&self.graph, lit, &mut self.forced, &mut self.trail, |arc| !self.off.get(arc.clause.get()))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ProbeState {
    Open,
    Consistent,
    /// The last literal reached cannot hold with the others.
    Failed,
}

#[derive(Clone, Copy)]
struct ProbeNode {
    lit: Lit,
    parent: u32,
    clause: ClauseIndex,
}

/// The next arc to look at.
#[derive(Clone, Copy, Default)]
struct NextArc {
    node: usize,
    arc: usize,
}

/// A breadth-first search for what one literal implies, an arc at a time.
///
/// It runs over whole formulas, so it marks a literal with a bit, where [`Bfs`](super::Bfs) takes a word.
pub struct Probe {
    nodes: Vec<ProbeNode>,
    reached: Bits,
    state: ProbeState,
}

/// How a probe failed: it reached `lit`, which implies its own negation.
pub struct FailedLiteral {
    pub lit: Lit,
    /// The clauses from `lit` back to the probe's start.
    pub to_start: Vec<ClauseIndex>,
    /// The clauses from `lit` to its negation.
    pub to_negation: Vec<ClauseIndex>,
}

impl FailedLiteral {
    /// All the clauses of the proof.
    pub fn into_clauses(self) -> impl Iterator<Item = ClauseIndex> {
        self.to_negation.into_iter().chain(self.to_start)
    }
}

impl Probe {
    fn new(vars: usize) -> Self {
        Self { nodes: Vec::new(), reached: Bits::new(2 * vars), state: ProbeState::Open }
    }

    fn start(&mut self, partial: &PartialModel, lit: Lit) {
        self.nodes.drain(..).for_each(|node| self.reached.set(node.lit.index(), false));
        self.state = ProbeState::Open;
        self.reach(partial, ProbeNode { lit, parent: 0, clause: ClauseIndex::new(0) });
    }

    #[inline]
    fn reach(&mut self, partial: &PartialModel, node: ProbeNode) {
        let opposite = (!node.lit).index();
        if self.reached.get(opposite) || partial.forced.get(opposite) {
            self.state = ProbeState::Failed;
        } else if self.reached.get(node.lit.index()) || partial.held.get(node.lit.index()) {
            return;
        }
        self.reached.set(node.lit.index(), true);
        self.nodes.push(node);
    }

    /// Looks at one arc, and follows it if it is `wanted`. False if the cursor has seen them all.
    #[inline]
    fn advance(&mut self, partial: &PartialModel, cursor: &mut NextArc, wanted: impl Fn(Arc) -> bool) -> bool {
        let Some(node) = self.nodes.get(cursor.node) else { return false };
        let (arcs, parent) = (partial.graph.arcs(node.lit), cursor.node as u32);
        if let Some(&arc) = arcs.get(cursor.arc).filter(|&&arc| !partial.off.get(arc.clause.get()) && wanted(arc)) {
            self.reach(partial, ProbeNode { lit: arc.to, parent, clause: arc.clause });
        }
        cursor.arc += 1;
        if cursor.arc >= arcs.len() {
            *cursor = NextArc { node: cursor.node + 1, arc: 0 };
        }
        true
    }

    #[inline]
    fn step(&mut self, partial: &PartialModel, cursor: &mut NextArc) {
        if self.state == ProbeState::Open && !self.advance(partial, cursor, |_| true) {
            self.state = ProbeState::Consistent;
        }
    }

    /// Runs from `lit` to the end, and takes no other arc while a `favoured` one is left.
    pub fn run(
        &mut self,
        partial: &PartialModel,
        lit: Lit,
        favoured: impl Fn(Arc) -> bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.start(partial, lit);
        let (mut eager, mut lazy) = (NextArc::default(), NextArc::default());
        while self.state == ProbeState::Open {
            budget.spend(1)?;
            if !self.advance(partial, &mut eager, &favoured) {
                self.step(partial, &mut lazy);
            }
        }
        Ok(())
    }

    pub fn has_failed(&self) -> bool {
        self.state == ProbeState::Failed
    }

    /// The proof of its failure, if it reached both a literal and the negation.
    pub fn failure(&self) -> Option<FailedLiteral> {
        let mut near = self.nodes.len().checked_sub(1)?;
        let clash = self.nodes[near].lit;
        let mut far = self.nodes.iter().rposition(|node| node.lit == !clash)?;
        let climb = |place: &mut usize, clauses: &mut Vec<ClauseIndex>| {
            clauses.push(self.nodes[*place].clause);
            *place = self.nodes[*place].parent as usize;
        };
        let (mut to_negation, mut back, mut to_start) = (Vec::new(), Vec::new(), Vec::new());
        while near != far {
            if near > far { climb(&mut near, &mut to_negation) } else { climb(&mut far, &mut back) }
        }
        to_negation.reverse();
        to_negation.append(&mut back);
        while near != 0 {
            climb(&mut near, &mut to_start);
        }
        Some(FailedLiteral { lit: self.nodes[far].lit, to_start, to_negation })
    }
}

/// Two probes that race to extend a partial model.
pub struct Prober {
    pub partial: PartialModel,
    pub probes: [Probe; 2],
}

impl Prober {
    /// Every clause counts, and nothing is held.
    pub fn new(vars: usize, clauses: &[Clause]) -> Self {
        let (off, held) = (Bits::new(clauses.len()), Bits::new(2 * vars));
        let partial =
            PartialModel { graph: Graph::new(vars, clauses), off, held, forced: Bits::default(), trail: Vec::new() };
        Self { partial, probes: [(); 2].map(|()| Probe::new(vars)) }
    }

    /// Gives the variable a value, unless it is contradictory.
    pub fn settle(&mut self, var: Var, budget: &Budget) -> Result<bool, Stop> {
        self.hold_either([var.positive(), var.negative()], budget)
    }

    #[inline]
    pub fn holds_either(&self, lits: [Lit; 2]) -> bool {
        lits.iter().any(|lit| self.partial.held.get(lit.index()))
    }

    /// Holds one of the literals and all that it implies. If neither can be, both probes have failed.
    pub fn hold_either(&mut self, lits: [Lit; 2], budget: &Budget) -> Result<bool, Stop> {
        if self.holds_either(lits) {
            return Ok(true);
        }
        let Self { partial, probes } = self;
        probes.iter_mut().zip(lits).for_each(|(probe, lit)| probe.start(partial, lit));
        let mut cursors = [NextArc::default(); 2];
        while !probes.iter().all(Probe::has_failed) {
            budget.spend(2)?;
            for (probe, cursor) in probes.iter_mut().zip(&mut cursors) {
                probe.step(partial, cursor);
                if probe.state == ProbeState::Consistent {
                    for node in &probe.nodes {
                        partial.held.set(node.lit.index(), true);
                        partial.held.set((!node.lit).index(), false);
                    }
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
