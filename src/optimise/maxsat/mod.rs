//! Weighted Max-2-SAT: the model of the hard clauses that breaks the least weight.

mod cnf;
mod core_guided;

use crate::logic::{Budget, Model, Stop};
use crate::solve;
pub use cnf::{Cost, WeightedCnf};
use core_guided::CoreGuided;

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
    budget.untimed().check()?;
    let Some(model) = solve::solve(cnf.vars(), cnf.hard()) else { return Ok(None) };
    let mut best = Optimum { cost: cnf.cost(&model), model, at_least: 0, stop: None };
    match search(cnf, &mut best, &budget.with_head_start()) {
        Err(Stop::Cancelled) => return Err(Stop::Cancelled),
        Err(stop) if best.cost > best.at_least => best.stop = Some(stop),
        _ => best.at_least = best.cost,
    }
    Ok(Some(best))
}

fn search(cnf: &WeightedCnf, best: &mut Optimum, budget: &Budget) -> Result<(), Stop> {
    CoreGuided::new(cnf, best.cost, budget)?.run(cnf, best, budget)
}
