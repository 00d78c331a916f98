//! Simulated annealing towards an assignment that breaks few clauses.

use crate::explain::dice::Dice;
use crate::explain::system::System;
use crate::logic::{Budget, Lit, Model, Stop, Var};

/// At first a flip may break one more clause with a chance of one in this many. The chance falls to nothing.
const FIRST_ODDS: usize = 8;

/// The assignment after `sweeps` passes over the variables.
pub fn anneal(system: &System, sweeps: usize, budget: &Budget) -> Result<Model, Stop> {
    let graph = system.graph();
    let (mut model, mut dice) = (Model::new(system.vars()), Dice::default());
    for heat in (0..sweeps).rev() {
        for var in (0..system.vars()).map(Var::from_index) {
            let broken_by =
                |lit: Lit| graph.arcs(lit).iter().filter(|arc| arc.to == !lit || !model.holds(arc.to)).count();
            let now = model.lit(var);
            budget.spend(graph.degree(var))?;
            if (broken_by(now)..broken_by(!now)).all(|_| dice.below(FIRST_ODDS * sweeps) < heat) {
                model.make_true(!now);
            }
        }
    }
    Ok(model)
}
