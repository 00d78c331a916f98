//! Why an instance is unsatisfiable: one MUS, or as many as share no constraint. Users read "conflict".

use foldhash::{HashMap, HashSet};

use super::chains::contradiction;
use super::check::Checker;
use super::cnf::{CoreFinder, Group, GroupCnf};
use super::mus::{Core, SmallestMus, find_core, minimise_in_time};
use super::reason::Conflict;
use crate::logic::{Budget, Instance, Premise, Progress, Stop, in_time};

/// Clauses that [`conflicts`] may go over again, in all, to make the later conflicts of a part small.
const RESHRINK_WORK: u64 = 300_000;

/// What minimising and proving a conflict counts as, in steps for each premise of its core.
const STEPS_PER_PREMISE: usize = 16;

/// Conflicts that share no constraint, the smaller first.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Conflicts {
    pub found: Vec<Conflict>,
    /// Whether the rest is satisfiable without their constraints. If not, the time limit left out at least one more.
    pub complete: bool,
}

/// A conflict: minimal, and then the smallest, if that can be proved in time. `None` if the instance is satisfiable.
///
/// Linear work ignores the time limit, and nearly always makes it minimal. Fails only if cancelled.
pub fn conflict(instance: &Instance, budget: &Budget) -> Result<Option<Conflict>, Stop> {
    conflict_within(instance, budget, budget)
}

/// Like [`conflict`], with a budget of its own for `shrinking` a minimal conflict to the smallest.
pub fn conflict_within(instance: &Instance, budget: &Budget, shrinking: &Budget) -> Result<Option<Conflict>, Stop> {
    let whole = GroupCnf::of(instance);
    let Some(first) = find_core(&whole, &budget.untimed())? else { return Ok(None) };
    let mut core = minimise_in_time(first, budget)?;
    let smallest = SmallestMus::new(shrinking).shrink(&whole, &mut core)?;
    describe(instance, &whole, &mut Checker::new(instance), core, smallest, budget).map(Some)
}

/// Conflicts that share no constraint, until the rest is satisfiable or, after linear work, `listing` has no time left.
///
/// They may share assumptions. Of two that contradict each other, the later is in that conflict only.
/// Each is minimal as in [`conflict`]. Fails only if cancelled.
pub fn conflicts(instance: &Instance, budget: &Budget, listing: &Budget) -> Result<Conflicts, Stop> {
    let (untimed, shrinking) = (budget.untimed(), budget.leaving_a_quarter());
    let (smallest_mus, reshrinking) = (SmallestMus::new(&shrinking), shrinking.capped(RESHRINK_WORK));
    let listing = listing.for_list(instance.clauses.len());
    untimed.check()?;
    let whole = GroupCnf::of(instance);
    let (mut muses, rest) = opposed_assumptions(instance, &whole);
    let relevant = rest.trimmed(&untimed)?;
    drop(rest);
    // Each assumption that was set aside is in a conflict of two, and no conflict with it can be smaller.
    let mut is_least_known = true;
    let (mut complete, mut counted) = (true, untimed.spent());
    'parts: for groups in relevant.parts() {
        let mut part = relevant.select(groups);
        let labels = part.relabel();
        let mut finder = CoreFinder::new(&part);
        let earlier = muses.len();
        while let Some(core) = finder.next_core(&untimed)? {
            let steps = (untimed.spent() - counted) as usize + STEPS_PER_PREMISE * core.len();
            counted = untimed.spent();
            if in_time(listing.spend(steps))?.is_none() && !muses.is_empty() {
                (complete, is_least_known) = (false, false);
                break 'parts;
            }
            let mut mus = minimise_in_time(part.select(core), budget)?;
            if muses.len() == earlier {
                is_least_known &= smallest_mus.shrink(&part, &mut mus)?;
            } else if in_time(reshrinking.spend(part.clauses().len()))?.is_some() {
                smallest_mus
                    .shrink(&part.select(part.groups().filter(|&group| !finder.is_dropped(group))), &mut mus)?;
            }
            let Core { groups: mus, is_minimal } = mus;
            let is_constraint = |group: &&Group| whole.premise(instance, labels[group.index()]).constraint().is_some();
            // Assumed bounds can conflict by their range alone.
            let latest = mus.iter().max().filter(|_| !mus.iter().any(|group| is_constraint(&group)));
            mus.iter().filter(is_constraint).chain(latest).for_each(|&group| finder.drop_group(group));
            muses.push(Core { groups: mus.iter().map(|group| labels[group.index()]).collect(), is_minimal });
            budget.report(Progress::Collecting { found: muses.len() });
        }
    }
    muses.sort_by_cached_key(|mus| (mus.groups.len(), mus.groups.iter().min().copied()));
    let least = muses.first().map(|mus| mus.groups.len()).filter(|&size| is_least_known || size == 1);
    let mut checker = Checker::new(instance);
    let described = muses.into_iter().map(|mus| {
        let smallest = Some(mus.groups.len()) == least;
        describe(instance, &whole, &mut checker, mus, smallest, budget)
    });
    Ok(Conflicts { found: described.collect::<Result<_, _>>()?, complete })
}

/// The pairs of assumptions, bounds apart, that contradict each other, and the CNF without the later of each.
fn opposed_assumptions(instance: &Instance, whole: &GroupCnf) -> (Vec<Core>, GroupCnf) {
    let (mut pairs, mut made, mut refused) = (Vec::new(), HashMap::default(), HashSet::default());
    let rest = whole.select(whole.groups().filter(|&group| {
        let assumed = whole.premise(instance, group).assumption();
        let Some(lit) = assumed.filter(|lit| instance.bounds_of(lit.var()).is_none()) else { return true };
        let Some(&earlier) = made.get(&!lit) else {
            made.entry(lit).or_insert(group);
            return true;
        };
        if refused.insert(lit) {
            pairs.push(Core { groups: vec![earlier, group], is_minimal: true });
        }
        false
    }));
    (pairs, rest)
}

/// Puts a core of `whole` in the instance's terms, with chains that have been checked.
fn describe(
    instance: &Instance,
    whole: &GroupCnf,
    checker: &mut Checker<'_>,
    core: Core,
    smallest: bool,
    budget: &Budget,
) -> Result<Conflict, Stop> {
    let has_steps = core.groups.len() > 1 || !whole.select(core.groups.iter().copied()).background().is_empty();
    let chains = if has_steps { contradiction(instance, whole, &core, budget)? } else { None };
    let Core { mut groups, is_minimal: minimal } = core;
    groups.sort_unstable();
    let core: Vec<Premise> = groups.into_iter().map(|group| whole.premise(instance, group)).collect();
    budget.untimed().spend(core.len())?;
    let chains = chains.filter(|chains| checker.refutes(&core, chains));
    debug_assert!(chains.is_some() || core.len() == 1, "no valid chains for {core:?}");
    Ok(Conflict { core, chains, minimal, smallest })
}
