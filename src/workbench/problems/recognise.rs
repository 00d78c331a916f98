//! Names the problems whose input a file fits, when it was read without `--problem`.

use super::{ALL, Problem};
use crate::formats::{CONVINCING_COUNT, OnContestInput, is_about_counts};
use crate::language::{Diagnostic, ErrorKind, Severity};
use crate::logic::Line;

/// How far the rows of an input set it apart from a list of clauses. Each has a test of the whole text.
#[derive(Clone, Copy, Debug)]
pub(super) enum Rows {
    /// Short lists of clauses fit by chance, so the problem is named only where something is amiss already.
    Common(fn(&str) -> bool),
    /// They are clauses too, but of a kind that is seldom written.
    Rare(fn(&str) -> bool),
    /// Nobody writes clauses so.
    Own(fn(&str) -> bool),
}

impl Rows {
    pub(super) const ANY: Self = Self::Common(|_| true);
    pub(super) const OF_FOUR: Self = Self::Own(|text| has_row_of(4, text));

    fn are_in(self, text: &str) -> bool {
        let (Self::Common(test) | Self::Rare(test) | Self::Own(test)) = self;
        test(text)
    }
}

pub(super) fn has_row_of(items: usize, text: &str) -> bool {
    text.lines().any(|line| line.split_whitespace().count() == items)
}

/// The items of the last line.
pub(super) fn last_row(text: &str) -> impl Iterator<Item = &str> {
    text.trim_end().lines().next_back().unwrap_or_default().split_whitespace()
}

/// Whether every line after the first is two numbers without a sign, the lesser first.
pub(super) fn has_ascending_pairs(text: &str) -> bool {
    filled_lines(text).skip(1).all(|line| {
        let mut numbers = line.split_whitespace().map(|item| item.parse::<u64>().ok());
        matches!([numbers.next(), numbers.next(), numbers.next()], [Some(Some(a)), Some(Some(b)), None] if a < b)
    })
}

pub(super) fn filled_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.trim().is_empty())
}

/// The problems that `text` is an input of. A list of clauses fails each within its first lines, as a rule.
fn fitting(text: &str, is_amiss: bool) -> Vec<&'static Problem> {
    if !text.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
        return Vec::new();
    }
    let candidates = ALL.iter().filter(|problem| is_amiss || !matches!(problem.rows, Rows::Common(_)));
    let mut found: Vec<_> = candidates.filter(|problem| problem.reads(text) && problem.rows.are_in(text)).collect();
    if found.iter().any(|problem| problem.has_own_rows()) {
        found.retain(|problem| problem.has_own_rows());
    }
    found
}

impl Problem {
    fn has_own_rows(&self) -> bool {
        matches!(self.rows, Rows::Own(_))
    }
}

fn advice(problems: &[&Problem]) -> String {
    let options = problems.iter().map(|problem| format!("`--problem {}` ({})", problem.name, problem.title));
    format!("the file fits {}", options.collect::<Vec<_>>().join(" and "))
}

fn advice_or_text(problems: &[&Problem]) -> String {
    format!("{}; `--format text` reads every line as a clause", advice(problems))
}

/// Adds the names of the fitting problems to the errors of a text that was refused.
pub fn name_in_errors(text: &str, mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let is_about_content = |error: &&mut Diagnostic| {
        error.place.is_some() && matches!(error.kind, ErrorKind::Malformed | ErrorKind::NotTwoSat)
    };
    let Some(first) = errors.first_mut().filter(is_about_content) else { return errors };
    let problems = fitting(text, true);
    let Some(problem) = problems.first() else { return errors };
    let help = match &first.help {
        _ if is_about_counts(first) => advice_or_text(&problems),
        Some(help) if !problem.has_own_rows() => format!("{help}; {}", advice(&problems)),
        _ => advice(&problems),
    };
    first.help = Some(help.into());
    if problem.has_own_rows() {
        // The others have the same cause.
        errors.truncate(1);
    }
    errors
}

/// The notes on a text whose every line was read as a statement, or the error if it is plainly a problem's input.
pub fn name_in_notes(
    text: &str,
    mut notes: Vec<Diagnostic>,
    on_contest_input: OnContestInput,
) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    let doubt = notes.iter().position(is_about_counts);
    let problems = fitting(text, doubt.is_some());
    let Some(problem) = problems.first() else { return Ok(notes) };
    let help = advice_or_text(&problems);
    if let Some(doubt) = doubt.filter(|_| !problem.has_own_rows()) {
        let old = notes.remove(doubt);
        let may_be_counted = old.help.as_deref().is_some_and(|help| help.contains("--format counted"));
        let counted = if may_be_counted { ", and `--format counted` the first as a header" } else { "" };
        notes.insert(doubt, old.help(help + counted));
        return Ok(notes);
    }
    let is_certain = problem.has_own_rows() && filled_lines(text).nth(CONVINCING_COUNT as usize).is_some();
    let said = if is_certain && on_contest_input == OnContestInput::Refuse {
        Diagnostic::error("this is not a list of clauses, but a contest's input under its header")
    } else {
        Diagnostic::warning("this line is read as a clause, though it looks like the header of a contest's input")
    };
    let blank = text.lines().take_while(|line| line.trim().is_empty()).count();
    let said = said.help(help).on_line(filled_lines(text).next().unwrap_or_default(), Line::FIRST.plus(blank));
    if said.severity == Severity::Error {
        return Err(vec![said]);
    }
    notes.retain(|note| !is_about_counts(note));
    notes.insert(0, said);
    Ok(notes)
}
