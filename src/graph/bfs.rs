//! Shortest paths, by a bounded breadth-first search that costs only what it reaches, however often it is used.

use std::collections::VecDeque;

use super::{ClauseIndex, Graph};
use crate::logic::{Bits, Budget, Lit, Stop};

/// A distance beyond any limit, of which a few can still be added up.
pub const FAR: u32 = u32::MAX / 8;
const UNREACHED: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct BfsNode {
    pub lit: Lit,
    pub depth: u32,
    parent: u32,
    /// The clause that led to it.
    pub clause: ClauseIndex,
}

/// A shortest path from a literal to its negation: the paths to `middle` and to its negation.
#[derive(Clone, Copy)]
pub struct Loop {
    pub length: u32,
    middle: Lit,
}

/// The tree of the latest search.
pub struct Bfs<'a> {
    pub graph: &'a Graph,
    budget: &'a Budget,
    nodes: Vec<BfsNode>,
    places: Vec<u32>,
}

impl<'a> Bfs<'a> {
    pub fn new(graph: &'a Graph, budget: &'a Budget) -> Self {
        Self { graph, budget, nodes: Vec::new(), places: vec![UNREACHED; 2 * graph.vars()] }
    }

    pub fn start(&mut self, lit: Lit) {
        self.nodes.drain(..).for_each(|node| self.places[node.lit.index()] = UNREACHED);
        self.nodes.push(BfsNode { lit, depth: 0, parent: UNREACHED, clause: ClauseIndex::new(0) });
        self.places[lit.index()] = 0;
    }

    /// The nodes come in the order reached.
    pub fn node(&self, place: usize) -> Option<BfsNode> {
        self.nodes.get(place).copied()
    }

    fn find(&self, lit: Lit) -> Option<BfsNode> {
        self.node(self.places[lit.index()] as usize)
    }

    #[inline]
    pub fn distance(&self, lit: Lit) -> u32 {
        self.find(lit).map_or(FAR, |node| node.depth)
    }

    /// Reaches what the node at `place` implies, except in the variables `banned`.
    #[inline]
    pub fn expand(&mut self, place: usize, banned: &Bits) -> Result<(), Stop> {
        let BfsNode { lit, depth, .. } = self.nodes[place];
        let arcs = self.graph.arcs(lit);
        for arc in arcs {
            if self.places[arc.to.index()] == UNREACHED && !banned.get(arc.to.var().index()) {
                self.places[arc.to.index()] = self.nodes.len() as u32;
                self.nodes.push(BfsNode { lit: arc.to, depth: depth + 1, parent: place as u32, clause: arc.clause });
            }
        }
        self.budget.spend(1 + arcs.len())
    }

    /// Reaches everything within `radius` of `lit`.
    pub fn reach_within(&mut self, lit: Lit, radius: u32) -> Result<(), Stop> {
        self.start(lit);
        let mut place = 0;
        while self.node(place).is_some_and(|node| node.depth < radius) {
            self.expand(place, &Bits::default())?;
            place += 1;
        }
        Ok(())
    }

    /// Reaches `to`, if it can, by a path with the fewest shown literals. Passing a helper costs nothing, and
    /// nor does an arc between shown literals whose clause `is_free`. Such clauses must come last.
    pub fn reach(
        &mut self,
        from: Lit,
        to: Lit,
        is_shown: impl Fn(Lit) -> bool,
        is_free: impl Fn(ClauseIndex) -> bool,
    ) -> Result<bool, Stop> {
        self.start(from);
        self.expand_freely(0, &is_free);
        let mut queue: VecDeque<usize> = (0..self.nodes.len()).collect();
        while self.find(to).is_none() {
            let Some(place) = queue.pop_front() else { return Ok(false) };
            let known = self.nodes.len();
            self.expand(place, &Bits::default())?;
            self.expand_freely(known, &is_free);
            for (new, node) in (known..).zip(&self.nodes[known..]) {
                if is_shown(node.lit) { queue.push_back(new) } else { queue.push_front(new) }
            }
        }
        Ok(true)
    }

    /// Reaches all that the nodes from `place` on imply by free clauses.
    fn expand_freely(&mut self, mut place: usize, is_free: impl Fn(ClauseIndex) -> bool) {
        while let Some(BfsNode { lit, depth, .. }) = self.node(place) {
            // The free clauses are the last, and so are their arcs.
            for arc in self.graph.arcs(lit).iter().rev().take_while(|arc| is_free(arc.clause)) {
                if self.places[arc.to.index()] == UNREACHED {
                    self.places[arc.to.index()] = self.nodes.len() as u32;
                    self.nodes.push(BfsNode {
                        lit: arc.to,
                        depth: depth + 1,
                        parent: place as u32,
                        clause: arc.clause,
                    });
                }
            }
            place += 1;
        }
    }

    /// The shortest loop of at most `cap` arcs. Every literal nearer than half its length is then reached.
    ///
    /// The second half of a loop, negated, is a path from the start too, so half the depth suffices.
    pub fn shortest_loop(&mut self, lit: Lit, cap: u32, banned: &Bits) -> Result<Option<Loop>, Stop> {
        self.start(lit);
        let (mut best, mut cap, mut place) = (None, cap, 0);
        while let Some(node) = self.node(place).filter(|node| 2 * node.depth < cap) {
            // The last level is the largest, and of use only where it meets the negation of an earlier one.
            let arcs = self.graph.arcs(node.lit);
            if 2 * node.depth + 1 == cap && arcs.iter().all(|arc| self.distance(!arc.to) > node.depth) {
                self.budget.spend(arcs.len())?;
                place += 1;
                continue;
            }
            let known = self.nodes.len();
            self.expand(place, banned)?;
            for node in &self.nodes[known..] {
                let length = node.depth + self.distance(!node.lit);
                if length <= cap {
                    (best, cap) = (Some(Loop { length, middle: node.lit }), length - 1);
                }
            }
            place += 1;
        }
        Ok(best)
    }

    /// The nodes from `lit` back to the start, without the start.
    pub fn path_back(&self, lit: Lit) -> impl Iterator<Item = BfsNode> {
        std::iter::successors(self.find(lit), |node| self.node(node.parent as usize)).filter(|node| node.depth > 0)
    }

    /// The clauses of a shortest path, in no order.
    pub fn path_clauses(&mut self, from: Lit, to: Lit) -> Result<Vec<ClauseIndex>, Stop> {
        let ends = if to == !from {
            let found = self.shortest_loop(from, FAR - 1, &Bits::default())?;
            found.map_or(Vec::new(), |found| vec![found.middle, !found.middle])
        } else {
            self.reach(from, to, |_| true, |_| false)?;
            vec![to]
        };
        Ok(ends.into_iter().flat_map(|end| self.path_back(end)).map(|node| node.clause).collect())
    }
}
