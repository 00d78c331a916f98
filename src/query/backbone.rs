//! The backbone: the literals that are true in every model, found by failed-literal probing. Users read "forced".

use super::probe_order::probe_order;
use crate::graph::{Components, FlipOutcome, Flipper, Graph, Implied};
use crate::logic::{Bits, Budget, Instance, Lit, Model, Stop, Var};

/// The shown literals that were proved true in every model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forced {
    /// In counting order. Empty if the formula is unsatisfiable.
    pub lits: Vec<Lit>,
    /// False if the time limit cut in, so that there may be more.
    pub complete: bool,
}

/// Near-linear time in practice, and O(variables × clauses) at worst. It fails only when cancelled.
pub fn forced(instance: &Instance, budget: &Budget) -> Result<Forced, Stop> {
    Ok(match Backbone::find(instance, budget)? {
        None => Forced { lits: Vec::new(), complete: true },
        Some(found) => Forced { lits: found.forced.among(&instance.shown).collect(), complete: found.complete },
    })
}

/// A probe this short is never put off.
const SHORT_PROBE: usize = 16;

/// The forced literals of a satisfiable formula, those of helpers included, and what it took to find them.
pub struct Backbone {
    pub graph: Graph,
    pub components: Components,
    pub forced: Implied,
    pub complete: bool,
    flipper: Flipper,
}

impl Backbone {
    /// `None` if the formula is unsatisfiable. The time limit cuts only the probing, as the rest is linear.
    pub fn find(instance: &Instance, budget: &Budget) -> Result<Option<Self>, Stop> {
        budget.untimed().check()?;
        if instance.clauses.iter().any(|clause| clause.is_empty()) {
            return Ok(None);
        }
        let untimed = budget.untimed();
        let graph = Graph::new(instance.vars, &instance.clauses);
        let components = Components::search(&graph, (0..instance.vars).map(Var::from_index), |_| untimed.spend(1))?;
        let Some(model) = components.model() else { return Ok(None) };
        let order = probe_order(&graph, &components, &model, &untimed)?;
        let mut forced = Implied::new(instance.vars);
        for unit in instance.clauses.iter().filter(|clause| clause.is_unit()).flat_map(|clause| clause.lits()) {
            untimed.spend(forced.add(&graph, unit))?;
        }
        let mut found =
            Self { graph, components, forced, complete: false, flipper: Flipper::new(instance.vars, model) };
        let allowance = 4 * (instance.vars + instance.clauses.len());
        match found.probe(order, allowance, budget) {
            Ok(()) => found.complete = true,
            Err(Stop::Time) => {}
            Err(stop) => return Err(stop),
        }
        Ok(Some(found))
    }

    pub fn model(&self) -> &Model {
        self.flipper.model()
    }

    /// Tries to make each literal true, and keeps each model as the start of the next try.
    ///
    /// Long probes share an `allowance` of steps a round, which covers any one of them. The rest wait for the next
    /// round, so probes that pull a large part of the model back and forth end up taking turns in bulk.
    fn probe(&mut self, mut waiting: Vec<Lit>, allowance: usize, budget: &Budget) -> Result<(), Stop> {
        let total = waiting.len();
        let mut has_flipped = Bits::new(self.graph.vars());
        let mut done = 0;
        while !waiting.is_empty() {
            let mut left = allowance;
            for lit in std::mem::take(&mut waiting) {
                if !has_flipped.get(lit.var().index()) && !self.forced.settles(lit.var()) {
                    budget.examining(done, total);
                    let outcome = self.flipper.make_true(&self.graph, lit, SHORT_PROBE + left, budget)?;
                    left = left.saturating_sub(self.flipper.steps().saturating_sub(SHORT_PROBE));
                    match outcome {
                        FlipOutcome::Holds => {
                            self.flipper.flipped().for_each(|lit| has_flipped.set(lit.var().index(), true))
                        }
                        FlipOutcome::Failed(cause) => budget.spend(self.forced.add(&self.graph, !cause))?,
                        FlipOutcome::TooFar => {
                            waiting.push(lit);
                            continue;
                        }
                    }
                }
                done += 1;
            }
        }
        Ok(())
    }
}
