//! Runs the checks over the statements of one file or session, and keeps what later statements are judged by.

use super::labels::Labels;
use super::names::{FAMILIES, Pending, Setting, is_beyond_doubt, is_plain};
use super::titles::Titles;
use super::truth_values::may_be_value;
use super::{Accepted, CHECKS, values};
use crate::language::diagnostic::Fault;
use crate::language::expand::{Definitions, NamedPlaces, Sample};
use crate::language::parse::tree::Tree;
use crate::logic::{Definition, Formula, NameRef, Signal, Var, Vars};

/// How many warnings of one kind a file gets.
const MOST_OF_A_KIND: usize = 3;

/// How many of the variables before it a file looks back on. A program may add a million short texts.
const LOOK_BACK: usize = 32;

/// The default is a session's, in which every statement is answered on its own.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// How many variables have been taken in.
    seen: usize,
    pending: [Pending; FAMILIES.len()],
    titles: Titles,
    labels: Labels,
    /// In a file, the kind of each warning so far.
    given: Option<Vec<Kind>>,
    /// The `let`s before this definition are hidden.
    first_let: usize,
    named: NamedPlaces,
    /// After a rule whose body had an indented line of its own: the least indentation that looks like that body's.
    body: Option<usize>,
    /// What stops a long loop, and hears of its progress.
    signal: Option<Signal>,
    /// Set if statements are only tried.
    pub(in crate::language) sample: Option<Sample>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Check(usize),
    Family(usize),
    Title,
    Label,
    Value,
}

impl Context {
    /// For a file that is read into a formula with these variables.
    pub fn of_file(vars: &Vars) -> Self {
        Self { seen: vars.slots().saturating_sub(LOOK_BACK), given: Some(Vec::new()), ..Self::default() }
    }

    /// The same, but its statements see none of the `let`s that the formula has now.
    pub fn without_lets_of(self, formula: &Formula) -> Self {
        Self { first_let: formula.definitions().len(), ..self }
    }

    pub fn watch(&mut self, signal: &Signal) {
        self.signal = Some(signal.clone());
    }

    pub(in crate::language) fn signal(&self) -> Option<&Signal> {
        self.signal.as_ref()
    }

    pub(in crate::language) fn definitions<'a>(&'a self, formula: &'a Formula) -> Definitions<'a> {
        Definitions { all: formula.definitions(), first_let: self.first_let, named: Some(&self.named) }
    }

    /// Only a file can keep track of them: a session also drops and edits its definitions.
    pub(in crate::language) fn note_definitions(&mut self, formula: &Formula) {
        if self.given.is_some() {
            self.named.catch_up(formula.definitions());
        }
    }

    /// The definitions that a text sees and names.
    pub fn definitions_in(&self, formula: &Formula, text: &str) -> Vec<Definition> {
        self.definitions(formula).named_in(text)
    }

    pub(in crate::language) fn note_body(&mut self, indentation: Option<usize>) {
        self.body = indentation;
    }

    /// Whether the line is indented like the body of the rule before it.
    pub(in crate::language) fn is_in_body(&self, line: &str) -> bool {
        self.body.is_some_and(|least| line.len() - line.trim_start().len() >= least)
    }

    /// Whether the last statement was a rule with an indented body.
    #[inline]
    pub fn follows_body(&self) -> bool {
        self.body.is_some()
    }

    /// At most one warning of each kind, from left to right.
    pub(in crate::language) fn warnings(&mut self, statement: &Accepted<'_>) -> Vec<Fault> {
        self.catch_up(statement.vars, statement.first_new);
        let mut found = Vec::new();
        for (index, check) in CHECKS.iter().enumerate() {
            if let Some(fault) = check(statement) {
                self.give(Kind::Check(index), fault, &mut found);
            }
        }
        if !(statement.new_names().all(is_plain) && self.pending.iter().all(Pending::is_empty)) {
            for (index, family) in FAMILIES.into_iter().enumerate() {
                if let Some(fault) = self.pending[index].check(family, statement) {
                    self.give(Kind::Family(index), fault, &mut found);
                }
            }
        }
        if let Some(fault) = self.titles.check(statement) {
            self.give(Kind::Title, fault, &mut found);
        }
        if let Some(fault) = self.labels.check(statement) {
            self.give(Kind::Label, fault, &mut found);
        }
        found.sort_by_key(|fault| fault.span.start);
        found
    }

    /// Whether a new variable, written as this bare name in ASCII, can draw no warning now or later.
    #[inline]
    pub(in crate::language) fn is_quiet(&self, text: &str, var: Var, vars: &Vars) -> bool {
        // The table has only just copied the text, and reading it there would wait for that.
        let name = if text.starts_with('x') { vars.name(var) } else { NameRef::Text(text) };
        !matches!(name, NameRef::Text(text) if may_be_value(text) || !is_beyond_doubt(text, vars))
            && !self.pending.iter().any(|pending| pending.awaits(name))
            && !self.titles.has(name)
    }

    /// Takes in the variables that are new since the last statement, which are all [quiet](Self::is_quiet).
    #[inline]
    pub(in crate::language) fn take_in_quietly(&mut self, vars: &Vars) {
        self.seen = vars.slots();
    }

    /// Adds the warning about a statement's label, unless there were enough.
    pub(in crate::language) fn warn_of_label(&mut self, fault: Fault, found: &mut Vec<Fault>) {
        self.give(Kind::Label, fault, found);
    }

    /// Adds the warning about a mention of `var`, which has a value's name, unless there were enough.
    pub(in crate::language) fn warn_of_value(
        &mut self,
        tree: &Tree<'_>,
        mention: usize,
        var: Var,
        vars: &Vars,
        found: &mut Vec<Fault>,
    ) {
        if self.count_of(Kind::Value) < MOST_OF_A_KIND
            && let Some(fault) = values::used_as_truth(tree, mention, var, vars)
        {
            self.give(Kind::Value, fault, found);
        }
    }

    fn count_of(&self, kind: Kind) -> usize {
        self.given.iter().flatten().filter(|&&other| other == kind).count()
    }

    /// Takes in the variables that came by another way, such as a file that a session loaded.
    pub(in crate::language) fn catch_up(&mut self, vars: &Vars, first_new: usize) {
        // The formula was cleared, or a step was undone.
        if first_new < self.seen {
            self.titles = Titles::default();
            self.labels = Labels::default();
        }
        for var in (self.seen.max(vars.prefix())..first_new).map(Var::from_index) {
            if is_plain(vars.name(var)) && self.pending.iter().all(Pending::is_empty) {
                continue;
            }
            for (pending, family) in self.pending.iter_mut().zip(FAMILIES) {
                pending.meet(family, vars.name(var), Setting { vars, known: first_new, is_in_lists: false });
            }
        }
        self.seen = vars.slots();
    }

    fn give(&mut self, kind: Kind, mut fault: Fault, found: &mut Vec<Fault>) {
        let count = 1 + self.count_of(kind);
        if let Some(given) = &mut self.given {
            if count > MOST_OF_A_KIND {
                return;
            }
            if count == MOST_OF_A_KIND {
                fault.message.push_str(" (any more of this kind are not shown)");
            }
            given.push(kind);
        }
        found.push(fault);
    }
}
