//! Reads files of number lines, and decides whether their first line is a header or a clause.

use super::{ClauseBuffer, Gap, Layout};
use crate::formats::lines::NumberedLines;
use crate::formats::reader::{FileReader, Format};
use crate::formats::shapes;
use crate::formats::shapes::cases::{self, CONVINCING_COUNT, HEADER_HELP};
use crate::formats::text::Dialect;
use crate::language::Statement;
use crate::language::diagnostic::{Diagnostic, Fault};
use crate::language::number_line::{NumberLine, comment, is_separator, number_line, separators, signed};
use crate::logic::{Line, Vars};

/// A file with nothing but good number lines.
pub struct NumberFile<'a> {
    text: &'a str,
    first: (Line, &'a str),
    /// The lines after the first.
    buffer: ClauseBuffer,
    /// How many of those have exactly two numbers, and how many end in `0`.
    pairs: usize,
    closed: usize,
    /// The first comment that looks like the declaration of a variable `c`.
    declaration: Option<(Line, &'a str)>,
    /// The warning about the first cell that a spreadsheet could not compute.
    failed_cell: Option<Diagnostic>,
}

pub fn declaration_read_as_comment(number: Line, line: &str) -> Diagnostic {
    Diagnostic::warning("among number lines this is read as a comment, and declares nothing")
        .on_line(line, number)
        .help("to declare the variable, put its name in double quotes; for a comment, write `#`")
}

/// Whether the line starts like a DIMACS comment.
fn has_comment_letter(line: &str) -> bool {
    line.trim_start()
        .strip_prefix(['c', 'C'])
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace))
}

/// Whether it starts so, and is no statement about a variable `c`.
pub fn is_comment_among_numbers(line: &str, vars: &Vars) -> bool {
    has_comment_letter(line) && !Statement::is_well_formed(line) && !Statement::starts_with_ordered(line, vars)
}

/// A spreadsheet may quote every cell.
fn cells(line: &str) -> Option<Result<NumberLine, Fault>> {
    let is_quoted = line.starts_with('"') && line.trim_end().contains([',', ';', '\t']);
    if is_quoted { number_line(&line.replace('"', " ")) } else { number_line(line) }
}

/// The file, or else how the reader of statements should take it.
pub fn scan<'a>(reader: &FileReader<'_>, text: &'a str) -> Result<NumberFile<'a>, Dialect> {
    let mut lines = NumberedLines::new(text);
    let (mut first, mut buffer) = (None, ClauseBuffer::for_text(text.len()).sharing(reader.shared));
    let (mut pairs, mut closed, mut is_pure, mut declaration) = (0, 0, true, None);
    let mut failed_cell = None;
    while let Some((number, line)) = lines.next().filter(|_| !buffer.is_overfull() && !lines.is_stopped(reader.signal))
    {
        failed_cell = failed_cell.or_else(|| shapes::failed_cell(number, line));
        match cells(line) {
            Some(Ok(_)) if first.is_none() => first = Some((number, line)),
            Some(Ok(NumberLine { clause, numbers, is_closed, words, .. })) => {
                let is_punctuated = words.as_ref().is_some_and(|words| words.text().contains([',', ';']));
                let layout = Layout { gap: if is_punctuated { Gap::Punctuated } else { Gap::Blank }, is_closed };
                buffer.push(clause, number, words);
                let usual = buffer.push_usual(&mut lines, layout, reader.line_parser, reader.signal);
                pairs += usize::from(numbers == 2) + usual;
                closed += usize::from(is_closed) * (1 + usual);
            }
            // `6 0` is a clause, but `0 0` can only be a header.
            Some(Err(_)) if first.is_none() && counts(line).is_some() => first = Some((number, line)),
            Some(Err(_)) => (is_pure, first) = (false, first.or(Some((number, line)))),
            None if separators(line).is_empty() || comment(separators(line)).is_ok() => {}
            None if has_comment_letter(line) => {
                is_pure &= is_comment_among_numbers(line, &reader.formula.vars);
                declaration = declaration.or(Statement::is_surely_declaration(line).then_some((number, line)));
            }
            None if number == Line::FIRST
                && line.trim_end().strip_prefix("sep=").is_some_and(|rest| rest.chars().all(is_separator)) => {}
            None => return Err(Dialect::Statements),
        }
    }
    match first {
        Some(first) if is_pure => Ok(NumberFile { text, first, buffer, pairs, closed, declaration, failed_cell }),
        Some(_) => Err(Dialect::Numbers),
        None => Err(Dialect::Statements),
    }
}

/// The `N M` of a line that could be a header. A lone `N` is `N N`, and sets the flag.
fn counts(line: &str) -> Option<([u64; 2], bool)> {
    let line = line.replace('"', " ");
    let unsigned = |input| {
        signed(separators(input)).ok().filter(|(_, number)| number.text.starts_with(|c: char| c.is_ascii_digit()))
    };
    let (rest, n) = unsigned(&line)?;
    let (rest, m) = unsigned(rest).map_or((rest, None), |(rest, m)| (rest, Some(m.size)));
    (separators(rest).is_empty() || comment(separators(rest)).is_ok())
        .then_some(([n.size, m.unwrap_or(n.size)], m.is_none()))
}

/// What to make of a first line that could be a header.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FirstLine {
    Detect,
    Header,
    Clause,
}

impl NumberFile<'_> {
    /// Adds the clauses, and returns the format that they were read in.
    pub fn add_to(mut self, reader: &mut FileReader<'_>, first_line: FirstLine) -> Result<Format, Diagnostic> {
        if let Some((number, line)) = self.declaration {
            reader.diagnostics.push(declaration_read_as_comment(number, line));
        }
        self.failed_cell.take().into_iter().for_each(|warning| reader.diagnostics.push(warning));
        let (number, line) = self.first;
        let refuse = |message: &str| Diagnostic::error(message).on_line(line, number);
        let warn = |message: &str| Diagnostic::warning(message).on_line(line, number);
        let (count, mut highest) = (self.buffer.clauses().len(), self.buffer.highest());
        let header = counts(line).filter(|_| first_line != FirstLine::Clause);
        let [n, m] = header.map_or([0; 2], |(counts, _)| counts);
        let objection = self.objection(n, m, highest);
        let plural = |count: u64| if count == 1 { "" } else { "s" };
        let as_header = format!("a header of {n} variable{} and {m} clause{}", plural(n), plural(m));
        let has_header = header.is_some() && (objection.is_none() || first_line == FirstLine::Header);
        if has_header {
            let declared = reader.formula.vars.declare_numbers(n);
            declared.map_err(|overflow| Diagnostic::from(overflow).on_line(line, number))?;
            match objection {
                Some(objection) => reader.diagnostics.push(warn(&format!("this is {as_header}, but {objection}"))),
                None if first_line == FirstLine::Detect => reader.diagnostics.push(Diagnostic::notice(format!(
                    "line {number} is read as {as_header}; `--format text` reads it as a clause"
                ))),
                None => {}
            }
        } else if first_line == FirstLine::Header {
            return Err(refuse("a counted file starts with `VARIABLES CLAUSES`, as in `6 8`"));
        } else {
            let first = cells(line).transpose().map_err(|fault| fault.locate(line, number))?;
            let Some(NumberLine { clause, words, .. }) = first else { return Ok(Format::Text) };
            if let (Some((_, is_lone)), Some(objection)) = (header, objection) {
                let fits = m > 0 && highest as u64 <= n && !(is_lone && self.pairs < count.max(1));
                if let Some(several) = cases::several(self.text, reader.on_contest_input) {
                    reader.diagnostics.push(several.on_line(line, number));
                } else if fits || !is_lone && [n, m].contains(&(count as u64)) && count as u64 >= CONVINCING_COUNT {
                    let as_clause = if is_lone { format!("x{n}") } else { format!("x{n} ∨ x{m}") };
                    let message =
                        format!("this is read as the clause {as_clause}; it could be {as_header}, but {objection}");
                    reader.diagnostics.push(warn(&message).help(HEADER_HELP));
                }
            }
            highest = clause.lits().map(|lit| lit.var().index() + 1).fold(highest, usize::max);
            self.buffer.prepend(clause, number, words);
        }
        self.buffer.add_to(reader.formula, reader.source, highest)?;
        Ok(if has_header { Format::Counted } else { Format::Text })
    }

    /// How the rest of the file disagrees with the header `n m`, if it does.
    fn objection(&self, n: u64, m: u64, highest: usize) -> Option<String> {
        let count = self.buffer.clauses().len();
        // A DIMACS body under a bare header may have unit clauses: its zeros set it apart from the header.
        let is_even = self.closed == count && self.pairs > 0 || self.closed == 0 && self.pairs == count;
        if count as u64 != m {
            Some(format!("{count} {}", if count == 1 { "line follows" } else { "lines follow" }))
        } else if highest as u64 > n {
            Some(format!("variable {highest} is used"))
        } else {
            (!is_even).then(|| "not every line has two numbers".into())
        }
    }
}
