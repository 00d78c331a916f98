//! The rungs that could be in a ladder of several rungs that beats the incumbent.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::loops::{Loops, OTHER_LINKS, is_head};
use crate::graph::{Bfs, FAR, Graph};
use crate::logic::{Bits, Budget, Lit, Stop};

/// With more candidates than this the proof is given up, to bound memory.
const MOST_RUNGS: usize = 1 << 20;

/// A path that derives the clause of its two `ends`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rung {
    pub ends: [Lit; 2],
    pub length: u32,
    /// No smallest conflict with this rung has fewer clauses.
    pub bound: u32,
}

struct RungFilter<'a> {
    graph: &'a Graph,
    budget: &'a Budget,
    /// The size to beat.
    limit: u32,
    /// The search for the loop at the near end of a rung.
    near: Bfs<'a>,
    /// The variables of the rung, which its loops must avoid.
    banned: Bits,
    prices: Vec<u32>,
    priced: Vec<Lit>,
}

/// The rungs that pass the tests from both ends, by rising bound.
pub fn candidates(tree: &mut Bfs<'_>, loops: &Loops, limit: u32, budget: &Budget) -> Result<Vec<Rung>, Stop> {
    let graph = tree.graph;
    let (near, banned, prices) = (Bfs::new(graph, budget), Bits::new(graph.vars()), vec![FAR; 2 * graph.vars()]);
    let mut filter = RungFilter { graph, budget, limit, near, banned, prices, priced: Vec::new() };
    let mut halves = Vec::new();
    for &head in &loops.heads {
        filter.grow(tree, head, loops, &mut halves)?;
        if halves.len() > MOST_RUNGS {
            return Err(Stop::Cap);
        }
    }
    halves.sort_unstable();
    let pairs = halves.windows(2).filter(|pair| pair[0].ends == pair[1].ends);
    let mut rungs: Vec<Rung> = pairs.map(|pair| Rung { bound: pair[0].bound.max(pair[1].bound), ..pair[0] }).collect();
    rungs.sort_by_key(|rung| rung.bound);
    Ok(rungs)
}

impl RungFilter<'_> {
    /// The longest that a loop can be beside a rung of this length.
    fn room(&self, length: u32) -> u32 {
        self.limit.saturating_sub(length + OTHER_LINKS + 1)
    }

    /// Adds the rungs that pass the tests from the end `near`.
    fn grow(&mut self, tree: &mut Bfs<'_>, near: Lit, loops: &Loops, rungs: &mut Vec<Rung>) -> Result<(), Stop> {
        tree.start(!near);
        for place in 0.. {
            let Some(node) = tree.node(place).filter(|node| loops.length(near) <= self.room(node.depth)) else { break };
            let (far, length) = (node.lit, node.depth);
            if far == near {
                continue;
            }
            if length > 0 && loops.length(far) <= self.room(length) {
                self.budget.spend(length as usize)?;
                tree.path_back(far).for_each(|node| self.banned.set(node.lit.var().index(), true));
                let bound = self.bound(near, far, length)?;
                tree.path_back(far).for_each(|node| self.banned.set(node.lit.var().index(), false));
                // A longer rung bans more, so with no loop left here there is none further on.
                let Some(bound) = bound else { continue };
                if bound < self.limit {
                    rungs.push(Rung { ends: [near.min(far), near.max(far)], length, bound });
                }
            }
            tree.expand(place, &Bits::default())?;
        }
        Ok(())
    }

    /// A lower bound for ladders on the banned rung. `None` if the near end has no loop that is short enough.
    fn bound(&mut self, near: Lit, far: Lit, length: u32) -> Result<Option<u32>, Stop> {
        let Some(found) = self.near.shortest_loop(near, self.room(length), &self.banned)? else { return Ok(None) };
        let spent = length + found.length;
        let doubled = self.cheapest_far_loop(near, far, found.length, 2 * (self.limit - spent) - 1)?;
        Ok(Some(spent + doubled.div_ceil(2)))
    }

    /// What the loop at the far end must add to the near one, in half clauses, or `cap` if that is less.
    ///
    /// Along any near loop `height` rises by its least length in all. So that loop is paid for by the rises, and
    /// the far loop pays for the rest of each of its clauses, whether the two share it or not.
    fn cheapest_far_loop(&mut self, near: Lit, far: Lit, near_length: u32, cap: u32) -> Result<u32, Stop> {
        let Self { graph, prices, priced, banned, .. } = self;
        let level = |lit: Lit| i64::from((2 * self.near.distance(lit)).min(near_length));
        let height = |lit: Lit| level(lit) - level(!lit);
        priced.drain(..).for_each(|lit| prices[lit.index()] = FAR);
        prices[far.index()] = 0;
        priced.push(far);
        let (mut heap, mut best) = (BinaryHeap::from([Reverse((0, far))]), cap);
        while let Some(Reverse((price, lit))) = heap.pop().filter(|Reverse((price, _))| 2 * price < best) {
            if price > prices[lit.index()] {
                continue;
            }
            for arc in graph.arcs(lit) {
                let (to, run) = end_of_run(graph, arc.to);
                self.budget.spend(run as usize)?;
                if to != !far && (banned.get(to.var().index()) || to.var() == near.var()) {
                    continue;
                }
                let rise = if lit == far || to == !far { 0 } else { (height(to) - height(lit)).max(0) as u32 };
                let total = price + (2 * run).saturating_sub(rise);
                if prices[(!to).index()] < FAR {
                    best = best.min(total + prices[(!to).index()]);
                }
                if total < prices[to.index()] {
                    prices[to.index()] = total;
                    priced.push(to);
                    heap.push(Reverse((total, to)));
                }
            }
        }
        Ok(best)
    }
}

/// Where an arc to `lit` leads before paths fork or join, and in how many arcs.
fn end_of_run(graph: &Graph, mut lit: Lit) -> (Lit, u32) {
    let mut run = 1;
    while let ([next], false) = (graph.arcs(lit), is_head(graph, lit) || is_head(graph, !lit)) {
        (lit, run) = (next.to, run + 1);
    }
    (lit, run)
}
