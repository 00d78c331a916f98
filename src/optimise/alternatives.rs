//! The next cheapest minimal correction sets (MCSes), by Lawler's partition of each independent part.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use foldhash::HashSet;

use super::correction::{self, Correction, Price};
use super::maxsat::Cost;
use crate::explain::cnf::{Group, GroupCnf, MssGrower};
use crate::logic::{Budget, Stop};
use crate::solve::solve;

/// Searches that may still give their first answer after the time limit, so that a hard formula has alternatives too.
const LATE_SEARCHES: usize = 8;

/// The labels of an MCS, ascending, and its cost.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub drop: Vec<Group>,
    pub cost: Cost,
}

pub struct Alternatives {
    /// Cheapest first.
    pub found: Vec<Alternative>,
    /// What ended the search, unless it is proved that no MCS that is left out costs less than one that is listed.
    pub stop: Option<Stop>,
}

/// What the searches of all parts share.
struct Search<'a> {
    price: &'a dyn Fn(Group) -> Price,
    budget: &'a Budget,
    stop: Cell<Option<Stop>>,
    late_searches: Cell<usize>,
}

impl Search<'_> {
    fn alternative(&self, mut drop: Vec<Group>) -> Alternative {
        drop.sort_unstable();
        Alternative { cost: drop.iter().map(|&label| (self.price)(label).cost()).sum(), drop }
    }

    /// Whether another search may start.
    fn may_go_on(&self) -> Result<bool, Stop> {
        match self.budget.check() {
            Ok(()) => Ok(true),
            Err(Stop::Cancelled) => Err(Stop::Cancelled),
            Err(stop) => {
                self.stop.set(Some(stop));
                let left = self.late_searches.get();
                self.late_searches.set(left.saturating_sub(1));
                Ok(left > 0)
            }
        }
    }
}

/// An MCS of the whole, as the changes to the first one: in a part, this alternative for that one.
#[derive(Clone)]
struct Combination {
    cost: Cost,
    changes: Vec<[Rc<Alternative>; 2]>,
}

/// Up to `limit` distinct MCSes, starting from `first`. There are no tiebreaks among the prices.
pub fn alternatives(
    cnf: &GroupCnf,
    price: &dyn Fn(Group) -> Price,
    first: &Correction,
    limit: usize,
    budget: &Budget,
) -> Result<Alternatives, Stop> {
    let search = Search { price, budget, stop: Cell::new(first.stop), late_searches: Cell::new(LATE_SEARCHES) };
    let trimmed = cnf.trimmed(&budget.untimed())?;
    let mut cheapest = vec![Combination { cost: first.cost, changes: Vec::new() }];
    // What a part must cost less than, to make the list.
    let ceiling = |cheapest: &[Combination], own: Cost| {
        cheapest.get(limit - 1).map_or(Cost::MAX, |last| last.cost - cheapest[0].cost + own)
    };
    for groups in trimmed.parts() {
        let part = trimmed.select(groups);
        let labels = part.groups().map(|group| part.label(group));
        let own = Rc::new(search.alternative(labels.filter(|label| first.drop.binary_search(label).is_ok()).collect()));
        let mut tree = Tree::new(&part, &search, &own);
        let unchanged = cheapest.clone();
        while let Some(other) = tree.next(ceiling(&cheapest, own.cost))? {
            let other = Rc::new(other);
            let last = cheapest.get(limit - 1).map_or(Cost::MAX, |last| last.cost);
            let cost_of = |old: &Combination| old.cost - own.cost + other.cost;
            cheapest.extend(unchanged.iter().take_while(|old| cost_of(old) < last).map(|old| Combination {
                cost: cost_of(old),
                changes: old.changes.iter().cloned().chain([[Rc::clone(&own), Rc::clone(&other)]]).collect(),
            }));
            cheapest.sort_by_key(|combination| combination.cost);
            cheapest.truncate(limit);
        }
    }
    let spell_out = |combination: &Combination| {
        let back: HashSet<usize> =
            combination.changes.iter().flat_map(|[own, _]| &own.drop).map(|label| label.index()).collect();
        let others = combination.changes.iter().flat_map(|[_, other]| &other.drop);
        search.alternative(
            first.drop.iter().filter(|label| !back.contains(&label.index())).chain(others).copied().collect(),
        )
    };
    Ok(Alternatives { found: cheapest.iter().map(spell_out).collect(), stop: search.stop.get() })
}

/// The corrections of a part that keep some groups and drop others.
#[derive(Default)]
struct Subspace {
    kept: Vec<Group>,
    dropped: Vec<Group>,
    /// What its cheapest correction drops besides.
    rest: Vec<Group>,
}

enum Node {
    /// Of the parent's `rest`, it drops those before this place and keeps the one at it.
    Open(Rc<Subspace>, usize),
    Solved(Subspace),
}

/// Best-first search among subspaces that share no correction, and together hold every MCS not given yet.
struct Tree<'a> {
    part: &'a GroupCnf,
    search: &'a Search<'a>,
    nodes: Vec<Option<Node>>,
    /// The cost, which for an open node is its parent's, and the node. The latest of equals comes first.
    queue: BinaryHeap<(Reverse<Cost>, usize)>,
}

impl<'a> Tree<'a> {
    fn new(part: &'a GroupCnf, search: &'a Search<'a>, first: &Alternative) -> Self {
        let mut tree = Self { part, search, nodes: Vec::new(), queue: BinaryHeap::new() };
        tree.branch(Subspace { rest: first.drop.clone(), ..Subspace::default() }, first.cost);
        tree
    }

    /// The next MCS, if it costs less than `ceiling`.
    fn next(&mut self, ceiling: Cost) -> Result<Option<Alternative>, Stop> {
        while let Some((Reverse(cost), index)) = self.queue.pop().filter(|(cost, _)| cost.0 < ceiling) {
            match self.nodes[index].take() {
                Some(Node::Open(parent, place)) if self.search.may_go_on()? => self.solve(&parent, place)?,
                Some(Node::Solved(subspace)) => {
                    let found = self.search.alternative([&subspace.dropped[..], &subspace.rest].concat());
                    let is_minimal = subspace.dropped.is_empty() || self.is_minimal(&found)?;
                    self.branch(subspace, cost);
                    if is_minimal {
                        return Ok(Some(found));
                    }
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn branch(&mut self, subspace: Subspace, cost: Cost) {
        let parent = Rc::new(subspace);
        // The first child drops nothing by decree, so it is the likeliest to be minimal, and is tried first.
        for place in (0..parent.rest.len()).rev() {
            self.push(Node::Open(Rc::clone(&parent), place), cost);
        }
    }

    fn push(&mut self, node: Node, cost: Cost) {
        self.queue.push((Reverse(cost), self.nodes.len()));
        self.nodes.push(Some(node));
    }

    fn solve(&mut self, parent: &Subspace, place: usize) -> Result<(), Stop> {
        let Self { part, search, .. } = *self;
        let mut kept = [&parent.kept[..], &[parent.rest[place]]].concat();
        kept.sort_unstable();
        let dropped = search.alternative([&parent.dropped[..], &parent.rest[..place]].concat());
        let left = part.select(part.groups().filter(|&group| dropped.drop.binary_search(&part.label(group)).is_err()));
        let price = |label| if kept.binary_search(&label).is_ok() { Price::Hard } else { (search.price)(label) };
        if let Some(found) = correction::cheapest(left, &price, &search.budget.reporting_nothing())? {
            search.stop.set(search.stop.get().or(found.stop));
            let cost = dropped.cost + found.cost;
            self.push(Node::Solved(Subspace { kept, dropped: dropped.drop, rest: found.drop }), cost);
        }
        Ok(())
    }

    fn is_minimal(&self, correction: &Alternative) -> Result<bool, Stop> {
        let (dropped, kept): (Vec<Group>, Vec<Group>) =
            self.part.groups().partition(|&group| correction.drop.binary_search(&self.part.label(group)).is_ok());
        let clauses = kept.iter().flat_map(|&group| self.part.clauses_of(group));
        let clauses: Vec<_> = clauses.chain(self.part.background()).copied().collect();
        let model = solve(self.part.vars(), &clauses).unwrap_or_default();
        let mut grower = MssGrower::new(self.part, &model);
        let refused = grower.offer(kept.into_iter().chain(dropped), &self.search.budget.untimed())?;
        Ok(refused.len() == correction.drop.len())
    }
}
