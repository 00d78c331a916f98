//! The implication graph as a picture that needs no other program.

mod caption;
mod figure;
mod geometry;
mod markup;
mod place;
mod ring;
mod route;

use std::io::{self, Write};

use figure::{EdgeRole, Figure};
use geometry::{Point, Rect};
use markup::{Anchor, Font, Markup};
use place::{NAME_CELLS, NAME_FONT, Placement};
use route::{LABEL_FONT, Route};

use super::style::{ALARM, INK, MUTED, colours, label, verdict};
use crate::workbench::picture::SolvedGraph;

const MARGIN: f64 = 32.0;
const TITLE_FONT: Font = Font::bold(22.0);
const SUBTITLE_FONT: Font = Font::plain(15.0);
const HEADING_HEIGHT: f64 = 70.0;

/// Draws the whole graph if it is small. Otherwise it draws the contradiction, or a part, and says so.
pub fn svg(solved: &SolvedGraph<'_>, out: &mut dyn Write) -> io::Result<()> {
    let figure = Figure::new(solved);
    let placement = Placement::new(solved, &figure);
    let routes = route::all(&figure, &placement);
    let lines = routes.iter().flat_map(|route| route.line.iter().map(|&point| Rect::around(point, Point::ZERO)));
    let pieces = placement.groups.iter().copied().chain(routes.iter().map(|route| route.label)).chain(lines);
    let bounds = Rect::enclosing(pieces);

    let title = verdict(solved, NAME_CELLS);
    let mut heading = Markup::default();
    let (top, colour) = (Point::new(MARGIN, MARGIN + 8.0), if solved.model.is_some() { INK } else { ALARM });
    heading.text(top, Anchor::Start, TITLE_FONT, colour, &title);
    heading.text(top + Point::new(0.0, 28.0), Anchor::Start, SUBTITLE_FONT, MUTED, &figure.scope);
    let below = MARGIN + HEADING_HEIGHT + bounds.size().y;
    let caption = caption::draw(solved, &figure, Point::new(MARGIN, below + 12.0), bounds.size().x);

    let width = (bounds.size().x + MARGIN).max(heading.extent().x).max(caption.extent().x) + MARGIN;
    let size = Point::new(width, below.max(caption.extent().y) + MARGIN);
    let mut page = Markup::default();
    page.append(&heading, Point::ZERO);
    let corner = Point::new((width - bounds.size().x) / 2.0, MARGIN + HEADING_HEIGHT);
    page.append(&graph(solved, &figure, &placement, &routes), corner - bounds.min);
    page.append(&caption, Point::ZERO);
    page.write_document(out, size, &title)
}

fn graph(solved: &SolvedGraph<'_>, figure: &Figure, placement: &Placement, routes: &[Route]) -> Markup {
    let mut markup = Markup::default();
    for (members, &rect) in figure.groups.iter().zip(&placement.groups) {
        let ground = colours(solved.status(figure.lits[members.start])).ground;
        markup.rect(rect, 22.0, ground, None);
    }
    // The contradiction is drawn over the other edges, and the labels over all of them.
    let mut edges: Vec<_> = figure.edges.iter().zip(routes).collect();
    edges.sort_by_key(|(edge, _)| edge.role);
    for (edge, route) in &edges {
        markup.arrow(&route.line, edge.role, edge.is_mutual);
    }
    for (edge, route) in &edges {
        let centre = route.label.centre();
        let group = placement.groups.iter().position(|group| group.contains(centre));
        let ground = group.map(|group| colours(solved.status(figure.lits[figure.groups[group].start])).ground);
        markup.rect(route.label, 6.0, ground.unwrap_or("#ffffff"), None);
        let (font, colour) =
            if edge.role == EdgeRole::Plain { (LABEL_FONT, INK) } else { (Font::bold(LABEL_FONT.size), ALARM) };
        markup.text(centre, Anchor::Middle, font, colour, &edge.label);
    }
    for (node, (&lit, &rect)) in figure.lits.iter().zip(&placement.nodes).enumerate() {
        let look = colours(solved.status(lit));
        let is_on_cycle = figure.edges.iter().any(|edge| edge.role != EdgeRole::Plain && edge.ends.contains(&node));
        let is_pivot = solved.chains().is_some_and(|[there, _]| there[0].from.var() == lit.var());
        let (fill, text) = if is_pivot { (ALARM, "#ffffff") } else { (look.fill, look.text) };
        markup.rect(rect, rect.size().y / 2.0, fill, Some((look.line, if is_on_cycle { 2.5 } else { 1.2 })));
        markup.text(rect.centre(), Anchor::Middle, NAME_FONT, text, &label(solved, lit, NAME_CELLS));
    }
    markup
}
