//! The session: takes lines and pastes, tells statements from commands, and answers each.

use std::ops::Range;
use std::path::PathBuf;
use std::time::Duration;

use super::arguments::Arguments;
use super::files::Files;
use super::journal::{Entry, Journal};
use super::tour::Stage;
use super::{Document, Insight, Outcome, Reply, commands, insight};
use crate::formats;
use crate::language::{self, Fault, Grouping, Statement, span_of};
use crate::logic::{ConstraintId, Formula, Line, Origin, Signal, SourceId};
use crate::workbench::problems;
use crate::workspace::Workspace;

/// A script gets remarks on its first statements only, so that a long one runs at full speed.
const SCRIPT_INSIGHTS: usize = 200;
/// Up to this many clauses, a reply waits to learn since which constraint the formula is unsatisfiable.
const QUICK_SINCE: usize = 20_000;

/// Who is at the other end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    Script,
    Prompt,
    Panes,
}

/// Gets each answer, with the session as it is at that moment.
pub type Listener<'a> = dyn FnMut(&Session, Outcome) + 'a;

pub struct Session {
    pub(super) workspace: Workspace,
    pub(super) manner: Manner,
    pub(super) signal: Signal,
    /// `None` leaves each search its default.
    pub(super) time_limit: Option<Duration>,
    pub(super) files: Files,
    /// Whether files are kept in mind, to be saved or read again.
    pub(super) follows_files: bool,
    pub(super) journal: Journal,
    /// The journal that this session offered to resume.
    pub(super) offered: Option<PathBuf>,
    pub(super) tour: Option<Stage>,
    /// The statement that is waiting for its next line.
    pending: Statement,
    pub(super) line: Line,
    pub(super) insights_left: usize,
    /// The constraints that the last change added or edited.
    pub(super) fresh: Range<ConstraintId>,
}

impl Session {
    pub fn new(manner: Manner, time_limit: Option<Duration>) -> Self {
        let first = ConstraintId::from_index(0);
        Self {
            workspace: Workspace::default(),
            manner,
            signal: Signal::default(),
            time_limit,
            files: Files::default(),
            follows_files: true,
            journal: Journal::default(),
            offered: None,
            tour: None,
            pending: Statement::default(),
            line: Line(0),
            insights_left: if manner == Manner::Script { SCRIPT_INSIGHTS } else { usize::MAX },
            fresh: first..first,
        }
    }

    /// A session that reads one input and answers one question, and so need not keep the input's text.
    pub fn for_one_question(time_limit: Option<Duration>) -> Self {
        Self { follows_files: false, ..Self::new(Manner::Script, time_limit) }
    }

    #[inline]
    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    #[inline]
    pub fn formula(&self) -> &Formula {
        self.workspace.formula()
    }

    pub fn manner(&self) -> Manner {
        self.manner
    }

    /// Stops the session's searches, and tells their progress.
    pub fn signal(&self) -> &Signal {
        &self.signal
    }

    /// The number of the line that was entered last.
    pub fn line(&self) -> Line {
        self.line
    }

    pub fn fresh(&self) -> Range<ConstraintId> {
        self.fresh.clone()
    }

    pub fn tour(&self) -> Option<Stage> {
        self.tour
    }

    /// The lines of a statement that is not complete yet.
    pub fn pending(&self) -> Option<&str> {
        (!self.pending.is_blank()).then(|| self.pending.text())
    }

    pub fn forget_pending(&mut self) {
        self.pending.clear();
    }

    /// Takes what was entered: one line as if typed, or several as a paste.
    pub fn submit(&mut self, text: &str, listener: &mut Listener<'_>) {
        let text = language::clean(text);
        let text = text.trim_end();
        if !text.contains('\n') {
            return self.enter(text, listener);
        }
        // Commands are about this session's numbers, so a paste that has any is no file, unless it is a saved session.
        let is_file = !text.lines().any(commands::is_typed) || formats::saved::is_saved(text) != Ok(false);
        if is_file && self.pending().is_none() {
            let outcome = self.load(Document { name: Some("(paste)".into()), ..Document::pasted(text) });
            return self.answer(outcome, listener);
        }
        let depth = self.workspace.depth();
        let mut lines = text.lines().peekable();
        while let Some(line) = lines.next().filter(|_| !self.signal.is_cancelled()) {
            self.take(line, lines.peek().is_some_and(|next| Statement::continues_another(next)), listener);
        }
        self.workspace.merge_from(depth);
        self.journal.record(Entry::Merge(depth));
    }

    /// Takes one clean line.
    #[inline]
    pub fn enter(&mut self, line: &str, listener: &mut Listener<'_>) {
        self.take(line, false, listener);
    }

    /// Ends the statement that is waiting, as the end of a script does.
    pub fn finish(&mut self, listener: &mut Listener<'_>) {
        if !self.pending.is_blank() {
            let pending = &self.pending;
            let grown = self.workspace.grow(|formula| pending.add_to(formula, SourceId::TYPED, Grouping::Conjuncts));
            let outcome = grown.map(|(warning, ids)| {
                self.journal.record(Entry::Statement(self.pending.text()));
                let slip = commands::slip(self.pending.text()).filter(|_| self.manner != Manner::Script);
                Outcome { notes: warning.into_iter().chain(slip).collect(), ..self.added(ids).into() }
            });
            self.pending.clear();
            self.answer(outcome.into(), listener);
        }
        self.pending.clear();
    }

    /// Adds the lines as one statement, whatever they start with.
    pub(super) fn enter_statement(&mut self, text: &str, listener: &mut Listener<'_>) {
        self.line = self.line.plus(1);
        text.lines().for_each(|line| self.pending.push(line, self.line));
        self.finish(listener);
    }

    #[inline]
    fn take(&mut self, line: &str, goes_on: bool, listener: &mut Listener<'_>) {
        self.line = self.line.plus(1);
        if !self.pending.is_blank() {
            // At a prompt, an empty line is the way out of a statement that is still open.
            let gives_up = self.manner != Manner::Script && line.trim().is_empty();
            if gives_up || !self.pending.accepts(line) {
                self.finish(listener);
            }
        }
        if self.pending.is_blank() {
            self.pending.clear();
            if let Some(outcome) = self.number_line(line).or_else(|| self.command(line)) {
                return self.answer(outcome, listener);
            }
        }
        self.pending.push(line, self.line);
        if !self.pending.is_open() && !goes_on {
            self.finish(listener);
        }
    }

    #[inline]
    fn number_line(&mut self, line: &str) -> Option<Outcome> {
        let origin = Origin { source: SourceId::TYPED, line: self.line };
        match self
            .workspace
            .grow(|formula| Statement::add_number_line(line, formula, origin).ok_or(None)?.map_err(Some))
        {
            Ok(((), ids)) => {
                self.journal.record(Entry::Statement(line));
                Some(self.added(ids).into())
            }
            Err(error) => error.map(Outcome::from),
        }
    }

    /// Runs the line if it is a command.
    fn command(&mut self, line: &str) -> Option<Outcome> {
        if formats::is_dimacs_header(line) {
            let fault = Fault::new(span_of(line, line.trim()), "this is the header of a DIMACS file, not a statement");
            return Some(
                fault.help("read the file with `:load FILE` or `twosat solve FILE`").locate(line, self.line).into(),
            );
        }
        if line.starts_with("judge ") && line.split_whitespace().nth(1).and_then(problems::find).is_some() {
            let fault = Fault::new(0.."judge".len(), "`judge` is a command of the shell: `twosat judge NAME FILE`");
            return Some(
                fault.help("here, `:load FILE --problem NAME` opens such an input").locate(line, self.line).into(),
            );
        }
        let (command, arguments) = match commands::find_typed(line)? {
            Ok(found) => found,
            Err(fault) => return Some(fault.locate(line, self.line).into()),
        };
        let revision = self.workspace.revision();
        let outcome: Outcome = (command.run)(self, Arguments::new(line, arguments, self.line, command)).into();
        if command.is_replayable && self.workspace.revision() != revision {
            self.journal.record(Entry::Command(line));
        }
        Some(outcome)
    }

    #[inline]
    fn added(&mut self, ids: Range<ConstraintId>) -> Reply {
        self.fresh = ids.clone();
        let is_wanted = self.insights_left > 0 && self.workspace.model().is_some();
        self.insights_left -= usize::from(is_wanted);
        Reply::Added {
            insight: if is_wanted { insight::insight(self.formula(), ids.start) } else { Insight::None },
            ids,
        }
    }

    /// Completes an outcome, and hands it over.
    #[inline]
    pub fn answer(&mut self, mut outcome: Outcome, listener: &mut Listener<'_>) {
        if self.formula().stored_clauses() <= QUICK_SINCE && outcome.reply.is_ok() {
            self.workspace.find_since();
        }
        outcome.notes.extend(self.journal.take_warning());
        if let (Some(stage), Ok(reply)) = (self.tour, &outcome.reply) {
            outcome.tour = Some(stage.after(reply, &self.workspace));
            self.tour = outcome.tour.filter(|&stage| stage != Stage::Done);
        }
        listener(self, outcome);
        self.files.note_exported();
    }
}
