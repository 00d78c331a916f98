//! The solver's changes: adding, removing, switching, assuming and undoing.

use std::ops::Range;
use std::time::Duration;

use super::{Constraint, Error, Interrupter, Literal, Priority, Rule, Warning};
use crate::formats::{self, Format};
use crate::language::{self, Diagnostic, ErrorKind, spell};
use crate::logic::TIME_LIMIT;
use crate::logic::{Clause, ConstraintId, Formula, Line, Lit, Origin, Signal, SourceId, State, Words};
use crate::workspace::Workspace;

/// A formula whose verdict is always current, and whose every change can be undone.
///
/// Adding a clause that the model satisfies takes constant time. Any other changes only the values that it
/// must, which takes linear time at worst and well under a microsecond on average. A whole text is solved
/// in one batch, in linear time.
#[derive(Clone, Debug)]
pub struct Solver {
    pub(super) workspace: Workspace,
    pub(super) time_limit: Duration,
    pub(super) signal: Signal,
    warnings: Vec<Warning>,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// A solver with no constraints.
    pub fn new() -> Self {
        Self {
            workspace: Workspace::default(),
            time_limit: TIME_LIMIT,
            signal: Signal::default(),
            warnings: Vec::new(),
        }
    }

    /// Bounds the searches for a conflict, a fix, the best model, redundancy and a count. The default is three seconds.
    pub fn set_time_limit(&mut self, limit: Duration) {
        self.time_limit = limit;
    }

    /// A handle that ends those searches from another thread. It replaces any earlier handle of this solver.
    pub fn interrupter(&mut self) -> Interrupter {
        self.signal = Signal::default();
        Interrupter(self.signal.clone())
    }

    /// Forgets what could be undone or redone, and keeps no history from now on, which saves its memory.
    pub fn disable_undo(&mut self) {
        self.workspace.disable_undo();
    }

    /// Adds the clause `a ∨ b`. For a unit clause, give its literal twice.
    ///
    /// # Errors
    /// If the formula would outgrow a limit, or an ordered variable is taken for a true/false one.
    #[inline]
    pub fn add_clause(&mut self, a: impl Into<Literal>, b: impl Into<Literal>) -> Result<ConstraintId, Error> {
        let (a, b) = (a.into(), b.into());
        let is_plain = |it: &Literal| it.is_numbered() && !it.is_bound() && it.fits(&self.formula().vars);
        if !(is_plain(&a) && is_plain(&b)) {
            return self.require(Rule::either(a, b));
        }
        let grown = self.workspace.grow(|formula| {
            let clause = Clause::new(a.intern(&mut formula.vars), b.intern(&mut formula.vars));
            formula.extend_plain(next_origin(formula), 1, &[clause])
        });
        grown.map(|((), ids)| ids.start).map_err(Error::one)
    }

    /// Adds a rule, as one constraint.
    ///
    /// # Errors
    /// If the formula would outgrow a limit, or an ordered variable is taken for a true/false one.
    pub fn require(&mut self, rule: Rule) -> Result<ConstraintId, Error> {
        let priority = rule.priority.checked()?;
        if let Some(misfit) = rule.literals.iter().find(|literal| !literal.fits(&self.formula().vars)) {
            return Err(self.unknown(misfit));
        }
        let grown = self.workspace.grow(|formula| {
            let clauses = rule.clauses(&mut formula.vars);
            let words = Words::typed(&spell::clauses(&formula.vars, &clauses), &rule.reason);
            formula.add_with_priority(next_origin(formula), words, priority, |draft| {
                clauses.iter().for_each(|&clause| draft.clause(clause))
            })
        });
        grown.map(|(id, _)| id).map_err(Error::one)
    }

    /// Adds statements in the input language, such as `"(a | b) & (a -> c)"`, and returns their constraints.
    /// See [`warnings`](Self::warnings) for what they may not mean.
    ///
    /// # Errors
    /// If the text has a fault, or means no 2-CNF. Nothing is added then.
    pub fn add(&mut self, statements: &str) -> Result<Vec<ConstraintId>, Error> {
        self.warnings.clear();
        let text = language::clean(statements);
        let read = |formula: &mut Formula| {
            formats::read(&text, Some(Format::Text), SourceId::TYPED, formula, &Signal::default())
        };
        let (notes, ids) = self.workspace.grow(read).map_err(Error)?;
        self.keep_warnings(&notes);
        Ok(self.existing(ids))
    }

    /// Adds the content of a file, in any format, encoding and compression that `twosat solve` reads.
    /// Returns the messages of its [`warnings`](Self::warnings) and notices.
    ///
    /// # Errors
    /// If it cannot be read, or has a fault. Nothing is added then.
    pub fn read(&mut self, reader: impl std::io::Read) -> Result<Vec<String>, Error> {
        self.warnings.clear();
        let signal = Signal::default();
        let bytes = formats::read_bytes(reader, None, &signal).map_err(Error::one)?;
        let (text, notice) = formats::decode_input(bytes, None, &signal).map_err(Error::one)?;
        let read = move |formula: &mut Formula| {
            formula.note_read(SourceId::UNNAMED);
            formats::with_notice(formats::read(&text, None, SourceId::UNNAMED, formula, &signal), notice.as_ref())
        };
        let (notes, _) = self.workspace.grow(read).map_err(Error)?;
        self.keep_warnings(&notes);
        Ok(notes.into_iter().map(|note| note.message).collect())
    }

    /// The warnings about the text of the last [`add`](Self::add) or [`read`](Self::read); none if that failed.
    ///
    /// ```
    /// let mut solver = twosat::Solver::new();
    /// solver.add("rain | 1")?;
    /// assert_eq!(solver.warnings()[0].position(), Some((1, 8)));
    /// solver.undo(); // To be strict, take the text back.
    /// # Ok::<(), twosat::Error>(())
    /// ```
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Drops a constraint. Its number is not given to another.
    ///
    /// # Errors
    /// If there is no such constraint.
    pub fn remove(&mut self, id: ConstraintId) -> Result<(), Error> {
        self.switch(id, State::Dropped)
    }

    /// Switches a constraint off, or on again.
    ///
    /// # Errors
    /// If there is no such constraint.
    pub fn set_enabled(&mut self, id: ConstraintId, enabled: bool) -> Result<(), Error> {
        self.switch(id, if enabled { State::On } else { State::Off })
    }

    /// Makes a constraint a must, a plain one or a wish, with its weight.
    ///
    /// # Errors
    /// If there is no such constraint, or the weights would add up to 2⁶³.
    pub fn set_priority(&mut self, id: ConstraintId, priority: Priority) -> Result<(), Error> {
        self.check_exists(id)?;
        self.workspace.set_priorities(vec![(id, priority.checked()?)]).map(drop).map_err(Error::one)
    }

    /// Tries a value without changing the formula. A conflict names the assumptions that it needs.
    ///
    /// # Errors
    /// If the variable does not exist.
    pub fn assume(&mut self, literal: impl Into<Literal>) -> Result<(), Error> {
        let lit = self.find(&literal.into())?;
        self.workspace.assume(&[lit]);
        Ok(())
    }

    /// Tries what a text such as `"art = wed"` or `"start <= 12"` says, as [`assume`](Self::assume) does.
    ///
    /// # Errors
    /// If the text has a fault or a variable that does not exist, or is more than values and bounds that all hold.
    pub fn assume_that(&mut self, claim: &str) -> Result<(), Error> {
        let text = language::clean(claim);
        let clauses = language::claim(&text, &text, Line::FIRST, self.formula()).map_err(Error::one)?;
        let needed = || clauses.iter().filter(|clause| !clause.is_tautology());
        if !needed().all(|clause| clause.is_unit()) {
            let error = Diagnostic::error("only values and bounds can be assumed, such as `a = 3` or `a <= 3`");
            return Err(Error::one(error.help("`add` it as a constraint, which `remove` takes back")));
        }
        self.workspace.assume(&needed().flat_map(|clause| clause.lits()).collect::<Vec<Lit>>());
        Ok(())
    }

    /// Takes back all assumptions.
    pub fn clear_assumptions(&mut self) {
        self.workspace.retain_assumptions(|_| false);
    }

    /// Reverts the last change, however many constraints it added. False if there is none.
    pub fn undo(&mut self) -> bool {
        self.workspace.undo().is_some()
    }

    /// Makes the last reverted change again. False if there is none, as after a new change.
    pub fn redo(&mut self) -> bool {
        self.workspace.redo().is_some()
    }

    /// The constraint of this number, unless it was dropped.
    pub fn constraint(&self, id: ConstraintId) -> Option<Constraint> {
        let formula = self.workspace.formula();
        formula.get(id).map(|constraint| Constraint::new(formula, &constraint))
    }

    /// The constraints, by number, those that are switched off included.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> + '_ {
        let formula = self.workspace.formula();
        formula.constraints().map(|constraint| Constraint::new(formula, &constraint))
    }

    pub(super) fn find(&self, literal: &Literal) -> Result<Lit, Error> {
        literal.find(&self.formula().vars).ok_or_else(|| self.unknown(literal))
    }

    fn unknown(&self, literal: &Literal) -> Error {
        let name = language::cite(&literal.variable());
        let message = match (literal.names_ordered(&self.formula().vars), literal.is_bound()) {
            (true, false) => format!("{name} has ordered values, and is neither true nor false"),
            (true, true) => format!("{name} is declared with other values than those of this bound"),
            (false, true) => format!("there is no ordered variable {name}"),
            (false, false) => format!("there is no variable {name}"),
        };
        Error::one(Diagnostic::error(message).of_kind(ErrorKind::UnknownVariable))
    }

    fn switch(&mut self, id: ConstraintId, state: State) -> Result<(), Error> {
        self.check_exists(id)?;
        self.workspace.switch(&[id], state);
        Ok(())
    }

    pub(super) fn check_exists(&self, id: ConstraintId) -> Result<(), Error> {
        self.workspace.formula().get(id).map(drop).ok_or_else(|| {
            Error::one(Diagnostic::error(format!("there is no constraint {id}")).of_kind(ErrorKind::UnknownConstraint))
        })
    }

    fn keep_warnings(&mut self, notes: &[Diagnostic]) {
        self.warnings.extend(notes.iter().filter(|note| note.is_warning()).cloned().map(Warning));
    }

    fn existing(&self, ids: Range<ConstraintId>) -> Vec<ConstraintId> {
        self.workspace.formula().constraints_from(ids.start).map(|constraint| constraint.id).collect()
    }
}

/// A constraint that a program made counts as a line of its own.
#[inline]
fn next_origin(formula: &Formula) -> Origin {
    Origin { source: SourceId::TYPED, line: Line::FIRST.plus(formula.next_id().index()) }
}
