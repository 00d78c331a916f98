//! The models in counting order, one at a time.

use crate::graph::{FlipOutcome, Flipper, Graph, Implied};
use crate::logic::{Budget, Instance, Lit, Model, Stop, Var};
use crate::solve::solve;

/// The first model in counting order. A long search fails at the time limit.
///
/// Near-linear time in practice, and O(variables × clauses) at worst.
#[cfg(feature = "cli")]
pub fn first_model(instance: &Instance, budget: &Budget) -> Result<Option<Model>, Stop> {
    Ok(Models::new(instance).next(budget)?.cloned())
}

/// Lists each assignment of the shown variables that extends to a model, in counting order.
#[derive(Debug)]
pub struct Models {
    shown: Vec<Var>,
    /// `None` if there is no model.
    search: Option<Enumeration>,
}

impl Models {
    /// Linear time.
    pub fn new(instance: &Instance) -> Self {
        let search = solve(instance.vars, &instance.clauses).map(|model| Enumeration {
            graph: Graph::new(instance.vars, &instance.clauses),
            flipper: Flipper::new(instance.vars, model),
            chosen: Implied::new(instance.vars),
            forced: Implied::new(instance.vars),
            choices: Vec::new(),
            place: Some(0),
        });
        Self { shown: instance.shown.clone(), search }
    }

    /// The next model, in which the helpers have values that fit. A long search fails at the time limit;
    /// after it was stopped, it can be asked again.
    ///
    /// Linear time, and as much again for each forced literal that it is the first to run into.
    pub fn next(&mut self, budget: &Budget) -> Result<Option<&Model>, Stop> {
        budget.untimed().check()?;
        self.search.as_mut().map_or(Ok(None), |search| search.next(&self.shown, &budget.with_head_start()))
    }
}

/// A variable that was made false, and has yet to be tried true.
#[derive(Clone, Copy, Debug)]
struct Decided {
    place: usize,
    /// The length of the trail before it.
    trail: usize,
}

#[derive(Debug)]
struct Enumeration {
    graph: Graph,
    /// Its model always satisfies `chosen`, so the search never enters a dead end.
    flipper: Flipper,
    chosen: Implied,
    /// The forced literals met so far.
    forced: Implied,
    choices: Vec<Decided>,
    /// The place of the next shown variable to settle, or `None` when a model has been given.
    place: Option<usize>,
}

impl Enumeration {
    fn next(&mut self, shown: &[Var], budget: &Budget) -> Result<Option<&Model>, Stop> {
        loop {
            budget.spend(1)?;
            if let Some(place) = self.place {
                let Some(&var) = shown.get(place) else {
                    self.place = None;
                    return Ok(Some(self.flipper.model()));
                };
                budget.examining(place, shown.len());
                let trail = self.chosen.trail().len();
                if self.choose(var.negative(), budget)? {
                    self.choices.push(Decided { place, trail });
                }
                self.place = Some(place + 1);
            } else {
                let Some(&Decided { place, trail }) = self.choices.last() else { return Ok(None) };
                self.chosen.truncate(trail);
                self.place = self.choose(shown[place].positive(), budget)?.then_some(place + 1);
                self.choices.pop();
            }
        }
    }

    /// Adds `lit` to what is chosen, unless its variable is settled or it is impossible.
    fn choose(&mut self, lit: Lit, budget: &Budget) -> Result<bool, Stop> {
        if self.chosen.settles(lit.var()) || self.forced.settles(lit.var()) {
            return Ok(false);
        }
        // Both sets are closed under implication, so an unsettled literal implies nothing against them.
        if let FlipOutcome::Failed(cause) = self.flipper.make_true(&self.graph, lit, usize::MAX, budget)? {
            self.forced.add(&self.graph, !cause);
            return Ok(false);
        }
        self.chosen.add(&self.graph, lit);
        Ok(true)
    }
}
