//! Chooses the literals and the edges that a picture shows.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::explain::{Chain, Step};
use crate::logic::{Lit, Premise};
use crate::workbench::picture::{Side, SolvedGraph, Stretch, abridge, cite, counted, grouped};

/// The largest graph that is drawn whole.
const MOST_LITS: usize = 48;
const MOST_EDGES: usize = 60;
/// The most stretches of one half of a contradiction.
const MOST_STRETCHES: usize = 10;
/// The size of a part, and how far it reaches from its first literal.
const PART_LITS: usize = 20;
const PART_EDGES: usize = 36;
const PART_DEPTH: usize = 6;
/// Constraints named on one edge.
const MOST_CITED: usize = 3;

/// What an edge has to do with the contradiction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EdgeRole {
    Plain,
    Step,
    /// It stands for steps that are left out.
    Gap,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    /// From and to, as places in [`Figure::lits`].
    pub ends: [usize; 2],
    pub label: String,
    pub role: EdgeRole,
    /// It also runs backwards, by the same constraints.
    pub is_mutual: bool,
}

pub struct Figure {
    /// By component, in topological order.
    pub lits: Vec<Lit>,
    /// The literals of each component.
    pub groups: Vec<Range<usize>>,
    pub edges: Vec<Edge>,
    /// Says how much of the graph this is.
    pub scope: String,
}

/// The role and the label of the edge between each two literals.
type EdgeLabels = BTreeMap<[Lit; 2], (EdgeRole, String)>;

impl Figure {
    pub fn new(solved: &SolvedGraph<'_>) -> Self {
        Self::whole(solved).unwrap_or_else(|| match solved.chains() {
            Some(chains) => Self::contradiction(solved, chains),
            None => Self::part(solved),
        })
    }

    pub fn group_of(&self, node: usize) -> usize {
        self.groups.partition_point(|group| group.end <= node)
    }

    fn whole(solved: &SolvedGraph<'_>) -> Option<Self> {
        let lits = Some(solved.condensation.lits()).filter(|lits| lits.len() <= MOST_LITS)?;
        let mut arrows = arrows(steps_among(solved, lits), EdgeRole::Plain);
        arrows.extend(self::arrows(solved.chains().into_iter().flatten().flatten().copied(), EdgeRole::Step));
        let sizes = [counted(lits.len(), "literal"), counted(solved.condensation.group_count(), "component")];
        let figure =
            Self::of(solved, lits.to_vec(), &arrows, format!("The implication graph: {} in {}", sizes[0], sizes[1]));
        (figure.edges.len() <= MOST_EDGES).then_some(figure)
    }

    fn contradiction(solved: &SolvedGraph<'_>, chains: &[Chain; 2]) -> Self {
        let (mut steps, mut gaps) = (Vec::new(), EdgeLabels::new());
        for chain in chains {
            for stretch in abridge(chain.len(), MOST_STRETCHES, 0) {
                match stretch {
                    Stretch::Step(at) => steps.push(chain[at]),
                    Stretch::Gap(run) => {
                        let ends = [chain[run.start].from, chain[run.end - 1].to];
                        gaps.insert(ends, (EdgeRole::Gap, counted(run.len(), "step")));
                    }
                }
            }
        }
        let mut arrows = arrows(steps.into_iter(), EdgeRole::Step);
        arrows.extend(gaps);
        let mut lits: Vec<Lit> = arrows.keys().flatten().copied().collect();
        lits.sort_unstable();
        lits.dedup();
        let scope = format!("Only the contradiction is drawn: {}", share(solved, &lits));
        Self::of(solved, lits, &arrows, scope)
    }

    /// The literals nearest to the default focus, for as long as their edges are few.
    fn part(solved: &SolvedGraph<'_>) -> Self {
        let mut found: Vec<(Lit, usize)> = solved.default_focus().map(|lit| (lit, 0)).into_iter().collect();
        let mut done = 0;
        while let Some(&(lit, depth)) = found.get(done).filter(|(_, depth)| *depth < PART_DEPTH) {
            done += 1;
            let near = |side: Side| solved.steps(lit, side).take(PART_LITS / 2).map(move |step| step.end(side));
            for other in Side::BOTH.into_iter().flat_map(near) {
                if found.len() < PART_LITS && found.iter().all(|&(known, _)| known != other) {
                    found.push((other, depth + 1));
                }
            }
        }
        let mut lits: Vec<Lit> = found.into_iter().map(|(lit, _)| lit).collect();
        let mut arrows = arrows(steps_among(solved, &lits), EdgeRole::Plain);
        while let Some(last) = lits.pop_if(|_| arrows.len() > PART_EDGES) {
            arrows.retain(|ends, _| !ends.contains(&last));
        }
        let scope = format!("Only a part is drawn: {}", share(solved, &lits));
        Self::of(solved, lits, &arrows, scope)
    }

    fn of(solved: &SolvedGraph<'_>, mut lits: Vec<Lit>, arrows: &EdgeLabels, scope: String) -> Self {
        lits.sort_unstable_by_key(|&lit| solved.index.rank(lit));
        let mut groups: Vec<Range<usize>> = Vec::new();
        for members in lits.chunk_by(|&a, &b| solved.components.of(a) == solved.components.of(b)) {
            let start = groups.last().map_or(0, |group| group.end);
            groups.push(start..start + members.len());
        }
        let node = |lit| lits.iter().position(|&known| known == lit);
        let edge = |(&[from, to], look): (&[Lit; 2], &(EdgeRole, String))| {
            let is_mutual = arrows.get(&[to, from]) == Some(look);
            let edge = Edge { ends: [node(from)?, node(to)?], label: look.1.clone(), role: look.0, is_mutual };
            (!is_mutual || from < to).then_some(edge)
        };
        let edges = arrows.iter().filter_map(edge).collect();
        Self { lits, groups, edges, scope }
    }
}

fn share(solved: &SolvedGraph<'_>, lits: &[Lit]) -> String {
    format!(
        "{} of {} literals. The rest of the graph is left out.",
        lits.len(),
        grouped(solved.condensation.lits().len())
    )
}

fn steps_among(solved: &SolvedGraph<'_>, lits: &[Lit]) -> impl Iterator<Item = Step> {
    lits.iter().flat_map(|&lit| solved.steps(lit, Side::After)).filter(|step| lits.contains(&step.to))
}

/// Steps between the same two literals become one edge.
fn arrows(steps: impl Iterator<Item = Step>, role: EdgeRole) -> EdgeLabels {
    let mut premises: BTreeMap<[Lit; 2], Vec<Premise>> = BTreeMap::new();
    for step in steps {
        let known = premises.entry([step.from, step.to]).or_default();
        if known.len() <= MOST_CITED && !known.contains(&step.by) {
            known.push(step.by);
        }
    }
    let label = |premises: Vec<Premise>| {
        let cited = premises.iter().take(MOST_CITED).map(|&premise| cite(premise));
        cited.chain((premises.len() > MOST_CITED).then(|| "…".into())).collect::<Vec<String>>().join(" ")
    };
    premises.into_iter().map(|(ends, premises)| (ends, (role, label(premises)))).collect()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::logic::ConstraintId;
    use crate::workbench::picture::samples;

    #[test]
    fn every_edge_follows_from_each_constraint_on_its_label() {
        let large = [samples::long_loop(200), samples::hub(200)];
        for fixture in (0..60).map(|seed| samples::random(&mut Rng::with_seed(seed))).chain(large) {
            let figure = Figure::new(&fixture.solved());
            for edge in &figure.edges {
                let [from, to] = edge.ends.map(|end| figure.lits[end]);
                for (from, to) in [(from, to)].into_iter().chain(edge.is_mutual.then_some((to, from))) {
                    assert!(fixture.reaches(from, to));
                    for number in edge.label.split(' ').filter_map(|word| word.strip_prefix('#')) {
                        let by = Premise::Constraint(ConstraintId::new(number.parse().unwrap()).unwrap());
                        fixture.assert_follows(Step { from, to, by });
                    }
                }
            }
        }
    }
}
