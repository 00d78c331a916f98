//! One independent part of a kernel, and the turns that the methods take on it.

use super::anneal::Annealer;
use super::core_guided::CoreGuided;
use super::dense::Dense;
use super::packing::Packing;
use super::{Optimum, WeightedCnf, roof};
use crate::logic::{Budget, Model, Stop, Var};
use crate::solve;

/// The steps of the first local search, for each clause and variable.
const FIRST_STEPS: usize = 8;
/// The steps of each method's first turn, likewise. They double with each turn.
const TURN_STEPS: usize = 128;

/// A method that proves the optimum, given time.
enum Prover {
    Packing(Box<Packing>),
    Dense(Box<Dense>),
    CoreGuided(Box<CoreGuided>),
}

pub struct Part {
    /// Each variable, as the kernel knows it.
    pub originals: Vec<Var>,
    pub best: Optimum,
    cnf: WeightedCnf,
    annealer: Option<Box<Annealer>>,
    provers: Vec<Prover>,
    turns: u32,
    /// How many local searches in a row found nothing better.
    failures: u32,
}

impl Part {
    /// Starts from a good model, in near-linear time. The hard clauses must have one.
    pub fn new(cnf: WeightedCnf, originals: Vec<Var>, budget: &Budget) -> Result<Self, Stop> {
        let all: Vec<_> = cnf.clauses().collect();
        let (model, at_least) = match solve::solve(cnf.vars(), &all) {
            Some(model) => (Some(model), None),
            None => (solve::solve(cnf.vars(), cnf.hard()), cnf.soft().map(|(weight, _)| weight).min()),
        };
        let model: Model = model.unwrap_or_default();
        let mut best = Optimum { cost: cnf.cost(&model), model, at_least: at_least.unwrap_or(0), stop: None };
        Annealer::new(&cnf).run(&cnf, &mut best, FIRST_STEPS * (cnf.size() + cnf.vars()), budget)?;
        Ok(Self { originals, best, cnf, annealer: None, provers: Vec::new(), turns: 0, failures: 0 })
    }

    pub fn is_solved(&self) -> bool {
        self.best.at_least == self.best.cost
    }

    /// Gives each method a turn, twice as long as its last.
    pub fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
        let steps = (TURN_STEPS * (self.cnf.size() + self.cnf.vars())).saturating_mul(1 << self.turns.min(30));
        self.turns += 1;
        self.anneal(steps, budget)?;
        if self.turns == 1 && !self.is_solved() {
            self.best.at_least = self.best.at_least.max(roof::roof(&self.cnf, budget)?.at_least);
        }
        self.prove(steps, budget)?;
        if self.is_solved() {
            (self.annealer, self.provers) = (None, Vec::new());
        }
        Ok(())
    }

    /// The longer the local search has failed, the smaller its share.
    fn anneal(&mut self, steps: usize, budget: &Budget) -> Result<(), Stop> {
        let before = self.best.cost;
        let annealer = self.annealer.get_or_insert_with(|| Box::new(Annealer::new(&self.cnf)));
        annealer.run(&self.cnf, &mut self.best, steps / (1 + self.failures as usize / 2), budget)?;
        self.failures = if self.best.cost < before { 0 } else { self.failures + 1 };
        Ok(())
    }

    fn prove(&mut self, steps: usize, budget: &Budget) -> Result<(), Stop> {
        for place in 0.. {
            if self.is_solved() {
                break;
            }
            if place == self.provers.len() {
                let Some(prover) = self.next_prover(budget)? else { break };
                self.provers.push(prover);
            }
            let (cnf, best, turn) = (&self.cnf, &mut self.best, |steps: usize| budget.capped(steps as u64));
            let ended = match &mut self.provers[place] {
                Prover::Packing(search) => search.run(cnf, best, &turn(steps)),
                Prover::Dense(search) => search.run(cnf, best, &turn(steps.saturating_mul(4))),
                Prover::CoreGuided(search) => search.run(cnf, best, &turn(steps / if place == 0 { 1 } else { 4 })),
            };
            if ended != Err(Stop::Cap) {
                ended?;
            }
        }
        Ok(())
    }

    /// A branch and bound if one suits the part, and then the core-guided search.
    fn next_prover(&self, budget: &Budget) -> Result<Option<Prover>, Stop> {
        let (cnf, upper) = (&self.cnf, self.best.cost);
        Ok(match self.provers.last() {
            None if Packing::suits(cnf) => Some(Prover::Packing(Box::new(Packing::new(cnf, budget)?))),
            None if Dense::suits(cnf, upper) => Some(Prover::Dense(Box::new(Dense::new(cnf, upper)))),
            Some(Prover::CoreGuided(_)) => None,
            _ => Some(Prover::CoreGuided(Box::new(CoreGuided::new(cnf, upper, budget)?))),
        })
    }
}
