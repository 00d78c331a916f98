//! Lays a small acyclic graph out in layers from left to right, in any unit: cells or pixels.
//!
//! This is Sugiyama's method: choose layers, give long edges a waypoint in each layer that they pass, order each
//! layer to avoid crossings, then move everything level with its neighbours.

use super::layering::{layering, pieces, spread};

/// Passes over the layers, in turns forwards and backwards.
const SWEEPS: usize = 7;

/// Vertical distances.
#[derive(Clone, Copy, Debug)]
pub struct Spacing {
    /// Between neighbours in a layer.
    pub gap: usize,
    /// The height of a waypoint.
    pub lane: usize,
    /// The layout spreads to this height at most, unless a layer needs more.
    pub room: usize,
}

/// The place of a node or a waypoint.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub layer: usize,
    pub top: usize,
    pub height: usize,
}

impl Slot {
    pub fn middle(self) -> usize {
        self.top + self.height / 2
    }
}

/// Layers and heights. How wide a layer is, and how an edge gets to the next, is up to the medium.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The nodes as given, then the waypoints.
    pub slots: Vec<Slot>,
    /// The slots of each layer, from the top.
    pub layers: Vec<Vec<usize>>,
    /// For each edge its slots, one in each layer from its start to its end.
    pub routes: Vec<Vec<usize>>,
}

/// For each slot, those joined to it in the layer before and in the layer after.
type Joins = [Vec<Vec<usize>>; 2];

impl Layout {
    /// The nodes, given by their heights, are in topological order: every edge leads to a later one.
    pub fn new(heights: &[usize], edges: &[(usize, usize)], spacing: Spacing) -> Self {
        let pieces = pieces(heights.len(), edges);
        let layer_of = spread(layering(heights.len(), edges), &pieces, heights);
        let mut slots: Vec<Slot> =
            layer_of.iter().zip(heights).map(|(&layer, &height)| Slot { layer, top: 0, height }).collect();
        let mut piece_of = pieces.clone();
        let mut route = |&(from, to): &(usize, usize)| {
            let first = slots.len();
            slots.extend((layer_of[from] + 1..layer_of[to]).map(|layer| Slot { layer, top: 0, height: spacing.lane }));
            piece_of.resize(slots.len(), pieces[from]);
            [from].into_iter().chain(first..slots.len()).chain([to]).collect()
        };
        let routes: Vec<Vec<usize>> = edges.iter().map(&mut route).collect();

        let mut joins: Joins = [vec![Vec::new(); slots.len()], vec![Vec::new(); slots.len()]];
        for hop in routes.iter().flat_map(|route| route.windows(2)) {
            joins[0][hop[1]].push(hop[0]);
            joins[1][hop[0]].push(hop[1]);
        }
        let mut layers = vec![Vec::new(); layer_of.iter().max().map_or(0, |last| last + 1)];
        slots.iter().enumerate().for_each(|(index, slot)| layers[slot.layer].push(index));
        let mut layout = Self { slots, layers, routes };
        layout.reduce_crossings(&joins, &piece_of);
        layout.level(&joins, spacing);
        layout
    }

    pub fn height(&self) -> usize {
        self.slots.iter().map(|slot| slot.top + slot.height).max().unwrap_or(0)
    }

    /// The layers in the order of each sweep, with the side that they look back to.
    fn sweep(&self, sweep: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (count, side) = (self.layers.len(), sweep % 2);
        (0..count).map(move |step| (if side == 0 { step } else { count - 1 - step }, side))
    }

    /// Sorts each layer by the mean place of its neighbours, and keeps the best order that it comes across.
    fn reduce_crossings(&mut self, joins: &Joins, piece_of: &[usize]) {
        let mut place = vec![0.0; self.slots.len()];
        let mut best = (usize::MAX, Vec::new());
        for sweep in 0..SWEEPS {
            for (layer, side) in self.sweep(sweep) {
                let layer = &mut self.layers[layer];
                for &slot in layer.iter().filter(|&&slot| !joins[side][slot].is_empty()) {
                    let others = &joins[side][slot];
                    place[slot] = others.iter().map(|&other| place[other]).sum::<f64>() / others.len() as f64;
                }
                layer.sort_by(|&a, &b| piece_of[a].cmp(&piece_of[b]).then(place[a].total_cmp(&place[b])));
                for start in 0..layer.len() {
                    sift_down(&mut layer[start..], |a, b| {
                        let crossed = |a, b| joins.iter().map(|side| crossings(side, &place, a, b)).sum::<usize>();
                        sweep > 0 && piece_of[a] == piece_of[b] && crossed(b, a) < crossed(a, b)
                    });
                }
                layer.iter().zip(0..).for_each(|(&slot, index)| place[slot] = f64::from(index));
            }
            let pairs = self.layers.iter().flat_map(|layer| (0..layer.len()).map(|at| (layer[at], &layer[at + 1..])));
            let below = |(a, rest): (usize, &[usize])| -> usize {
                rest.iter().map(|&b| crossings(&joins[1], &place, a, b)).sum()
            };
            let total = pairs.map(below).sum();
            if total < best.0 {
                best = (total, self.layers.clone());
            }
            if total == 0 {
                break;
            }
        }
        self.layers = best.1;
    }

    /// Moves each slot as near to the median of its neighbours as the order and the room allow.
    fn level(&mut self, joins: &Joins, Spacing { gap, room, .. }: Spacing) {
        let stack = |layer: &Vec<usize>| layer.iter().map(|&slot| self.slots[slot].height + gap).sum::<usize>();
        let stacks: Vec<usize> = self.layers.iter().map(|layer| stack(layer).saturating_sub(gap)).collect();
        let tallest = stacks.iter().copied().max().unwrap_or(0);
        let room = room.clamp(tallest, 2 * tallest);
        // The first round only stacks the layers, each in the middle of the room. The last moves only the sinks.
        let last = SWEEPS + 3;
        for sweep in 1..=last {
            for (layer, side) in self.sweep(sweep) {
                let slack = (room - stacks[layer]) as f64;
                let (mut above, mut offsets, mut targets) = (0, Vec::new(), Vec::new());
                for &slot in &self.layers[layer] {
                    let others = if joins[side][slot].is_empty() { &joins[1 - side][slot] } else { &joins[side][slot] };
                    let target = median(others.iter().map(|&other| self.slots[other].middle()).collect());
                    let own = (above + self.slots[slot].height / 2) as f64;
                    targets.push(match target {
                        _ if sweep == 1 => Some(slack / 2.0),
                        _ if sweep == last && !joins[1][slot].is_empty() => {
                            Some(self.slots[slot].middle() as f64 - own)
                        }
                        target => target.map(|middle| middle - own),
                    });
                    offsets.push(above);
                    above += self.slots[slot].height + gap;
                }
                let shifts = ascending(&targets, slack / 2.0);
                for ((&slot, offset), shift) in self.layers[layer].iter().zip(offsets).zip(shifts) {
                    self.slots[slot].top = offset + shift.clamp(0.0, slack).round() as usize;
                }
            }
        }
        self.close_gaps(gap);
    }

    /// Takes out the bands that run empty across the whole layout.
    fn close_gaps(&mut self, gap: usize) {
        let mut order: Vec<&mut Slot> = self.slots.iter_mut().collect();
        order.sort_by_key(|slot| slot.top);
        let (mut lift, mut free) = (0, 0);
        for slot in order {
            lift = lift.max(slot.top.saturating_sub(free));
            slot.top -= lift;
            free = free.max(slot.top + slot.height + gap);
        }
    }
}

/// Swaps the first item downwards for as long as that helps.
fn sift_down(items: &mut [usize], helps: impl Fn(usize, usize) -> bool) {
    for at in 1..items.len() {
        if !helps(items[at - 1], items[at]) {
            break;
        }
        items.swap(at - 1, at);
    }
}

/// How often the edges at one side of `upper` cross those of `lower`.
fn crossings(joins: &[Vec<usize>], place: &[f64], upper: usize, lower: usize) -> usize {
    joins[upper].iter().map(|&a| joins[lower].iter().filter(|&&b| place[b] < place[a]).count()).sum()
}

fn median(mut values: Vec<usize>) -> Option<f64> {
    values.sort_unstable();
    let upper = *values.get(values.len() / 2)?;
    Some((values[(values.len() - 1) / 2] + upper) as f64 / 2.0)
}

/// Isotonic regression: the ascending sequence nearest to `targets`, by pooling adjacent violators. One with no
/// target keeps close to the one before it.
fn ascending(targets: &[Option<f64>], fallback: f64) -> Vec<f64> {
    let mut last = targets.iter().flatten().next().copied().unwrap_or(fallback);
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for target in targets {
        last = target.unwrap_or(last);
        let (mut mean, mut size) = (last, 1);
        while let Some((other, count)) = pools.pop_if(|(other, _)| *other > mean) {
            mean = (mean * size as f64 + other * count as f64) / (size + count) as f64;
            size += count;
        }
        pools.push((mean, size));
    }
    pools.into_iter().flat_map(|(mean, size)| std::iter::repeat_n(mean, size)).collect()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    #[test]
    fn edges_go_right_one_layer_at_a_time_and_nothing_overlaps() {
        let mut rng = Rng::with_seed(1);
        for nodes in (0..120).map(|round| round % 15) {
            let heights: Vec<usize> = (0..nodes).map(|_| rng.usize(1..6)).collect();
            let pairs = (0..nodes).flat_map(|to| (0..to).map(move |from| (from, to)));
            let edges: Vec<(usize, usize)> = pairs.filter(|_| rng.u8(..6) == 0).collect();
            let gap = rng.usize(..3);
            let Layout { slots, layers, routes } =
                Layout::new(&heights, &edges, Spacing { gap, lane: 1, room: rng.usize(..40) });
            for hop in routes.iter().flat_map(|route| route.windows(2)) {
                assert_eq!(slots[hop[0]].layer + 1, slots[hop[1]].layer);
            }
            for pair in layers.iter().flat_map(|layer| layer.windows(2)) {
                assert!(slots[pair[0]].top + slots[pair[0]].height + gap <= slots[pair[1]].top);
            }
        }
    }

    #[test]
    fn a_path_is_straight() {
        let layout = Layout::new(&[3, 7, 1], &[(0, 1), (1, 2)], Spacing { gap: 1, lane: 1, room: 20 });
        assert!(layout.slots.iter().all(|slot| slot.middle() == 3));
    }
}
