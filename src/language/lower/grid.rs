//! Decides exactly whether a formula with comparisons means a 2-CNF over the bounds.
//!
//! Its assignments form a grid with an axis for each variable. It does if and only if the clauses of two bounds that
//! hold at all its points admit no other point. The longest axis is crossed a stretch at a time, so that a formula of
//! two variables takes time linear in their values.

use std::ops::Range;

use super::reduce::{Leaves, Refusal};
use super::truth_table::{self, all};
use crate::language::parse::tree::TreeNode;
use crate::logic::{Clause, Lit, OrderedId, Rank, Var};

/// Steps, roughly, beyond which a formula is left to distribution.
const WORK: usize = 200_000_000;
const MOST_AXES: usize = 16;

/// A variable's values, in classes that the formula does not tell apart. A place on the axis is a class.
enum Axis {
    Truth(Var),
    /// With the least rank of each class.
    Ordered(OrderedId, Vec<Rank>),
}

impl Axis {
    fn len(&self) -> usize {
        match self {
            Self::Truth(_) => 2,
            Self::Ordered(_, starts) => starts.len(),
        }
    }
}

/// The least and the greatest place on one axis, among some points.
type Span = Option<(usize, usize)>;

fn join(a: Span, b: Span) -> Span {
    a.zip(b).map(|(a, b)| (a.0.min(b.0), a.1.max(b.1))).or(a).or(b)
}

/// What the points of the formula with one place on an axis, with a lower and with a higher one, take on a later axis.
struct Projection {
    axes: [usize; 2],
    /// For each place, of the points at it or before it; and at it or after it.
    up_to: Vec<Span>,
    from: Vec<Span>,
}

impl Projection {
    /// What the clauses between the two axes leave of the later one.
    fn allowed(&self, place: usize) -> Range<usize> {
        self.up_to[place].zip(self.from[place]).map_or(0..0, |(a, b)| a.0.max(b.0)..a.1.min(b.1) + 1)
    }
}

struct Grid<'a> {
    nodes: &'a [TreeNode],
    leaves: Leaves<'a>,
    /// The longest is the last.
    axes: Vec<Axis>,
}

/// The strongest clauses that follow from the trees. `None` if the grid is too large to go through.
pub fn reduce(nodes: &[TreeNode], leaves: Leaves<'_>) -> Option<Result<Vec<Clause>, Refusal>> {
    let grid = Grid { nodes, leaves, axes: axes(nodes, leaves)? };
    let compared = leaves.comparisons_in(nodes).count();
    let each_row = grid.axes.len().pow(2) + (2 * compared + 2).checked_mul(nodes.len() + compared)?;
    let others = &grid.axes[..grid.axes.len().checked_sub(1)?];
    let work = others.iter().try_fold(each_row, |work, axis| work.checked_mul(axis.len()))?;
    (work <= WORK).then(|| grid.reduce())
}

fn axes(nodes: &[TreeNode], leaves: Leaves<'_>) -> Option<Vec<Axis>> {
    let mut truths: Vec<Var> = nodes.iter().flat_map(TreeNode::mentions).map(|it| leaves.lits[it].var()).collect();
    let mut ordered: Vec<OrderedId> = leaves.comparisons_in(nodes).flat_map(|it| &it.terms).map(|it| it.of).collect();
    truths.sort_unstable();
    truths.dedup();
    ordered.sort_unstable();
    ordered.dedup();
    if truths.len() + ordered.len() > MOST_AXES {
        return None;
    }
    let classes = |id: OrderedId| {
        let end = leaves.vars.ordered(id).bounds.end();
        let own = || leaves.comparisons_in(nodes).filter(|it| it.terms.iter().any(|term| term.of == id));
        if own().any(|it| it.terms.len() > 1) {
            return Axis::Ordered(id, (0..end.0).map(Rank).collect());
        }
        let crossings = own().filter_map(|it| it.crossings(leaves.vars, id, |_| Rank::LEAST)).flatten();
        let mut starts: Vec<Rank> = crossings.chain([Rank::LEAST]).filter(|&rank| rank < end).collect();
        starts.sort_unstable();
        starts.dedup();
        Axis::Ordered(id, starts)
    };
    let mut axes: Vec<Axis> = truths.into_iter().map(Axis::Truth).chain(ordered.into_iter().map(classes)).collect();
    axes.sort_by_key(Axis::len);
    Some(axes)
}

impl Grid<'_> {
    fn last(&self) -> usize {
        self.axes.len() - 1
    }

    fn reduce(&self) -> Result<Vec<Clause>, Refusal> {
        let (taken, projections) = self.project();
        if !taken[0].contains(&true) {
            return Ok(vec![Clause::EMPTY]);
        }
        if !self.is_determined_by(&taken, &projections) {
            return Err(Refusal::BeyondBounds);
        }
        let mut clauses = Vec::new();
        taken.iter().enumerate().for_each(|(axis, taken)| self.gaps(axis, taken, &mut clauses));
        projections.iter().for_each(|projection| self.staircases(projection, &mut clauses));
        Ok(clauses)
    }

    /// For each axis, the places that some point of the formula has; and the projection on each pair of axes.
    fn project(&self) -> (Vec<Vec<bool>>, Vec<Projection>) {
        let last = self.last();
        let mut taken: Vec<Vec<bool>> = self.axes.iter().map(|axis| vec![false; axis.len()]).collect();
        // Marking each place of each stretch would take quadratic time.
        let mut farthest_end = vec![0; self.axes[last].len()];
        let pairs = (0..=last).flat_map(|b| (0..b).map(move |a| [a, b]));
        let empty = |axes: [usize; 2]| Projection { axes, up_to: vec![None; taken[axes[0]].len()], from: Vec::new() };
        let mut projections: Vec<Projection> = pairs.map(empty).collect();
        self.for_each_row(|row, stretches| {
            let Some((first, final_stretch)) = stretches.first().zip(stretches.last()) else { return };
            stretches.iter().for_each(|it| farthest_end[it.start] = it.end.max(farthest_end[it.start]));
            (0..last).for_each(|axis| taken[axis][row[axis]] = true);
            for Projection { axes: [a, b], up_to, .. } in &mut projections {
                let span = if *b == last { (first.start, final_stretch.end - 1) } else { (row[*b], row[*b]) };
                up_to[row[*a]] = join(up_to[row[*a]], Some(span));
            }
        });
        let mut end = 0;
        for (place, is_taken) in taken[last].iter_mut().enumerate() {
            end = farthest_end[place].max(end);
            *is_taken = place < end;
        }
        for Projection { up_to, from, .. } in &mut projections {
            from.clone_from(up_to);
            (1..up_to.len()).for_each(|place| up_to[place] = join(up_to[place], up_to[place - 1]));
            (1..from.len()).rev().for_each(|place| from[place - 1] = join(from[place - 1], from[place]));
        }
        (taken, projections)
    }

    /// Whether each row has as many points in the formula as the projections leave it.
    fn is_determined_by(&self, taken: &[Vec<bool>], projections: &[Projection]) -> bool {
        let last = self.last();
        let mut taken_before = vec![0];
        taken[last].iter().for_each(|&it| taken_before.push(taken_before[taken_before.len() - 1] + usize::from(it)));
        let mut is_determined = true;
        self.for_each_row(|row, stretches| {
            let mut left = 0..self.axes[last].len();
            let mut is_allowed = (0..last).all(|axis| taken[axis][row[axis]]);
            for projection @ Projection { axes: [a, b], .. } in projections {
                let allowed = projection.allowed(row[*a]);
                if *b == last {
                    left = left.start.max(allowed.start)..left.end.min(allowed.end);
                } else {
                    is_allowed &= allowed.contains(&row[*b]);
                }
            }
            let count = if is_allowed { taken_before[left.end].saturating_sub(taken_before[left.start]) } else { 0 };
            is_determined &= count == stretches.iter().map(Range::len).sum::<usize>();
        });
        is_determined
    }

    /// Visits each choice of places on all axes but the last, with the stretches of that one where the formula holds.
    fn for_each_row(&self, mut visit: impl FnMut(&[usize], &[Range<usize>])) {
        let last = self.last();
        let (mut row, mut cuts, mut stretches, mut stack) = (vec![0; last + 1], Vec::new(), Vec::new(), Vec::new());
        loop {
            self.cuts(&row, &mut cuts);
            stretches.clear();
            for ends in cuts.windows(2) {
                row[last] = ends[0];
                if self.holds(&row, &mut stack) {
                    stretches.push(ends[0]..ends[1]);
                }
            }
            visit(&row, &stretches);
            let Some(axis) = (0..last).find(|&axis| row[axis] + 1 < self.axes[axis].len()) else { return };
            row[..axis].fill(0);
            row[axis] += 1;
        }
    }

    /// The places on the last axis between which nothing changes, its two ends included.
    fn cuts(&self, row: &[usize], cuts: &mut Vec<usize>) {
        let axis = &self.axes[self.last()];
        cuts.clear();
        cuts.extend([0, axis.len()]);
        match axis {
            Axis::Truth(_) => cuts.push(1),
            Axis::Ordered(id, starts) => {
                let all = self.leaves.comparisons_in(self.nodes);
                let crossings = all.filter_map(|it| it.crossings(self.leaves.vars, *id, |other| self.rank(row, other)));
                cuts.extend(crossings.flatten().map(|rank| starts.partition_point(|&start| start < rank)));
            }
        }
        cuts.sort_unstable();
        cuts.dedup();
    }

    fn rank(&self, point: &[usize], wanted: OrderedId) -> Rank {
        let rank = self.axes.iter().zip(point).find_map(|(axis, &place)| match axis {
            Axis::Ordered(id, starts) if *id == wanted => Some(starts[place]),
            _ => None,
        });
        rank.unwrap_or(Rank::LEAST)
    }

    fn holds(&self, point: &[usize], stack: &mut Vec<u64>) -> bool {
        let Leaves { lits, comparisons, vars } = self.leaves;
        let is_true = |var| self.axes.iter().zip(point).any(|it| matches!(it, (&Axis::Truth(own), 1) if own == var));
        let column = |mention: usize| all(is_true(lits[mention].var()) == lits[mention].is_positive());
        let chain =
            |links: Range<usize>| all(comparisons[links].iter().all(|it| it.holds(vars, |id| self.rank(point, id))));
        truth_table::evaluate(self.nodes, column, chain, stack) != 0
    }

    /// The variable is at this place or after it. The place is not the first.
    fn reaches(&self, axis: usize, place: usize) -> Lit {
        match &self.axes[axis] {
            Axis::Truth(var) => var.positive(),
            Axis::Ordered(id, starts) => self.leaves.vars.ordered(*id).bounds.at_least(starts[place]),
        }
    }

    /// A clause for each run of places that no point has.
    fn gaps(&self, axis: usize, taken: &[bool], clauses: &mut Vec<Clause>) {
        let mut start = 0;
        for run in taken.chunk_by(|a, b| a == b) {
            let end = start + run.len();
            let below = (start > 0).then(|| !self.reaches(axis, start));
            let above = (end < taken.len()).then(|| self.reaches(axis, end));
            if let (false, Some(first), Some(second)) = (run[0], below.or(above), above.or(below)) {
                clauses.push(Clause::new(first, second));
            }
            start = end;
        }
    }

    /// A clause wherever a bound on the first axis tightens one on the second.
    fn staircases(&self, Projection { axes: [a, b], up_to, from }: &Projection, clauses: &mut Vec<Clause>) {
        for place in 1..from.len() {
            let reached = self.reaches(*a, place);
            for (given, wide, narrow) in
                [(reached, from[place - 1], from[place]), (!reached, up_to[place], up_to[place - 1])]
            {
                let Some((wide, narrow)) = wide.zip(narrow) else { continue };
                if narrow.0 > wide.0 {
                    clauses.push(Clause::new(!given, self.reaches(*b, narrow.0)));
                }
                if narrow.1 < wide.1 {
                    clauses.push(Clause::new(!given, !self.reaches(*b, narrow.1 + 1)));
                }
            }
        }
    }
}
