//! The best model: it gives up the least weight of wishes, and then has the most or the fewest true variables.

use super::alternatives::alternatives;
use super::correction::{Correction, Price, can_break_ties, cheapest};
use super::maxsat::Cost;
use crate::explain::cnf::{Group, GroupCnf};
use crate::logic::{Bits, Budget, Clause, ConstraintId, Instance, Lit, Model, Priority, Stop};
use crate::solve::solve;

/// Where the weights are too large to search for both aims at once, so many sets of wishes are tried in turn.
const MOST_TIES: usize = 256;

/// What decides among models that give up the same weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aim {
    /// As many true variables as can be.
    MostTrue,
    /// As few true variables as can be.
    FewestTrue,
}

/// How well a model meets an aim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tally {
    pub aim: Aim,
    /// How many of the true/false variables are true.
    pub count: usize,
    /// It is proved that no model of the least cost has a count beyond this.
    pub bound: usize,
}

/// A model that gives up no wish which could be added to those that it keeps, unless that weighs 0 and an aim wins.
#[derive(Clone, Debug)]
pub struct Best {
    pub model: Model,
    /// The wishes given up, by number.
    pub broken: Vec<ConstraintId>,
    /// The sum of their weights.
    pub cost: Cost,
    /// It is proved that no model costs less than this.
    pub at_least: Cost,
    pub tally: Option<Tally>,
    /// What ended the search, unless the model is optimal.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the workbench words the cause"))]
    pub stop: Option<Stop>,
}

impl Best {
    /// Whether it is proved that no model is better, by cost and then by the aim.
    pub fn is_optimal(&self) -> bool {
        self.cost == self.at_least && self.tally.is_none_or(|tally| tally.count == tally.bound)
    }

    /// By cost, and then by an aim that both have.
    #[cfg(feature = "cli")]
    pub fn is_better_than(&self, other: &Self) -> bool {
        let is_nearer = self.tally.zip(other.tally).is_some_and(|(ours, theirs)| match (ours.aim, theirs.aim) {
            (Aim::MostTrue, Aim::MostTrue) => ours.count > theirs.count,
            (Aim::FewestTrue, Aim::FewestTrue) => ours.count < theirs.count,
            _ => false,
        });
        self.cost < other.cost || self.cost == other.cost && is_nearer
    }
}

/// The best model of an instance that has its wishes. `None` if the rest conflicts.
///
/// This is NP-hard. At the time limit it is the best found. Fails only if cancelled.
pub fn best(instance: &Instance, aim: Option<Aim>, budget: &Budget) -> Result<Option<Best>, Stop> {
    budget.untimed().check()?;
    let truths = || instance.shown.iter().copied().filter(|&var| instance.bounds_of(var).is_none());
    let aimed = |aim| truths().map(move |var| var.is(aim == Aim::MostTrue));
    let mentioned: Bits =
        instance.clauses.iter().flat_map(|clause| clause.lits()).map(|lit| lit.var().index()).collect();
    let (wanted, free): (Vec<Lit>, Vec<Lit>) =
        aim.into_iter().flat_map(aimed).partition(|lit| mentioned.get(lit.var().index()));
    let (cnf, prices) = priced(instance, &wanted);
    let found = if can_break_ties(prices.iter().map(|price| price.cost()).sum(), wanted.len()) || wanted.is_empty() {
        cheapest(cnf.clone(), &|label| prices[label.index()], budget)?
    } else {
        cheapest_in_turn(&cnf, &prices, budget)?
    };
    let Some(found) = found else { return Ok(None) };

    let dropped: Bits = found.drop.iter().map(|label| label.index()).collect();
    let kept = cnf.entries().filter(|(group, _)| !dropped.get(group.index()));
    let kept = kept.map(|(_, clause)| clause.map(|lit| cnf.original(lit)));
    let kept: Vec<Clause> = instance.ranges().iter().copied().chain(kept).collect();
    let Some(mut model) = solve(instance.vars, &kept) else { return Ok(None) };
    free.iter().for_each(|&lit| model.make_true(lit));

    let wishes = found.drop.iter().filter(|label| prices[label.index()] != Price::Tiebreak);
    let tally = aim.map(|aim| {
        let missed = if found.cost == found.at_least { found.tiebreaks_at_least } else { 0 };
        let count = truths().filter(|&var| model.value(var)).count();
        Tally { aim, count, bound: if aim == Aim::MostTrue { truths().count() - missed } else { missed } }
    });
    Ok(Some(Best {
        broken: wishes.filter_map(|&label| cnf.premise(instance, label).constraint()).collect(),
        model,
        cost: found.cost,
        at_least: found.at_least,
        tally,
        stop: found.stop,
    }))
}

/// The instance's groups, then a tiebreak for each literal that is wanted, and the price of each.
fn priced(instance: &Instance, wanted: &[Lit]) -> (GroupCnf, Vec<Price>) {
    let price = |premises: &[_]| match instance.priority(premises[0]) {
        Priority::Wish(weight) => Price::of(weight),
        Priority::Must | Priority::Plain(_) => Price::Hard,
    };
    let rules = instance.premises[instance.ranges().len()..].chunk_by(|a, b| a == b).map(price);
    let cnf = GroupCnf::with_extra(instance, &wanted.iter().copied().map(Clause::unit).collect::<Vec<_>>());
    (cnf, rules.chain(wanted.iter().map(|_| Price::Tiebreak)).collect())
}

/// Finds the cheapest sets of wishes to give up, and breaks the tie by a search for each.
fn cheapest_in_turn(cnf: &GroupCnf, prices: &[Price], budget: &Budget) -> Result<Option<Correction>, Stop> {
    let price = |label: Group| prices[label.index()];
    let weighted = cnf.select(cnf.groups().filter(|&group| price(group) > Price::Tiebreak));
    let Some(first) = cheapest(weighted.clone(), &price, budget)? else { return Ok(None) };
    let ties = alternatives(&weighted, &price, &first, MOST_TIES, budget)?;
    let cost = ties.found[0].cost;
    let has_more_ties = ties.found.get(MOST_TIES - 1).is_some_and(|last| last.cost == cost);
    let mut stop = ties.stop.or(has_more_ties.then_some(Stop::Cap));
    let missed = |found: &Correction| found.drop.iter().filter(|&&label| price(label) == Price::Tiebreak).count();
    let mut best: Option<Correction> = None;
    for tie in ties.found.iter().take_while(|tie| tie.cost == cost) {
        let rest = cnf.select(cnf.groups().filter(|group| tie.drop.binary_search(group).is_err()));
        let kept_price = |label| if price(label) > Price::Tiebreak { Price::Hard } else { price(label) };
        let Some(mut found) = cheapest(rest, &kept_price, &budget.reporting_nothing())? else { continue };
        stop = stop.or(found.stop);
        found.drop.extend(&tie.drop);
        found.drop.sort_unstable();
        best = best.into_iter().chain([found]).min_by_key(missed);
        if budget.check().is_err() && stop.is_some() {
            break;
        }
    }
    Ok(best.map(|best| {
        let is_optimal = cost == first.at_least && (stop.is_none() || missed(&best) == 0);
        let tiebreaks_at_least = if is_optimal { missed(&best) } else { 0 };
        Correction { cost, at_least: first.at_least, tiebreaks_at_least, stop: stop.filter(|_| !is_optimal), ..best }
    }))
}
