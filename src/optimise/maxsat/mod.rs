//! Weighted Max-2-SAT: the model of the hard clauses that breaks the least weight.

mod cnf;

use crate::logic::{Budget, Clause, Model, Stop, Var};
use crate::solve;
pub use cnf::{Cost, WeightedCnf};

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

/// Branch and bound on the variables in order, false before true.
fn search(cnf: &WeightedCnf, best: &mut Optimum, budget: &Budget) -> Result<(), Stop> {
    let (mut model, mut depth) = (Model::new(cnf.vars()), 0);
    loop {
        budget.spend(cnf.size() + 1)?;
        let is_broken = |clause: &Clause| clause.lits().all(|lit| lit.var().index() < depth && !model.holds(lit));
        let cost = cnf.soft().filter(|group| group.1.iter().any(is_broken)).map(|group| group.0).sum();
        if cost < best.cost && !cnf.hard().iter().any(is_broken) {
            if depth < cnf.vars() {
                model.make_true(Var::from_index(depth).negative());
                depth += 1;
                continue;
            }
            (best.model, best.cost) = (model.clone(), cost);
        }
        let Some(last) = (0..depth).rfind(|&index| !model.value(Var::from_index(index))) else { return Ok(()) };
        model.make_true(Var::from_index(last).positive());
        depth = last + 1;
    }
}
