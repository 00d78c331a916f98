//! The solver's cheapest fixes and best model.

use super::{Conflict, Error, Model, Solver};
use crate::logic::{ConstraintId, Instance};
use crate::optimise::{self, Aim};

impl Solver {
    /// Constraints to drop, as cheaply as can be found within the time limit. The problem is NP-hard.
    /// `None` if no fix helps, because the musts and the assumptions conflict.
    pub fn fix(&self) -> Option<Fix> {
        self.fixes(1, &[]).ok()?.found.pop()
    }

    /// Up to `limit` fixes, cheapest first, in which the constraints of `keep` count as musts.
    /// There are none if no fix helps, and at most 10,000.
    ///
    /// # Errors
    /// If a constraint of `keep` does not exist.
    pub fn fixes(&self, limit: usize, keep: &[ConstraintId]) -> Result<Fixes, Error> {
        keep.iter().try_for_each(|&id| self.check_exists(id))?;
        let instance = self.formula().instance_keeping(keep);
        let fixes = optimise::fixes(&instance, limit, &self.budget()).map_err(Error::one)?;
        let is_cheapest = fixes.as_ref().is_none_or(|fixes| fixes.stop.is_none());
        Ok(Fixes { found: fixes.into_iter().flat_map(|fixes| fixes.found).take(limit).map(Fix).collect(), is_cheapest })
    }

    /// The model that gives up the least weight of wishes that can be found within the time limit.
    /// `None` if there is no model. The problem is NP-hard.
    pub fn best(&self) -> Option<Best<'_>> {
        self.search_best(None)
    }

    /// As [`best`](Self::best), but the aim decides among models that give up the same weight. It needs no wishes.
    pub fn best_with(&self, aim: Aim) -> Option<Best<'_>> {
        self.search_best(Some(aim))
    }

    fn search_best(&self, aim: Option<Aim>) -> Option<Best<'_>> {
        let instance = self.formula().instance_with_wishes();
        let found = optimise::best(&instance, aim, &self.budget()).ok()??;
        Some(Best { solver: self, instance, found })
    }
}

/// Constraints whose removal makes the rest satisfiable, none of them needlessly. None is a must or a wish.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix(optimise::Fix);

impl Fix {
    /// By number; none if the formula is satisfiable as it is.
    pub fn constraints(&self) -> &[ConstraintId] {
        &self.0.drop
    }

    /// The sum of their weights. Where no weight is given, that is how many they are.
    pub fn cost(&self) -> u64 {
        self.0.cost
    }

    /// It is proved that no fix costs less than this.
    pub fn lower_bound(&self) -> usize {
        self.0.at_least.try_into().unwrap_or(usize::MAX)
    }

    /// Whether it is proved that no fix costs less.
    pub fn is_fewest(&self) -> bool {
        self.0.is_cheapest()
    }
}

/// Fixes that differ from each other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fixes {
    /// Cheapest first.
    pub found: Vec<Fix>,
    /// Whether it is proved that no other fix costs less than one of these, and that there is no other
    /// if they are fewer than were asked for.
    pub is_cheapest: bool,
}

/// The best model that was found, and the wishes that it gives up.
#[derive(Clone)]
pub struct Best<'a> {
    solver: &'a Solver,
    instance: Instance,
    found: optimise::Best,
}

impl<'a> Best<'a> {
    /// It satisfies every rule and assumption, and every wish that is not given up.
    pub fn model(&self) -> Model<'a> {
        self.solver.owned(self.found.model.clone())
    }

    /// The wishes given up, by number.
    pub fn broken(&self) -> &[ConstraintId] {
        &self.found.broken
    }

    /// The sum of their weights.
    pub fn cost(&self) -> u64 {
        self.found.cost
    }

    /// It is proved that no model costs less than this.
    pub fn lower_bound(&self) -> u64 {
        self.found.at_least
    }

    /// Whether it is proved that no model is better, by cost and then by the aim.
    pub fn is_optimal(&self) -> bool {
        self.found.is_optimal()
    }

    /// Each wish given up, with its conflict with rules, assumptions and kept wishes. The conflict holds the wish.
    ///
    /// A wish of weight 0 that only gave way to the aim is left out. The time limit bounds the shrinking of each
    /// conflict, but leaves none out.
    pub fn reasons(&self) -> Vec<(ConstraintId, Conflict)> {
        let (broken, budget) = (self.broken(), self.solver.budget());
        let exclusions =
            optimise::exclusions(&self.instance, broken, broken, &budget, &budget.untimed()).unwrap_or_default();
        let reason = |exclusion: optimise::Exclusion| {
            Some((exclusion.wish, Conflict::new(self.solver.formula(), exclusion.explanation?.conflict)))
        };
        exclusions.into_iter().filter_map(reason).collect()
    }
}

impl std::fmt::Debug for Best<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Best");
        fields.field("model", &self.model()).field("broken", &self.broken()).field("cost", &self.cost());
        fields.field("is_optimal", &self.is_optimal()).finish()
    }
}
