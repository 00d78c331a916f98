//! Counts models: by independent parts, branching within each, with a cache.

mod bound;
mod branch;
mod product;
mod ranks;
mod reduced;
mod small;

use num_bigint::BigUint;

use super::backbone::Backbone;
use crate::logic::{Budget, Instance, Stop};
use branch::Counter;
use reduced::Reduced;

/// How many assignments of the shown variables extend to a model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Count {
    /// The number, or a lower bound on it.
    pub models: BigUint,
    /// False if the time limit cut in, so that there may be more.
    pub exact: bool,
}

/// Exponential time at worst, as the problem is #P-complete. It fails only when cancelled.
pub fn count(instance: &Instance, budget: &Budget) -> Result<Count, Stop> {
    let Some(backbone) = Backbone::find(instance, budget)? else {
        return Ok(Count { models: BigUint::ZERO, exact: true });
    };
    let untimed = budget.untimed();
    if !backbone.complete {
        let models = bound::around_model(&backbone.graph, backbone.model(), &instance.shown, &untimed)?;
        return Ok(Count { models, exact: false });
    }
    let reduced = Reduced::new(instance, backbone, &untimed)?;
    Counter::new(&reduced, budget).count()
}
