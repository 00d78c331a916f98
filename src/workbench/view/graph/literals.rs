//! The view of every literal and arrow, as an arc diagram: a row for each literal, in topological order.
//!
//! Arrows run down on the right and up on the left, so those on the left are the ones that close a cycle.

use std::ops::RangeInclusive;

use super::Direction;
use super::canvas::{Canvas, Viewport};
use super::label::StyledText;
use super::wires::Joint;
use crate::logic::{Lit, Premise};
use crate::report::Tag;
use crate::workbench::picture::{Side, SolvedGraph, cite, counted};
use crate::workbench::view::listing;

/// The largest graph that is drawn.
const MOST_LITS: usize = 64;
const MOST_STEPS: usize = 400;
/// A track has a cell for its arrowheads and one for its upright line.
const TRACK_CELLS: usize = 2;
/// What a literal implies is also written beside it if there is this much room.
const LIST_CELLS: usize = 16;

/// Arrows from one row that share an upright line.
struct Fan {
    from: usize,
    to: Vec<usize>,
    rows: RangeInclusive<usize>,
    tag: Tag,
}

/// The fans on one side of the literals, from the nearest track outwards.
struct Tracks {
    side: Side,
    tracks: Vec<Vec<Fan>>,
}

impl Tracks {
    fn new(solved: &SolvedGraph<'_>, side: Side, focus: Lit) -> Self {
        let mut fans = Vec::new();
        for (from, &lit) in solved.condensation.lits().iter().enumerate() {
            let is_on_cycle =
                |to: &Lit| solved.chains().into_iter().flatten().flatten().any(|it| (it.from, it.to) == (lit, *to));
            let (cycle, rest): (Vec<Lit>, _) = solved.steps(lit, Side::After).map(|it| it.to).partition(is_on_cycle);
            for (ends, tag) in [(cycle, Tag::Bad), (rest, if lit == focus { Tag::Strong } else { Tag::Faint })] {
                let rows = ends.into_iter().map(|to| solved.index.rank(to));
                let to: Vec<usize> = rows.filter(|&to| to != from && (to > from) == (side == Side::After)).collect();
                if let Some(&far) = to.iter().max_by_key(|to| to.abs_diff(from)) {
                    fans.push(Fan { from, to, rows: from.min(far)..=from.max(far), tag });
                }
            }
        }
        // Short ones lie inside long ones, and so cross fewer.
        fans.sort_by_key(|fan| fan.rows.end() - fan.rows.start());
        let mut tracks: Vec<Vec<Fan>> = Vec::new();
        for fan in fans {
            let is_apart = |other: &Fan| other.rows.end() < fan.rows.start() || fan.rows.end() < other.rows.start();
            match tracks.iter_mut().find(|track| track.iter().all(is_apart)) {
                Some(track) => track.push(fan),
                None => tracks.push(vec![fan]),
            }
        }
        Self { side, tracks }
    }

    fn width(&self) -> usize {
        TRACK_CELLS * self.tracks.len()
    }

    /// The cells of a row from the literal outwards, after `lead` cells that only bridge the gap.
    fn cells(&self, row: usize, lead: usize) -> Vec<(Tag, &'static str)> {
        let (inward, head) = if self.side == Side::After { (Joint::LEFT, "◀") } else { (Joint::RIGHT, "▶") };
        let (mut cells, mut line) = (Vec::new(), (Tag::Plain, " "));
        for track in self.tracks.iter().rev() {
            cells.extend(match track.iter().find(|fan| fan.rows.contains(&row)) {
                Some(fan) if fan.from == row || fan.to.contains(&row) => {
                    line = (fan.tag, "─");
                    let joint = Joint::upright(row, &fan.rows) | inward;
                    [(fan.tag, joint.glyph()), if fan.from == row { line } else { (fan.tag, head) }]
                }
                Some(fan) => [(fan.tag, "│"), line],
                None => [line; TRACK_CELLS],
            });
        }
        cells.extend(std::iter::repeat_n(line, lead));
        cells.reverse();
        cells
    }
}

/// Up and down go from row to row. Right follows the literal's first arrow, and left goes back along one.
pub fn walk(solved: &SolvedGraph<'_>, focus: Lit, direction: Direction) -> Lit {
    let next = match direction.side() {
        Some(side) => solved.steps(focus, side).map(|step| step.end(side)).find(|&lit| lit != focus),
        None => {
            let row = solved.index.rank(focus).checked_add_signed(if direction == Direction::Up { -1 } else { 1 });
            row.and_then(|row| solved.condensation.lits().get(row).copied())
        }
    };
    next.unwrap_or(focus)
}

pub fn draw(solved: &SolvedGraph<'_>, focus: Lit, viewport: Viewport) -> Canvas {
    let lits = solved.condensation.lits();
    let steps = || lits.iter().map(|&lit| solved.index.degree(lit, Side::After)).sum::<usize>();
    if lits.len() > MOST_LITS || steps() > MOST_STEPS {
        let limit = format!("This view draws up to {MOST_LITS} literals and {MOST_STEPS} arrows.");
        return Canvas::message(viewport, &format!("{limit} For a larger graph, export it as dot."));
    }
    let names: Vec<StyledText> = (0..lits.len()).map(|row| name(solved, row, focus, viewport)).collect();
    let name_cells = names.iter().map(StyledText::width).max().unwrap_or(0);
    let mut sides = Side::BOTH.map(|side| Tracks::new(solved, side, focus));
    let is_crowded = sides[0].width() + name_cells + sides[1].width() + 2 > viewport.width;
    if is_crowded {
        sides.iter_mut().for_each(|side| side.tracks.clear());
    }
    let [up, down] = sides;
    let left = up.width() + usize::from(up.width() > 0);
    let lists = left + name_cells + down.width() + 2;

    let count = lits.len().min(viewport.body_rows());
    let top = solved.index.rank(focus).saturating_sub(count / 2).min(lits.len() - count);
    let mut heading =
        viewport.say(Tag::Strong, &format!("{}, {}", counted(lits.len(), "literal"), counted(steps(), "arrow")));
    if count < lits.len() {
        heading = heading.put(Tag::Plain, &format!(" · rows {}–{}", top + 1, top + count));
    }
    let hint = if is_crowded { " · too many to draw at this width" } else { " · ◀ marks where each arrives" };
    let footer = viewport.label().lit(solved, focus, viewport.name_cells()).join(implied(solved, focus, viewport));
    let footer =
        footer.put(Tag::Faint, if solved.index.degree(focus, Side::After) == 0 { " implies nothing" } else { "" });
    let mut canvas = Canvas::new(viewport, heading.put(Tag::Faint, if steps() > 0 { hint } else { "" }), footer);
    let put = |label: StyledText, (tag, glyph): (Tag, &str)| label.put(tag, glyph);
    for (line, (row, name)) in names.into_iter().enumerate().skip(top).take(count).enumerate() {
        canvas.place(line, 0, up.cells(row, 0).into_iter().rev().fold(viewport.label(), put));
        let mut wires = down.cells(row, name_cells - name.width());
        let has_list = is_crowded || lists + LIST_CELLS <= viewport.width;
        let list = Some(implied(solved, lits[row], viewport)).filter(|list| has_list && list.width() > 0);
        wires.truncate(wires.iter().rposition(|&(_, glyph)| glyph != " ").map_or(0, |last| last + 1));
        let end = canvas.place(line, left, name);
        canvas.place(line, end + 1, wires.into_iter().fold(viewport.label(), put));
        if let Some(list) = list {
            canvas.place(line, lists, list);
        }
    }
    canvas
}

/// `B ● ¬x3`. A component's label stands only at its first literal. A bound on its own has a dash.
fn name(solved: &SolvedGraph<'_>, row: usize, focus: Lit, viewport: Viewport) -> StyledText {
    let lit = solved.condensation.lits()[row];
    let component = solved.components.of(lit);
    let listed = solved.condensation.place(component).and_then(|place| solved.index.row_of(place));
    let is_first = solved.condensation.members(component)[0] == lit;
    let label = if is_first { listed.map_or_else(|| "-".into(), listing::label) } else { String::new() };
    let cells = listing::label(solved.index.listed().len().saturating_sub(1)).len();
    let margin = viewport.say(Tag::Id, &format!("{label:cells$} "));
    margin.mark(solved.status(lit)).cursor(lit == focus).lit(solved, lit, viewport.name_cells())
}

/// ` → b #1, ¬c #3`, or nothing.
fn implied(solved: &SolvedGraph<'_>, lit: Lit, viewport: Viewport) -> StyledText {
    solved.steps(lit, Side::After).enumerate().fold(viewport.label(), |list, (place, step)| {
        let list = list.put(Tag::Faint, if place == 0 { " → " } else { ", " });
        let list = list.lit(solved, step.to, viewport.name_cells());
        match step.by {
            Premise::Range => list.put(Tag::Faint, " (range)"),
            by => list.put(Tag::Plain, " ").put(Tag::Id, &cite(by)),
        }
    })
}
