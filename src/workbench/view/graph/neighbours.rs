//! The view of one literal: what implies it on the left, and what it implies on the right.

use super::Direction;
use super::canvas::{Canvas, Viewport};
use super::label::StyledText;
use super::view::StepCursor;
use super::wires::Joint;
use crate::explain::Step;
use crate::logic::Lit;
use crate::report::Tag;
use crate::workbench::picture::{Side, SolvedGraph, Status, cite, counted, grouped};

/// Constraints' texts are shown at the margins if each has this much room.
const TEXT_CELLS: usize = 16;
/// A longer list is no easier to read.
const MOST_ROWS: usize = 41;

pub fn selected(solved: &SolvedGraph<'_>, focus: Lit, cursor: Option<StepCursor>) -> Option<(Side, Step)> {
    let StepCursor { side, index } = valid(solved, focus, cursor)?;
    Some((side, solved.steps(focus, side).nth(index)?))
}

/// Left and right go from the middle into a list, and from there on to the selected literal, or back. Up and down
/// move in a list; in the middle they turn to the negation.
pub fn walk(
    solved: &SolvedGraph<'_>,
    focus: Lit,
    cursor: Option<StepCursor>,
    direction: Direction,
) -> (Lit, Option<StepCursor>) {
    let enter = |lit, side| (lit, valid(solved, lit, Some(StepCursor { side, index: 0 })));
    match (valid(solved, focus, cursor), direction.side()) {
        (None, None) => (!focus, None),
        (None, Some(side)) => enter(focus, side),
        (Some(StepCursor { side, index }), None) => {
            let index = if direction == Direction::Up { index.saturating_sub(1) } else { index + 1 };
            (focus, valid(solved, focus, Some(StepCursor { side, index })).or(cursor))
        }
        (Some(StepCursor { side, .. }), Some(wanted)) if side == wanted => {
            enter(selected(solved, focus, cursor).map_or(focus, |(_, step)| step.end(side)), side)
        }
        (Some(_), Some(_)) => (focus, None),
    }
}

pub fn draw(solved: &SolvedGraph<'_>, focus: Lit, cursor: Option<StepCursor>, viewport: Viewport) -> Canvas {
    let cursor = valid(solved, focus, cursor);
    let footer = match selected(solved, focus, cursor) {
        Some((_, step)) => viewport.label().step(solved, step, viewport.name_cells()),
        None => value(solved, focus, viewport),
    };
    let mut canvas = Canvas::new(viewport, heading(solved, focus, viewport), footer);
    let lists = Side::BOTH.map(|side| NeighbourList::new(solved, focus, side, cursor, viewport));
    let middle = lists.iter().map(|list| list.rows.len().saturating_sub(1) / 2).max().unwrap_or(0);

    // Names give way to the numbers and the lines, which cannot be cut.
    let wiring: usize = lists.iter().map(|list| list.number_cells() + 10).sum();
    let cells = (viewport.width.saturating_sub(wiring + 5) / 3).clamp(3, 2 * viewport.name_cells());
    let name = |lit, is_selected| viewport.label().mark(solved.status(lit)).cursor(is_selected).lit(solved, lit, cells);
    let names = lists.each_ref().map(|list| {
        let label = |row: &NeighbourRow| match *row {
            NeighbourRow::Step(step, is_selected) => name(step.end(list.side), is_selected),
            NeighbourRow::More(count) => viewport.say(Tag::Faint, &format!("{} more", grouped(count))),
        };
        list.rows.iter().map(label).collect::<Vec<StyledText>>()
    });
    let widths = names.each_ref().map(|names| names.iter().map(StyledText::width).max().unwrap_or(0));
    let [into, out_of] = lists.each_ref().map(|list| !list.rows.is_empty());
    let centre = viewport.say(Tag::Faint, if into { "─▶ " } else { "" }).join(name(focus, cursor.is_none()));
    let centre = centre.put(Tag::Faint, if out_of { " ─" } else { "" });

    let arms =
        [0, 1].map(|side| if names[side].is_empty() { 0 } else { widths[side] + lists[side].number_cells() + 4 });
    let spare = viewport.width.saturating_sub(arms[0] + arms[1] + centre.width() + 2);
    let text_cells = (spare / (usize::from(into) + usize::from(out_of)).max(1)).saturating_sub(2);
    let text = |row: &NeighbourRow| match *row {
        NeighbourRow::Step(step, _) if text_cells >= TEXT_CELLS => {
            viewport.label().text(Tag::Faint, solved, step.by, text_cells).clipped(text_cells)
        }
        _ => viewport.label(),
    };
    let margin = lists[0].rows.iter().map(|row| text(row).width()).max().filter(|&width| width > 0);
    let margin = margin.map_or(0, |width| width + 2);
    let rails = [margin + arms[0] - usize::from(into), canvas.place(middle, margin + arms[0], centre)];

    for ((list, names), rail) in lists.iter().zip(names).zip(rails) {
        let top = middle - list.rows.len().saturating_sub(1) / 2;
        let span = top..=top + list.rows.len().saturating_sub(1);
        for ((entry, name), row) in list.rows.iter().zip(names).zip(top..) {
            let [outward, inward] =
                if list.side == Side::Before { [Joint::LEFT, Joint::RIGHT] } else { [Joint::RIGHT, Joint::LEFT] };
            let joint = Joint::upright(row, &span) | outward | inward.when(row == middle);
            let arm = list.arm(entry, viewport);
            canvas.put(row, rail, Tag::Faint, if matches!(entry, NeighbourRow::More(_)) { "⋮" } else { joint.glyph() });
            if list.side == Side::Before {
                canvas.place(row, 0, text(entry));
                canvas.place(row, margin, name);
                canvas.place_before(row, rail, arm);
            } else {
                canvas.place(row, rail + 1, arm);
                let start = rail + list.number_cells() + 5;
                canvas.place(row, start, name);
                canvas.place(row, start + widths[1] + 2, text(entry));
            }
        }
    }
    canvas
}

fn valid(solved: &SolvedGraph<'_>, focus: Lit, cursor: Option<StepCursor>) -> Option<StepCursor> {
    cursor.filter(|cursor| cursor.index < solved.index.degree(focus, cursor.side))
}

enum NeighbourRow {
    /// An implication, and whether the cursor is on it.
    Step(Step, bool),
    /// This many implications are left out here.
    More(usize),
}

/// The visible rows of one side.
struct NeighbourList {
    side: Side,
    rows: Vec<NeighbourRow>,
}

impl NeighbourList {
    fn new(solved: &SolvedGraph<'_>, focus: Lit, side: Side, cursor: Option<StepCursor>, viewport: Viewport) -> Self {
        let (all, room) = (solved.index.degree(focus, side), viewport.body_rows().clamp(1, MOST_ROWS));
        let chosen = cursor.filter(|cursor| cursor.side == side).map(|cursor| cursor.index);
        let count = if all <= room { all } else { room.saturating_sub(2).max(1) };
        let start = chosen.unwrap_or(0).saturating_sub(count / 2).min(all - count);
        let steps = solved.steps(focus, side).enumerate().skip(start).take(count);
        let steps = steps.map(|(index, step)| NeighbourRow::Step(step, chosen == Some(index)));
        let more = |count| (count > 0 && room >= 3).then_some(NeighbourRow::More(count));
        Self { side, rows: more(start).into_iter().chain(steps).chain(more(all - start - count)).collect() }
    }

    fn number_cells(&self) -> usize {
        let cells = |row: &NeighbourRow| if let NeighbourRow::Step(step, _) = row { cite(step.by).len() } else { 0 };
        self.rows.iter().map(cells).max().unwrap_or(0)
    }

    /// The line between a name and the rail, with the constraint's number on it.
    fn arm(&self, row: &NeighbourRow, viewport: Viewport) -> StyledText {
        let NeighbourRow::Step(step, is_selected) = *row else { return viewport.label() };
        let (number, tag) = (cite(step.by), if is_selected { Tag::Strong } else { Tag::Faint });
        let line = "─".repeat(1 + self.number_cells() - number.len());
        viewport.say(tag, &line).put(Tag::Id, &number).put(tag, if self.side == Side::Before { "─" } else { "─▶" })
    }
}

fn heading(solved: &SolvedGraph<'_>, focus: Lit, viewport: Viewport) -> StyledText {
    let [before, after] = Side::BOTH.map(|side| solved.index.degree(focus, side));
    let counts = format!(": {} in, {} out", counted(before, "implication"), grouped(after));
    viewport.label().lit(solved, focus, viewport.name_cells()).put(Tag::Strong, &counts)
}

fn value(solved: &SolvedGraph<'_>, focus: Lit, viewport: Viewport) -> StyledText {
    let meaning = match solved.status(focus) {
        Status::True => " is true in this model",
        Status::False => " is false in this model",
        Status::Contradictory => " and its negation imply each other",
        Status::Unvalued => " has no value: there is no model",
    };
    let mark = viewport.label().mark(solved.status(focus)).put(Tag::Plain, " ");
    mark.lit(solved, focus, viewport.name_cells()).put(Tag::Faint, meaning)
}
