//! The lines of a text that a session holds byte for byte. A save reads the old text and the new one, and would spend
//! most of its time on reading those again.

use std::ops::Range;

use crate::language::UsualLines;
use crate::logic::limits::Overflow;
use crate::logic::{Clause, ConstraintId, Formula, Line, Origin, Priority, RunPart, SourceId, State};

/// Has a reader pass over such lines. Each gets its number and its line, but no words, and the empty clause.
pub struct KnownLines<'a> {
    session: &'a Formula,
    /// The session's number for the constraint at each place in the text.
    id_at: &'a dyn Fn(usize) -> Option<ConstraintId>,
    pub passed: Vec<Passed>,
}

/// Lines that were passed over together. In the session their constraints are on, and have the default priority.
pub struct Passed {
    /// Their indices in the text.
    pub indices: Range<usize>,
    /// The number of the first in the session.
    pub first: ConstraintId,
    /// How many variables the reader had by then.
    pub slots: usize,
}

impl<'a> KnownLines<'a> {
    /// `None` if the session has something that could give the same words another meaning.
    pub fn new(session: &'a Formula, id_at: &'a dyn Fn(usize) -> Option<ConstraintId>) -> Option<Self> {
        has_only_constraints(session).then(|| Self { session, id_at, passed: Vec::new() })
    }

    /// Passes over the known lines that `text` starts with, and returns the number and the start of the next.
    pub fn pass_over<'t>(
        &mut self,
        usual: &mut UsualLines,
        (mut line, mut text): (Line, &'t str),
        read: &mut Formula,
        source: SourceId,
    ) -> Result<(Line, &'t str), Overflow> {
        while has_only_constraints(read)
            && let Some(first) = (self.id_at)(read.len())
            && let Some(part) = self.unchanged(first, read.len())
            && let Some((part, rest)) = at_start_of(text, part, usual)
        {
            let (start, lines) = (read.next_id().index(), Vec::from_iter(part.line_offsets().map(|it| line.plus(it))));
            for run in lines.chunk_by(|above, below| above.plus(1) == *below) {
                read.extend_plain(Origin { source, line: run[0] }, 1, &vec![Clause::EMPTY; run.len()])?;
                line = run[0].plus(run.len());
            }
            self.passed.push(Passed { indices: start..start + part.len(), first, slots: read.vars.slots() });
            usual.has_read_dots |= part.lines().contains('.') && part.texts().any(|text| text.contains('.'));
            text = rest;
        }
        Ok((line, text))
    }

    /// The constraints of a run from `first` on that the text is to have from `place` on, just as they were read.
    fn unchanged(&self, first: ConstraintId, place: usize) -> Option<RunPart<'a>> {
        let (session, part) = (self.session, self.session.run_from(first)?);
        // An `:assume` needs its variable to be there.
        let is_assumed = |id| {
            let mut lits = session.get(id).into_iter().flat_map(|it| it.clauses).flat_map(|clause| clause.lits());
            lits.any(|lit| session.is_assumed(lit) || session.is_assumed(!lit))
        };
        let is_unchanged = |&offset: &usize| {
            let id = ConstraintId::from_index(first.index() + offset);
            (self.id_at)(place + offset) == Some(id)
                && session.state(id) == State::On
                && session.priority(id) == Priority::default()
                && (session.assumptions().is_empty() || !is_assumed(id))
        };
        let count = (0..part.len()).take_while(is_unchanged).count();
        part.first(count)
    }
}

/// Those of the lines that the text starts with and no later line continues, and the text after them.
fn at_start_of<'a, 't>(text: &'t str, part: RunPart<'a>, usual: &mut UsualLines) -> Option<(RunPart<'a>, &'t str)> {
    [part.len(), part.len() - 1].into_iter().filter_map(|count| part.clone().first(count)).find_map(|part| {
        let rest = text.strip_prefix(part.lines())?;
        usual.comes_next(rest).then_some((part, rest))
    })
}

fn has_only_constraints(formula: &Formula) -> bool {
    formula.rules().is_empty() && formula.definitions().is_empty() && formula.vars.all_ordered().is_empty()
}
