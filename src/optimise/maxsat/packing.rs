//! Branch and bound for a small part that is mostly wishes and hard clauses: a heaviest independent set.
//!
//! In a 2-CNF, literals can hold together if each two of them can. So the wishes are the vertices of a graph, with an
//! edge where two exclude each other. A clique yields one wish at most, so a cover by cliques bounds what can be had.

use super::{Cost, Optimum, WeightedCnf};
use crate::graph::{Graph, Implied};
use crate::logic::{Budget, Lit, Stop};

const MOST_WISHES: usize = 1024;
const MOST_VARS: usize = 4096;

/// Two literals, perhaps the same, that gain a weight if both hold. The clause `a ∨ b` is the wishes `a` and `¬a ∧ b`.
#[derive(Clone, Copy)]
struct Wish {
    lits: [Lit; 2],
    weight: Cost,
}

/// A set of wishes, a bit for each.
type Set = Vec<u64>;

fn has(set: &[u64], wish: usize) -> bool {
    set[wish / 64] >> (wish % 64) & 1 == 1
}

fn remove(set: &mut [u64], wish: usize) {
    set[wish / 64] &= !(1 << (wish % 64));
}

fn first(set: &[u64]) -> Option<usize> {
    let word = set.iter().position(|&word| word != 0)?;
    Some(64 * word + set[word].trailing_zeros() as usize)
}

fn set_of(len: usize, contains: impl Fn(usize) -> bool) -> Set {
    let mut set = vec![0; len.div_ceil(64)];
    (0..len).for_each(|wish| set[wish / 64] |= u64::from(contains(wish)) << (wish % 64));
    set
}

struct Node {
    /// The wish that was taken last on the way here.
    taken: Option<usize>,
    gain: Cost,
    candidates: Set,
    /// The wishes to try, last first. Each has the most gain that can be had without those after it.
    branches: Vec<(usize, Cost)>,
}

/// A search that can be stopped and resumed.
pub struct Packing {
    graph: Graph,
    wishes: Vec<Wish>,
    excluded: Vec<Set>,
    /// The cost of a model that gains nothing.
    total: Cost,
    path: Vec<Node>,
    uncovered_weight: Vec<Cost>,
}

impl Packing {
    pub fn suits(cnf: &WeightedCnf) -> bool {
        let wishes: usize = cnf.soft().flat_map(|(_, clauses)| clauses).map(|clause| clause.lits().count()).sum();
        let is_dense = 16 * cnf.hard().len() >= wishes.saturating_mul(wishes);
        let is_small_cover = wishes <= cnf.vars().min(MOST_WISHES / 2);
        cnf.is_plain() && cnf.vars() <= MOST_VARS && wishes <= MOST_WISHES && (is_dense || is_small_cover)
    }

    pub fn new(cnf: &WeightedCnf, budget: &Budget) -> Result<Self, Stop> {
        let graph = Graph::new(cnf.vars(), cnf.hard());
        let mut wishes = Vec::new();
        for (weight, clauses) in cnf.soft().filter(|&(weight, _)| weight > 0) {
            let Some([a, b]) = clauses[0].pair() else { continue };
            wishes.extend(
                [[a, a], [!a, b]].map(|lits| Wish { lits, weight }).into_iter().take(clauses[0].lits().count()),
            );
        }
        let mut implied = Implied::new(cnf.vars());
        let mut excluded = Vec::new();
        for wish in &wishes {
            implied.truncate(0);
            budget.spend(wishes.len() + wish.lits.iter().map(|&lit| implied.add(&graph, lit)).sum::<usize>())?;
            excluded.push(set_of(wishes.len(), |other| wishes[other].lits.iter().any(|&lit| implied.contains(!lit))));
        }
        let order = order(&excluded);
        let reordered = |&wish: &usize| set_of(order.len(), |other| has(&excluded[wish], order[other]));
        let mut search = Self {
            graph,
            wishes: order.iter().map(|&wish| wishes[wish]).collect(),
            excluded: order.iter().map(reordered).collect(),
            total: cnf.soft().map(|(weight, _)| weight).sum(),
            path: Vec::new(),
            uncovered_weight: vec![0; order.len()],
        };
        search.open(Node { taken: None, gain: 0, candidates: set_of(order.len(), |_| true), branches: Vec::new() }, 0);
        Ok(search)
    }

    /// Raises the bound of `best` and improves its model, until they meet.
    pub fn run(&mut self, cnf: &WeightedCnf, best: &mut Optimum, budget: &Budget) -> Result<(), Stop> {
        while best.at_least < best.cost {
            let (depth, record) = (self.path.len(), self.total - best.cost);
            let Some(node) = self.path.last_mut() else { break };
            let Some((wish, most)) = node.branches.pop().filter(|&(_, most)| most > record) else {
                self.path.pop();
                continue;
            };
            if depth == 1 {
                best.at_least = best.at_least.max(self.total.saturating_sub(most));
            }
            remove(&mut node.candidates, wish);
            let candidates = node.candidates.iter().zip(&self.excluded[wish]).map(|(word, out)| word & !out).collect();
            let gain = node.gain + self.wishes[wish].weight;
            let steps = self.open(Node { taken: Some(wish), gain, candidates, branches: Vec::new() }, record);
            if gain > record {
                self.adopt(cnf, best);
            }
            budget.spend(steps)?;
        }
        best.at_least = best.cost;
        Ok(())
    }

    /// Covers a node's candidates by cliques, and puts it on the path. Returns the steps that took.
    fn open(&mut self, mut node: Node, record: Cost) -> usize {
        let (mut uncovered, mut joinable) = (node.candidates.clone(), node.candidates.clone());
        while let Some(wish) = first(&joinable) {
            remove(&mut joinable, wish);
            self.uncovered_weight[wish] = self.wishes[wish].weight;
        }
        let (mut most, mut steps, mut clique) = (node.gain, 32, Vec::new());
        while first(&uncovered).is_some() {
            joinable.copy_from_slice(&uncovered);
            while let Some(wish) = first(&joinable) {
                clique.push(wish);
                joinable.iter_mut().zip(&self.excluded[wish]).for_each(|(word, out)| *word &= out);
            }
            steps += clique.len() * (4 + uncovered.len() / 2);
            let share = clique.iter().map(|&wish| self.uncovered_weight[wish]).min().unwrap_or(0);
            most += share;
            for wish in clique.drain(..) {
                self.uncovered_weight[wish] -= share;
                if self.uncovered_weight[wish] == 0 {
                    remove(&mut uncovered, wish);
                    node.branches.extend((most > record).then_some((wish, most)));
                }
            }
        }
        self.path.push(node);
        steps
    }

    /// Changes the best model to grant the wishes on the path. A model stays one when consistent implications are set.
    fn adopt(&self, cnf: &WeightedCnf, best: &mut Optimum) {
        let mut implied = Implied::new(cnf.vars());
        for lit in self.path.iter().filter_map(|node| node.taken).flat_map(|wish| self.wishes[wish].lits) {
            implied.add(&self.graph, lit);
        }
        implied.trail().iter().for_each(|&lit| best.model.make_true(lit));
        best.cost = cnf.cost(&best.model);
    }
}

/// The wishes that do not exclude themselves. The last of any prefix excludes the most of that prefix.
fn order(excluded: &[Set]) -> Vec<usize> {
    let mut left: Vec<usize> = (0..excluded.len()).filter(|&wish| !has(&excluded[wish], wish)).collect();
    let mut degrees: Vec<u32> = excluded.iter().map(|set| set.iter().map(|word| word.count_ones()).sum()).collect();
    let mut order = Vec::new();
    while let Some(place) = (0..left.len()).max_by_key(|&place| degrees[left[place]]) {
        let wish = left.remove(place);
        left.iter().for_each(|&other| degrees[other] -= u32::from(has(&excluded[other], wish)));
        order.push(wish);
    }
    order.reverse();
    order
}
