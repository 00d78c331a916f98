//! What follows from assuming some literals, or from flipping a value of the model.

use crate::graph::{FlipOutcome, Flipper, Graph};
use crate::logic::{Budget, Instance, Lit, Model, Var};
#[cfg(feature = "cli")]
use crate::{graph::Implied, logic::Bits};

/// The shown literals that `given` lead to by implications, in counting order and without `given`. Linear time.
///
/// Of the bounds on one side of an ordered variable, it gives the tightest.
#[cfg(feature = "cli")]
pub fn consequences(instance: &Instance, given: &[Lit]) -> Vec<Lit> {
    let graph = Graph::new(instance.vars, &instance.clauses);
    let mut implied = Implied::new(instance.vars);
    for &lit in given.iter().filter(|lit| lit.var().index() < instance.vars) {
        implied.add(&graph, lit);
    }
    let given: Bits = given.iter().map(|lit| lit.index()).collect();
    let lits = implied.among(&instance.shown).filter(|lit| !given.get(lit.index()));
    lits.filter(|&lit| instance.is_tightest(lit, |other| implied.contains(other))).collect()
}

/// The model that [`flip`] tells of.
#[cfg(feature = "cli")]
pub fn flipped(instance: &Instance, model: &Model, var: Var) -> Option<Model> {
    flipper(instance, model, var).map(|flipper| flipper.model().clone())
}

fn flipper(instance: &Instance, model: &Model, var: Var) -> Option<Flipper> {
    if var.index() >= instance.vars {
        return None;
    }
    let graph = Graph::new(instance.vars, &instance.clauses);
    let mut flipper = Flipper::new(instance.vars, model.clone());
    let outcome = flipper.make_true(&graph, !model.lit(var), usize::MAX, &Budget::default());
    (outcome == Ok(FlipOutcome::Holds)).then_some(flipper)
}

/// The shown literals that must become true for `model` to stay a model when `var` flips, that of `var` first.
/// Of bounds, it gives the tightest. `None` if its value is forced. Linear time.
pub fn flip(instance: &Instance, model: &Model, var: Var) -> Option<Vec<Lit>> {
    let flipper = flipper(instance, model, var)?;
    let is_told = |&lit: &Lit| {
        lit.var() == var || instance.is_shown(lit.var()) && instance.is_tightest(lit, |it| flipper.model().holds(it))
    };
    Some(flipper.flipped().filter(is_told).collect())
}
