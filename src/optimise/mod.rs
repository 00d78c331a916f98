//! The fewest constraints to drop: a good fix at once, then better ones and a rising bound.

mod anneal;
mod exact;

use foldhash::HashSet;

use crate::explain::keep::Keeper;
use crate::explain::reason::Fix;
use crate::explain::system::{Group, System};
use crate::logic::{Budget, ConstraintId, Instance, Lit, Progress, Stop};
use crate::solve;

/// Passes of local search before the first fix, whatever the time limit.
const FIRST_SWEEPS: usize = 4;
/// What follows while the bound is not met, before the exact search.
const STAGES: [Stage; 4] = [Stage::Anneal(32), Stage::Bound, Stage::Anneal(256), Stage::Anneal(2048)];
/// Clauses that may be solved in all to choose among fixes of one size.
const EXCHANGE_WORK: usize = 1_000_000;
/// Parts of fewer clauses go straight to the exact search.
const WORTH_ANNEALING: usize = 64;
/// The exact search is given up if the systems on its path hold more clauses than this, to bound memory.
const MOST_CLAUSES: usize = 2_000_000;

#[derive(Clone, Copy)]
enum Stage {
    /// A local search of so many passes.
    Anneal(usize),
    /// Counts conflicts that share nothing.
    Bound,
    /// Meets the bound by the exact search, or raises it by one.
    Deepen,
}

/// The fewest constraints without which the rest is satisfiable. `None` if the assumptions contradict each other.
///
/// This is NP-hard. At the time limit or the cap it is the best found, none of it needless. Fails only if cancelled.
pub fn fix(instance: &Instance, budget: &Budget) -> Result<Option<Fix>, Stop> {
    fix_within(instance, budget, MOST_CLAUSES)
}

pub(super) fn fix_within(instance: &Instance, budget: &Budget, most_clauses: usize) -> Result<Option<Fix>, Stop> {
    let untimed = budget.untimed();
    untimed.check()?;
    let assumed: HashSet<Lit> = instance.premises.iter().filter_map(|premise| premise.assumption()).collect();
    if assumed.iter().any(|&lit| assumed.contains(&!lit)) {
        return Ok(None);
    }
    let whole = System::of(instance);
    untimed.spend(whole.clauses().len())?;
    let open = whole.given(|lit| assumed.contains(&whole.original(lit)));
    // Of groups that merge, dropping one does as well as dropping another.
    let kernel = open.simplified(&untimed, drop)?;
    let mut repairs = Vec::new();
    for groups in kernel.parts() {
        untimed.spend(groups.len())?;
        repairs.push(Repair::new(kernel.select(groups), &untimed)?);
    }
    drop(kernel);
    let stop = match improve(&mut repairs, most_clauses, budget) {
        Err(Stop::Cancelled) => return Err(Stop::Cancelled),
        ended => ended.err(),
    };
    let labels = repairs.iter().flat_map(|repair| &repair.drop);
    let mut drop: Vec<_> = labels.filter_map(|&label| whole.premise(instance, label).constraint()).collect();
    let at_least: usize = repairs.iter().map(|repair| repair.at_least).sum();
    // Only an exchange within a fewest fix is sure to leave no drop needless.
    if drop.len() == at_least
        && drop.len().saturating_mul(instance.clauses.len()).saturating_mul(instance.clauses.len() + instance.vars)
            <= EXCHANGE_WORK
    {
        prefer_newest(instance, &mut drop);
    }
    drop.sort_unstable();
    Ok(Some(Fix { stop: stop.filter(|_| drop.len() > at_least), drop, at_least }))
}

/// Among fixes that are as good, prefers later constraints: what came last is what users expect to give way.
fn prefer_newest(instance: &Instance, drop: &mut [ConstraintId]) {
    let mends = |drop: &[ConstraintId]| solve::solve(instance.vars, &instance.without(drop)).is_some();
    for place in (0..drop.len()).rev() {
        let dropped = drop[place];
        let mut later =
            instance.premises.iter().rev().filter_map(|premise| premise.constraint()).take_while(|&id| id > dropped);
        let better = later.find(|&id| {
            drop[place] = id;
            mends(drop)
        });
        drop[place] = better.unwrap_or(dropped);
    }
}

/// Takes every part through one stage before the next, so that a hard part does not starve the others.
fn improve(repairs: &mut [Repair], most_clauses: usize, budget: &Budget) -> Result<(), Stop> {
    let mut best: usize = repairs.iter().map(|repair| repair.drop.len()).sum();
    let mut at_least = repairs.len();
    let mut open: Vec<&mut Repair> = repairs.iter_mut().collect();
    for stage in STAGES.into_iter().chain(std::iter::repeat(Stage::Deepen)) {
        open.retain(|repair| repair.at_least < repair.drop.len());
        if open.is_empty() {
            break;
        }
        for repair in &mut open {
            budget.report(Progress::Fixing { best, at_least });
            budget.check()?;
            let before = (repair.drop.len(), repair.at_least);
            repair.advance(stage, most_clauses, budget)?;
            best -= before.0 - repair.drop.len();
            at_least += repair.at_least - before.1;
        }
        open.retain(|repair| !repair.is_too_large);
    }
    if repairs.iter().any(|repair| repair.is_too_large) { Err(Stop::Cap) } else { Ok(()) }
}

/// What is known of one unsatisfiable part.
struct Repair {
    part: System,
    /// The labels of the best fix so far.
    drop: Vec<Group>,
    at_least: usize,
    is_too_large: bool,
}

impl Repair {
    fn new(part: System, budget: &Budget) -> Result<Self, Stop> {
        let drop = irredundant_fix(&part, FIRST_SWEEPS, budget)?;
        Ok(Self { part, drop, at_least: 1, is_too_large: false })
    }

    fn advance(&mut self, stage: Stage, most_clauses: usize, budget: &Budget) -> Result<(), Stop> {
        match stage {
            Stage::Anneal(_) if self.part.clauses().len() < WORTH_ANNEALING => {}
            Stage::Anneal(sweeps) => {
                let found = irredundant_fix(&self.part, sweeps, budget)?;
                if found.len() < self.drop.len() {
                    self.drop = found;
                }
            }
            Stage::Bound => {
                self.at_least = self.at_least.max(exact::disjoint_conflicts(&self.part, self.drop.len(), budget)?);
            }
            Stage::Deepen => match exact::search(&self.part, self.at_least, most_clauses, budget)? {
                exact::Outcome::Fixed(drop) => self.drop = drop,
                exact::Outcome::Impossible => self.at_least += 1,
                exact::Outcome::TooLarge => self.is_too_large = true,
            },
        }
        Ok(())
    }
}

/// The labels of the groups that cannot join those that a local search satisfies.
fn irredundant_fix(part: &System, sweeps: usize, budget: &Budget) -> Result<Vec<Group>, Stop> {
    let model = anneal::anneal(part, sweeps, budget)?;
    let (satisfied, broken): (Vec<Group>, Vec<Group>) =
        part.groups().partition(|&group| part.clauses_of(group).iter().all(|&clause| model.satisfies(clause)));
    let refused = Keeper::new(part, &model).offer(satisfied.into_iter().chain(broken), budget)?;
    Ok(refused.into_iter().map(|group| part.label(group)).collect())
}
