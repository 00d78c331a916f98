//! Why an instance is unsatisfiable: one conflict, or as many as share no constraint.

use foldhash::{HashMap, HashSet};

use super::chains::contradiction;
use super::check::Checker;
use super::minimal::{first_core, minimise};
use super::reason::Conflict;
use super::refute::Refuter;
use super::smallest::Shrinker;
use super::system::{Group, System};
use crate::logic::{Bits, Budget, Clause, Instance, Premise, Progress, Stop, in_time};
use crate::solve::solve;

/// Clauses that [`conflicts`] may go over again, in all, to make the later conflicts of a part small.
const RESHRINK_WORK: u64 = 300_000;

/// A minimal conflict, and the smallest if that can be proved in time. `None` if the instance is satisfiable.
///
/// Making it minimal ignores the time limit, and is near-linear in practice. Fails only if cancelled.
pub fn conflict(instance: &Instance, budget: &Budget) -> Result<Option<Conflict>, Stop> {
    let untimed = budget.untimed();
    let whole = System::of(instance);
    let Some(mut core) = first_core(&whole, &untimed)? else { return Ok(None) };
    let smallest = Shrinker::new(budget).shrink(&whole, &mut core)?;
    describe(instance, &whole, &mut Checker::new(instance), core, smallest, &untimed).map(Some)
}

/// Minimal conflicts that share no constraint, the smaller first, without whose constraints the rest is satisfiable.
///
/// They may share assumptions. Of two that contradict each other, the later is in that conflict only.
/// Fails only if cancelled.
pub fn conflicts(instance: &Instance, budget: &Budget) -> Result<Vec<Conflict>, Stop> {
    let untimed = budget.untimed();
    let (shrinker, reshrinking) = (Shrinker::new(budget), budget.capped(RESHRINK_WORK));
    untimed.check()?;
    let whole = System::of(instance);
    let (mut cores, rest) = opposed_assumptions(instance, &whole);
    let relevant = rest.trimmed(&untimed)?;
    drop(rest);
    // An assumption is set aside only for a conflict of two, so none that it hides is smaller.
    let mut is_least_known = true;
    for groups in relevant.parts() {
        let mut part = relevant.select(groups);
        let labels = part.relabel();
        let mut refuter = Refuter::new(&part);
        let earlier = cores.len();
        while let Some(loose) = refuter.refute(&untimed)? {
            let mut core = minimise(part.select(loose), &untimed)?;
            if cores.len() == earlier {
                is_least_known &= shrinker.shrink(&part, &mut core)?;
            } else if in_time(reshrinking.spend(part.clauses().len()))?.is_some() {
                shrinker.shrink(&part.select(part.groups().filter(|&group| !refuter.is_dropped(group))), &mut core)?;
            }
            let is_constraint = |group: &&Group| whole.premise(instance, labels[group.index()]).constraint().is_some();
            core.iter().filter(is_constraint).for_each(|&group| refuter.drop_group(group));
            cores.push(core.iter().map(|group| labels[group.index()]).collect());
            budget.report(Progress::Collecting { found: cores.len() });
        }
    }
    cores.sort_by_cached_key(|core| (core.len(), core.iter().min().copied()));
    let least = cores.first().map(Vec::len).filter(|&size| is_least_known || size == 1);
    let mut checker = Checker::new(instance);
    let described = cores.into_iter().map(|core| {
        let smallest = Some(core.len()) == least;
        describe(instance, &whole, &mut checker, core, smallest, &untimed)
    });
    described.collect()
}

/// Whether the instance is still unsatisfiable without the conflict's constraints. Linear time.
pub fn has_more(instance: &Instance, conflict: &Conflict) -> bool {
    let gone: Bits = conflict.core.iter().filter_map(|premise| Some(premise.constraint()?.index())).collect();
    let stays = |(_, premise): &(&Clause, &Premise)| premise.constraint().is_none_or(|id| !gone.get(id.index()));
    let rest: Vec<Clause> = instance.clauses.iter().zip(&instance.premises).filter(stays).map(|pair| *pair.0).collect();
    solve(instance.vars, &rest).is_none()
}

/// The pairs of assumptions that contradict each other, and the system without the later of each.
fn opposed_assumptions(instance: &Instance, whole: &System) -> (Vec<Vec<Group>>, System) {
    let (mut pairs, mut made, mut refused) = (Vec::new(), HashMap::default(), HashSet::default());
    let rest = whole.select(whole.groups().filter(|&group| {
        let Premise::Assumption(lit) = whole.premise(instance, group) else { return true };
        let Some(&earlier) = made.get(&!lit) else {
            made.entry(lit).or_insert(group);
            return true;
        };
        if refused.insert(lit) {
            pairs.push(vec![earlier, group]);
        }
        false
    }));
    (pairs, rest)
}

/// Puts a minimal core of `whole` in the instance's terms, with chains that have been checked.
fn describe(
    instance: &Instance,
    whole: &System,
    checker: &mut Checker<'_>,
    mut core: Vec<Group>,
    smallest: bool,
    budget: &Budget,
) -> Result<Conflict, Stop> {
    let chains = if core.len() > 1 { contradiction(instance, whole, &core, budget)? } else { None };
    core.sort_unstable();
    let core: Vec<Premise> = core.into_iter().map(|group| whole.premise(instance, group)).collect();
    budget.spend(core.len())?;
    let chains = chains.filter(|chains| checker.refutes(&core, chains));
    debug_assert!(chains.is_some() || core.len() == 1, "no valid chains for {core:?}");
    Ok(Conflict { core, chains, smallest })
}
