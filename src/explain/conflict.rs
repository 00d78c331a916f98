//! Why an instance is unsatisfiable: one MUS, or as many as share no constraint. Users read "conflict".

use foldhash::{HashMap, HashSet};

use super::chains::contradiction;
use super::check::Checker;
use super::cnf::{CoreFinder, Group, GroupCnf};
use super::mus::{SmallestMus, find_mus, minimise};
use super::reason::Conflict;
use crate::logic::{Budget, Instance, Premise, Progress, Stop, in_time};

/// Clauses that [`conflicts`] may go over again, in all, to make the later conflicts of a part small.
const RESHRINK_WORK: u64 = 300_000;

/// A minimal conflict, and the smallest if that can be proved in time. `None` if the instance is satisfiable.
///
/// Making it minimal ignores the time limit, and is near-linear in practice. Fails only if cancelled.
pub fn conflict(instance: &Instance, budget: &Budget) -> Result<Option<Conflict>, Stop> {
    let untimed = budget.untimed();
    let whole = GroupCnf::of(instance);
    let Some(mut mus) = find_mus(&whole, &untimed)? else { return Ok(None) };
    let smallest = SmallestMus::new(budget).shrink(&whole, &mut mus)?;
    describe(instance, &whole, &mut Checker::new(instance), mus, smallest, &untimed).map(Some)
}

/// Minimal conflicts that share no constraint, the smaller first, without whose constraints the rest is satisfiable.
///
/// They may share assumptions. Of two that contradict each other, the later is in that conflict only.
/// Fails only if cancelled.
pub fn conflicts(instance: &Instance, budget: &Budget) -> Result<Vec<Conflict>, Stop> {
    let untimed = budget.untimed();
    let (smallest_mus, reshrinking) = (SmallestMus::new(budget), budget.capped(RESHRINK_WORK));
    untimed.check()?;
    let whole = GroupCnf::of(instance);
    let (mut muses, rest) = opposed_assumptions(instance, &whole);
    let relevant = rest.trimmed(&untimed)?;
    drop(rest);
    // Each assumption that was set aside is in a conflict of two, and no conflict with it can be smaller.
    let mut is_least_known = true;
    for groups in relevant.parts() {
        let mut part = relevant.select(groups);
        let labels = part.relabel();
        let mut finder = CoreFinder::new(&part);
        let earlier = muses.len();
        while let Some(core) = finder.next_core(&untimed)? {
            let mut mus = minimise(part.select(core), &untimed)?;
            if muses.len() == earlier {
                is_least_known &= smallest_mus.shrink(&part, &mut mus)?;
            } else if in_time(reshrinking.spend(part.clauses().len()))?.is_some() {
                smallest_mus
                    .shrink(&part.select(part.groups().filter(|&group| !finder.is_dropped(group))), &mut mus)?;
            }
            let is_constraint = |group: &&Group| whole.premise(instance, labels[group.index()]).constraint().is_some();
            // Assumed bounds can conflict by their range alone.
            let latest = mus.iter().max().filter(|_| !mus.iter().any(|group| is_constraint(&group)));
            mus.iter().filter(is_constraint).chain(latest).for_each(|&group| finder.drop_group(group));
            muses.push(mus.iter().map(|group| labels[group.index()]).collect());
            budget.report(Progress::Collecting { found: muses.len() });
        }
    }
    muses.sort_by_cached_key(|mus| (mus.len(), mus.iter().min().copied()));
    let least = muses.first().map(Vec::len).filter(|&size| is_least_known || size == 1);
    let mut checker = Checker::new(instance);
    let described = muses.into_iter().map(|mus| {
        let smallest = Some(mus.len()) == least;
        describe(instance, &whole, &mut checker, mus, smallest, &untimed)
    });
    described.collect()
}

/// The pairs of assumptions, bounds apart, that contradict each other, and the CNF without the later of each.
fn opposed_assumptions(instance: &Instance, whole: &GroupCnf) -> (Vec<Vec<Group>>, GroupCnf) {
    let (mut pairs, mut made, mut refused) = (Vec::new(), HashMap::default(), HashSet::default());
    let rest = whole.select(whole.groups().filter(|&group| {
        let assumed = whole.premise(instance, group).assumption();
        let Some(lit) = assumed.filter(|lit| instance.bounds_of(lit.var()).is_none()) else { return true };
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

/// Puts a MUS of `whole` in the instance's terms, with chains that have been checked.
fn describe(
    instance: &Instance,
    whole: &GroupCnf,
    checker: &mut Checker<'_>,
    mut mus: Vec<Group>,
    smallest: bool,
    budget: &Budget,
) -> Result<Conflict, Stop> {
    let has_steps = mus.len() > 1 || !whole.select(mus.iter().copied()).background().is_empty();
    let chains = if has_steps { contradiction(instance, whole, &mus, budget)? } else { None };
    mus.sort_unstable();
    let core: Vec<Premise> = mus.into_iter().map(|group| whole.premise(instance, group)).collect();
    budget.spend(core.len())?;
    let chains = chains.filter(|chains| checker.refutes(&core, chains));
    debug_assert!(chains.is_some() || core.len() == 1, "no valid chains for {core:?}");
    Ok(Conflict { core, chains, smallest })
}
