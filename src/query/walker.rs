//! Walks from model to model, flipping only the values that must flip.

use std::collections::VecDeque;

use crate::graph::Graph;
use crate::logic::{Budget, Instance, Lit, Model, Stop, Var};

/// The shown literals that must become true for `model` to stay a model when `var` flips, that of `var` first.
/// `None` if its value is forced. Linear time.
pub fn flip(instance: &Instance, model: &Model, var: Var) -> Option<Vec<Lit>> {
    if var.index() >= instance.vars {
        return None;
    }
    let graph = Graph::new(instance.vars, &instance.clauses);
    let mut walker = Walker::new(instance.vars, model.clone());
    let outcome = walker.make_true(&graph, !model.lit(var), usize::MAX, &Budget::default());
    (outcome == Ok(Outcome::Holds)).then(|| walker.flipped().filter(|lit| instance.is_shown(lit.var())).collect())
}

/// How an attempt to make a literal true ended. Only `Holds` changes the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Holds,
    /// This literal is in no model, and the one that was asked for implies it.
    Impossible(Lit),
    /// It would take more steps than were allowed.
    TooFar,
}

/// A literal with many arcs yields to the others after this many, so a hub cannot hide a clash close by.
const ARCS_PER_TURN: usize = 4;

/// A place in the list of flips.
type Place = u32;

#[derive(Clone, Copy, Debug)]
struct Flip {
    lit: Lit,
    cause: Place,
}

/// A model that can be asked to satisfy a literal.
#[derive(Debug)]
pub struct Walker {
    model: Model,
    flips: Vec<Flip>,
    /// Where each variable is in `flips`. Stale unless that entry is the variable's.
    places: Vec<Place>,
    /// Flips with arcs to follow, and how many of them were followed.
    turns: VecDeque<(Place, u32)>,
    steps: usize,
}

impl Walker {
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
    pub fn make_true(&mut self, graph: &Graph, lit: Lit, limit: usize, budget: &Budget) -> Result<Outcome, Stop> {
        self.flips.clear();
        self.turns.clear();
        self.steps = 0;
        if !self.model.holds(lit) {
            self.push(Flip { lit, cause: 0 });
        }
        let outcome = self.spread(graph, limit, budget);
        if outcome != Ok(Outcome::Holds) {
            self.flips.drain(..).for_each(|flip| self.model.make_true(!flip.lit));
        }
        outcome
    }

    fn spread(&mut self, graph: &Graph, limit: usize, budget: &Budget) -> Result<Outcome, Stop> {
        while let Some((cause, followed)) = self.turns.pop_front() {
            if self.steps > limit {
                return Ok(Outcome::TooFar);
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
                    return Ok(Outcome::Impossible(self.common_cause(cause, other)));
                }
                self.push(Flip { lit: arc.to, cause });
            }
            if turn.len() < rest.len() {
                self.turns.push_back((cause, followed + turn.len() as u32));
            }
        }
        Ok(Outcome::Holds)
    }

    fn push(&mut self, flip: Flip) {
        let place = self.flips.len() as Place;
        self.model.make_true(flip.lit);
        self.places[flip.lit.var().index()] = place;
        self.flips.push(flip);
        self.turns.push_back((place, 0));
    }

    /// The last flip that led to both. Ruling it out rules out every other way to the same clash through it.
    fn common_cause(&self, mut a: Place, mut b: Place) -> Lit {
        while a != b {
            (a, b) = (a.min(b), self.flips[a.max(b) as usize].cause);
        }
        self.flips[a as usize].lit
    }
}
