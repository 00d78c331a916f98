//! The cheapest fixes: constraints to drop, never a must, and none of them needlessly.

use foldhash::HashSet;

use super::alternatives::{Alternative, Alternatives, alternatives};
use super::correction::{Price, cheapest};
use super::maxsat::Cost;
use crate::explain::cnf::{Group, GroupCnf};
use crate::logic::{Budget, Clause, ConstraintId, Instance, Lit, Priority, Stop};
use crate::solve::solve;

/// No list of fixes is longer, to bound memory.
pub const MOST_FIXES: usize = 10_000;
/// Clauses that may be solved in all to choose among fixes of one cost.
const EXCHANGE_WORK: usize = 1_000_000;

/// An MCS: constraints whose removal makes the rest satisfiable, none of them needlessly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// By number.
    pub drop: Vec<ConstraintId>,
    /// The sum of their weights.
    pub cost: Cost,
    /// It is proved that no fix costs less than this.
    pub at_least: Cost,
    /// What ended the search for the cheapest fix, unless that was found and proved.
    pub stop: Option<Stop>,
}

impl Fix {
    pub fn is_cheapest(&self) -> bool {
        self.cost == self.at_least
    }
}

/// Distinct fixes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fixes {
    /// Cheapest first. There is at least one, which is empty if the instance is satisfiable.
    pub found: Vec<Fix>,
    /// What ended the search. Without it these are the cheapest, and all there are if fewer than were asked for.
    pub stop: Option<Stop>,
}

/// The `limit` cheapest fixes, and at least one. `None` if the musts and the assumptions conflict.
///
/// This is NP-hard. At the time limit they are the best found. Fails only if cancelled.
pub fn fixes(instance: &Instance, limit: usize, budget: &Budget) -> Result<Option<Fixes>, Stop> {
    let untimed = budget.untimed();
    untimed.check()?;
    // An assumed bound settles others too, so it stays a group, which is hard.
    let assumed = instance.premises.iter().filter_map(|premise| premise.assumption());
    let assumed: HashSet<Lit> = assumed.filter(|lit| instance.bounds_of(lit.var()).is_none()).collect();
    if assumed.iter().any(|&lit| assumed.contains(&!lit)) {
        return Ok(None);
    }
    let whole = GroupCnf::of(instance);
    untimed.spend(whole.clauses().len())?;
    let open = || whole.given(|lit| assumed.contains(&whole.original(lit)));
    let price = |label| match instance.priority(whole.premise(instance, label)) {
        Priority::Must => Price::Hard,
        Priority::Plain(weight) | Priority::Wish(weight) => Price::of(weight),
    };
    let Some(mut first) = cheapest(open(), &price, budget)? else { return Ok(None) };
    let (clauses, vars) = (instance.clauses.len(), instance.vars);
    // Only an exchange within a cheapest fix, of which nothing is free, is sure to leave no drop needless.
    if first.stop.is_none()
        && first.drop.len().saturating_mul(clauses).saturating_mul(clauses + vars) <= EXCHANGE_WORK
        && first.drop.iter().all(|&label| price(label) != Price::Free)
    {
        prefer_newest(&whole, &price, &mut first.drop);
    }
    let Alternatives { found, stop } = if limit > 1 {
        alternatives(&open(), &price, &first, limit.min(MOST_FIXES), budget)?
    } else {
        Alternatives { found: vec![Alternative { drop: first.drop, cost: first.cost }], stop: first.stop }
    };
    let is_proved = found[0].cost == first.at_least;
    let is_capped = limit > MOST_FIXES && found.len() == MOST_FIXES;
    let fix = |Alternative { drop, cost }| Fix {
        drop: drop.into_iter().filter_map(|label| whole.premise(instance, label).constraint()).collect(),
        cost,
        at_least: first.at_least,
        stop: first.stop.filter(|_| !is_proved),
    };
    Ok(Some(Fixes { found: found.into_iter().map(fix).collect(), stop: stop.or(is_capped.then_some(Stop::Cap)) }))
}

/// Among fixes that are as good, prefers later constraints: what came last is what users expect to give way.
fn prefer_newest(whole: &GroupCnf, price: &dyn Fn(Group) -> Price, drop: &mut [Group]) {
    let mends = |drop: &[Group]| {
        let kept = whole.entries().filter(|(group, _)| !drop.contains(group));
        let kept: Vec<Clause> = kept.map(|(_, clause)| clause).chain(whole.background().iter().copied()).collect();
        solve(whole.vars(), &kept).is_some()
    };
    for place in (0..drop.len()).rev() {
        let dropped = drop[place];
        let later = (dropped.index() + 1..whole.group_count()).rev().map(Group::new);
        let better = later.filter(|&group| price(group) == price(dropped)).find(|&group| {
            drop[place] = group;
            mends(drop)
        });
        drop[place] = better.unwrap_or(dropped);
    }
    drop.sort_unstable();
}
