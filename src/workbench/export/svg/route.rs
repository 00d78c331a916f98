//! Draws each edge clear of the literals, and finds a free spot for its label.

use super::figure::{Edge, EdgeRole, Figure};
use super::geometry::{Point, Rect, along, curve, length, trim_and_reverse};
use super::markup::Font;
use super::place::Placement;

pub const LABEL_FONT: Font = Font::plain(14.0);
/// The sideways offsets tried for the middle of a curve, the best first.
const BENDS: [f64; 11] = [0.0, 22.0, -22.0, 45.0, -45.0, 70.0, -70.0, 100.0, -100.0, 140.0, -140.0];
/// The places tried for a label, as shares of its edge's length, the best first.
const SHARES: [f64; 13] = [0.47, 0.41, 0.55, 0.35, 0.61, 0.29, 0.67, 0.23, 0.73, 0.17, 0.79, 0.12, 0.85];

pub struct Route {
    pub line: Vec<Point>,
    pub label: Rect,
}

pub fn label_size(label: &str) -> Point {
    Point::new(Font::bold(LABEL_FONT.size).width(label) + 4.0, LABEL_FONT.size + 2.0)
}

/// A route for each edge of the figure.
pub fn all(figure: &Figure, placement: &Placement) -> Vec<Route> {
    let line = |(edge, lanes): (&Edge, &Vec<[Point; 2]>)| {
        let [from, to] = edge.ends;
        let mut line = if figure.group_of(from) == figure.group_of(to) {
            inner(figure, placement, edge)
        } else {
            outer(figure, placement, edge, lanes)
        };
        for end in edge.ends {
            trim_and_reverse(&mut line, |point| placement.nodes[end].grown(2.0).pill_contains(point));
        }
        Route { line, label: Rect::default() }
    };
    let mut routes: Vec<Route> = figure.edges.iter().zip(&placement.lanes).map(line).collect();
    // Edges with the fewest places for a label get theirs first.
    let mut order: Vec<usize> = (0..routes.len()).collect();
    order.sort_by_cached_key(|&at| (figure.edges[at].role == EdgeRole::Plain, length(&routes[at].line) as usize));
    let dots: Vec<Vec<Point>> = routes.iter().map(|route| dotted(&route.line)).collect();
    for at in order {
        routes[at].label = label_spot(&routes, &dots, at, label_size(&figure.edges[at].label), placement);
    }
    routes
}

/// An edge inside a component: straight, unless it meets a literal or an edge that runs the other way.
fn inner(figure: &Figure, placement: &Placement, edge: &Edge) -> Vec<Point> {
    let [start, end] = edge.ends.map(|end| placement.nodes[end].centre());
    let has_twin = figure.edges.iter().any(|other| other.ends == [edge.ends[1], edge.ends[0]]);
    let bent = |bend: f64| {
        let aside = (end - start).unit().turned() * (bend * 4.0 / 3.0);
        curve([start, start.towards(end, 0.3) + aside, start.towards(end, 0.7) + aside, end]).collect()
    };
    clearest(BENDS.into_iter().filter(|&bend| !has_twin || bend > 0.0).map(bent), placement, edge)
}

/// An edge between components: out to the right of its layer, along its lanes, and in from the left.
fn outer(figure: &Figure, placement: &Placement, edge: &Edge, lanes: &[[Point; 2]]) -> Vec<Point> {
    let [mut line, arrival] = [0, 1].map(|which| {
        let (node, group) = (placement.nodes[edge.ends[which]].centre(), figure.group_of(edge.ends[which]));
        let (border, frame) = (placement.columns[group][1 - which], placement.groups[group]);
        let stub = |bend: f64| {
            let port = Point::new(border, (node.y + bend).clamp(frame.min.y + 6.0, frame.max.y - 6.0));
            let level = |share| Point::new(node.towards(port, share).x, port.y);
            curve([node, level(0.25), level(0.5), port]).collect()
        };
        clearest(BENDS.into_iter().map(stub), placement, edge)
    });
    let port = arrival.last().copied().unwrap_or_default();
    for [entry, exit] in lanes.iter().copied().chain([[port; 2]]) {
        let start = line.last().copied().unwrap_or_default();
        let pull = Point::new((entry.x - start.x) * 0.4, 0.0);
        line.extend(curve([start, start + pull, entry - pull, entry]).chain([exit]));
    }
    line.extend(arrival.into_iter().rev());
    line
}

/// The first line that passes no other literal, or else the one that does so least.
fn clearest(lines: impl Iterator<Item = Vec<Point>>, placement: &Placement, edge: &Edge) -> Vec<Point> {
    let others = placement.nodes.iter().enumerate().filter(|(node, _)| !edge.ends.contains(node));
    let others: Vec<Rect> = others.map(|(_, rect)| rect.grown(9.0)).collect();
    let mut best = (usize::MAX, Vec::new());
    for line in lines {
        let hits = line.iter().filter(|&&point| others.iter().any(|rect| rect.contains(point))).count();
        if hits < best.0 {
            best = (hits, line);
        }
        if hits == 0 {
            break;
        }
    }
    best.1
}

/// Points along a line, close enough that no label fits between two.
fn dotted(line: &[Point]) -> Vec<Point> {
    const STEP: f64 = 8.0;
    (0..=(length(line) / STEP) as u32).map(|dot| along(line, f64::from(dot) * STEP)).collect()
}

fn label_spot(routes: &[Route], dots: &[Vec<Point>], own: usize, size: Point, placement: &Placement) -> Rect {
    let line = &routes[own].line;
    let total = length(line);
    let spots = SHARES.map(|share| Rect::around(along(line, total * share), size));
    let area = Rect::enclosing(spots.into_iter()).grown(2.0);
    let others = dots.iter().enumerate().filter(|(at, _)| *at != own).flat_map(|(_, dots)| dots);
    let near: Vec<Point> = others.copied().filter(|&dot| area.contains(dot)).collect();
    let trouble = |spot: &Rect| {
        // The margin round a literal keeps labels off the arrowheads.
        let nodes = placement.nodes.iter().filter(|node| node.grown(8.0).overlaps(*spot)).count();
        let labels = routes.iter().filter(|route| route.label.grown(2.0).overlaps(*spot)).count();
        12 * nodes + 30 * labels + near.iter().filter(|&&dot| spot.grown(2.0).contains(dot)).count()
    };
    spots.into_iter().min_by_key(trouble).unwrap_or_default()
}
