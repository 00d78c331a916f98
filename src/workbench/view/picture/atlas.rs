//! An index, built once, that lets a picture look at a small part of a large graph.

use crate::explain::Step;
use crate::graph::{ComponentId, Components, Graph};
use crate::logic::{Instance, Lit};

/// Against the arrows, or along them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Before,
    After,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Before, Self::After];

    /// The literal at this side of a step.
    pub fn of(self, step: Step) -> Lit {
        if self == Self::Before { step.from } else { step.to }
    }
}

/// The members and neighbours of every component, and the degree of every literal. It borrows nothing.
#[derive(Clone, Debug)]
pub struct Atlas {
    members: Lists<Lit>,
    /// Where each shown literal is in `members.items`.
    ranks: Vec<u32>,
    adjacent: [Lists<ComponentId>; 2],
    degrees: Vec<u32>,
    /// The components that have a shown literal.
    shown: Vec<ComponentId>,
    landmark: Option<Lit>,
}

impl Atlas {
    /// Linear time.
    pub fn new(instance: &Instance, graph: &Graph, components: &Components) -> Self {
        let count = components.count();
        let shown = instance.shown.iter().flat_map(|var| [var.positive(), var.negative()]);
        let members = Lists::new(count, shown.clone().map(|lit| (components.of(lit), lit)));
        let mut ranks = vec![0; 2 * graph.vars()];
        members.items.iter().zip(0..).for_each(|(lit, rank)| ranks[lit.index()] = rank);

        let arcs = instance.clauses.iter().flat_map(|clause| clause.arcs());
        let arcs = arcs.map(|(from, to)| (components.of(from), components.of(to))).filter(|(from, to)| from != to);
        let before = Lists::new(count, arcs).transposed();
        let after = before.transposed();

        let contradictory = shown.clone().find(|lit| components.is_contradictory(lit.var()));
        let busy = || shown.clone().find(|&lit| graph.arcs(lit).len() + graph.arcs(!lit).len() > 0);
        Self {
            shown: members.ids().filter(|&id| !members.get(id).is_empty()).collect(),
            landmark: contradictory.or_else(busy).or(members.items.first().copied()),
            adjacent: [after.transposed(), after],
            degrees: degrees(instance, graph),
            members,
            ranks,
        }
    }

    /// The shown literals: by component in topological order, then in counting order.
    pub fn lits(&self) -> &[Lit] {
        &self.members.items
    }

    /// The place of a shown literal in [`lits`](Self::lits).
    pub fn rank(&self, lit: Lit) -> usize {
        self.ranks[lit.index()] as usize
    }

    /// The shown literals of a component. There are none if it consists of helpers.
    pub fn members(&self, component: ComponentId) -> &[Lit] {
        self.members.get(component)
    }

    /// The components that have a shown literal, each as its members, in topological order.
    pub fn groups(&self) -> impl Iterator<Item = &[Lit]> {
        self.shown.iter().map(|&id| self.members(id))
    }

    /// The members of the component at this place among the [`groups`](Self::groups).
    pub fn group(&self, place: usize) -> &[Lit] {
        self.shown.get(place).map_or(&[], |&id| self.members(id))
    }

    /// A component's place among the [`groups`](Self::groups), unless it consists of helpers.
    pub fn place(&self, component: ComponentId) -> Option<usize> {
        self.shown.binary_search(&component).ok()
    }

    /// How many components have a shown literal.
    pub fn group_count(&self) -> usize {
        self.shown.len()
    }

    /// The components one arc away, those of helpers included: ascending, and each once.
    pub fn adjacent(&self, component: ComponentId, side: Side) -> &[ComponentId] {
        self.adjacent[side as usize].get(component)
    }

    /// How many steps [`Scene::steps`](super::Scene::steps) gives.
    pub fn degree(&self, lit: Lit, side: Side) -> usize {
        self.degrees[if side == Side::After { lit } else { !lit }.index()] as usize
    }

    pub(super) fn landmark(&self) -> Option<Lit> {
        self.landmark
    }
}

/// How many shown literals each literal implies, directly or through helpers alone.
fn degrees(instance: &Instance, graph: &Graph) -> Vec<u32> {
    let mut degrees = vec![0u32; 2 * graph.vars()];
    let mut entered = vec![false; degrees.len()];
    let mut stack = Vec::new();
    for root in Lit::all(graph.vars()) {
        stack.push((root, false));
        while let Some((lit, helpers_done)) = stack.pop() {
            let ends = graph.arcs(lit).iter().map(|arc| arc.to);
            if helpers_done {
                let shares = ends.map(|to| if instance.is_shown(to.var()) { 1 } else { degrees[to.index()] });
                degrees[lit.index()] = shares.fold(0, u32::saturating_add);
            } else if !std::mem::replace(&mut entered[lit.index()], true) {
                stack.push((lit, true));
                stack.extend(ends.filter(|to| !instance.is_shown(to.var())).map(|to| (to, false)));
            }
        }
    }
    degrees
}

/// A list for each component, in one allocation.
#[derive(Clone, Debug)]
struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Each list keeps the order of `entries`.
    fn new(count: usize, entries: impl Iterator<Item = (ComponentId, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 1];
        entries.clone().for_each(|(id, _)| starts[id.index() + 1] += 1);
        (0..count).for_each(|index| starts[index + 1] += starts[index]);
        let mut items = entries.clone().next().map_or_else(Vec::new, |(_, any)| vec![any; starts[count] as usize]);
        let mut next = starts.clone();
        for (id, item) in entries {
            items[next[id.index()] as usize] = item;
            next[id.index()] += 1;
        }
        Self { starts, items }
    }

    fn ids(&self) -> impl Iterator<Item = ComponentId> + Clone + use<T> {
        (0..self.starts.len() - 1).map(ComponentId::from_index)
    }

    fn get(&self, id: ComponentId) -> &[T] {
        &self.items[self.starts[id.index()] as usize..self.starts[id.index() + 1] as usize]
    }
}

impl Lists<ComponentId> {
    /// Turns every arc round. That sorts each list, and drops the repeats of one that was sorted.
    fn transposed(&self) -> Self {
        let distinct = |id| self.get(id).chunk_by(|a, b| a == b).map(move |run| (run[0], id));
        Self::new(self.starts.len() - 1, self.ids().flat_map(distinct))
    }
}
