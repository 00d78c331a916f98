//! What stands under the graph: a legend, and the constraints that a contradiction cites.

use super::figure::{EdgeRole, Figure};
use super::geometry::{Point, Rect};
use super::markup::{Anchor, Font, Markup};
use crate::logic::Premise;
use crate::workbench::export::style::{ALARM, INK, MUTED, colours};
use crate::workbench::picture::{SolvedGraph, Status, cite, clip, grouped};

const FONT: Font = Font::plain(15.0);
const ROW: f64 = 26.0;
const SAMPLE: Point = Point::new(34.0, 18.0);
/// The caption may be this wide under a narrower graph.
const LEAST_WIDTH: f64 = 720.0;
const MOST_CITED: usize = 24;
const TEXT_CELLS: usize = 48;

/// Something that the legend explains.
#[derive(Clone, Copy)]
enum LegendItem {
    Lit(Status),
    Group(Status),
    Edge(EdgeRole),
}

/// Starts at `corner`, and keeps within `width` if it can.
pub fn draw(solved: &SolvedGraph<'_>, figure: &Figure, corner: Point, width: f64) -> Markup {
    let mut markup = Markup::default();
    let width = width.max(LEAST_WIDTH);
    legend(&mut markup, solved, figure, corner + Point::new(0.0, ROW), width);
    if let Some(conflict) = solved.conflict {
        let top = markup.extent().y.max(corner.y) + ROW;
        cited(&mut markup, solved, figure, &conflict.core, Point::new(corner.x, top), width);
    }
    markup
}

fn legend(markup: &mut Markup, solved: &SolvedGraph<'_>, figure: &Figure, start: Point, width: f64) {
    let entries = [
        (LegendItem::Lit(Status::True), "true"),
        (LegendItem::Lit(Status::False), "false"),
        (LegendItem::Group(Status::False), "component"),
        (LegendItem::Group(Status::Unvalued), "component"),
        (LegendItem::Group(Status::Contradictory), "contradictory component"),
        (LegendItem::Edge(EdgeRole::Plain), "implies, by constraint #n"),
        (LegendItem::Edge(EdgeRole::Step), "step of the contradiction"),
        (LegendItem::Edge(EdgeRole::Gap), "steps left out"),
    ];
    let occurs = |&(sample, _): &(LegendItem, &str)| match sample {
        LegendItem::Lit(status) | LegendItem::Group(status) => {
            figure.lits.iter().any(|&lit| solved.status(lit) == status)
        }
        LegendItem::Edge(role) => figure.edges.iter().any(|edge| edge.role == role),
    };
    let mut at = start;
    for (sample, text) in entries.into_iter().filter(occurs) {
        let length = SAMPLE.x + 8.0 + FONT.width(text);
        if at.x + length > start.x + width {
            at = Point::new(start.x, at.y + ROW);
        }
        let rect = Rect::around(at + Point::new(SAMPLE.x / 2.0, 0.0), SAMPLE);
        match sample {
            LegendItem::Lit(status) => markup.rect(rect, 9.0, colours(status).fill, Some((colours(status).line, 1.2))),
            LegendItem::Group(status) => markup.rect(rect.grown(1.0), 6.0, colours(status).ground, None),
            LegendItem::Edge(role) => markup.arrow(&[at, at + Point::new(SAMPLE.x, 0.0)], role, false),
        }
        markup.text(at + Point::new(SAMPLE.x + 8.0, 0.0), Anchor::Start, FONT, MUTED, text);
        at.x += length + 12.0;
    }
}

/// In as many columns as fit. Of a long list it keeps those that are on an edge.
fn cited(markup: &mut Markup, solved: &SolvedGraph<'_>, figure: &Figure, core: &[Premise], start: Point, width: f64) {
    let labels: Vec<&str> = figure.edges.iter().flat_map(|edge| edge.label.split(' ')).collect();
    let is_listed = |premise: &Premise| core.len() <= MOST_CITED || labels.contains(&cite(*premise).as_str());
    let row = |premise| {
        let comment = solved.comment(premise).map(|comment| clip(&comment, TEXT_CELLS, "…").to_string());
        [cite(premise), solved.text_within(premise, TEXT_CELLS, "…"), comment.unwrap_or_default()]
    };
    let mut rows: Vec<[String; 3]> = core.iter().copied().filter(is_listed).take(MOST_CITED).map(row).collect();
    if rows.len() < core.len() {
        rows.push([String::new(), format!("and {} more", grouped(core.len() - rows.len())), String::new()]);
    }
    let looks = [(Font::bold(FONT.size), ALARM), (FONT, INK), (FONT, MUTED)];
    let widths =
        [0, 1, 2].map(|cell| rows.iter().map(|row| looks[cell].0.width(&row[cell])).fold(0.0, f64::max) + 12.0);
    let pitch = widths.iter().sum::<f64>() + 28.0;
    let height = rows.len().div_ceil(((width / pitch) as usize).max(1));
    for (place, row) in rows.iter().enumerate() {
        let mut at = start + Point::new((place / height) as f64 * pitch, (place % height) as f64 * ROW);
        for ((text, (font, colour)), width) in row.iter().zip(looks).zip(widths) {
            if !text.is_empty() {
                markup.text(at, Anchor::Start, font, colour, text);
            }
            at.x += width;
        }
    }
}
