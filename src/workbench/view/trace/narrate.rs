//! Tells the steps of an algorithm while it runs.

use super::input::TraceInput;
use super::state::{AlgorithmState, TraceEvent, initial_state};
use super::writer::TraceWriter;
use crate::language::Diagnostic;
use crate::logic::Formula;
use crate::report::{Page, Tag};
use crate::workbench::session::StepStream;
use crate::workbench::view::{Flow, Out};

/// The width of a step's number, with the gap after it.
const MARGIN: usize = 6;

/// Words each step, from the idea to the verdict. Returns the warning of a run that was stopped.
pub fn narrate(out: &mut Out<'_>, formula: &Formula, stream: &StepStream) -> Flow<Option<Diagnostic>> {
    let input = TraceInput::new(&stream.instance);
    let mut state = initial_state(stream.algorithm, &input);
    let mut writer = TraceWriter { formula, input: &input, page: Page::new(out.page.glyphs()) };
    let (mut number, mut stage) = (0usize, TraceEvent::Opening.stage());
    let mut tell = |event: TraceEvent<'_>, state: &dyn AlgorithmState| {
        writer.page.clear();
        if stage != event.stage() {
            stage = event.stage();
            writer.page.end().line(Tag::Strong, stage);
        }
        if let TraceEvent::Step(_) = event {
            number += 1;
            writer.page.show(Tag::Faint, format_args!("{number:>width$}  ", width = MARGIN - 2)).hang(MARGIN);
        }
        event.tell(state, &mut writer);
        writer.page.rows().try_for_each(|row| {
            out.page.copy(row).hang(row.hang());
            out.end()
        })
    };
    let mut flow = Flow::Continue(());
    tell(TraceEvent::Opening, &*state)?;
    let verdict = stream.drive(|step| {
        flow = tell(TraceEvent::Step(step), &*state);
        state.apply(step, &input);
        flow
    });
    // A reader who wanted no more needs no warning.
    flow?;
    if let Ok(model) = &verdict {
        tell(TraceEvent::Verdict(model.as_ref()), &*state)?;
    }
    Flow::Continue(verdict.err())
}
