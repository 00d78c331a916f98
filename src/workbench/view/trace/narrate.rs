//! Tells the steps of an algorithm while it runs.

use super::board::{Board, Scene, board};
use super::cast::Cast;
use super::voice::Voice;
use crate::language::Diagnostic;
use crate::logic::Formula;
use crate::report::{Page, Tag};
use crate::workbench::session::StepStream;
use crate::workbench::view::{Flow, Out};

/// The width of a step's number, with the gap after it.
const MARGIN: usize = 6;

/// Words each step, from the idea to the verdict. Returns the warning of a run that was stopped.
pub fn narrate(out: &mut Out<'_>, formula: &Formula, stream: &StepStream) -> Flow<Option<Diagnostic>> {
    let cast = Cast::new(&stream.instance);
    let mut board = board(stream.algorithm, &cast);
    let mut voice = Voice { formula, cast: &cast, page: Page::new(out.page.glyphs()) };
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
        voice.page.rows().try_for_each(|row| {
            out.page.copy(row).hang(row.hang());
            out.end()
        })
    };
    let mut flow = Flow::Continue(());
    tell(Scene::Opening, &*board)?;
    let verdict = stream.drive(|step| {
        flow = tell(Scene::Step(step), &*board);
        board.apply(step, &cast);
        flow
    });
    // A reader who wanted no more needs no warning.
    flow?;
    if let Ok(model) = &verdict {
        tell(Scene::Verdict(model.as_ref()), &*board)?;
    }
    Flow::Continue(verdict.err())
}
