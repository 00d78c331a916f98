//! The view of the contradiction: a loop that runs down from a literal to its negation, and up again.

use super::Direction;
use super::canvas::{Canvas, Viewport};
use super::label::StyledText;
use super::view::StepCursor;
use crate::explain::{Chain, Step};
use crate::logic::Lit;
use crate::logic::Premise;
use crate::report::Tag;
use crate::report::proof::WITHHELD;
use crate::workbench::picture::{Side, SolvedGraph, Stretch, abridge, cite, clip, counted};

/// A constraint's text is shown beside its number if there is this much room.
const TEXT_CELLS: usize = 12;

pub fn selected(solved: &SolvedGraph<'_>, focus: Lit, cursor: Option<StepCursor>) -> Option<Step> {
    let chains = solved.chains()?;
    Some(step_at(chains, locate(chains, focus, cursor)))
}

/// Up and down move as on the screen, round the corners too. Left and right cross to the other half.
pub fn walk(
    solved: &SolvedGraph<'_>,
    focus: Lit,
    cursor: Option<StepCursor>,
    direction: Direction,
) -> (Lit, Option<StepCursor>) {
    let Some(chains) = solved.chains() else { return (focus, None) };
    let StepCursor { side, index } = locate(chains, focus, cursor);
    let other = if side == Side::Before { Side::After } else { Side::Before };
    let last = |side: Side| chains[side as usize].len() - 1;
    let is_forwards = (direction == Direction::Down) == (side == Side::Before);
    let (side, index) = match direction.side() {
        Some(wanted) if wanted == side => (side, index),
        Some(_) => (other, last(other).saturating_sub(index)),
        None if is_forwards && index == last(side) => (other, 0),
        None if is_forwards => (side, index + 1),
        None if index == 0 => (other, last(other)),
        None => (side, index - 1),
    };
    let cursor = StepCursor { side, index };
    (step_at(chains, cursor).to, Some(cursor))
}

pub fn draw(solved: &SolvedGraph<'_>, focus: Option<Lit>, cursor: Option<StepCursor>, viewport: Viewport) -> Canvas {
    let (Some(chains), Some(focus)) = (solved.chains(), focus) else {
        return Canvas::message(viewport, &why_no_cycle(solved));
    };
    let cursor = locate(chains, focus, cursor);
    let room = viewport.body_rows().saturating_sub(1) / 2;
    let halves = Side::BOTH
        .map(|side| abridge(chains[side as usize].len(), room, if side == cursor.side { cursor.index } else { 0 }));
    let name = |lit| viewport.label().lit(solved, lit, viewport.name_cells());
    let pivot = chains[0][0].from;
    let footer = viewport.label().step(solved, step_at(chains, cursor), viewport.name_cells());
    let mut canvas = Canvas::new(viewport, heading(solved, chains, &halves, viewport), footer);

    let stops = |side: Side| {
        let chain = &chains[side as usize];
        halves[side as usize].iter().map(move |stretch| name(chain[stretch.steps().start].from))
    };
    let widest = Side::BOTH.into_iter().flat_map(stops).map(|name| name.width()).max().unwrap_or(0);
    let span = (widest + 9).min(viewport.width.saturating_sub(12)).max(widest + 5);
    let margin = viewport.width.saturating_sub(span + 1) / 2;
    let notes = Side::BOTH.map(|side| {
        let note = |stretch: &Stretch| note(solved, chains, side, stretch, cursor, margin.saturating_sub(1), viewport);
        halves[side as usize].iter().map(note).collect::<Vec<StyledText>>()
    });
    let left = notes[0].iter().map(|note| note.width() + 1).max().unwrap_or(0).max(widest / 2);
    let bottom = 2 * halves[0].len().max(halves[1].len());

    for (row, lit, [opening, closing]) in [(0, pivot, ["╭─", "◀╮"]), (bottom, !pivot, ["╰▶", "─╯"])] {
        let line = span.saturating_sub(5 + name(lit).width());
        let [opening, closing] = [(opening, line / 2), (closing, line - line / 2)]
            .map(|(ends, length)| ends.chars().map(String::from).collect::<Vec<String>>().join(&"─".repeat(length)));
        let label = viewport.say(Tag::Bad, &opening).put(Tag::Plain, " ").join(name(lit));
        canvas.place(row, left, label.put(Tag::Plain, " ").put(Tag::Bad, &closing));
    }
    for (side, notes) in Side::BOTH.into_iter().zip(notes) {
        let half = &halves[side as usize];
        let (rail, head) = if side == Side::Before { (left, "▼") } else { (left + span, "▲") };
        let row = |along: usize| if side == Side::Before { along } else { bottom - along };
        for along in 1..bottom {
            canvas.put(row(along), rail, Tag::Bad, "│");
        }
        // The shorter half spreads its stops over the same rows.
        let stop_at = |place: usize| place * bottom / half.len();
        for (place, (note, stop)) in notes.into_iter().zip(stops(side)).enumerate() {
            let (start, end) = (stop_at(place), stop_at(place + 1));
            let middle = row((start + end) / 2);
            if place + 1 < half.len() {
                canvas.put(row(end - 1), rail, Tag::Bad, head);
            }
            if matches!(half[place], Stretch::Gap(_)) {
                canvas.put(middle, rail, Tag::Bad, "⋮");
            }
            if place > 0 {
                canvas.place(row(start), rail - stop.width().saturating_sub(1) / 2, stop);
            }
            match side {
                Side::Before => canvas.place_before(middle, rail.saturating_sub(1), note),
                Side::After => _ = canvas.place(middle, rail + 2, note),
            }
        }
    }
    canvas
}

fn step_at(chains: &[Chain; 2], cursor: StepCursor) -> Step {
    chains[cursor.side as usize][cursor.index]
}

/// The cursor if it still leads to the focus, or else the first step that does, or else the very first.
fn locate(chains: &[Chain; 2], focus: Lit, cursor: Option<StepCursor>) -> StepCursor {
    let first = StepCursor { side: Side::Before, index: 0 };
    let holds = |at: &StepCursor| chains[at.side as usize].get(at.index).is_some_and(|step| step.to == focus);
    let search =
        |side: Side| Some(StepCursor { side, index: chains[side as usize].iter().position(|it| it.to == focus)? });
    let opening = (focus == chains[0][0].from).then_some(first);
    cursor.filter(holds).or(opening).or_else(|| Side::BOTH.into_iter().find_map(search)).unwrap_or(first)
}

/// What stands beside an edge, with the number next to the line.
fn note(
    solved: &SolvedGraph<'_>,
    chains: &[Chain; 2],
    side: Side,
    stretch: &Stretch,
    cursor: StepCursor,
    room: usize,
    viewport: Viewport,
) -> StyledText {
    let index = match stretch {
        Stretch::Step(index) => *index,
        Stretch::Gap(steps) => return viewport.say(Tag::Faint, &counted(steps.len(), "more step")).clipped(room),
    };
    let (by, is_selected) = (chains[side as usize][index].by, cursor == StepCursor { side, index });
    let number = viewport.label().cursor(is_selected).put(Tag::Id, &cite(by));
    let room = room.saturating_sub(number.width() + 1);
    if room < TEXT_CELLS || by == Premise::Range {
        return number;
    }
    let text = viewport.label().text(if is_selected { Tag::Plain } else { Tag::Faint }, solved, by, room).clipped(room);
    let [first, second] =
        if side == Side::Before && by.constraint().is_some() { [text, number] } else { [number, text] };
    first.put(Tag::Plain, " ").join(second)
}

fn heading(
    solved: &SolvedGraph<'_>,
    chains: &[Chain; 2],
    halves: &[Vec<Stretch>; 2],
    viewport: Viewport,
) -> StyledText {
    let name = |lit| viewport.label().lit(solved, lit, viewport.name_cells() * 2 / 3);
    let (pivot, steps) = (chains[0][0].from, chains[0].len() + chains[1].len());
    let drawn = halves.iter().flatten().filter(|stretch| matches!(stretch, Stretch::Step(_))).count();
    let size = format!(" in {}", counted(steps, "step"));
    let shown = if drawn < steps { format!(", {drawn} shown") } else { String::new() };
    let both = name(pivot).put(Tag::Strong, " and ").join(name(!pivot));
    both.put(Tag::Strong, " imply each other").put(Tag::Plain, &size).put(Tag::Plain, &shown)
}

fn why_no_cycle(solved: &SolvedGraph<'_>) -> String {
    match solved.false_alone() {
        Some(alone) => {
            format!(
                "There is no cycle to draw, as {} is false by itself: {}",
                cite(alone),
                clip(&solved.text(alone), 60, "…")
            )
        }
        None if solved.conflict.is_some_and(|conflict| conflict.is_withheld()) => WITHHELD.into(),
        None if solved.model.is_some() => "There is no contradiction: the formula is satisfiable.".into(),
        None => "The formula is unsatisfiable, but its contradiction has not been traced yet.".into(),
    }
}
