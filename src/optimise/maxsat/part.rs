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
/// The steps of the first turn, likewise. They double with each turn.
const TURN_STEPS: usize = 16;
/// A first turn is this many times as long, but no longer than `LONG_TURN` by that.
const HEAD_START: usize = 8;
const LONG_TURN: usize = 4_000_000;
/// When no exact method is left, the part is given up after this many local searches in vain.
const MOST_FAILURES: u32 = 4;

/// The core-guided search's turn is halved at most this often.
const MOST_STALLS: u32 = 3;

/// Up to this many clauses, a core-guided search that its first turn did not finish starts again from short cores.
const MOST_FOR_SHORT_CORES: usize = 20_000;

/// The methods that prove the optimum, given time. Each starts when first needed.
#[derive(Default)]
struct Provers {
    core_guided: Option<Box<CoreGuided>>,
    /// In how many turns in a row it closed less than a quarter of the gap.
    stalls: u32,
    packing: Option<Box<Packing>>,
    dense: Option<Box<Dense>>,
}

pub struct Part {
    /// Each variable, as the kernel knows it.
    pub originals: Vec<Var>,
    pub best: Optimum,
    cnf: WeightedCnf,
    annealer: Option<Box<Annealer>>,
    provers: Provers,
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
        Ok(Self { originals, best, cnf, annealer: None, provers: Provers::default(), turns: 0, failures: 0 })
    }

    pub fn is_solved(&self) -> bool {
        self.best.at_least == self.best.cost
    }

    /// Whether more time is unlikely to change anything, since the only exact method is out of memory.
    pub fn is_exhausted(&self) -> bool {
        let is_full = self.provers.core_guided.as_ref().is_some_and(|search| search.is_full());
        is_full && self.failures >= MOST_FAILURES && !self.has_branch_and_bound()
    }

    fn has_branch_and_bound(&self) -> bool {
        Packing::suits(&self.cnf) || Dense::suits(&self.cnf, self.best.cost)
    }

    /// Gives each method a turn, twice as long as its last.
    pub fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
        let least = TURN_STEPS * (self.cnf.size() + self.cnf.vars());
        let steps = LONG_TURN.min(HEAD_START * least).max(least).saturating_mul(1 << self.turns.min(30));
        self.turns += 1;
        self.anneal(steps, budget)?;
        if self.turns == 1 && !self.is_solved() {
            self.best.at_least = self.best.at_least.max(roof::roof(&self.cnf, budget)?.at_least);
        }
        self.prove(steps, budget)?;
        if self.is_solved() {
            (self.annealer, self.provers) = Default::default();
        }
        Ok(())
    }

    /// The longer the local search has failed, the smaller its share.
    fn anneal(&mut self, steps: usize, budget: &Budget) -> Result<(), Stop> {
        let before = self.best.cost;
        let annealer = self.annealer.get_or_insert_with(|| Box::new(Annealer::new(&self.cnf)));
        annealer.run(&self.cnf, &mut self.best, steps / (1 + self.failures.min(4) as usize), budget)?;
        self.failures = if self.best.cost < before { 0 } else { self.failures + 1 };
        Ok(())
    }

    /// Small parts have a branch and bound as well. Beside one, the core-guided search yields as it slows down.
    fn prove(&mut self, steps: usize, budget: &Budget) -> Result<(), Stop> {
        let has_rival = self.has_branch_and_bound();
        let (cnf, best, provers) = (&self.cnf, &mut self.best, &mut self.provers);
        let gap = best.cost - best.at_least;
        if gap > 0 {
            if self.turns == 2 && cnf.size() <= MOST_FOR_SHORT_CORES {
                provers.core_guided = Some(Box::new(CoreGuided::with_short_cores(cnf, best, budget)?));
            }
            let search = started(&mut provers.core_guided, || CoreGuided::new(cnf, best.cost, budget))?;
            // A propagation takes longer the more clauses a variable has.
            let steps = steps / (2 + cnf.size() / cnf.vars().max(1) / 3);
            turn(steps >> provers.stalls, budget, |budget| search.run(cnf, best, budget))?;
            let has_stalled = has_rival && best.cost - best.at_least > gap - gap.div_ceil(4);
            provers.stalls = if has_stalled { MOST_STALLS.min(provers.stalls + 1) } else { 0 };
        }
        if best.at_least < best.cost && Packing::suits(cnf) {
            let search = started(&mut provers.packing, || Packing::new(cnf, budget))?;
            turn(steps, budget, |budget| search.run(cnf, best, budget))?;
        }
        if best.at_least < best.cost && Dense::suits(cnf, best.cost) {
            let search = started(&mut provers.dense, || Ok(Dense::new(cnf, best.cost)))?;
            turn(steps.saturating_mul(4), budget, |budget| search.run(cnf, best, budget))?;
        }
        Ok(())
    }
}

fn started<T>(slot: &mut Option<Box<T>>, start: impl FnOnce() -> Result<T, Stop>) -> Result<&mut T, Stop> {
    let search = match slot.take() {
        Some(search) => search,
        None => Box::new(start()?),
    };
    Ok(slot.insert(search))
}

/// Runs a search for about `steps`.
fn turn(steps: usize, budget: &Budget, run: impl FnOnce(&Budget) -> Result<(), Stop>) -> Result<(), Stop> {
    match run(&budget.capped(steps as u64)) {
        Err(Stop::Cap) => Ok(()),
        ended => ended,
    }
}
