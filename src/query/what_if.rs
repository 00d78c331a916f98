//! What follows from flipping a value of the model.

use crate::graph::{FlipOutcome, Flipper, Graph};
use crate::logic::{Budget, Instance, Lit, Model, Var};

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
