//! Finds at-most-one groups among the soft literals: cliques in the graph of those that exclude each other.
//!
//! A group of `k` stands for `k - 1` cores at once, which a SAT solver would need a counting argument to find.

use std::cmp::Reverse;

use crate::graph::Rows;
use crate::logic::{Budget, Clause, Lit, Stop};
use crate::optimise::maxsat::Cost;

/// How many implications are followed from all soft literals together, which also bounds the graph's memory.
const IMPLICATIONS: usize = 2_000_000;

/// Up to this many candidates, it is affordable to count the neighbours of each among the others.
const FEW_CANDIDATES: usize = 200;

/// A soft literal's place in the list.
type Node = u32;

/// Literals of which at most one holds, the heaviest first, with the weight that each has left for this group.
/// The first two weigh the same.
pub type Clique = Vec<(Lit, Cost)>;

/// Groups that share out the weights of `softs`, so that as much as possible is certain to be lost.
pub fn cover(vars: usize, hard: &[Clause], softs: &[(Lit, Cost)], budget: &Budget) -> Result<Vec<Clique>, Stop> {
    let graph = exclusions(vars, hard, softs, budget)?;
    let mut best = Vec::new();
    for strategy in [Strategy::InOrder, Strategy::BestConnected] {
        let groups = Cover::new(&graph, softs, strategy).run(budget)?;
        if certain_loss(&groups) > certain_loss(&best) {
            best = groups;
        }
    }
    Ok(best)
}

fn certain_loss(groups: &[Clique]) -> Cost {
    groups.iter().flat_map(|group| &group[1..]).map(|&(_, weight)| weight).sum()
}

/// For each soft literal, in ascending order, others that it excludes by a chain of hard clauses.
fn exclusions(vars: usize, hard: &[Clause], softs: &[(Lit, Cost)], budget: &Budget) -> Result<Rows<Node>, Stop> {
    let arcs = hard.iter().flat_map(|clause| clause.arcs());
    let implied = Rows::new(2 * vars, arcs.map(|(from, to)| (from.index(), to)));
    let mut node_of = vec![None; 2 * vars];
    for (node, &(lit, _)) in softs.iter().enumerate() {
        node_of[lit.index()] = Some(node as Node);
    }
    let mut reached_from = vec![None; 2 * vars];
    let (mut edges, mut queue) = (Vec::new(), Vec::new());
    for (node, &(start, _)) in (0..).zip(softs) {
        let mut steps_left = (IMPLICATIONS / softs.len()).max(4);
        queue.clear();
        queue.push(start);
        reached_from[start.index()] = Some(node);
        let mut next = 0;
        while let Some(&lit) = queue.get(next) {
            next += 1;
            if let Some(other) = node_of[(!lit).index()].filter(|&other| other != node) {
                edges.push((node.min(other), node.max(other)));
            }
            let row = implied.row(lit.index());
            let row = &row[..row.len().min(steps_left)];
            steps_left -= row.len();
            budget.spend(1 + row.len())?;
            queue.extend(row.iter().filter(|to| reached_from[to.index()].replace(node) != Some(node)));
        }
    }
    edges.sort_unstable();
    edges.dedup();
    Ok(Rows::new(softs.len(), edges.iter().flat_map(|&(a, b)| [(a as usize, b), (b as usize, a)])))
}

/// How a clique is started and grown. Neither way is better on all inputs.
#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    /// By the order of the literals, in which those of one choice tend to stand together.
    InOrder,
    /// From the literals with the fewest neighbours, by the candidate that leaves the most weight to choose from.
    BestConnected,
}

struct Cover<'a> {
    graph: &'a Rows<Node>,
    softs: &'a [(Lit, Cost)],
    strategy: Strategy,
    weight_left: Vec<Cost>,
    is_candidate: Vec<bool>,
}

impl<'a> Cover<'a> {
    fn new(graph: &'a Rows<Node>, softs: &'a [(Lit, Cost)], strategy: Strategy) -> Self {
        let weight_left = softs.iter().map(|&(_, weight)| weight).collect();
        Self { graph, softs, strategy, weight_left, is_candidate: vec![false; softs.len()] }
    }

    fn run(mut self, budget: &Budget) -> Result<Vec<Clique>, Stop> {
        let mut seeds: Vec<Node> = (0..self.softs.len() as Node).collect();
        if self.strategy == Strategy::BestConnected {
            seeds.sort_by_key(|&node| self.neighbours(node).len());
        }
        let mut groups = Vec::new();
        for seed in seeds {
            while self.left(seed) > 0 {
                let clique = self.grow(seed, budget)?;
                if clique.len() < 2 {
                    break;
                }
                groups.push(self.take(clique));
            }
        }
        Ok(groups)
    }

    fn neighbours(&self, node: Node) -> &'a [Node] {
        self.graph.row(node as usize)
    }

    fn left(&self, node: Node) -> Cost {
        self.weight_left[node as usize]
    }

    /// A maximal clique among the nodes that have weight left.
    fn grow(&mut self, seed: Node, budget: &Budget) -> Result<Vec<Node>, Stop> {
        let mut clique = vec![seed];
        budget.spend(self.neighbours(seed).len())?;
        let mut candidates: Vec<Node> = self.neighbours(seed).to_vec();
        candidates.retain(|&node| self.left(node) > 0);
        while let Some(chosen) = self.choose(&candidates, budget)? {
            clique.push(chosen);
            budget.spend(candidates.len())?;
            candidates.retain(|node| self.neighbours(chosen).binary_search(node).is_ok());
        }
        Ok(clique)
    }

    fn choose(&mut self, candidates: &[Node], budget: &Budget) -> Result<Option<Node>, Stop> {
        if self.strategy == Strategy::InOrder || candidates.len() > FEW_CANDIDATES {
            return Ok(candidates.first().copied());
        }
        budget.spend(candidates.iter().map(|&node| self.neighbours(node).len()).sum())?;
        candidates.iter().for_each(|&node| self.is_candidate[node as usize] = true);
        let within_reach = |node: Node| {
            let others = self.neighbours(node).iter().filter(|&&other| self.is_candidate[other as usize]);
            self.left(node) + others.map(|&other| self.left(other)).sum::<Cost>()
        };
        let chosen = candidates.iter().copied().min_by_key(|&node| Reverse(within_reach(node)));
        candidates.iter().for_each(|&node| self.is_candidate[node as usize] = false);
        Ok(chosen)
    }

    /// Only the heaviest node keeps any weight: what it has more than the second.
    fn take(&mut self, mut clique: Vec<Node>) -> Clique {
        clique.sort_by_key(|&node| Reverse(self.left(node)));
        let second = self.left(clique[1]);
        let share = |node: Node| {
            let weight = self.left(node).min(second);
            self.weight_left[node as usize] -= weight;
            (self.softs[node as usize].0, weight)
        };
        clique.into_iter().map(share).collect()
    }
}
