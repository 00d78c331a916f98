//! Weighted Max-2-SAT: the model of the hard clauses that breaks the least weight.
//!
//! The CNF is reduced to a kernel, which falls into independent parts. On each, a local search and exact methods
//! take turns. `docs/optimiser.md` gives the reasons.

mod anneal;
mod cnf;
mod core_guided;
mod crossover;
mod dense;
mod disjoint;
mod packing;
mod part;
mod reduce;
mod roof;
#[cfg(test)]
mod tests;

use std::time::Instant;

use crate::logic::{Budget, Model, Progress, Stop, Var, in_time};
use crate::solve;
pub use cnf::{Cost, WeightedCnf};
use disjoint::DisjointConflicts;
use part::Part;
use reduce::Kernel;

/// The steps for each clause that the search for disjoint conflicts may take.
const DISJOINT_STEPS: u64 = 10;

/// The best model found, and what is proved about it.
#[derive(Clone, Debug)]
pub struct Optimum {
    /// It satisfies every hard clause.
    pub model: Model,
    /// The weight of the groups that it breaks.
    pub cost: Cost,
    /// It is proved that no model costs less than this.
    pub at_least: Cost,
    /// What ended the search. `None` exactly if `cost` is `at_least`.
    pub stop: Option<Stop>,
}

/// The cheapest model. `None` if the hard clauses conflict.
///
/// This is NP-hard. At the time limit it is the best found. Fails only if cancelled.
pub fn minimise(cnf: &WeightedCnf, budget: &Budget) -> Result<Option<Optimum>, Stop> {
    let (untimed, start) = (budget.untimed(), Instant::now());
    untimed.check()?;
    if solve::solve(cnf.vars(), cnf.hard()).is_none() {
        return Ok(None);
    }
    let autarky = roof::autarky(cnf.vars(), &cnf.clauses().collect::<Vec<_>>());
    let (mut kernel, contradictory) = (Kernel::new(cnf), cnf.vars() - autarky.len());
    if contradictory > 0 {
        kernel.raise_bound(cnf.soft().map(|(weight, _)| weight).min().unwrap_or(0));
    }
    if 4 * contradictory > cnf.vars() {
        let mut conflicts = DisjointConflicts::new(cnf);
        let model = in_time(conflicts.run(&budget.capped(DISJOINT_STEPS * cnf.size() as u64)))?;
        let at_least = conflicts.at_least;
        if let Some(model) = model.filter(|model| cnf.cost(model) == at_least) {
            return Ok(Some(Optimum { model, cost: at_least, at_least, stop: None }));
        }
        kernel.raise_bound(at_least);
    }
    kernel.assign(&autarky, &untimed)?;
    // No limit cuts the first models of the parts, which take about as long as the work so far, nor making an answer of
    // the best, which takes less. So the searches before them leave that time.
    let linear = start.elapsed();
    in_time(kernel.shrink(&budget.leaving(2 * linear).with_head_start()))?;
    let parts = kernel.cnf().parts().into_iter().map(|(cnf, originals)| Part::new(cnf, originals, &untimed));
    let mut parts = parts.collect::<Result<Vec<Part>, Stop>>()?;
    let stop = match improve(&kernel, &mut parts, &budget.leaving(linear / 2).with_head_start()) {
        Err(Stop::Cancelled) => return Err(Stop::Cancelled),
        ended => ended.err(),
    };
    let mut model = Model::new(kernel.cnf().vars());
    for part in &parts {
        for (index, var) in part.originals.iter().enumerate() {
            model.make_true(var.is(part.best.model.value(Var::from_index(index))));
        }
    }
    let model = kernel.extend(model);
    let (cost, at_least) = (cnf.cost(&model), kernel.whole_bound(parts.iter().map(|part| part.best.at_least).sum()));
    Ok(Some(Optimum { model, cost, at_least, stop: stop.filter(|_| cost > at_least) }))
}

/// Gives every part a turn before any has its next, so that a hard part does not starve the others.
fn improve(kernel: &Kernel, parts: &mut [Part], budget: &Budget) -> Result<(), Stop> {
    let mut cost: Cost = parts.iter().map(|part| part.best.cost).sum();
    let mut at_least: Cost = parts.iter().map(|part| part.best.at_least).sum();
    let mut open: Vec<&mut Part> = parts.iter_mut().filter(|part| !part.is_solved()).collect();
    while !open.is_empty() {
        for part in &mut open {
            let [best, bound] = [cost, at_least].map(|amount| kernel.whole_bound(amount));
            if best == bound {
                return Ok(());
            }
            budget.report(Progress::Fixing { best, at_least: bound });
            let before = (part.best.cost, part.best.at_least);
            part.advance(budget)?;
            cost -= before.0 - part.best.cost;
            at_least += part.best.at_least - before.1;
        }
        open.retain(|part| !part.is_solved() && !part.is_exhausted());
    }
    if cost == at_least { Ok(()) } else { Err(Stop::Cap) }
}
