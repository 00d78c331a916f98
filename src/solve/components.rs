//! Strongly connected components, by Tarjan's search without recursion.

use super::Graph;
use crate::logic::{Lit, Model, Var};

/// A component's place in topological order: every arc leads to the same or a later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ComponentId(u32);

impl ComponentId {
    #[inline]
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// The component of every literal.
#[derive(Clone, Debug)]
pub struct Components {
    of: Vec<ComponentId>,
    count: usize,
}

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

impl Components {
    /// Linear time.
    pub fn new(graph: &Graph) -> Self {
        let mut of = vec![ComponentId(0); 2 * graph.vars()];
        let mut index = vec![UNSEEN; of.len()];
        let (mut visited, mut count) = (0, 0);
        let mut stack: Vec<Lit> = Vec::new();
        let mut path: Vec<(Lit, u32, u32)> = Vec::new();
        for root in Lit::all(graph.vars()).map(|lit| !lit) {
            let mut enter = (index[root.index()] == UNSEEN).then_some(root);
            loop {
                if let Some(lit) = enter.take() {
                    visited += 1;
                    index[lit.index()] = visited;
                    stack.push(lit);
                    path.push((lit, 0, visited));
                }
                let Some((lit, next, low)) = path.last_mut() else { break };
                if let Some(arc) = graph.arcs(*lit).get(*next as usize) {
                    *next += 1;
                    match index[arc.to.index()] {
                        UNSEEN => enter = Some(arc.to),
                        other => *low = other.min(*low),
                    }
                    continue;
                }
                let (lit, low) = (*lit, *low);
                path.pop();
                if low == index[lit.index()] {
                    while let Some(member) = stack.pop() {
                        (index[member.index()], of[member.index()]) = (DONE, ComponentId(count));
                        if member == lit {
                            break;
                        }
                    }
                    count += 1;
                } else if let Some((_, _, above)) = path.last_mut() {
                    *above = low.min(*above);
                }
            }
        }
        // The search finishes components in reverse topological order.
        of.iter_mut().for_each(|id| id.0 = count - 1 - id.0);
        Self { of, count: count as usize }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn of(&self, lit: Lit) -> ComponentId {
        self.of[lit.index()]
    }

    /// Whether the variable and its negation imply each other.
    #[inline]
    pub fn is_contradictory(&self, var: Var) -> bool {
        self.of(var.positive()) == self.of(var.negative())
    }

    /// Of each variable's literals, the one that comes first is false. `None` if they share a component.
    pub fn model(&self) -> Option<Model> {
        let mut model = Model::new(self.of.len() / 2);
        for var in (0..self.of.len() / 2).map(Var::from_index) {
            if self.is_contradictory(var) {
                return None;
            }
            model.make_true(var.is(self.of(var.positive()) > self.of(var.negative())));
        }
        Some(model)
    }
}
