//! Simulated annealing towards an assignment that breaks few clauses.

use crate::explain::cnf::GroupCnf;
use crate::logic::{Budget, Lit, Model, Random, Stop, Var};

/// At first a flip may break one more clause with a chance of one in this many. The chance falls to nothing.
const FIRST_ODDS: usize = 8;

/// The assignment after `sweeps` passes over the variables.
pub fn anneal(cnf: &GroupCnf, sweeps: usize, budget: &Budget) -> Result<Model, Stop> {
    let graph = cnf.graph();
    let (mut model, mut random) = (Model::new(cnf.vars()), Random::default());
    for heat in (0..sweeps).rev() {
        for var in (0..cnf.vars()).map(Var::from_index) {
            let broken_by =
                |lit: Lit| graph.arcs(lit).iter().filter(|arc| arc.to == !lit || !model.holds(arc.to)).count();
            let now = model.lit(var);
            budget.spend(graph.degree(var))?;
            if (broken_by(now)..broken_by(!now)).all(|_| random.below(FIRST_ODDS * sweeps) < heat) {
                model.make_true(!now);
            }
        }
    }
    Ok(model)
}
