//! The cheapest ladder of one rung: two loops and the path that joins them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Incumbent;
use crate::graph::{Bfs, FAR, Graph};
use crate::logic::{Bits, Budget, Lit, Stop};

/// What a ladder of several rungs costs beyond one rung and one loop: at least two more links.
pub const OTHER_LINKS: u32 = 2;

/// Whether `lit` is a *head*, where a rung can end: paths fork there, or a unit clause denies it.
pub fn is_head(graph: &Graph, lit: Lit) -> bool {
    match graph.arcs(lit) {
        [] => false,
        [only] => only.to == !lit,
        _ => true,
    }
}

/// The cheapest way to force a literal: the loop of `head`, and a path from its negation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Forcing {
    cost: u32,
    head: Lit,
}

/// For each head, the length of the shortest path to its negation.
pub struct Loops {
    pub heads: Vec<Lit>,
    lengths: Vec<u32>,
    /// The length up to which each literal's loop has been sought.
    sought: Vec<u32>,
}

impl Loops {
    /// Offers the best ladder of one rung, and measures every loop short enough for a better ladder of more.
    pub fn search(bfs: &mut Bfs<'_>, incumbent: &mut Incumbent<'_>, budget: &Budget) -> Result<Self, Stop> {
        let graph = bfs.graph;
        let heads = Lit::all(graph.vars()).filter(|&lit| is_head(graph, lit)).collect();
        let mut loops = Self { heads, lengths: vec![FAR; 2 * graph.vars()], sought: vec![0; 2 * graph.vars()] };
        // Enough for the shorter loop of a single rung, and for either loop of a rung among several.
        let enough = |incumbent: &Incumbent<'_>| {
            ((incumbent.cost() - 1) / 2).max(incumbent.cost().saturating_sub(OTHER_LINKS + 2))
        };
        // Short loops first: they lower the incumbent, and with it the depth of the other searches.
        let mut cap = 2;
        loop {
            loops.measure(bfs, |_| cap.min(enough(incumbent)))?;
            let forcings = loops.pair_up(bfs, incumbent, budget)?;
            let room = |head: Lit| (incumbent.cost() - 1).saturating_sub(forcings[head.index()].cost);
            if cap >= enough(incumbent) {
                loops.measure(bfs, room)?;
                loops.pair_up(bfs, incumbent, budget)?;
                return Ok(loops);
            }
            cap += 2 * cap.div_ceil(4);
        }
    }

    /// [`FAR`] if `lit` is no head, or its loop is too long to matter.
    pub fn length(&self, lit: Lit) -> u32 {
        self.lengths[lit.index()]
    }

    fn measure(&mut self, bfs: &mut Bfs<'_>, cap: impl Fn(Lit) -> u32) -> Result<(), Stop> {
        for &head in &self.heads {
            if self.length(head) == FAR && self.sought[head.index()] < cap(head) {
                self.sought[head.index()] = cap(head);
                let found = bfs.shortest_loop(head, cap(head), &Bits::default())?;
                self.lengths[head.index()] = found.map_or(FAR, |found| found.length);
            }
        }
        Ok(())
    }

    /// Offers the cheapest pair of known loops, by one search from them all. Returns how each literal is forced.
    ///
    /// Each source starts at the length of its loop, so this is Dijkstra's search and not a [`Bfs`].
    fn pair_up(&self, bfs: &mut Bfs<'_>, incumbent: &mut Incumbent<'_>, budget: &Budget) -> Result<Vec<Forcing>, Stop> {
        let mut forcings = vec![Forcing { cost: FAR, head: Lit::from_index(0) }; self.lengths.len()];
        let looping = self.heads.iter().filter(|&&head| self.length(head) < FAR);
        let mut heap: BinaryHeap<_> =
            looping.map(|&head| Reverse((Forcing { cost: self.length(head), head }, !head))).collect();
        let (mut limit, mut best) = (incumbent.cost(), None);
        while let Some(Reverse((forcing, lit))) = heap.pop().filter(|Reverse((next, _))| next.cost + 1 < limit) {
            budget.spend(1)?;
            if forcings[lit.index()].cost < FAR {
                continue;
            }
            forcings[lit.index()] = forcing;
            if forcing.cost + self.length(lit) < limit {
                (limit, best) = (forcing.cost + self.length(lit), Some((forcing.head, lit)));
            }
            let onward = bfs.graph.arcs(lit).iter().filter(|arc| forcings[arc.to.index()].cost == FAR);
            heap.extend(onward.map(|arc| Reverse((Forcing { cost: forcing.cost + 1, ..forcing }, arc.to))));
        }
        if let Some((u, v)) = best {
            super::ladder::offer(&[[u, v]], bfs, incumbent)?;
        }
        Ok(forcings)
    }
}
