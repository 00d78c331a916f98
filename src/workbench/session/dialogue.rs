//! The session: takes lines and pastes, tells statements from commands, and answers each.

use std::cell::RefCell;
use std::ops::Range;
use std::path::PathBuf;

use super::commands::table;
use super::files::Files;
use super::journal::{Entry, Journal};
use super::kept::Kept;
use super::slips::{Typed, with_shell_command};
use super::tour::TourStage;
use super::{Command, Document, Insight, Outcome, Reply, Settings, Stated, Strictness, insight};
use crate::formats;
use crate::language::{self, Context, Grouping, Statement};
use crate::logic::{ConstraintId, Formula, Line, Mark, Origin, Signal, SourceId};
use crate::workspace::Workspace;

/// Up to this many clauses, a reply waits to learn since which constraint the formula is unsatisfiable.
const QUICK_SINCE: usize = 20_000;
/// Past this line, undo does not quote a line of numbers.
const MOST_NAMED_LINES: u32 = 10_000;

pub trait Listener {
    /// Gets each answer, with the session as it is at that moment.
    fn hear(&mut self, session: &Session, outcome: Outcome);

    /// Learns which statement the next answer is to.
    fn statement_ends(&mut self, _: &Statement) {}

    /// Whether it deals with this command itself, in place of the session.
    fn takes_over(&mut self, _: &Command) -> bool {
        false
    }
}

impl<F: FnMut(&Session, Outcome)> Listener for F {
    #[inline]
    fn hear(&mut self, session: &Session, outcome: Outcome) {
        self(session, outcome);
    }
}

pub struct Session {
    pub(super) workspace: Workspace,
    pub(super) kept: RefCell<Kept>,
    pub(super) settings: Settings,
    pub(super) signal: Signal,
    pub(super) files: Files,
    pub(super) journal: Journal,
    /// The journal that this session offered to resume.
    pub(super) offered: Option<PathBuf>,
    pub(super) tour: Option<TourStage>,
    /// The statement that is waiting for its next line.
    pending: Statement,
    context: Context,
    pub(super) line: Line,
    insights_left: usize,
    /// How many more new names are compared with the known ones.
    pub(super) names_left: usize,
    /// The constraints that the last change added or edited.
    pub(super) fresh: Range<ConstraintId>,
}

impl Session {
    pub fn new(settings: Settings) -> Self {
        let first = ConstraintId::from_index(0);
        Self {
            workspace: Workspace::default(),
            kept: RefCell::default(),
            settings,
            signal: Signal::default(),
            files: Files::default(),
            journal: Journal::default(),
            offered: None,
            tour: None,
            pending: Statement::default(),
            context: Context::default(),
            line: Line(0),
            insights_left: settings.insights,
            names_left: settings.compared_names,
            fresh: first..first,
        }
    }

    #[inline]
    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    #[inline]
    pub fn formula(&self) -> &Formula {
        self.workspace.formula()
    }

    /// Stops the session's searches, and tells their progress.
    pub fn signal(&self) -> &Signal {
        &self.signal
    }

    pub fn strictness(&self) -> Strictness {
        self.settings.strictness
    }

    /// The number of the line that was entered last.
    pub fn line(&self) -> Line {
        self.line
    }

    pub fn fresh(&self) -> Range<ConstraintId> {
        self.fresh.clone()
    }

    pub fn tour(&self) -> Option<TourStage> {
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
    pub fn submit(&mut self, text: &str, listener: &mut dyn Listener) {
        let text = language::clean(text);
        let text = text.trim_end();
        if !text.contains('\n') {
            return self.enter(text, listener);
        }
        // Commands are about this session's numbers, so a paste that has any is no file, unless it is a saved session.
        let is_file = !text.lines().any(|line| table::find_scripted(line).is_some())
            || formats::saved::is_saved(text) != Ok(false);
        if is_file && self.pending().is_none() {
            let outcome = self.load(Document { name: Some(Document::PASTE.into()), ..Document::pasted(text) });
            return self.answer(outcome, listener);
        }
        let depth = self.workspace.depth();
        let mut lines = text.lines();
        while let Some(line) = lines.next().filter(|_| !self.signal.is_cancelled()) {
            let mut following = lines.clone();
            let goes_on = following.next().is_some_and(|next| Statement::continues_another(next, following));
            self.take(line, goes_on, listener);
        }
        let is_several = self.workspace.depth() > depth + 1;
        self.workspace.merge_from(depth);
        if is_several {
            self.workspace.name_step("a paste");
        }
        self.journal.record(Entry::Merge(depth));
    }

    /// Runs a command and answers it, unless the listener takes it over.
    pub fn send(&mut self, command: Command, listener: &mut dyn Listener) {
        if listener.takes_over(&command) {
            self.tour = self.tour.map(|stage| stage.after_command(&command));
        } else {
            let outcome = self.run(command);
            self.answer(outcome, listener);
        }
    }

    /// Takes one clean line.
    #[inline]
    pub fn enter(&mut self, line: &str, listener: &mut dyn Listener) {
        self.take(line, false, listener);
    }

    /// Ends the statement that is waiting, as the end of a script does.
    pub fn finish(&mut self, listener: &mut dyn Listener) {
        if !self.pending.is_blank() {
            listener.statement_ends(&self.pending);
            self.context.watch(&self.signal);
            let (statement, strictness) = (&self.pending, self.strictness());
            let mark = self.workspace.formula().mark();
            let grown = self.workspace.grow(|formula| {
                let first_new = formula.vars.slots();
                let added = statement.add_after(&mut self.context, formula, SourceId::TYPED, Grouping::Conjuncts);
                let mut warnings = added.map_err(|error| vec![with_shell_command(error, statement)])?;
                let typed = Typed { statement, vars: &formula.vars, first_new, replaced: &[], strictness };
                warnings.append(&mut typed.slips(&mut self.names_left));
                strictness.check(warnings)
            });
            let outcome = grown.map(|(notes, ids)| {
                self.journal.record(Entry::Statement(&self.pending));
                self.workspace.name_step(language::cite(self.pending.joined().trim()));
                Outcome { notes, ..self.added(self.stated_since(mark), ids).into() }
            });
            self.pending.clear();
            self.answer(outcome.into(), listener);
        }
        self.pending.clear();
    }

    /// Adds the lines as one statement, whatever they start with.
    pub(super) fn enter_statement(&mut self, text: &str, listener: &mut dyn Listener) {
        self.line = self.line.plus(1);
        text.lines().for_each(|line| self.pending.push(line, self.line));
        self.finish(listener);
    }

    #[inline]
    fn take(&mut self, line: &str, goes_on: bool, listener: &mut dyn Listener) {
        self.line = self.line.plus(1);
        if !self.pending.is_blank() {
            // At a prompt, an empty line is the way out of a statement that is still open.
            let gives_up = self.settings.helps_typing && line.trim().is_empty();
            if gives_up || !self.pending.accepts(line) || self.pending.ends_before(line, &self.context, self.formula())
            {
                self.finish(listener);
            }
        }
        if self.pending.is_blank() {
            self.pending.clear();
            if !self.context.follows_body()
                && let Some(outcome) = self.number_line(line)
            {
                return self.answer(outcome, listener);
            }
            if let Some(parsed) = self.parse(line) {
                let outcome = match parsed {
                    // The journal gets the line as it was typed, in which a range is short.
                    Ok(Command::Change(change)) => self.change(&change, line).into(),
                    Ok(command) => return self.send(command, listener),
                    Err(error) => error.into(),
                };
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
                self.journal.record(Entry::NumberLine(line));
                // A script may have millions of these.
                if self.line.0 <= MOST_NAMED_LINES {
                    self.workspace.name_step(language::cite(line.trim()));
                }
                Some(self.added(Stated::Constraints, ids).into())
            }
            Err(error) => error.map(Outcome::from),
        }
    }

    fn stated_since(&self, mark: Mark) -> Stated {
        if self.formula().definitions().len() > mark.definitions() {
            Stated::Definition
        } else if self.formula().rules().len() > mark.rules() {
            Stated::Rule
        } else {
            Stated::Constraints
        }
    }

    #[inline]
    fn added(&mut self, stated: Stated, ids: Range<ConstraintId>) -> Reply {
        self.fresh = ids.clone();
        let is_wanted = self.insights_left > 0 && !ids.is_empty() && self.workspace.model().is_some();
        self.insights_left -= usize::from(is_wanted);
        Reply::Added {
            stated,
            insight: if is_wanted { insight::insight(self.formula(), ids.start) } else { Insight::None },
            ids,
        }
    }

    /// Completes an outcome, and hands it over.
    #[inline]
    pub fn answer(&mut self, mut outcome: Outcome, listener: &mut dyn Listener) {
        if self.formula().stored_clauses() <= QUICK_SINCE && outcome.reply.is_ok() {
            self.workspace.find_since();
        }
        self.kept.get_mut().refresh(&self.workspace);
        outcome.notes.extend(self.journal.take_warning());
        if let (Some(stage), Ok(reply)) = (self.tour, &outcome.reply) {
            outcome.tour = Some(stage.after(reply, &self.workspace));
            self.tour = outcome.tour.filter(|&stage| stage != TourStage::Done);
        }
        listener.hear(self, outcome);
    }
}
