//! The lines of a text that a session holds word for word. A save reads the old text and the new one, and would spend
//! most of its time on looking up their names again.

use super::order::MentionOrder;
use crate::language::UsualLines;
use crate::logic::limits::Overflow;
use crate::logic::{Bits, Clause, ConstraintId, Formula, Line, Origin, Priority, SourceId, State, Var, Vars};

/// Has a reader pass over such lines. Each gets its number and its line, but no words, and the empty clause.
pub struct KnownLines<'a> {
    session: &'a Formula,
    /// The session's number for the constraint at each place in the text.
    id_at: &'a dyn Fn(usize) -> Option<ConstraintId>,
    /// By their indices in the text.
    passed: Bits,
    order: MentionOrder<'a>,
    /// How many of the reader's variables `order` has been told of.
    told: usize,
}

impl<'a> KnownLines<'a> {
    /// `None` if the session has something that could give the same words another meaning.
    pub fn new(session: &'a Formula, id_at: &'a dyn Fn(usize) -> Option<ConstraintId>) -> Option<Self> {
        let is_flat = has_only_constraints(session);
        is_flat.then(|| Self {
            session,
            id_at,
            passed: Bits::default(),
            order: MentionOrder::new(&session.vars),
            told: 0,
        })
    }

    /// Passes over some of the lines at `start`, and returns the number and the start of the next.
    pub fn pass_over<'t>(
        &mut self,
        usual: &mut UsualLines,
        start: (Line, &'t str),
        read: &mut Formula,
        source: SourceId,
    ) -> Result<(Line, &'t str), Overflow> {
        if !has_only_constraints(read) {
            return Ok(start);
        }
        self.catch_up(&read.vars);
        let (place, first, mut lines) = (read.len(), read.next_id().index(), Vec::new());
        let next = usual.pass_over(start, |line, text, comment| {
            let is_known = self.takes(place + lines.len(), text, comment);
            lines.extend(is_known.then_some(line));
            is_known
        });
        (first..first + lines.len()).for_each(|index| self.passed.set(index, true));
        for run in lines.chunk_by(|above, below| above.plus(1) == *below) {
            read.extend_plain(Origin { source, line: run[0] }, 1, &vec![Clause::EMPTY; run.len()])?;
        }
        Ok(next)
    }

    /// The lines that were passed over, and whether a full reading would have had the session's counting order.
    pub fn finish(mut self, read: &Vars) -> (Bits, bool) {
        self.catch_up(read);
        let is_in_session = |var| self.session.vars.find(read.name(var)).is_some();
        let keeps_order = self.order.is_kept() && read.shown().all(is_in_session);
        (self.passed, keeps_order)
    }

    #[inline]
    fn takes(&mut self, place: usize, text: &str, comment: &str) -> bool {
        let Some(known) = (self.id_at)(place).and_then(|id| self.session.get(id)) else { return false };
        let lits = || known.clauses.iter().filter_map(|clause| clause.pair()).flatten();
        // An `:assume` needs its variable to be there.
        let is_assumed = |lit| self.session.is_assumed(lit) || self.session.is_assumed(!lit);
        let is_same = known.words.is_some_and(|words| {
            words.is_whole_line() && words.text() == text && words.comment().unwrap_or_default() == comment
        });
        if !is_same || known.state != State::On || known.priority != Priority::default() || lits().any(is_assumed) {
            return false;
        }
        lits().for_each(|lit| self.order.mention(lit.var()));
        true
    }

    fn catch_up(&mut self, read: &Vars) {
        for index in self.told.max(read.prefix())..read.slots() {
            self.order.mention_name(read.name(Var::from_index(index)));
        }
        self.told = read.slots();
    }
}

fn has_only_constraints(formula: &Formula) -> bool {
    formula.rules().is_empty() && formula.definitions().is_empty() && formula.vars.all_ordered().is_empty()
}
