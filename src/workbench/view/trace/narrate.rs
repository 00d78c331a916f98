//! Tells the steps of an algorithm while it runs.

use std::ops::ControlFlow;

use super::board::{Board, Scene, board};
use super::cast::Cast;
use super::voice::Voice;
use crate::logic::{Budget, Formula, Instance, Model};
use crate::report::{Glyphs, Page, Tag};
use crate::solve::textbook::{Algorithm, Halt};

/// The width of a step's number, with the gap after it.
const MARGIN: usize = 6;

/// Runs `algorithm`, and gives `show` the rows of each step, from the idea to the verdict. `Break` cancels it.
pub fn narrate(
    formula: &Formula,
    instance: &Instance,
    algorithm: Algorithm,
    glyphs: Glyphs,
    budget: &Budget,
    mut show: impl FnMut(&Page) -> ControlFlow<()>,
) -> Result<Option<Model>, Halt> {
    let cast = Cast::new(instance);
    algorithm.admit(cast.vars.len())?;
    let mut board = board(algorithm, &cast);
    let mut voice = Voice { formula, cast: &cast, page: Page::new(glyphs) };
    let (mut number, mut stage) = (0usize, Scene::Opening.stage());
    let mut tell = |scene: Scene<'_>, board: &dyn Board| {
        voice.page.clear();
        if stage != scene.stage() {
            stage = scene.stage();
            voice.page.end().line(Tag::Strong, stage);
        }
        if let Scene::Step(_) = scene {
            number += 1;
            voice.page.show(Tag::Faint, format_args!("{number:>width$}  ", width = MARGIN - 2)).hang(MARGIN);
        }
        scene.tell(board, &mut voice);
        // Whoever shows a step may be slow, so the algorithm's own checks are too far apart.
        if budget.untimed().check().is_ok() { show(&voice.page) } else { ControlFlow::Break(()) }
    };
    let go_on = |flow: ControlFlow<()>| flow.continue_value().ok_or(Halt::Cancelled);
    go_on(tell(Scene::Opening, &*board))?;
    let model = algorithm.observe(instance, budget, &mut |step| {
        let flow = tell(Scene::Step(step), &*board);
        board.apply(step, &cast);
        flow
    })?;
    go_on(tell(Scene::Verdict(model.as_ref()), &*board))?;
    Ok(model)
}
