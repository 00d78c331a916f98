//! The component search of the tuned path: Pearce's lean form of Tarjan's, giving values as it goes.
//!
//! A finished component is made true at once, which settles its mirror image too: that is never searched.
//! It builds its own rows, whose arcs name no clause and so take half the memory of a `Graph`'s.

use std::borrow::Cow;

use crate::logic::{Clause, Lit, Model, Var};

const UNSEEN: u32 = 0;
/// Above every index, so that an arc to a settled literal lowers nothing.
const SETTLED: u32 = u32::MAX;
/// Set in a literal's cursor once the literal is known not to be the root of its component.
const NOT_ROOT: u32 = 1 << 31;

/// All that a visit needs first lies in one place, so a step along a chain costs one cache miss.
#[derive(Clone, Copy)]
struct Vertex {
    /// The lowest index that it is known to reach.
    low: u32,
    /// Its arcs end where those of the next vertex start.
    start: u32,
    first: Lit,
}

struct Pearce {
    nodes: Vec<Vertex>,
    arcs: Vec<Lit>,
    /// The literals being visited, and the arc that each will follow next.
    path: Vec<(Lit, u32)>,
    /// Visited literals that wait for the root of their component.
    waiting: Vec<Lit>,
    visits: u32,
}

/// A model, if there is one. No clause may be empty.
pub fn search(vars: usize, clauses: Cow<'_, [Clause]>) -> Option<Model> {
    let (mut search, mut model) = (Pearce::new(vars, &clauses), Model::new(vars));
    drop(clauses);
    // Starting from negative literals leaves free variables false.
    (0..vars).all(|var| search.settle(Var::from_index(var).negative(), &mut model)).then_some(model)
}

impl Pearce {
    fn new(vars: usize, clauses: &[Clause]) -> Self {
        let pairs = || clauses.iter().filter_map(|clause| clause.pair());
        let mut starts = vec![0u32; 2 * vars + 1];
        pairs().flatten().for_each(|lit| starts[(!lit).index()] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut arcs = vec![Lit::from_index(0); total as usize + 1];
        for (from, to) in pairs().flat_map(|[a, b]| [(!a, b), (!b, a)]) {
            starts[from.index()] -= 1;
            arcs[starts[from.index()] as usize] = to;
        }
        let nodes = starts.iter().map(|&start| Vertex { low: UNSEEN, start, first: arcs[start as usize] }).collect();
        Self { nodes, arcs, path: Vec::new(), waiting: Vec::new(), visits: 0 }
    }

    /// Gives a value to `root` and to all that it reaches. False if a literal and its negation reach each other.
    #[inline]
    fn settle(&mut self, root: Lit, model: &mut Model) -> bool {
        if self.nodes[root.index()].low != UNSEEN {
            return true;
        }
        let (mut lit, mut cursor) = (root, self.enter(root));
        loop {
            let node = self.nodes[lit.index()];
            let at = cursor & !NOT_ROOT;
            let reached = if at < self.nodes[lit.index() + 1].start && node.low != SETTLED {
                let to = if at == node.start { node.first } else { self.arcs[at as usize] };
                cursor += 1;
                if self.nodes[to.index()].low == UNSEEN {
                    self.path.push((lit, cursor));
                    (lit, cursor) = (to, self.enter(to));
                    continue;
                }
                to
            } else {
                if !self.leave(lit, cursor & NOT_ROOT == 0, model) {
                    return false;
                }
                let Some(parent) = self.path.pop() else { return true };
                let child = lit;
                (lit, cursor) = parent;
                child
            };
            let (theirs, ours) = (self.nodes[reached.index()].low, &mut self.nodes[lit.index()].low);
            if theirs < *ours && *ours != SETTLED {
                (*ours, cursor) = (theirs, cursor | NOT_ROOT);
            }
        }
    }

    #[inline]
    fn enter(&mut self, lit: Lit) -> u32 {
        self.visits += 1;
        let node = &mut self.nodes[lit.index()];
        node.low = self.visits;
        node.start
    }

    #[inline]
    fn leave(&mut self, lit: Lit, is_root: bool, model: &mut Model) -> bool {
        let index = self.nodes[lit.index()].low;
        if index == SETTLED {
            // It was made false during its visit, and so was all that reaches it: everything still waiting.
            self.waiting.clear();
            return true;
        }
        self.waiting.push(lit);
        if !is_root {
            return true;
        }
        let first = self.waiting.iter().rposition(|member| !(index..SETTLED).contains(&self.nodes[member.index()].low));
        self.waiting.drain(first.map_or(0, |before| before + 1)..).all(|member| {
            let is_consistent = self.nodes[member.index()].low != SETTLED;
            self.nodes[member.index()].low = SETTLED;
            self.nodes[(!member).index()].low = SETTLED;
            model.make_true(member);
            is_consistent
        })
    }
}
