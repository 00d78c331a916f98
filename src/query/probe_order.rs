//! Orders the literals to probe so that each finds most of its consequences true already.
//!
//! Each false component hangs under the false component that it implies with the costliest path. In a preorder of
//! that forest, a probe leaves its parent true for the next, so a chain or a hub is paid for once.

use crate::graph::{ComponentId, Components, Graph};
use crate::logic::{Budget, Lit, Model, Stop};

#[derive(Clone, Copy, Default)]
struct ForestNode {
    parent: Option<ComponentId>,
    /// The arcs of this component and its ancestors.
    cost: u32,
    /// The components in its subtree.
    size: u32,
    /// Where in the order its next child goes.
    next: u32,
}

/// A literal of each component that is false in `model` and implies something. Linear time, but for one sort.
pub fn probe_order(graph: &Graph, components: &Components, model: &Model, budget: &Budget) -> Result<Vec<Lit>, Stop> {
    // A literal that implies nothing can always flip, and saves its children nothing.
    let is_probed = |lit: Lit| !model.holds(lit) && !graph.arcs(lit).is_empty();
    let mut members: Vec<(ComponentId, Lit)> =
        Lit::all(graph.vars()).filter(|&lit| is_probed(lit)).map(|lit| (components.of(lit), lit)).collect();
    members.sort_unstable_by_key(|&(component, _)| component);
    let groups = || members.chunk_by(|a, b| a.0 == b.0);

    let mut nodes = vec![ForestNode::default(); components.count()];
    for group in groups().rev() {
        let (mut parent, mut inherited, mut own) = (None, 0, 0);
        for &(_, lit) in group {
            let arcs = graph.arcs(lit);
            budget.spend(arcs.len())?;
            own += arcs.len() as u32;
            for target in arcs.iter().filter(|arc| !model.holds(arc.to)).map(|arc| components.of(arc.to)) {
                if nodes[target.index()].cost > inherited {
                    (parent, inherited) = (Some(target), nodes[target.index()].cost);
                }
            }
        }
        nodes[group[0].0.index()] = ForestNode { parent, cost: inherited + own, size: 1, next: 0 };
    }
    for group in groups() {
        let node = nodes[group[0].0.index()];
        if let Some(parent) = node.parent {
            nodes[parent.index()].size += node.size;
        }
    }
    let mut order = vec![Lit::from_index(0); groups().count()];
    let mut next_root = 0;
    for (component, lit) in groups().rev().map(|group| group[0]) {
        budget.spend(1)?;
        let node = nodes[component.index()];
        let next = node.parent.map_or(&mut next_root, |parent| &mut nodes[parent.index()].next);
        let place = std::mem::replace(next, *next + node.size);
        order[place as usize] = lit;
        nodes[component.index()].next = place + 1;
    }
    Ok(order)
}
