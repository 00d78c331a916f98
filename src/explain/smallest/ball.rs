//! A breadth-first search that costs only what it reaches, however often it is used.

use crate::explain::system::Group;
use crate::graph::{ClauseIndex, Graph};
use crate::logic::{Bits, Budget, Lit, Stop};

/// A distance beyond any limit, of which a few can still be added up.
pub const FAR: u32 = u32::MAX / 8;
const UNREACHED: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Node {
    pub lit: Lit,
    pub depth: u32,
    parent: u32,
    clause: ClauseIndex,
}

/// A shortest path from a literal to its negation: the paths to `middle` and to its negation.
#[derive(Clone, Copy)]
pub struct Loop {
    pub length: u32,
    middle: Lit,
}

/// The literals near one centre, in a graph whose clauses are each a group.
pub struct Ball<'a> {
    pub graph: &'a Graph,
    budget: &'a Budget,
    nodes: Vec<Node>,
    places: Vec<u32>,
}

impl<'a> Ball<'a> {
    pub fn new(graph: &'a Graph, budget: &'a Budget) -> Self {
        Self { graph, budget, nodes: Vec::new(), places: vec![UNREACHED; 2 * graph.vars()] }
    }

    pub fn centre(&mut self, lit: Lit) {
        self.nodes.drain(..).for_each(|node| self.places[node.lit.index()] = UNREACHED);
        self.nodes.push(Node { lit, depth: 0, parent: UNREACHED, clause: ClauseIndex::new(0) });
        self.places[lit.index()] = 0;
    }

    /// The nodes come in the order reached.
    pub fn node(&self, place: usize) -> Option<Node> {
        self.nodes.get(place).copied()
    }

    fn find(&self, lit: Lit) -> Option<Node> {
        self.node(self.places[lit.index()] as usize)
    }

    #[inline]
    pub fn distance(&self, lit: Lit) -> u32 {
        self.find(lit).map_or(FAR, |node| node.depth)
    }

    /// Reaches what the node at `place` implies, except in the variables `banned`.
    #[inline]
    pub fn expand(&mut self, place: usize, banned: &Bits) -> Result<(), Stop> {
        let Node { lit, depth, .. } = self.nodes[place];
        let arcs = self.graph.arcs(lit);
        for arc in arcs {
            if self.places[arc.to.index()] == UNREACHED && !banned.get(arc.to.var().index()) {
                self.places[arc.to.index()] = self.nodes.len() as u32;
                self.nodes.push(Node { lit: arc.to, depth: depth + 1, parent: place as u32, clause: arc.clause });
            }
        }
        self.budget.spend(1 + arcs.len())
    }

    /// Reaches everything within `radius` of `lit`, or at least `goal`.
    pub fn spread(&mut self, lit: Lit, radius: u32, goal: Option<Lit>) -> Result<(), Stop> {
        self.centre(lit);
        let mut place = 0;
        while self.node(place).is_some_and(|node| node.depth < radius)
            && goal.and_then(|goal| self.find(goal)).is_none()
        {
            self.expand(place, &Bits::default())?;
            place += 1;
        }
        Ok(())
    }

    /// The shortest loop of at most `cap` arcs. Every literal nearer than half its length is then reached.
    ///
    /// The second half of a loop, negated, is a path from the start too, so half the depth suffices.
    pub fn shortest_loop(&mut self, lit: Lit, cap: u32, banned: &Bits) -> Result<Option<Loop>, Stop> {
        self.centre(lit);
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

    /// The nodes from `lit` back to the centre, without the centre.
    pub fn trail(&self, lit: Lit) -> impl Iterator<Item = Node> {
        std::iter::successors(self.find(lit), |node| self.node(node.parent as usize)).filter(|node| node.depth > 0)
    }

    /// Adds the clauses of a shortest path to `groups`.
    pub fn collect_path(&mut self, from: Lit, to: Lit, groups: &mut Vec<Group>) -> Result<(), Stop> {
        let ends = if to == !from {
            let found = self.shortest_loop(from, FAR - 1, &Bits::default())?;
            found.map_or(Vec::new(), |found| vec![found.middle, !found.middle])
        } else {
            self.spread(from, FAR, Some(to))?;
            vec![to]
        };
        groups.extend(ends.into_iter().flat_map(|end| self.trail(end)).map(|node| Group::new(node.clause.get())));
        Ok(())
    }
}
