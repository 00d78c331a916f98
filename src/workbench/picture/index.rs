//! What a picture needs, beyond the condensation, to look at a small part of a large graph in constant time.

use crate::graph::{Condensation, Graph, Side};
use crate::logic::{Instance, Lit, Premise};

/// The rank and degree of every literal, and where to look first. It borrows nothing.
#[derive(Clone, Debug)]
pub struct PictureIndex {
    ranks: Vec<u32>,
    degrees: Vec<u32>,
    listed: Vec<u32>,
    pub(super) default_focus: Option<Lit>,
}

impl PictureIndex {
    /// Linear time.
    pub fn new(condensation: &Condensation) -> Self {
        let Condensation { instance, graph, components, .. } = condensation;
        let mut ranks = vec![0; 2 * graph.vars()];
        condensation.lits().iter().zip(0..).for_each(|(lit, rank)| ranks[lit.index()] = rank);
        let contradictory = instance.shown_lits().find(|lit| components.is_contradictory(lit.var()));
        let is_constrained =
            |lit: Lit| graph.arcs(lit).iter().any(|arc| instance.premises[arc.clause.get()] != Premise::Range);
        let busy = || instance.shown_lits().find(|&lit| is_constrained(lit) || is_constrained(!lit));
        let default_focus = contradictory.or_else(busy).or(condensation.lits().first().copied());
        let is_lone_bound = |members: &[Lit]| matches!(members, [lit] if instance.bounds_of(lit.var()).is_some());
        let listed = condensation.groups().zip(0..).filter(|(members, _)| !is_lone_bound(members));
        Self {
            ranks,
            degrees: degrees(instance, graph),
            listed: listed.map(|(_, place)| place).collect(),
            default_focus,
        }
    }

    /// The places of the components that a list has a row for. A bound on its own has none: most bounds are.
    pub fn listed(&self) -> &[u32] {
        &self.listed
    }

    /// The row of the component at this place.
    pub fn row_of(&self, place: usize) -> Option<usize> {
        self.listed.binary_search(&(place as u32)).ok()
    }

    /// The place of a shown literal in [`Condensation::lits`].
    pub fn rank(&self, lit: Lit) -> usize {
        self.ranks[lit.index()] as usize
    }

    /// How many steps [`SolvedGraph::steps`](super::SolvedGraph::steps) gives.
    pub fn degree(&self, lit: Lit, side: Side) -> usize {
        self.degrees[if side == Side::After { lit } else { !lit }.index()] as usize
    }
}

/// How many shown literals each literal implies, directly or through helpers alone.
///
/// Each helper's count is reused, since walking past the helpers from every literal would be quadratic.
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
