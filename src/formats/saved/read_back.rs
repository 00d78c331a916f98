//! A text is read back before it is saved, and compared with the session.

use foldhash::HashSet;

use super::outline::{Outline, Source, is_written_alike};
use super::{KnownLines, Saved};
use crate::formats::Format;
use crate::language::clean;
use crate::logic::{ConstraintId, Definition, Formula, Line, NamedLit, Signal, State};

/// What the text gives when it is loaded, if that is the session's constraints and assumptions.
pub fn read_back(
    saved: &Saved,
    format: Option<Format>,
    tables: &[Definition],
    formula: &Formula,
    signal: &Signal,
) -> Option<Outline> {
    let id_at = |place: usize| saved.places.get(place).map(|&(id, _)| id);
    let known = KnownLines::new(formula, &id_at);
    let outline =
        Outline::of_new(Source { text: &clean(&saved.text), format, declared: &[], tables, known }, signal).ok()?;
    holds(&outline, saved, formula).then_some(outline)
}

fn holds(outline: &Outline, saved: &Saved, formula: &Formula) -> bool {
    let read = &outline.formula;
    let mut passed = outline.passed.iter().flat_map(|it| it.indices.clone()).peekable();
    let is_same = |(own, &(id, _)): (ConstraintId, &(ConstraintId, Line))| match passed.next_if_eq(&own.index()) {
        Some(_) => read.state(own) == State::On,
        None => read.get(own).zip(formula.get(id)).is_some_and(|(got, wanted)| {
            got.state == wanted.state && is_written_alike((&read.vars, &got), (&formula.vars, &wanted))
        }),
    };
    let assumed = |formula: &Formula| formula.named_assumptions().collect::<HashSet<NamedLit>>();
    read.len() == formula.len()
        && read.vars.all_ordered().len() == formula.vars.all_ordered().len()
        && read.vars.all_ordered().iter().all(|it| formula.vars.has_alike(it))
        && read.ids().zip(&saved.places).all(is_same)
        && assumed(read) == assumed(formula)
}
