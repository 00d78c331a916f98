//! Finds the components near a literal and the arrows between them, in time that does not depend on the size of the formula.

use crate::graph::ComponentId;
use crate::logic::Lit;
use crate::workbench::picture::{Side, SolvedGraph};

/// More boxes are unreadable on any screen. A set of them also fits the bits of a `u64`.
const MOST_BOXES: usize = 48;
/// How many arcs to look at on one side of a component.
const MOST_ARCS: usize = 4 * MOST_BOXES;

/// The shown components on one side of a component.
struct Beside {
    found: Vec<ComponentId>,
    is_all: bool,
}

/// Components by their distance from the focus, whose own is the first.
pub struct Region {
    ids: Vec<ComponentId>,
    beside: Vec<[Beside; 2]>,
}

/// Some components, in topological order, and how they are joined.
#[derive(Clone)]
pub struct Excerpt {
    pub ids: Vec<ComponentId>,
    /// Without those that follow from the others.
    pub arrows: Vec<(usize, usize)>,
    /// Whether each has neighbours that are left out, before it and after it.
    pub is_cut: Vec<[bool; 2]>,
}

impl Excerpt {
    /// For each arrow, whether it lies on a path through this node.
    pub fn paths_through(&self, node: usize) -> Vec<bool> {
        // The arrows are listed from the last source to the first, so one pass in each direction is enough.
        let before = self.arrows.iter().fold(1u64 << node, |set, &(from, to)| set | (set >> to & 1) << from);
        let after = self.arrows.iter().rfold(1u64 << node, |set, &(from, to)| set | (set >> from & 1) << to);
        self.arrows.iter().map(|&(from, to)| (after >> from | before >> to) & 1 == 1).collect()
    }
}

impl Region {
    pub fn around(solved: &SolvedGraph<'_>, focus: Lit) -> Self {
        let centre = solved.components.of(focus);
        let mut region = Self { ids: vec![centre], beside: Vec::new() };
        while let Some(&id) = region.ids.get(region.beside.len()) {
            let sides = Side::BOTH.map(|side| beside(solved, id, side, centre));
            let turns = (0..MOST_BOXES).flat_map(|turn| sides.iter().filter_map(move |side| side.found.get(turn)));
            turns.for_each(|&other| region.admit(other));
            region.beside.push(sides);
            if region.beside.len() == region.ids.len() {
                let strangers = [Side::After, Side::Before].map(|side| stranger(solved, focus, side, &region.ids));
                let nearest = strangers.into_iter().flatten().map(|lit| solved.components.of(lit));
                nearest
                    .min_by_key(|id| id.index().abs_diff(centre.index()))
                    .into_iter()
                    .for_each(|id| region.admit(id));
            }
        }
        region
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// Drops components, but never that of the focus or its neighbours.
    pub fn retain(&mut self, keep: impl Fn(ComponentId) -> bool) {
        let near: usize = self.beside[0].iter().map(|side| side.found.len()).sum();
        let all = self.ids.drain(..).zip(self.beside.drain(..)).enumerate();
        (self.ids, self.beside) = all.filter(|(at, (id, _))| *at <= near || keep(*id)).map(|(_, kept)| kept).unzip();
    }

    /// The `count` components nearest to the focus.
    pub fn excerpt(&self, count: usize) -> Excerpt {
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by_key(|&at| self.ids[at]);
        let ids: Vec<ComponentId> = order.iter().map(|&at| self.ids[at]).collect();
        let mut targets = vec![0u64; count];
        let mut is_cut = vec![[false; 2]; count];
        for (node, &at) in order.iter().enumerate() {
            for (side, Beside { found, is_all }) in self.beside[at].iter().enumerate() {
                let drawn: Vec<usize> = found.iter().filter_map(|id| ids.binary_search(id).ok()).collect();
                is_cut[node][side] = !is_all || drawn.len() < found.len();
                drawn.into_iter().for_each(|other| targets[node.min(other)] |= 1 << node.max(other));
            }
        }
        let (mut reach, mut arrows) = (vec![0u64; count], Vec::new());
        for from in (0..count).rev() {
            for to in (from + 1..count).filter(|to| targets[from] >> to & 1 == 1) {
                if reach[from] >> to & 1 == 0 {
                    arrows.push((from, to));
                    reach[from] |= 1 << to | reach[to];
                }
            }
        }
        Excerpt { ids, arrows, is_cut }
    }

    fn admit(&mut self, id: ComponentId) {
        if self.ids.len() < MOST_BOXES && !self.ids.contains(&id) {
            self.ids.push(id);
        }
    }
}

/// A literal of the nearest component in topological order, on one side of `start`, that is not among `known`.
pub fn stranger(solved: &SolvedGraph<'_>, start: Lit, side: Side, known: &[ComponentId]) -> Option<Lit> {
    let next = |&lit: &Lit| {
        let members = solved.condensation.members(solved.components.of(lit));
        let first = solved.index.rank(*members.first()?);
        let rank = if side == Side::After { first + members.len() } else { first.checked_sub(1)? };
        solved.condensation.lits().get(rank).copied()
    };
    std::iter::successors(next(&start), next).find(|&lit| !known.contains(&solved.components.of(lit)))
}

/// Looks through components of helpers. Of many neighbours it takes those nearest to `centre` in topological order,
/// so that the siblings of the focus move along with it.
fn beside(solved: &SolvedGraph<'_>, id: ComponentId, side: Side, centre: ComponentId) -> Beside {
    let (mut left, mut is_all) = (MOST_ARCS, true);
    let near = solved.condensation.neighbours(id, side, |all| {
        let take = all.len().min(left);
        let start = all.partition_point(|&other| other < centre).saturating_sub(take / 2).min(all.len() - take);
        is_all &= take == all.len();
        left -= take;
        &all[start..start + take]
    });
    let mut found: Vec<ComponentId> = near.collect();
    found.sort_unstable_by_key(|&other| (other.index().abs_diff(centre.index()), other));
    found.dedup();
    Beside { found, is_all }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::workbench::picture::samples;

    #[test]
    fn the_arrows_are_real_and_those_of_a_whole_graph_miss_nothing() {
        for seed in 0..60 {
            let fixture = samples::random(&mut Rng::with_seed(seed));
            let solved = fixture.solved();
            let region = Region::around(&solved, solved.default_focus().unwrap());
            assert_eq!(region.len(), solved.condensation.group_count().min(MOST_BOXES));
            let Excerpt { ids, arrows, is_cut } = region.excerpt(region.len());
            let implies = |a: usize, b: usize| {
                fixture.reaches(solved.condensation.members(ids[a])[0], solved.condensation.members(ids[b])[0])
            };
            assert!(arrows.iter().all(|&(from, to)| implies(from, to)));
            if is_cut.iter().all(|&sides| sides == [false; 2]) {
                let mut reached = vec![0];
                for &(from, to) in arrows.iter().rev() {
                    reached.extend(reached.contains(&from).then_some(to));
                }
                assert!((0..ids.len()).all(|node| implies(0, node) == reached.contains(&node)));
            }
        }
    }
}
