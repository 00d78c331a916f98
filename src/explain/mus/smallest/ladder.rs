//! The smallest conflict of single clauses, as the cheapest twisted ladder. `docs/conflicts.md` has the method.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Incumbent;
use super::loops::Loops;
use super::rungs::{self, Rung};
use crate::explain::cnf::Group;
use crate::graph::{Bfs, FAR, Graph};
use crate::logic::{Budget, Lit, Stop};

/// With more ends of rungs than this the proof is given up: their table of links takes 36 MB.
const MOST_ENDS: usize = 3_000;
/// Two rungs and four links.
const LEAST_COST_OF_SEVERAL_RUNGS: u32 = 6;

/// Lowers the incumbent to the size of the smallest conflict. Every clause must lie in a contradictory component.
pub fn search(graph: &Graph, incumbent: &mut Incumbent<'_>, budget: &Budget) -> Result<(), Stop> {
    let mut bfs = Bfs::new(graph, budget);
    let loops = Loops::search(&mut bfs, incumbent, budget)?;
    if incumbent.cost() <= LEAST_COST_OF_SEVERAL_RUNGS {
        return Ok(());
    }
    let rungs = rungs::candidates(&mut bfs, &loops, incumbent.cost(), budget)?;
    let links = Links::new(&rungs, &mut bfs, incumbent.cost())?;
    let directed: Vec<DirectedRung> = rungs.iter().flat_map(|rung| links.both_ways(rung)).collect();
    // Each round tries every ladder through its first rung, so later rounds do without that rung.
    for first in (0..directed.len()).step_by(2) {
        let promising = 2 * rungs.partition_point(|rung| rung.bound < incumbent.cost());
        let Some(directed) = directed.get(first..promising).filter(|directed| !directed.is_empty()) else { break };
        if let Some(ladder) = links.cheapest_ladder(directed, incumbent.cost(), budget)? {
            offer(&ladder, &mut bfs, incumbent)?;
        }
    }
    Ok(())
}

/// Offers the clauses of the ladder with these rungs.
pub fn offer(ladder: &[[Lit; 2]], bfs: &mut Bfs<'_>, incumbent: &mut Incumbent<'_>) -> Result<(), Stop> {
    let twisted = ladder.first().map(|&[u, v]| [v, u]);
    let mut groups = Vec::new();
    for (&[u, v], [next_u, next_v]) in ladder.iter().zip(ladder.iter().copied().skip(1).chain(twisted)) {
        for (from, to) in [(!u, v), (v, !next_u), (u, !next_v)] {
            groups.extend(bfs.path_clauses(from, to)?.into_iter().map(|clause| Group::new(clause.get())));
        }
    }
    incumbent.offer(groups);
    Ok(())
}

/// A rung one way round, with its ends as places in [`Links::ends`].
#[derive(Clone, Copy)]
struct DirectedRung {
    left: u32,
    right: u32,
    length: u32,
}

/// The distance from each end of a rung to the negation of each other.
struct Links {
    ends: Vec<Lit>,
    lengths: Vec<u32>,
}

impl Links {
    fn new(rungs: &[Rung], bfs: &mut Bfs<'_>, limit: u32) -> Result<Self, Stop> {
        let mut ends: Vec<Lit> = rungs.iter().flat_map(|rung| rung.ends).collect();
        ends.sort_unstable();
        ends.dedup();
        if ends.len() > MOST_ENDS {
            return Err(Stop::Cap);
        }
        let mut lengths = Vec::with_capacity(ends.len() * ends.len());
        for &from in &ends {
            // The ladder's other rungs and links cost at least one each, so a longer link cannot beat `limit`.
            bfs.reach_within(from, limit - LEAST_COST_OF_SEVERAL_RUNGS)?;
            lengths.extend(ends.iter().map(|&to| bfs.distance(!to)));
        }
        Ok(Self { ends, lengths })
    }

    fn both_ways(&self, rung: &Rung) -> [DirectedRung; 2] {
        let [u, v] = rung.ends.map(|end| self.ends.partition_point(|&other| other < end) as u32);
        [(u, v), (v, u)].map(|(left, right)| DirectedRung { left, right, length: rung.length })
    }

    fn row(&self, end: u32) -> &[u32] {
        &self.lengths[end as usize * self.ends.len()..][..self.ends.len()]
    }

    /// The cheapest ladder under `limit` that starts with the first of the directed rungs, by A*.
    fn cheapest_ladder(
        &self,
        directed: &[DirectedRung],
        mut limit: u32,
        budget: &Budget,
    ) -> Result<Option<Vec<[Lit; 2]>>, Stop> {
        let (first_left, first_right) = (self.row(directed[0].left), self.row(directed[0].right));
        let closing = |rung: &DirectedRung| [first_left[rung.left as usize], first_right[rung.right as usize]];
        let estimates: Vec<u32> = directed.iter().map(closing).map(|[left, right]| left.max(right)).collect();
        let (mut costs, mut parents) = (vec![FAR; directed.len()], vec![0; directed.len()]);
        costs[0] = directed[0].length;
        let (mut heap, mut last) = (BinaryHeap::from([Reverse((costs[0], costs[0], 0))]), None);
        while let Some(Reverse((_, cost, place))) = heap.pop().filter(|Reverse((estimate, ..))| *estimate < limit) {
            if cost > costs[place] {
                continue;
            }
            budget.spend(directed.len())?;
            let closed = cost + closing(&directed[place]).iter().sum::<u32>();
            if closed < limit {
                (limit, last) = (closed, Some(place));
            }
            let (from_left, from_right) = (self.row(directed[place].left), self.row(directed[place].right));
            for (next, rung) in directed.iter().enumerate().skip(2) {
                let total = cost + from_right[rung.left as usize] + from_left[rung.right as usize] + rung.length;
                if total < costs[next] && total + estimates[next] < limit {
                    (costs[next], parents[next]) = (total, place);
                    heap.push(Reverse((total + estimates[next], total, next)));
                }
            }
        }
        let places = std::iter::successors(last, |&place| (place != 0).then(|| parents[place]));
        let ends = |place: usize| [directed[place].left, directed[place].right].map(|end| self.ends[end as usize]);
        let mut ladder: Vec<[Lit; 2]> = places.map(ends).collect();
        ladder.reverse();
        Ok(last.map(|_| ladder))
    }
}
