//! The condensation: the acyclic graph of the strongly connected components. Users read "components".

use super::rows::Rows;
use super::{ComponentId, Components, Graph, Side, past_helpers};
use crate::logic::{Instance, Lit};

/// An instance with its implication graph, and the members and neighbours of every component. It borrows nothing.
#[derive(Clone, Debug)]
pub struct Condensation {
    pub instance: Instance,
    pub graph: Graph,
    pub components: Components,
    members: Rows<Lit>,
    /// The components that have a shown literal.
    shown: Vec<ComponentId>,
    adjacent: [Rows<ComponentId>; 2],
}

impl Condensation {
    /// Linear time.
    pub fn new(instance: Instance) -> Self {
        let graph = Graph::new(instance.vars, &instance.clauses);
        let components = Components::new(&graph);
        let count = components.count();
        let members = components.members(&instance);
        let shown = (0..count).filter(|&id| !members.row(id).is_empty()).map(ComponentId::from_index).collect();

        let arcs = instance.clauses.iter().flat_map(|clause| clause.arcs());
        let arcs = arcs.map(|(from, to)| (components.of(from), components.of(to))).filter(|(from, to)| from != to);
        let before = transposed(&Rows::new(count, arcs.map(|(from, to)| (from.index(), to))));
        let after = transposed(&before);
        Self { instance, graph, components, members, shown, adjacent: [transposed(&after), after] }
    }

    /// The shown literals: by component in topological order, then in counting order.
    pub fn lits(&self) -> &[Lit] {
        self.members.items()
    }

    /// The shown literals of a component. There are none if it consists of helpers.
    pub fn members(&self, component: ComponentId) -> &[Lit] {
        self.members.row(component.index())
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

    /// The shown components one step away, directly or past helpers, perhaps with repeats.
    ///
    /// Of each component's neighbours, which ascend, it looks only at those that `limit` leaves.
    pub fn neighbours(
        &self,
        component: ComponentId,
        side: Side,
        mut limit: impl FnMut(&[ComponentId]) -> &[ComponentId],
    ) -> impl Iterator<Item = ComponentId> {
        let mut adjacent = move |id: ComponentId| limit(self.adjacent[side as usize].row(id.index()));
        past_helpers(adjacent(component), |id| !self.members(id).is_empty(), adjacent)
    }
}

/// Turns every arc round. That sorts each row, and drops the repeats of one that was sorted.
fn transposed(rows: &Rows<ComponentId>) -> Rows<ComponentId> {
    let reversed =
        |from| rows.row(from).chunk_by(|a, b| a == b).map(move |run| (run[0].index(), ComponentId::from_index(from)));
    Rows::new(rows.count(), (0..rows.count()).flat_map(reversed))
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::testing::random_instances;

    #[test]
    fn neighbours_are_the_shown_components_behind_any_helpers() {
        for condensation in random_instances(12).take(200).map(Condensation::new) {
            let Condensation { instance, components, .. } = &condensation;
            let arcs = instance.clauses.iter().flat_map(|clause| clause.arcs());
            let mut steps: BTreeSet<_> = arcs.map(|(from, to)| (components.of(from), components.of(to))).collect();
            steps.retain(|(from, to)| from != to);
            for helper in
                (0..components.count()).map(ComponentId::from_index).filter(|&id| condensation.place(id).is_none())
            {
                let (into, rest): (Vec<_>, Vec<_>) = steps.iter().copied().partition(|step| step.1 == helper);
                let (out, rest): (Vec<_>, Vec<_>) = rest.into_iter().partition(|step| step.0 == helper);
                steps = into.iter().flat_map(|a| out.iter().map(|b| (a.0, b.1))).chain(rest).collect();
            }
            let found = |side| {
                condensation
                    .shown
                    .iter()
                    .flat_map(|&id| condensation.neighbours(id, side, |all| all).map(move |other| (id, other)))
                    .collect::<BTreeSet<_>>()
            };
            assert_eq!(found(Side::After), steps);
            assert_eq!(found(Side::Before), steps.iter().map(|&(from, to)| (to, from)).collect());
        }
    }
}
