//! Warns of a typed statement whose new variable was likely meant as a command, or as a known variable.

mod lone_word;
mod numbers;
mod spelling;

use std::ops::Range;

pub use numbers::are_constraint_numbers;

use super::Strictness;
use super::commands::table::CHECK_AT_SHELL;
use crate::language::{Diagnostic, Fault, Severity, Statement, cite, spell};
use crate::logic::{Line, NameRef, Var, Vars};

/// Of one statement: the new names that are compared with the known, and the warnings.
const MOST_NAMES: usize = 200;
const MOST_WARNINGS: usize = 5;

/// A statement that was just added.
pub struct Typed<'a> {
    pub statement: &'a Statement,
    pub vars: &'a Vars,
    /// The index of the first variable that it made.
    pub first_new: usize,
    /// The variables of the constraint that it replaces, whose spelling it may be there to correct.
    pub replaced: &'a [Var],
    pub strictness: Strictness,
}

impl Typed<'_> {
    /// `names_left` is how many more names may be compared with the known ones.
    #[inline]
    pub fn slips(&self, names_left: &mut usize) -> Vec<Diagnostic> {
        let mut faults = Vec::from_iter(numbers::taken_for_constraints(self));
        for var in (self.first_new..self.vars.slots()).take(MOST_NAMES).map(Var::from_index) {
            let NameRef::Text(name) = self.vars.name(var) else { continue };
            faults.extend(self.as_command(name));
            if *names_left > 0 && faults.len() < MOST_WARNINGS {
                *names_left -= 1;
                faults.extend(self.as_known_name(var, name).or_else(|| self.as_mistyped_command(name)));
            }
        }
        faults.dedup_by_key(|fault| fault.span.start);
        let first = self.statement.lines().map_or(Line::FIRST, |lines| *lines.start());
        let warning = |fault: Fault| Diagnostic { severity: Severity::Warning, ..fault.locate(self.text(), first) };
        faults.into_iter().map(warning).collect()
    }

    fn text(&self) -> &str {
        self.statement.text()
    }

    fn way_back(&self) -> &'static str {
        if self.strictness == Strictness::Warn { ", and `:undo` takes this line back" } else { "" }
    }

    fn as_command(&self, name: &str) -> Option<Fault> {
        self.lone(name, lone_word::command)
    }

    fn as_mistyped_command(&self, name: &str) -> Option<Fault> {
        self.lone(name, |word, _| lone_word::mistyped_command(word))
    }

    /// A fault if the name is the whole statement, and `advise` has advice for it.
    fn lone(&self, name: &str, advise: impl Fn(&str, &Vars) -> Option<String>) -> Option<Fault> {
        let word = self.text().trim().trim_end_matches(';');
        if word != name {
            return None;
        }
        let undo = self.way_back();
        let help = format!("{}{undo}; for the variable, write `({word})`", advise(word, self.vars)?);
        let message = format!("`{word}` is read as a new variable that must be true, not as a command");
        Some(Fault::on(self.text(), word, message).help(help))
    }

    fn as_known_name(&self, var: Var, name: &str) -> Option<Fault> {
        let is_known = |other: &Var| other.index() < var.index() && !self.replaced.contains(other);
        let mut near = spelling::near(name, self.vars);
        near.retain(is_known);
        // A name that is close to several is one more of a family.
        let [known] = near[..] else { return None };
        let (span, known) = (unquoted(self.text(), name)?, cite(&self.vars.name(known).to_string()));
        let help = format!("write {known} if they are one, or {} if they are two", cite(&format!("\"{name}\"")));
        Some(Fault::new(span, format!("{} is a new variable, beside {known}", cite(name))).help(help))
    }
}

/// The error of a statement, with other help if that was likely meant as the shell's `check`.
pub fn with_shell_command(error: Diagnostic, statement: &Statement) -> Diagnostic {
    let is_argument = |word: &str| {
        let is_operator = spell::is_reserved(word) || ["in", "weight"].contains(&word) || word.contains(['<', '>']);
        !is_operator && word.trim_start_matches(['!', '-', '~', '.', '/', '"', '\'']).starts_with(char::is_alphanumeric)
    };
    let mut words = statement.text().split_whitespace();
    if words.next() == Some("check") && words.next().is_some_and(is_argument) {
        error.help(CHECK_AT_SHELL)
    } else {
        error
    }
}

/// Where the name stands whole. In quotes it is taken to be meant.
fn unquoted(text: &str, name: &str) -> Option<Range<usize>> {
    let joins = |c: char| c.is_alphanumeric() || "_\"“”".contains(c);
    let is_whole = |span: &Range<usize>| !text[..span.start].ends_with(joins) && !text[span.end..].starts_with(joins);
    text.match_indices(name).map(|(at, _)| at..at + name.len()).find(is_whole)
}
