//! Strongly connected components, by Tarjan's search without recursion.

use std::convert::Infallible;

use super::rows::Rows;
use super::{Arc, ClauseIndex, Graph};
use crate::logic::{Instance, Lit, Model, Var};

/// A component's place in topological order: every arc leads to the same or a later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ComponentId(u32);

impl ComponentId {
    #[inline]
    #[cfg(feature = "cli")]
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

/// A move of the search. Indices count the literals from 1, in the order entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// `lit` gets its index and goes on the stack. `by` is what led to it, unless the search starts here.
    Enter { lit: Lit, index: u32, by: Option<(Lit, ClauseIndex)> },
    /// An arc leads to a literal that was entered before. `low` is the low-link of `from` after that.
    Meet { from: Lit, arc: Arc, low: u32 },
    /// `from` has no arcs left and stays on the stack. `low` is the low-link of `to` after that.
    Return { from: Lit, to: Lit, low: u32 },
    /// `root` and all above it leave the stack as a component.
    Pop { root: Lit },
}

const UNSEEN: u32 = 0;
/// Above every index, so a literal that has left the stack lowers no low-link.
const DONE: u32 = u32::MAX;

/// A literal on the search's path.
struct PathEntry {
    lit: Lit,
    next_arc: u32,
    low: u32,
}

impl Components {
    /// Linear time.
    pub fn new(graph: &Graph) -> Self {
        let every = (0..graph.vars()).map(Var::from_index);
        let Ok(components) = Self::search(graph, every, |_| Ok::<(), Infallible>(()));
        components
    }

    /// The components of `vars`, which include every variable with an arc. An error from `see` ends the search.
    pub(crate) fn search<E>(
        graph: &Graph,
        vars: impl Iterator<Item = Var>,
        mut see: impl FnMut(Move) -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut of = vec![ComponentId(0); 2 * graph.vars()];
        let mut index = vec![UNSEEN; of.len()];
        let (mut visited, mut count) = (0, 0);
        let mut stack: Vec<Lit> = Vec::new();
        let mut path: Vec<PathEntry> = Vec::new();
        // Starting from the negative literal makes an unconstrained variable false.
        for root in vars.flat_map(|var| [var.negative(), var.positive()]) {
            let mut enter = (index[root.index()] == UNSEEN).then_some((root, None));
            loop {
                if let Some((lit, by)) = enter.take() {
                    visited += 1;
                    index[lit.index()] = visited;
                    stack.push(lit);
                    path.push(PathEntry { lit, next_arc: 0, low: visited });
                    see(Move::Enter { lit, index: visited, by })?;
                }
                let Some(frame) = path.last_mut() else { break };
                if let Some(&arc) = graph.arcs(frame.lit).get(frame.next_arc as usize) {
                    frame.next_arc += 1;
                    match index[arc.to.index()] {
                        UNSEEN => enter = Some((arc.to, Some((frame.lit, arc.clause)))),
                        other => {
                            frame.low = frame.low.min(other);
                            see(Move::Meet { from: frame.lit, arc, low: frame.low })?;
                        }
                    }
                    continue;
                }
                let PathEntry { lit, low, .. } = *frame;
                path.pop();
                if low == index[lit.index()] {
                    while let Some(member) = stack.pop() {
                        (index[member.index()], of[member.index()]) = (DONE, ComponentId(count));
                        if member == lit {
                            break;
                        }
                    }
                    count += 1;
                    see(Move::Pop { root: lit })?;
                } else if let Some(above) = path.last_mut() {
                    above.low = above.low.min(low);
                    see(Move::Return { from: lit, to: above.lit, low: above.low })?;
                }
            }
        }
        // The search finishes components in reverse topological order.
        let last = count.saturating_sub(1);
        of.iter_mut().for_each(|id| id.0 = last - id.0);
        Ok(Self { of, count: count as usize })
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

    /// The shown literals of each component, in counting order.
    pub(super) fn members(&self, instance: &Instance) -> Rows<Lit> {
        Rows::new(self.count(), instance.shown_lits().map(|lit| (self.of(lit).index(), lit)))
    }

    /// The literal of `var` that comes later in topological order.
    #[inline]
    pub fn later(&self, var: Var) -> Lit {
        var.is(self.of(var.positive()) > self.of(var.negative()))
    }

    /// Of each variable's literals, the one that comes first is false. `None` if they share a component.
    pub fn model(&self) -> Option<Model> {
        let mut model = Model::new(self.of.len() / 2);
        for var in (0..self.of.len() / 2).map(Var::from_index) {
            if self.is_contradictory(var) {
                return None;
            }
            model.make_true(self.later(var));
        }
        Some(model)
    }
}

/// The components that have a shown literal, each as those literals, in topological order. Linear time.
pub fn groups(instance: &Instance) -> Vec<Vec<Lit>> {
    let members = Components::new(&Graph::new(instance.vars, &instance.clauses)).members(instance);
    (0..members.count()).map(|id| members.row(id).to_vec()).filter(|group| !group.is_empty()).collect()
}
