//! Arranges the literals of one component on an ellipse, so that its cycles can be seen.

use std::f64::consts::TAU;

use super::geometry::{Point, Rect};

/// The least room between two literals, for an arrow and its label.
const CLEARANCE: f64 = 62.0;
/// What of an arrow must show beside its label.
const BARE_ARROW: f64 = 34.0;
/// Slides are wider than they are high.
const ASPECT: f64 = 1.5;
const PASSES: usize = 4;

/// An edge between two members, and how much it matters that it is short.
pub type Tie = ([usize; 2], usize);

/// A rectangle of the given size for each member, around the origin. A member's pull is how many more edges
/// leave the component from it than arrive at it. `label_width` is that of the widest label on a tie.
pub fn arrange(sizes: &[Point], ties: &[Tie], pulls: &[f64], label_width: f64) -> Vec<Rect> {
    let clearance = CLEARANCE.max(label_width + BARE_ARROW);
    let order = facing(order(sizes.len(), ties), pulls);
    let mut radius = 20.0;
    loop {
        let mut rects = vec![Rect::default(); sizes.len()];
        for (&member, centre) in order.iter().zip(ellipse(sizes, radius, clearance)) {
            rects[member] = Rect::around(centre, sizes[member]);
        }
        let is_clear = |at: usize| rects[..at].iter().all(|&other| gap(rects[at], other) >= clearance);
        if (0..rects.len()).all(is_clear) {
            return rects;
        }
        radius *= 1.04;
    }
}

/// Turns or mirrors the ring, so that edges from outside arrive on its left and leave from its right.
fn facing(order: Vec<usize>, pulls: &[f64]) -> Vec<usize> {
    let count = order.len();
    let turned = |turn: usize, step: usize| (0..count).map(|place| order[(turn + place * step) % count]).collect();
    let ways = [1, count.saturating_sub(1)].into_iter().flat_map(|step| (0..count).map(move |turn| turned(turn, step)));
    let strain = |order: &Vec<usize>| {
        let across = |place: usize| (TAU * place as f64 / count as f64).sin();
        let total: f64 = order.iter().enumerate().map(|(place, &member)| pulls[member] * across(place)).sum();
        // Rounded, so that the first of equally good ways wins.
        (-total * 100.0).round() as i64
    };
    ways.min_by_key(strain).unwrap_or_default()
}

fn gap(a: Rect, b: Rect) -> f64 {
    (a.min - b.max).max(b.min - a.max).max(Point::ZERO).length()
}

/// Clockwise from the top. Where the ring runs level, wide names get more of it.
fn ellipse(sizes: &[Point], radius: f64, clearance: f64) -> Vec<Point> {
    const SAMPLES: u32 = 360;
    let size = sizes.iter().fold(Point::ZERO, |most, &size| most.max(size)) + Point::new(clearance, clearance);
    let at = |sample: u32| {
        let angle = TAU * f64::from(sample) / f64::from(SAMPLES);
        Point::new(angle.sin() * ASPECT, -angle.cos()) * radius
    };
    let mut total = 0.0;
    let walk = |sample| {
        let (step, before) = (at(sample + 1) - at(sample), total);
        total += Point::new(step.x / size.x, step.y / size.y).length();
        before
    };
    let walked: Vec<f64> = (0..SAMPLES).map(walk).collect();
    let stop =
        |place: usize| walked.partition_point(|&so_far| so_far < total * place as f64 / sizes.len() as f64 - 1e-9);
    (0..sizes.len()).map(|place| at(stop(place) as u32)).collect()
}

/// Follows the heaviest edges, then moves one member at a time for as long as that shortens the edges.
fn order(count: usize, ties: &[Tie]) -> Vec<usize> {
    let mut order: Vec<usize> = Vec::new();
    while order.len() < count {
        let onward = ties.iter().filter(|([from, to], _)| order.contains(from) && !order.contains(to));
        let best = onward.max_by_key(|([from, _], weight)| (*weight, order.iter().position(|known| known == from)));
        let heaviest = ties.iter().rev().filter(|([from, _], _)| !order.contains(from)).max_by_key(|tie| tie.1);
        let next = best.map(|([_, to], _)| *to).or(heaviest.map(|([from, _], _)| *from));
        order.extend(next.or_else(|| (0..count).find(|member| !order.contains(member))));
    }
    let mut place = vec![0; count];
    let mut cost = |order: &[usize]| {
        order.iter().enumerate().for_each(|(at, &member)| place[member] = at);
        let span = |[a, b]: [usize; 2]| place[a].abs_diff(place[b]).min(count - place[a].abs_diff(place[b]));
        // An edge that cuts across the ring at all is worse than one that is merely longer.
        ties.iter().map(|&(ends, weight)| weight * (span(ends) + 3 * usize::from(span(ends) > 1))).sum::<usize>()
    };
    let mut least = cost(&order);
    for _ in 0..PASSES {
        let before = least;
        for (from, to) in (1..count).flat_map(|from| (1..count).map(move |to| (from, to))) {
            let mut other = order.clone();
            let member = other.remove(from);
            other.insert(to, member);
            let its_cost = cost(&other);
            if its_cost < least {
                (order, least) = (other, its_cost);
            }
        }
        if least == before {
            break;
        }
    }
    order
}
