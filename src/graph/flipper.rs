//! Moves from model to model, flipping only the values that must flip.
//!
//! Unlike a [`Probe`](super::Probe) it keeps its marks in the model, and no clauses: the backbone search runs it
//! once for each variable, and wants no proofs.

use std::collections::VecDeque;

use super::Graph;
use crate::logic::{Budget, Lit, Model, Stop};

/// How an attempt to make a literal true ended. Only `Holds` changes the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlipOutcome {
    Holds,
    /// A failed literal: it is in no model, and the one that was asked for implies it.
    Failed(Lit),
    /// It would take more steps than were allowed.
    TooFar,
}

/// A literal with many arcs yields to the others after this many, so a hub cannot hide a clash close by.
const ARCS_PER_TURN: usize = 4;

/// A place in the list of flips.
type FlipIndex = u32;

#[derive(Clone, Copy, Debug)]
struct Flip {
    lit: Lit,
    cause: FlipIndex,
}

/// A model that can be asked to satisfy a literal.
#[derive(Debug)]
pub struct Flipper {
    model: Model,
    flips: Vec<Flip>,
    /// Where each variable is in `flips`. Stale unless that entry is the variable's.
    places: Vec<FlipIndex>,
    /// Flips with arcs to follow, and how many of them were followed.
    turns: VecDeque<(FlipIndex, u32)>,
    steps: usize,
}

impl Flipper {
    pub fn new(vars: usize, model: Model) -> Self {
        Self { model, flips: Vec::new(), places: vec![0; vars], turns: VecDeque::new(), steps: 0 }
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The literals that the last attempt made true, nearest first.
    pub fn flipped(&self) -> impl Iterator<Item = Lit> {
        self.flips.iter().map(|flip| flip.lit)
    }

    /// The steps that the last attempt took: at most one for each literal and each arc.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Moves to the nearest model in which `lit` holds, giving up after about `limit` steps.
    pub fn make_true(&mut self, graph: &Graph, lit: Lit, limit: usize, budget: &Budget) -> Result<FlipOutcome, Stop> {
        self.flips.clear();
        self.turns.clear();
        self.steps = 0;
        if !self.model.holds(lit) {
            self.push(Flip { lit, cause: 0 });
        }
        let outcome = self.spread(graph, limit, budget);
        if outcome != Ok(FlipOutcome::Holds) {
            self.flips.drain(..).for_each(|flip| self.model.make_true(!flip.lit));
        }
        outcome
    }

    fn spread(&mut self, graph: &Graph, limit: usize, budget: &Budget) -> Result<FlipOutcome, Stop> {
        while let Some((cause, followed)) = self.turns.pop_front() {
            if self.steps > limit {
                return Ok(FlipOutcome::TooFar);
            }
            let rest = &graph.arcs(self.flips[cause as usize].lit)[followed as usize..];
            let turn = &rest[..rest.len().min(ARCS_PER_TURN)];
            self.steps += turn.len().max(1);
            budget.spend(ARCS_PER_TURN)?;
            for arc in turn {
                if self.model.holds(arc.to) {
                    continue;
                }
                let other = self.places[arc.to.var().index()];
                if self.flips.get(other as usize).is_some_and(|flip| flip.lit == !arc.to) {
                    return Ok(FlipOutcome::Failed(self.common_cause(cause, other)));
                }
                self.push(Flip { lit: arc.to, cause });
            }
            if turn.len() < rest.len() {
                self.turns.push_back((cause, followed + turn.len() as u32));
            }
        }
        Ok(FlipOutcome::Holds)
    }

    fn push(&mut self, flip: Flip) {
        let place = self.flips.len() as FlipIndex;
        self.model.make_true(flip.lit);
        self.places[flip.lit.var().index()] = place;
        self.flips.push(flip);
        self.turns.push_back((place, 0));
    }

    /// The last flip that led to both. Ruling it out rules out every other way to the same clash through it.
    fn common_cause(&self, mut a: FlipIndex, mut b: FlipIndex) -> Lit {
        while a != b {
            (a, b) = (a.min(b), self.flips[a.max(b) as usize].cause);
        }
        self.flips[a as usize].lit
    }
}
