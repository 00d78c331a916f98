//! The cheapest minimal correction set (MCS) of a group CNF: the optimiser's answer, with no needless member.

use std::cmp::Reverse;

use super::maxsat::{self, Cost, WeightedCnf};
use crate::explain::cnf::{Group, GroupCnf, Merge, MssGrower};
use crate::logic::{Budget, Stop, Weight};

/// What it costs to drop a group, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Price {
    Free,
    /// All of these together count for less than a weight of 1.
    Tiebreak,
    Weight(Cost),
    Hard,
}

impl Price {
    pub fn of(weight: Weight) -> Self {
        if weight == Weight::ZERO { Self::Free } else { Self::Weight(weight.get()) }
    }

    pub fn cost(self) -> Cost {
        if let Self::Weight(cost) = self { cost } else { 0 }
    }

    /// The price with its weight left out.
    fn tier(self) -> Self {
        if let Self::Weight(_) = self { Self::Weight(1) } else { self }
    }
}

/// Groups without which the rest is satisfiable, though not with any one of them.
#[derive(Clone, Debug)]
pub struct Correction {
    /// Their labels, ascending.
    pub drop: Vec<Group>,
    pub cost: Cost,
    /// It is proved that no correction costs less.
    pub at_least: Cost,
    /// It is proved that no correction that costs `at_least` drops fewer tiebreaks.
    pub tiebreaks_at_least: usize,
    /// What ended the search, unless both bounds are met.
    pub stop: Option<Stop>,
}

/// Whether [`cheapest`] can take these weights together with so many tiebreaks.
pub fn can_break_ties(total: Cost, tiebreaks: usize) -> bool {
    (u128::from(total) + 1) * (tiebreaks as u128 + 1) <= u128::from(Weight::MAX.get())
}

/// The cheapest correction found in time, by the `price` of each label. `None` if the hard groups conflict.
pub fn cheapest(cnf: GroupCnf, price: &dyn Fn(Group) -> Price, budget: &Budget) -> Result<Option<Correction>, Stop> {
    let untimed = budget.untimed();
    let mut merges = Vec::new();
    let kernel = cnf.simplified(&untimed, |merge| merges.push(merge))?;
    let labels = representatives(&kernel, &merges, price);
    let prices: Vec<Price> = labels.iter().map(|&label| price(label)).collect();
    let count_tiebreaks = |groups: &mut dyn Iterator<Item = Group>| {
        groups.filter(|group| prices[group.index()] == Price::Tiebreak).count() as Cost
    };
    let unit = count_tiebreaks(&mut kernel.groups()) + 1;
    let weighted = weighted(&kernel, &prices, unit);
    let has_weights = prices.iter().any(|price| price.cost() > 0);
    let budget = budget.reporting_in(if has_weights { unit } else { 1 });
    let Some(optimum) = maxsat::minimise(&weighted, &budget)? else { return Ok(None) };
    drop(weighted);

    let is_broken = |group| !kernel.clauses_of(group).iter().all(|&clause| optimum.model.satisfies(clause));
    let refused = if optimum.stop.is_none() && !prices.contains(&Price::Free) {
        kernel.groups().filter(|&group| is_broken(group)).collect()
    } else {
        let mut order: Vec<Group> = kernel.groups().collect();
        order.sort_by_cached_key(|&group| {
            let price = prices[group.index()];
            (Reverse(price.tier()), is_broken(group), Reverse(price), labels[group.index()])
        });
        MssGrower::new(&kernel, &optimum.model).offer(order, &untimed)?
    };

    let cost: Cost = refused.iter().map(|group| prices[group.index()].cost()).sum();
    let scaled_cost = cost * unit + count_tiebreaks(&mut refused.iter().copied());
    let mut bound = optimum.at_least;
    if bound < scaled_cost {
        bound = bound.max(one_of_each_part(&kernel, &prices, unit));
    }
    let mut drop: Vec<Group> = refused.iter().map(|group| labels[group.index()]).collect();
    drop.sort_unstable();
    Ok(Some(Correction {
        drop,
        cost,
        at_least: bound / unit,
        tiebreaks_at_least: (bound % unit) as usize,
        stop: optimum.stop.filter(|_| bound < scaled_cost),
    }))
}

/// The label to drop for each group of the kernel: of those that merged into it the cheapest, and then the newest.
fn representatives(kernel: &GroupCnf, merges: &[Merge], price: &dyn Fn(Group) -> Price) -> Vec<Group> {
    let labels = merges.iter().flat_map(|merge| [merge.gone, merge.into]).map(|label| label.index() + 1).max();
    let mut chosen: Vec<Group> = (0..labels.unwrap_or(0)).map(Group::new).collect();
    for &Merge { gone, into } in merges {
        let (a, b) = (chosen[gone.index()], chosen[into.index()]);
        chosen[into.index()] = std::cmp::min_by_key(a, b, |&label| (price(label), Reverse(label)));
    }
    let labels = kernel.groups().map(|group| kernel.label(group));
    labels.map(|label| chosen.get(label.index()).copied().unwrap_or(label)).collect()
}

/// The price in tiebreaks, of which `unit` make a weight of 1; `None` for a hard group.
fn scaled(price: Price, unit: Cost) -> Option<Cost> {
    match price {
        Price::Free => Some(0),
        Price::Tiebreak => Some(1),
        Price::Weight(cost) => Some(cost * unit),
        Price::Hard => None,
    }
}

fn weighted(kernel: &GroupCnf, prices: &[Price], unit: Cost) -> WeightedCnf {
    let mut weighted = WeightedCnf::new(kernel.vars());
    for (group, &price) in kernel.groups().zip(prices) {
        let clauses = kernel.clauses_of(group).iter().copied();
        match scaled(price, unit) {
            None => clauses.for_each(|clause| weighted.add_hard(clause)),
            Some(0) => {}
            Some(cost) => weighted.add_soft(cost, clauses),
        }
    }
    kernel.background().iter().for_each(|&clause| weighted.add_hard(clause));
    weighted
}

/// A bound that takes no search: every part of a kernel is unsatisfiable, and loses at least its cheapest group.
fn one_of_each_part(kernel: &GroupCnf, prices: &[Price], unit: Cost) -> Cost {
    let least = |part: &Vec<Group>| part.iter().filter_map(|group| scaled(prices[group.index()], unit)).min();
    kernel.parts().iter().filter_map(least).sum()
}
