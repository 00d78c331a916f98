//! Gives every literal and every component of a figure its place.

use std::ops::Range;

use super::figure::{EdgeRole, Figure};
use super::geometry::{Point, Rect};
use super::markup::Font;
use super::ring::{self, Tie};
use super::route::label_size;
use crate::workbench::export::style::label;
use crate::workbench::picture::{Layout, SolvedGraph, Spacing};

pub const NAME_FONT: Font = Font::plain(18.0);
pub const NAME_CELLS: usize = 28;
const NODE_HEIGHT: f64 = 36.0;
const SPACING: Spacing = Spacing { gap: 24, lane: 4, room: 640 };
/// How much more the length of a step of the contradiction counts than that of any other edge.
const STEP_WEIGHT: usize = 12;

pub struct Placement {
    /// For each literal of the figure.
    pub nodes: Vec<Rect>,
    pub groups: Vec<Rect>,
    /// For each edge, the left and the right end of its level run through each layer between its two groups.
    pub lanes: Vec<Vec<[Point; 2]>>,
    /// For each group, where its layer starts and ends.
    pub columns: Vec<[f64; 2]>,
}

impl Placement {
    pub fn new(solved: &SolvedGraph<'_>, figure: &Figure) -> Self {
        let rings: Vec<Vec<Rect>> = figure.groups.iter().map(|members| ring(solved, figure, members)).collect();
        let padded =
            |ring: &Vec<Rect>| Rect::enclosing(ring.iter().copied()).grown(if ring.len() > 1 { 18.0 } else { 6.0 });
        let frames: Vec<Rect> = rings.iter().map(padded).collect();
        let ends = figure.edges.iter().map(|edge| edge.ends.map(|end| figure.group_of(end))).enumerate();
        let (outer, links): (Vec<usize>, Vec<(usize, usize)>) =
            ends.filter(|(_, [from, to])| from < to).map(|(edge, [from, to])| (edge, (from, to))).unzip();
        let heights: Vec<usize> = frames.iter().map(|frame| frame.size().y.ceil() as usize).collect();
        let Layout { slots, layers, routes } = Layout::new(&heights, &links, SPACING);

        let (mut columns, mut left) = (Vec::new(), 0.0);
        for (index, layer) in layers.iter().enumerate() {
            let width = layer.iter().filter_map(|&slot| frames.get(slot)).map(|it| it.size().x).fold(0.0, f64::max);
            let hops = routes.iter().flat_map(|route| route.windows(2)).filter(|hop| slots[hop[0]].layer == index);
            let bent = hops.filter(|hop| slots[hop[0]].middle() != slots[hop[1]].middle()).count();
            let leaving = outer.iter().zip(&routes).filter(|(_, route)| slots[route[0]].layer == index);
            let widest = leaving.map(|(&edge, _)| label_size(&figure.edges[edge].label).x).fold(0.0, f64::max);
            columns.push([left, left + width]);
            left += width + widest + 44.0 + 9.0 * bent as f64;
        }
        let level = |slot: usize| columns[slots[slot].layer].map(|x| Point::new(x, slots[slot].middle() as f64));

        let (mut nodes, mut groups) = (Vec::new(), Vec::new());
        for (group, (ring, frame)) in rings.iter().zip(&frames).enumerate() {
            let [start, end] = level(group);
            let moved =
                |rect: &Rect| Rect::around(rect.centre() - frame.centre() + start.towards(end, 0.5), rect.size());
            nodes.extend(ring.iter().map(moved));
            groups.push(moved(frame));
        }
        let mut lanes = vec![Vec::new(); figure.edges.len()];
        for (&edge, route) in outer.iter().zip(&routes) {
            lanes[edge] = route[1..route.len() - 1].iter().map(|&slot| level(slot)).collect();
        }
        let columns = (0..groups.len()).map(|group| columns[slots[group].layer]).collect();
        Self { nodes, groups, lanes, columns }
    }
}

fn ring(solved: &SolvedGraph<'_>, figure: &Figure, members: &Range<usize>) -> Vec<Rect> {
    let size = |&lit| Point::new((NAME_FONT.width(&label(solved, lit, NAME_CELLS)) + 22.0).max(54.0), NODE_HEIGHT);
    let sizes: Vec<Point> = figure.lits[members.clone()].iter().map(size).collect();
    let inner = figure.edges.iter().filter(|edge| edge.ends.iter().all(|end| members.contains(end)));
    let weight = |role| if role == EdgeRole::Plain { 1 } else { STEP_WEIGHT };
    let label_width = inner.clone().map(|edge| label_size(&edge.label).x).fold(0.0, f64::max);
    let ties: Vec<Tie> = inner.map(|edge| (edge.ends.map(|end| end - members.start), weight(edge.role))).collect();
    let pull = |node: usize| {
        let leaving = |&[from, to]: &[usize; 2]| f64::from(from == node && to >= members.end);
        let arriving = |&[from, to]: &[usize; 2]| f64::from(to == node && from < members.start);
        figure.edges.iter().map(|edge| leaving(&edge.ends) - arriving(&edge.ends)).sum()
    };
    ring::arrange(&sizes, &ties, &members.clone().map(pull).collect::<Vec<f64>>(), label_width)
}
