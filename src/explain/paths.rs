//! Shortest chains in an instance that is asked many times: a search from both ends, which costs what it reaches.
//!
//! This is the tuned twin of [`ChainFinder`](super::chains::ChainFinder). It never walks along a range. Of the bounds on
//! one side of a variable it keeps the tightest that it has reached, and bisects for what that implies.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};

use super::chains::length;
use super::reason::{Chain, Step};
use crate::graph::{ClauseIndex, Rows, UnionFind};
use crate::logic::{Budget, Instance, Lit, Premise, Rank, Stop, Var};

/// The search goes forwards alone for this many arcs, since a chain found that way says all it can at each step.
const HEAD_START: usize = 64;

/// Literals of which each implies the looser ones by a range alone. Most are one literal. It is known by its first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Scale(Lit);

/// Orders the literals of one scale, the loosest first.
fn tightness(lit: Lit) -> i64 {
    let index = lit.var().index() as i64;
    if lit.is_positive() { index } else { -index }
}

#[derive(Clone, Copy)]
struct Implication {
    from: Lit,
    to: Lit,
    clause: ClauseIndex,
}

pub struct Paths {
    /// The variable of each variable's two scales.
    scales: Vec<Var>,
    /// By the scale that they start on. Those from bounds are sorted by the scale that they end on, and then rise in
    /// tightness at both ends.
    implications: Rows<Implication>,
    /// Literals that arcs connect, in whichever direction.
    connected: UnionFind,
}

/// A literal that a search has reached, and by which step from which node.
#[derive(Clone, Copy)]
struct Node {
    lit: Lit,
    cause: Option<(usize, Step)>,
}

/// A breadth-first search over the shown literals.
#[derive(Default)]
struct Tree {
    nodes: Vec<Node>,
    /// The tightest node on each scale.
    tightest: HashMap<Scale, usize>,
    passed_helpers: HashSet<Lit>,
    /// Where the nodes start that are still to be expanded.
    frontier: usize,
    /// The arcs of all nodes, expanded or not.
    work: usize,
}

impl Paths {
    /// Linear time, but for sorting the implications from bounds.
    pub fn new(instance: &Instance) -> Self {
        let mut scales: Vec<Var> = (0..instance.vars).map(Var::from_index).collect();
        let mut connected = UnionFind::new(2 * instance.vars);
        for bounds in &instance.ordered {
            // The two ends are facts, and so on no scale with the others.
            let first = bounds.at_least(Rank::LEAST.next()).var();
            scales[first.index()..bounds.indices().end - 1].fill(first);
        }
        let scale = |lit: Lit| Scale(scales[lit.var().index()].is(lit.is_positive()));
        let (mut plain, mut from_bounds) = (Vec::new(), Vec::new());
        for (place, clause) in instance.clauses.iter().enumerate() {
            for (from, to) in clause.arcs() {
                connected.unite(from.index(), to.index());
                if instance.premises[place] != Premise::Range {
                    let list = if instance.bounds_of(from.var()).is_some() { &mut from_bounds } else { &mut plain };
                    list.push(Implication { from, to, clause: ClauseIndex::new(place) });
                }
            }
        }
        let ends = |it: &Implication| (scale(it.from), scale(it.to));
        from_bounds.sort_by_key(|it| (ends(it), tightness(it.from), Reverse(tightness(it.to))));
        from_bounds.dedup_by(|next, kept| ends(next) == ends(kept) && tightness(next.to) <= tightness(kept.to));
        let entries = plain.iter().chain(&from_bounds).map(|&it| (scale(it.from).0.index(), it));
        Self { implications: Rows::new(2 * instance.vars, entries), scales, connected }
    }

    /// A chain with the fewest steps that are not by a range, if it has fewer than `limit`.
    pub fn shortest(
        &mut self,
        instance: &Instance,
        [from, to]: [Lit; 2],
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Chain>, Stop> {
        if self.connected.leader(from.index()) != self.connected.leader(to.index()) {
            return Ok(None);
        }
        // What implies `to` is the negation of what its negation implies, so both trees grow along the arcs.
        let mut trees = [from, !to].map(|lit| {
            let mut tree = Tree::default();
            self.reach(instance, &mut tree, Node { lit, cause: None });
            tree
        });
        let mut side = 0;
        for steps in 0..limit {
            if steps > 0 {
                side = usize::from(trees[0].work > trees[1].work + HEAD_START);
                self.grow(instance, &mut trees[side], budget)?;
            }
            let (tree, other) = (&trees[side], &trees[1 - side]);
            if tree.frontier == tree.nodes.len() {
                break;
            }
            let meets = |place: usize| Some([place, self.implying(other, !tree.nodes[place].lit)?]);
            if let Some(places) = (tree.frontier..tree.nodes.len()).find_map(meets) {
                let [ahead, behind] = [0, 1].map(|half| trees[half].chain_to(places[half ^ side]));
                let mut chain = Chain::new();
                let back = behind.iter().rev().map(|step| Step { from: !step.to, to: !step.from, by: step.by });
                for step in ahead.into_iter().chain(back) {
                    loosen(&mut chain, from, step.from);
                    chain.push(step);
                }
                loosen(&mut chain, from, to);
                debug_assert_eq!(length(&chain), steps);
                return Ok(Some(chain));
            }
        }
        Ok(None)
    }

    fn scale(&self, lit: Lit) -> Scale {
        Scale(self.scales[lit.var().index()].is(lit.is_positive()))
    }

    /// The node that is `lit`, or a tighter bound.
    fn implying(&self, tree: &Tree, lit: Lit) -> Option<usize> {
        let place = *tree.tightest.get(&self.scale(lit))?;
        (tightness(tree.nodes[place].lit) >= tightness(lit)).then_some(place)
    }

    /// What `lit` or a looser bound implies directly. From a bound, that is only the tightest on each scale.
    fn onward(&self, instance: &Instance, lit: Lit) -> impl Iterator<Item = Implication> {
        let (mut rest, is_bound) = (self.row(lit), instance.bounds_of(lit.var()).is_some());
        let runs = std::iter::from_fn(move || {
            let scale = self.scale(rest.first()?.to);
            let len = if is_bound { rest.partition_point(|it| self.scale(it.to) == scale) } else { 1 };
            rest.split_off(..len)
        });
        runs.filter_map(move |run| {
            run[..run.partition_point(|it| tightness(it.from) <= tightness(lit))].last().copied()
        })
    }

    fn row(&self, lit: Lit) -> &[Implication] {
        self.implications.row(self.scale(lit).0.index())
    }

    /// Adds the node unless it is no news. Past an end of a range, that end follows at no cost.
    fn reach(&self, instance: &Instance, tree: &mut Tree, node: Node) {
        let (lit, bounds) = (node.lit, instance.bounds_of(node.lit.var()));
        let is_outside = bounds.is_some_and(|it| [!it.at_least(Rank::LEAST), it.at_least(it.end())].contains(&lit));
        let step = Step { from: lit, to: !lit, by: Premise::Range };
        let end = is_outside.then_some(Node { lit: !lit, cause: Some((tree.nodes.len(), step)) });
        for node in std::iter::once(node).chain(end) {
            if self.implying(tree, node.lit).is_some() {
                return;
            }
            tree.work += 1 + bounds.map_or(self.row(node.lit).len(), |_| self.onward(instance, node.lit).count());
            tree.tightest.insert(self.scale(node.lit), tree.nodes.len());
            tree.nodes.push(node);
        }
    }

    /// Reaches all that is one step further.
    fn grow(&self, instance: &Instance, tree: &mut Tree, budget: &Budget) -> Result<(), Stop> {
        let level = tree.frontier..tree.nodes.len();
        tree.frontier = level.end;
        // The literals to go on from, each with the shown one at which its step starts, unless that is itself.
        let mut pending = Vec::new();
        for place in level {
            pending.push((tree.nodes[place].lit, None));
            while let Some((lit, start)) = pending.pop() {
                for Implication { from, to, clause } in self.onward(instance, lit) {
                    budget.spend(1)?;
                    let step = Step { from: start.unwrap_or(from), to, by: instance.premises[clause.get()] };
                    if instance.is_shown(to.var()) {
                        self.reach(instance, tree, Node { lit: to, cause: Some((place, step)) });
                    } else if tree.passed_helpers.insert(to) {
                        tree.work += 1;
                        pending.push((to, Some(step.from)));
                    }
                }
            }
        }
        Ok(())
    }
}

impl Tree {
    /// The steps from the root to this node, but for those that only loosen a bound.
    fn chain_to(&self, place: usize) -> Vec<Step> {
        let causes = std::iter::successors(self.nodes[place].cause, |&(parent, _)| self.nodes[parent].cause);
        let mut steps: Vec<Step> = causes.map(|(_, step)| step).collect();
        steps.reverse();
        steps
    }
}

/// Makes a chain from `start` end in `to`, which is where it ends now or a looser bound.
fn loosen(chain: &mut Chain, start: Lit, to: Lit) {
    let from = chain.last().map_or(start, |step| step.to);
    if from != to {
        chain.push(Step { from, to, by: Premise::Range });
    }
}
