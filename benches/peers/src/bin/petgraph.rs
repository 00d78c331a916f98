//! Tarjan's algorithm in petgraph.

use petgraph::algo::TarjanScc;
use petgraph::graph::{DiGraph, NodeIndex};

fn main() {
    twosat_peers::answer(|vars, clauses| {
        let node = |lit: i32| NodeIndex::new(2 * (lit.unsigned_abs() as usize - 1) + usize::from(lit < 0));
        let mut graph = DiGraph::<(), ()>::with_capacity(2 * vars, 0);
        (0..2 * vars).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(clauses.flat_map(|[a, b]| [(node(-a), node(b)), (node(-b), node(a))]));
        let (mut finished, mut count) = (vec![0u32; 2 * vars], 0);
        TarjanScc::new().run(&graph, |component| {
            count += 1;
            component.iter().for_each(|member| finished[member.index()] = count);
        });
        finished.chunks(2).map(|pair| (pair[0] != pair[1]).then_some(pair[0] < pair[1])).collect()
    });
}
