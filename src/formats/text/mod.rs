//! Reads a file of statements, with the few commands that a file may hold.

mod directives;

use std::ops::Range;

use foldhash::HashMap;

use super::dimacs;
use super::input::foreign;
use super::lines::NumberedLines;
use super::numbers::{LineParser, declaration_read_as_comment, is_comment_among_numbers};
use super::reader::FileReader;
use crate::language::diagnostic::{Diagnostic, Fault};
use crate::language::number_line::{NumberLine, comment, number_line};
use crate::language::{Context, FailedDeclarations, Grouping, Statement, UsualLines};
use crate::logic::limits::Overflow;
use crate::logic::{ConstraintId, Line, Origin};

/// What kind of file the statements stand in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Statements,
    /// Number lines, among which a `c …` line may be a comment.
    Numbers,
    /// A saved session, whose first line is its format.
    Saved,
}

pub fn read(reader: &mut FileReader<'_>, text: &str, dialect: Dialect) {
    let first = reader.formula.next_id();
    let mut context = Context::of_file(&reader.formula.vars);
    if !reader.sees_earlier_lets {
        context = context.without_lets_of(reader.formula);
    }
    context.watch(reader.signal);
    let mut file = TextFile {
        first_rule: reader.formula.rules().len(),
        first_definition: reader.formula.definitions().len(),
        hidden: Vec::new(),
        keys: None,
        above: 0..0,
        context,
        reader,
        dialect,
        first,
        statement: Statement::default(),
        grouping: Grouping::Conjuncts,
        remarks: Vec::new(),
        failed: FailedDeclarations::default(),
    };
    let mut lines = NumberedLines::new(text);
    if dialect == Dialect::Saved {
        lines.find(|(_, line)| !line.trim().is_empty());
    } else if let Some(warning) = column_titles(lines.clone()) {
        file.reader.diagnostics.push(warning);
    }
    let mut usual =
        (file.reader.line_parser == LineParser::Tuned && dialect != Dialect::Numbers).then(UsualLines::default);
    loop {
        if let Some(usual) = &mut usual
            && let Err(overflow) = file.usual_lines(usual, &mut lines)
        {
            file.reader.diagnostics.push(overflow.into());
            break;
        }
        let Some((number, line)) = lines.next() else { break };
        if file.reader.diagnostics.is_full()
            || lines.is_stopped(file.reader.signal)
            || !file.line(line.trim_end_matches(['\r', '\n']), number, &lines)
        {
            break;
        }
        // Each later statement would get the same error.
        if file.reader.formula.vars.check().is_err() {
            file.statement.clear();
            break;
        }
    }
    file.finish_statement();
    file.reveal();
    let good = file.reader.formula.next_id().index() - first.index();
    reader.diagnostics.sum_up_wide(good);
}

/// A spreadsheet's `from,to` above its numbers is a valid statement, though hardly meant as one.
fn column_titles(mut lines: NumberedLines<'_>) -> Option<Diagnostic> {
    let (number, line) = lines.find(|(_, line)| !line.trim().is_empty())?;
    let is_titles =
        line.trim().chars().all(|c| c.is_alphanumeric() || "_,;\" ".contains(c)) && number_line(line).is_none();
    let mut rest = lines.map(|(_, line)| line).filter(|line| !dimacs::is_comment(line)).peekable();
    (is_titles && rest.peek().is_some() && rest.all(|line| number_line(line).is_some())).then(|| {
        Diagnostic::warning("these words are read as variables that must be true, though only numbers follow")
            .on_line(line, number)
            .help("if this is a title, put a `#` before it")
    })
}

struct TextFile<'a, 'r> {
    reader: &'a mut FileReader<'r>,
    dialect: Dialect,
    /// The number that the file's own `#1` gets.
    first: ConstraintId,
    /// How many rules and definitions the formula had before the file.
    first_rule: usize,
    first_definition: usize,
    /// The places and names of the definitions that the next statement does not see.
    hidden: Vec<(usize, Box<str>)>,
    /// The instances of the rule above by their values, once a line has asked for them.
    keys: Option<HashMap<String, ConstraintId>>,
    /// The indices of the constraints of the statement above, unless that is a rule.
    above: Range<usize>,
    /// Held back until the next line shows whether it goes on.
    statement: Statement,
    grouping: Grouping<'a>,
    context: Context,
    /// The comment lines since the statement began.
    remarks: Vec<&'a str>,
    failed: FailedDeclarations,
}

impl<'a> TextFile<'a, '_> {
    /// Lets the tuned reader take what it can of the next lines.
    fn usual_lines(&mut self, usual: &mut UsualLines, lines: &mut NumberedLines<'a>) -> Result<(), Overflow> {
        if self.statement.is_open() || !usual.is_usual(lines.rest) {
            return Ok(());
        }
        self.finish_statement();
        let vars = &self.reader.formula.vars;
        let is_plain =
            matches!(self.grouping, Grouping::Conjuncts) && self.hidden.is_empty() && !self.context.follows_body();
        if !is_plain || !vars.all_ordered().is_empty() || vars.check().is_err() {
            return Ok(());
        }
        let (start, source) = ((lines.next, lines.rest), self.reader.source);
        #[cfg(feature = "cli")]
        if let Some(known) = &mut self.reader.known {
            (lines.next, lines.rest) = known.pass_over(usual, start, self.reader.formula, source)?;
        }
        if lines.next == start.0 {
            let text = (source, self.reader.shared);
            (lines.next, lines.rest) = usual.read(start, &mut self.context, self.reader.formula, text)?;
        }
        if lines.next != start.0 {
            lines.report(self.reader.signal);
        }
        if usual.has_read_dots {
            self.reader.note_second_edition();
        }
        Ok(())
    }

    /// Returns whether it is worth reading on.
    fn line(&mut self, line: &'a str, number: Line, following: &NumberedLines<'a>) -> bool {
        let start = line.trim_start();
        if comment(start).is_ok() {
            self.remarks.push(start.trim_end());
            return true;
        }
        if start.is_empty() {
            return true;
        }
        if self.dialect == Dialect::Numbers && is_comment_among_numbers(line, &self.reader.formula.vars) {
            if Statement::is_surely_declaration(line) {
                self.reader.diagnostics.push(declaration_read_as_comment(number, line));
            }
            return true;
        }
        let goes_on = match self.statement.is_open() {
            true => self.statement.accepts(line),
            false => {
                Statement::continues_another(line, following.clone().map(|(_, line)| line))
                    && !self.statement.is_blank()
                    && !self.statement.ends_before(line, &self.context, self.reader.formula)
            }
        };
        if !goes_on {
            self.finish_statement();
        }
        let misplaced =
            || dimacs::is_header(line).then(|| "a DIMACS header must come before everything but comments".into());
        if let Some(message) = foreign::dialect(line).or_else(misplaced) {
            self.reader.diagnostics.push(Fault::on(line, start, message).locate(line, number));
            return false;
        }
        if start.starts_with(':') {
            self.directive(line, number)
                .unwrap_or_else(|fault| self.reader.diagnostics.push(fault.locate(line, number)));
        } else if goes_on || self.context.follows_body() || !self.add_number_line(line, number) {
            self.statement.push(line, number);
        }
        true
    }

    /// A line of two numbers is no formula, so no later line can continue it.
    fn add_number_line(&mut self, line: &str, number: Line) -> bool {
        let is_pair = |numbers: &NumberLine| numbers.numbers > 1 && numbers.words.is_none();
        let (Grouping::Conjuncts, Some(numbers)) =
            (self.grouping, number_line(line).and_then(Result::ok).filter(is_pair))
        else {
            return false;
        };
        let origin = Origin { source: self.reader.source, line: number };
        let start = self.reader.formula.next_id().index();
        if let Err(fault) = numbers.add_to(self.reader.formula, origin) {
            self.reader.diagnostics.push(fault.locate(line, number));
        }
        self.above = start..self.reader.formula.next_id().index();
        true
    }

    fn finish_statement(&mut self) {
        if !self.statement.is_blank() {
            #[cfg(feature = "cli")]
            if let Some(survey) = &mut self.reader.survey {
                survey.long_statements.extend(self.statement.lines().filter(|lines| lines.start() < lines.end()));
                survey.edition = survey.edition.max(self.statement.edition());
            }
            let grouping = std::mem::replace(&mut self.grouping, Grouping::Conjuncts);
            let (start, rules) = (self.reader.formula.next_id().index(), self.reader.formula.rules().len());
            match self.statement.add_after(&mut self.context, self.reader.formula, self.reader.source, grouping) {
                Ok(_) if self.dialect == Dialect::Saved => {}
                Ok(warnings) => warnings.into_iter().for_each(|warning| self.reader.diagnostics.push(warning)),
                Err(error) => {
                    if let Some(error) = self.failed.sift(&self.statement, error) {
                        self.reader.diagnostics.push(error);
                    }
                }
            }
            self.reveal();
            self.keys = None;
            let formula = &*self.reader.formula;
            self.above = if formula.rules().len() == rules { start..formula.next_id().index() } else { 0..0 };
        }
        self.statement.clear();
        self.remarks.drain(..).for_each(|remark| self.reader.formula.remark(remark));
    }
}
