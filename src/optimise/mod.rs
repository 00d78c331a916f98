//! A smallest minimal correction set (MCS), which users read as a "fix": a good one at once, then better ones and
//! a rising lower bound.

mod anneal;
mod exact;
pub mod maxsat;
#[cfg(all(test, feature = "cli"))]
mod tests;

use foldhash::HashSet;

use crate::explain::cnf::{Group, GroupCnf, MssGrower};
use crate::logic::{Budget, ConstraintId, Instance, Lit, Progress, Stop};
use crate::solve;

/// Passes of local search before the first fix, whatever the time limit.
const FIRST_SWEEPS: usize = 4;
/// What follows while the bound is not met, before the exact search.
const PHASES: [Phase; 4] = [Phase::Anneal(32), Phase::Bound, Phase::Anneal(256), Phase::Anneal(2048)];
/// Clauses that may be solved in all to choose among fixes of one size.
const EXCHANGE_WORK: usize = 1_000_000;
/// Parts of fewer clauses go straight to the exact search.
const WORTH_ANNEALING: usize = 64;
/// The exact search is given up if the CNFs on its path hold more clauses than this, to bound memory.
const MOST_CLAUSES: usize = 2_000_000;

/// An MCS: constraints whose removal makes the rest satisfiable, none of them needlessly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// By number.
    pub drop: Vec<ConstraintId>,
    /// It is proved that no fix drops fewer than this.
    pub at_least: usize,
    /// What ended the search for a smaller fix, unless this one is the fewest.
    pub stop: Option<Stop>,
}

impl Fix {
    pub fn is_fewest(&self) -> bool {
        self.drop.len() == self.at_least
    }
}

#[derive(Clone, Copy)]
enum Phase {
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

fn fix_within(instance: &Instance, budget: &Budget, most_clauses: usize) -> Result<Option<Fix>, Stop> {
    let untimed = budget.untimed();
    untimed.check()?;
    let assumed: HashSet<Lit> = instance.premises.iter().filter_map(|premise| premise.assumption()).collect();
    if assumed.iter().any(|&lit| assumed.contains(&!lit)) {
        return Ok(None);
    }
    let whole = GroupCnf::of(instance);
    untimed.spend(whole.clauses().len())?;
    let open = whole.given(|lit| assumed.contains(&whole.original(lit)));
    // Of groups that merge, dropping one does as well as dropping another.
    let kernel = open.simplified(&untimed, drop)?;
    let mut parts = Vec::new();
    for groups in kernel.parts() {
        untimed.spend(groups.len())?;
        parts.push(PartFix::new(kernel.select(groups), &untimed)?);
    }
    drop(kernel);
    let stop = match improve(&mut parts, most_clauses, budget) {
        Err(Stop::Cancelled) => return Err(Stop::Cancelled),
        ended => ended.err(),
    };
    let labels = parts.iter().flat_map(|part| &part.drop);
    let mut drop: Vec<_> = labels.filter_map(|&label| whole.premise(instance, label).constraint()).collect();
    let at_least: usize = parts.iter().map(|part| part.at_least).sum();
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
    let mends = |drop: &[ConstraintId]| solve::solve(instance.vars, &instance.without(drop.iter().copied())).is_some();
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

/// Takes every part through one phase before the next, so that a hard part does not starve the others.
fn improve(parts: &mut [PartFix], most_clauses: usize, budget: &Budget) -> Result<(), Stop> {
    let mut best: usize = parts.iter().map(|part| part.drop.len()).sum();
    let mut at_least = parts.len();
    let mut open: Vec<&mut PartFix> = parts.iter_mut().collect();
    for phase in PHASES.into_iter().chain(std::iter::repeat(Phase::Deepen)) {
        open.retain(|part| part.at_least < part.drop.len());
        if open.is_empty() {
            break;
        }
        for part in &mut open {
            budget.report(Progress::Fixing { best, at_least });
            budget.check()?;
            let before = (part.drop.len(), part.at_least);
            part.advance(phase, most_clauses, budget)?;
            best -= before.0 - part.drop.len();
            at_least += part.at_least - before.1;
        }
        open.retain(|part| !part.is_too_large);
    }
    if parts.iter().any(|part| part.is_too_large) { Err(Stop::Cap) } else { Ok(()) }
}

/// What is known of one unsatisfiable part.
struct PartFix {
    cnf: GroupCnf,
    /// The labels of the best fix so far.
    drop: Vec<Group>,
    at_least: usize,
    is_too_large: bool,
}

impl PartFix {
    fn new(part: GroupCnf, budget: &Budget) -> Result<Self, Stop> {
        let drop = find_mcs(&part, FIRST_SWEEPS, budget)?;
        Ok(Self { cnf: part, drop, at_least: 1, is_too_large: false })
    }

    fn advance(&mut self, phase: Phase, most_clauses: usize, budget: &Budget) -> Result<(), Stop> {
        match phase {
            Phase::Anneal(_) if self.cnf.clauses().len() < WORTH_ANNEALING => {}
            Phase::Anneal(sweeps) => {
                let found = find_mcs(&self.cnf, sweeps, budget)?;
                if found.len() < self.drop.len() {
                    self.drop = found;
                }
            }
            Phase::Bound => {
                self.at_least = self.at_least.max(exact::disjoint_conflicts(&self.cnf, self.drop.len(), budget)?);
            }
            Phase::Deepen => match exact::search(&self.cnf, self.at_least, most_clauses, budget)? {
                exact::Decision::Fixed(drop) => self.drop = drop,
                exact::Decision::Impossible => self.at_least += 1,
                exact::Decision::TooLarge => self.is_too_large = true,
            },
        }
        Ok(())
    }
}

/// The labels of the groups that cannot join those that a local search satisfies.
fn find_mcs(part: &GroupCnf, sweeps: usize, budget: &Budget) -> Result<Vec<Group>, Stop> {
    let model = anneal::anneal(part, sweeps, budget)?;
    let (satisfied, broken): (Vec<Group>, Vec<Group>) =
        part.groups().partition(|&group| part.clauses_of(group).iter().all(|&clause| model.satisfies(clause)));
    let refused = MssGrower::new(part, &model).offer(satisfied.into_iter().chain(broken), budget)?;
    Ok(refused.into_iter().map(|group| part.label(group)).collect())
}
