//! Why the best model gives up a wish: a MUS of that wish, the rules, and the wishes that are kept.

use std::ops::Range;

use foldhash::HashSet;

use crate::explain::{self, Explanation};
use crate::graph::Graph;
use crate::logic::{Bits, Budget, ConstraintId, Instance, Lit, Premise, Stop, Var, in_time};

/// Up to this many clauses around a wish, the smallest conflict is sought. Beyond, a minimal one will do.
const WORTH_SHRINKING: usize = 2_000;

/// What a reason counts as, in steps, besides one for each clause around its wish.
const STEPS_PER_REASON: usize = 100;

#[derive(Clone, Debug)]
pub struct Exclusion {
    pub wish: ConstraintId,
    /// Its conflict holds the wish. `None` if the wish weighs nothing and only gave way to an aim.
    pub explanation: Option<Explanation>,
}

#[cfg(feature = "cli")]
impl Exclusion {
    /// The rules, kept wishes and assumptions that exclude the wish.
    pub fn core(&self) -> impl Iterator<Item = Premise> {
        let all = self.explanation.iter().flat_map(|explanation| &explanation.conflict.core).copied();
        all.filter(|&premise| premise != Premise::Constraint(self.wish))
    }
}

/// An exclusion for each of `wishes`, which are among the `broken` wishes of a best model.
///
/// The work for each follows what its literals imply, not the size of the instance. After linear work, the time limit
/// of `listing` leaves out the later wishes, but never the first. Fails only if cancelled.
pub fn exclusions(
    instance: &Instance,
    broken: &[ConstraintId],
    wishes: &[ConstraintId],
    budget: &Budget,
    listing: &Budget,
) -> Result<Vec<Exclusion>, Stop> {
    if wishes.is_empty() {
        return Ok(Vec::new());
    }
    let broken: Bits = broken.iter().map(|id| id.index()).collect();
    let kept = instance.only(|premise| premise.constraint().is_none_or(|id| !broken.get(id.index())));
    let graph = Graph::new(kept.vars, &kept.clauses);
    let (listing, mut found) = (listing.for_list(instance.clauses.len()), Vec::new());
    for &wish in wishes {
        let around = surroundings(instance, &kept, &graph, wish);
        let shrinking =
            if around.clauses.len() <= WORTH_SHRINKING { budget.with_head_start() } else { budget.expired() };
        let explanation = explain::conflict_within(&around, budget, &shrinking)?.map(Explanation::plain);
        found.push(Exclusion { wish, explanation });
        if in_time(listing.spend(STEPS_PER_REASON + around.clauses.len()))?.is_none() {
            break;
        }
    }
    Ok(found)
}

/// The wish, and the kept premises that its literals set off. As those are satisfiable, no other is in a conflict.
fn surroundings(instance: &Instance, kept: &Instance, graph: &Graph, wish: ConstraintId) -> Instance {
    let own = span_of(instance, wish);
    let mut stack: Vec<Lit> = instance.clauses[own.clone()].iter().flat_map(|clause| clause.lits()).collect();
    let mut reached: HashSet<Lit> = stack.iter().copied().collect();
    let mut used = Vec::new();
    while let Some(lit) = stack.pop() {
        for arc in graph.arcs(lit) {
            used.push(arc.clause.get());
            if reached.insert(arc.to) {
                stack.push(arc.to);
            }
        }
    }
    used.sort_unstable();
    used.dedup();
    let (before, after) =
        used.split_at(used.partition_point(|&place| kept.premises[place] < Premise::Constraint(wish)));
    let of_kept = |&place: &usize| (kept.clauses[place], kept.premises[place]);
    let of_wish = own.map(|place| (instance.clauses[place], instance.premises[place]));
    let (clauses, premises): (Vec<_>, _) =
        before.iter().map(of_kept).chain(of_wish).chain(after.iter().map(of_kept)).unzip();
    let mut shown: Vec<Var> = reached.into_iter().map(Lit::var).filter(|&var| instance.is_shown(var)).collect();
    shown.sort_unstable();
    shown.dedup();
    let mut ordered: Vec<_> = shown.iter().filter_map(|&var| instance.bounds_of(var)).collect();
    ordered.dedup();
    let mut around = Instance::new(instance.vars, clauses, premises, shown);
    around.ordered = ordered;
    around
}

/// The places of a constraint's clauses.
fn span_of(instance: &Instance, id: ConstraintId) -> Range<usize> {
    let own = Premise::Constraint(id);
    instance.premises.partition_point(|&other| other < own)..instance.premises.partition_point(|&other| other <= own)
}
