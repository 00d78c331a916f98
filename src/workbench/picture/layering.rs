//! Chooses a layer for each node of a small acyclic graph whose nodes are numbered in topological order.

/// How many waypoints are as bad as one more layer.
const LAYER_COST: usize = 6;

/// For each node, the first node of its connected piece.
pub fn pieces(nodes: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut piece: Vec<usize> = (0..nodes).collect();
    for &(from, to) in edges {
        let (kept, gone) = (piece[from].min(piece[to]), piece[from].max(piece[to]));
        piece.iter_mut().filter(|each| **each == gone).for_each(|each| *each = kept);
    }
    piece
}

/// Each node goes as far left as it can, then right again where that shortens more edges than it lengthens.
pub fn layering(nodes: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let sources = |node| edges.iter().filter(move |edge| edge.1 == node).map(|edge| edge.0);
    let targets = |node| edges.iter().filter(move |edge| edge.0 == node).map(|edge| edge.1);
    let mut layer = vec![0; nodes];
    for node in 0..nodes {
        layer[node] = sources(node).map(|source| layer[source] + 1).max().unwrap_or(0);
    }
    for node in (0..nodes).rev().filter(|&node| targets(node).count() > sources(node).count()) {
        layer[node] = targets(node).map(|target| layer[target] - 1).min().unwrap_or(0);
    }
    let mut slid = layer.clone();
    while slide(&mut slid, edges) {}
    let piece = pieces(nodes, edges);
    let first = |node: usize| (0..nodes).filter(|&other| piece[other] == piece[node]).map(|other| slid[other]).min();
    let slid: Vec<usize> = (0..nodes).map(|node| slid[node] - first(node).unwrap_or(0)).collect();
    // Width is scarce, so each further layer must save a good many waypoints.
    let cost = |layer: &[usize]| {
        let length: usize = edges.iter().map(|&(from, to)| layer[to] - layer[from]).sum();
        length + LAYER_COST * layer.iter().max().unwrap_or(&0)
    };
    if cost(&slid) < cost(&layer) { slid } else { layer }
}

/// Finds a block of nodes that short edges hold together, and moves it right if that shortens the edges in all.
fn slide(layer: &mut [usize], edges: &[(usize, usize)]) -> bool {
    let slack = |&(from, to): &(usize, usize)| layer[to] - layer[from] - 1;
    let (short, mut long): (Vec<_>, Vec<_>) = edges.iter().partition(|edge| slack(edge) == 0);
    let block = pieces(layer.len(), &short);
    long.retain(|&(from, to)| block[from] != block[to]);
    let (block, long) = (&block, &long);
    let leaving = |which| long.iter().filter(move |edge| block[edge.0] == which);
    let gains = |&which: &usize| leaving(which).count() > long.iter().filter(|edge| block[edge.1] == which).count();
    let Some(moved) = long.iter().map(|edge| block[edge.0]).find(gains) else { return false };
    let distance = leaving(moved).map(slack).min().unwrap_or(1);
    (0..layer.len()).filter(|&node| block[node] == moved).for_each(|node| layer[node] += distance);
    true
}

/// Moves each short piece to the emptiest layers, so that loose nodes do not pile up in the first.
pub fn spread(mut layer: Vec<usize>, pieces: &[usize], heights: &[usize]) -> Vec<usize> {
    let nodes_of = |piece| (0..pieces.len()).filter(move |&node| pieces[node] == piece);
    let spans = (0..pieces.len()).filter_map(|piece| Some((nodes_of(piece).map(|node| layer[node]).max()?, piece)));
    let mut spans: Vec<(usize, usize)> = spans.collect();
    spans.sort_by_key(|&(span, _)| std::cmp::Reverse(span));
    let widest = spans.first().map_or(0, |&(span, _)| span + 1);
    let mut load = vec![0; widest.max((spans.len() / 2).isqrt())];
    for (span, piece) in spans {
        let peak = |shift: &usize| nodes_of(piece).map(|node| load[layer[node] + shift]).max();
        let shift = (0..load.len() - span).min_by_key(peak).unwrap_or(0);
        for node in nodes_of(piece) {
            layer[node] += shift;
            load[layer[node]] += heights[node];
        }
    }
    layer
}
