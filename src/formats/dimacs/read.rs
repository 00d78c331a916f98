//! Reads DIMACS CNF, and tolerates the usual departures from it.

use super::counting::CountingComments;
use super::names::NameTable;
use crate::formats::input::foreign;
use crate::formats::lines::NumberedLines;
use crate::formats::numbers::{ClauseBuffer, LineEnding};
use crate::formats::reader::FileReader;
use crate::language::diagnostic::{Diagnostic, Diagnostics, Fault, Place, cite, span_of};
use crate::language::number_line::{self, ClauseBuilder, is_separator, separators, signed};
use crate::logic::{Clause, Line, Lit, Words};

const HEADER: &str = "a DIMACS file starts with `p cnf VARIABLES CLAUSES`, as in `p cnf 3 2`";

/// Whether a line before the header, or among the clauses, is blank or a comment.
pub fn is_comment(line: &str) -> bool {
    let line = separators(line);
    line.is_empty() || line.starts_with(['c', 'C', '#']) || line.starts_with("//")
}

pub fn is_header(line: &str) -> bool {
    let mut words = line.split(is_separator).filter(|word| !word.is_empty());
    ["p", "cnf"].iter().all(|wanted| words.next().is_some_and(|word| word.eq_ignore_ascii_case(wanted)))
}

pub fn read(reader: &mut FileReader<'_>, text: &str) {
    let mut lines = NumberedLines::new(text);
    let mut names = NameTable::default();
    let mut counting = CountingComments::default();
    let first = lines.find(|&(number, line)| {
        counting.read(line);
        names.read(line).unwrap_or_else(|fault| reader.diagnostics.push(fault.locate(line, number)));
        !is_comment(line)
    });
    let Some((number, line)) = first else {
        return reader.diagnostics.push(Diagnostic::error("the DIMACS header is missing").help(HEADER));
    };
    let [variables, promised] = match header(line) {
        Ok(counts) => counts,
        Err(fault) => return reader.diagnostics.push(fault.locate(line, number)),
    };
    if names.is_absent()
        && let Err(overflow) = reader.formula.vars.declare_numbers(variables)
    {
        return reader.diagnostics.push(Diagnostic::from(overflow).on_line(line, number));
    }
    let Some(buffer) = clauses(reader, lines, promised, &mut counting) else { return };
    let (count, highest) = (buffer.clauses().len(), buffer.highest());
    if count as u64 != promised {
        let message = format!("the header promises {promised} clauses, but there are {count}; all were read");
        reader.diagnostics.push(Diagnostic::warning(message).on_line(line, number));
    }
    if highest as u64 > variables {
        let message = format!("the header promises {variables} variables, but variable {highest} is used");
        reader.diagnostics.push(Diagnostic::warning(message).on_line(line, number));
    }
    reader.formula.note_counting(counting.finish(variables));
    let added = if names.is_absent() {
        buffer.add_to(reader.formula, reader.source, highest).map_err(Diagnostic::from)
    } else {
        names.add_to(&buffer, reader.formula, reader.source)
    };
    added.unwrap_or_else(|error| reader.diagnostics.push(error.on_line(line, number)));
}

fn header(line: &str) -> Result<[u64; 2], Fault> {
    let whole = span_of(line, line.trim());
    if !is_header(line) {
        return Err(Fault::new(whole, "the DIMACS header is missing").help(HEADER));
    }
    let mut words = line.split(is_separator).filter(|word| !word.is_empty()).skip(2);
    let mut count = |what: &str| match words.next() {
        Some(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => Ok(word.parse().unwrap_or(u64::MAX)),
        Some(word) => Err(Fault::on(line, word, format!("expected the number of {what}, found {}", cite(word)))),
        None => Err(Fault::new(whole.end..whole.end, format!("the header lacks the number of {what}"))),
    };
    let mut count = |what| count(what).map_err(|fault| fault.help(HEADER));
    let counts = [count("variables")?, count("clauses")?];
    match words.next().filter(|word| !is_comment(word)) {
        Some(word) => Err(Fault::on(line, word, "the header has only two numbers; clauses start on the next line")),
        None => Ok(counts),
    }
}

fn is_end(line: &str) -> bool {
    line.trim_start().starts_with('%')
}

/// The body, unless it has errors.
fn clauses(
    reader: &mut FileReader<'_>,
    mut lines: NumberedLines<'_>,
    promised: u64,
    counting: &mut CountingComments,
) -> Option<ClauseBuffer> {
    let has_zero = |line: &str| {
        line.split(is_separator).take_while(|word| word.is_empty() || !is_comment(word)).any(|word| word == "0")
    };
    let has_zeros = lines.clone().take_while(|(_, line)| !is_end(line)).any(|(_, line)| has_zero(line));
    let mut body = Body {
        buffer: ClauseBuffer::for_text(lines.rest.len()),
        diagnostics: &mut reader.diagnostics,
        open: None,
        is_sound: true,
        run_on: None,
    };
    while let Some((number, line)) = lines.next().filter(|(_, line)| !is_end(line)) {
        counting.read(line);
        if let Err(fault) = body.line(line, number) {
            let is_foreign = foreign::dialect(line).map(|message| Fault::on(line, line.trim(), message));
            (body.open, body.is_sound) = (None, false);
            body.diagnostics.push(is_foreign.clone().unwrap_or(fault).locate(line, number));
            if is_foreign.is_some() {
                break;
            }
        }
        if !has_zeros && body.open.is_some() {
            body.close(line, number, "");
        }
        if body.diagnostics.is_full() || body.buffer.is_overfull() || lines.is_stopped(reader.signal) {
            break;
        }
        if body.open.is_none() {
            body.buffer.push_usual(&mut lines, LineEnding::like(line, has_zeros), reader.line_parser, reader.signal);
        }
    }
    if let Some(OpenClause { line, text, .. }) = body.open {
        if !text.ends_with('\n') {
            let doubt = Diagnostic::notice("the last clause has no `0` and no line end: was the file cut short?");
            body.diagnostics.push(doubt.at(Place::new(text, text.len()..text.len(), line)));
        }
        body.close(text, line, "");
    }
    if let Some(error) = body.run_on.filter(|_| (body.buffer.clauses().len() as u64) < promised) {
        body.diagnostics.push(error);
        body.is_sound = false;
    }
    body.diagnostics.sum_up_wide(body.buffer.clauses().len());
    (body.is_sound && !reader.signal.is_cancelled()).then_some(body.buffer)
}

struct Body<'a, 'r> {
    buffer: ClauseBuffer,
    diagnostics: &'r mut Diagnostics,
    open: Option<OpenClause<'a>>,
    is_sound: bool,
    /// The error for a tautology of several lines, should it turn out to be two clauses that lack a `0`.
    run_on: Option<Diagnostic>,
}

/// A clause whose `0` has not come yet, and where it starts.
struct OpenClause<'a> {
    lits: ClauseBuilder,
    /// Its literals from the third on, which `lits` may have no room for.
    later: Vec<Lit>,
    numbers: usize,
    line: Line,
    text: &'a str,
    span: std::ops::Range<usize>,
}

impl<'a> Body<'a, '_> {
    fn line(&mut self, line: &'a str, number: Line) -> Result<(), Fault> {
        let mut input = separators(line);
        while !is_comment(input) && !self.diagnostics.is_full() {
            let Ok((rest, signed)) = signed(input) else { return Err(no_number(line, input)) };
            input = separators(rest);
            if signed.size == 0 && signed.is_positive {
                self.close(line, number, trailing_comment(input));
                continue;
            }
            let span = span_of(line, signed.text);
            let start = || OpenClause {
                lits: ClauseBuilder::default(),
                later: Vec::new(),
                numbers: 0,
                line: number,
                text: line,
                span: span.clone(),
            };
            let open = self.open.get_or_insert_with(start);
            let lit = signed.lit(line)?;
            open.lits.push(lit);
            if open.numbers >= 2 {
                open.later.push(lit);
            }
            open.numbers += 1;
            if open.line == number {
                open.span.end = span.end;
            }
        }
        Ok(())
    }

    /// Ends the open clause, or else reads an empty one, on this line.
    fn close(&mut self, line: &str, number: Line, comment: &str) {
        let Some(open) = self.open.take() else {
            return self.buffer.push(Clause::EMPTY, number, None);
        };
        match open.lits.clause() {
            Ok(clause) => {
                let has_words = !comment.is_empty() && open.line == number;
                self.buffer.push(clause, open.line, has_words.then(|| Words::typed(&line[open.span], comment)));
            }
            Err(lits) => {
                let fault = number_line::too_wide(open.span, lits, open.numbers);
                let is_run_on = open.line != number;
                let fault = if is_run_on { fault.help("is the `0` missing at the end of this line?") } else { fault };
                let Some(clause) = tautology([&lits[..], &open.later].concat()) else {
                    self.is_sound = false;
                    return self.diagnostics.push(fault.locate(open.text, open.line));
                };
                self.buffer.push(clause, open.line, None);
                if is_run_on && self.run_on.is_none() {
                    self.run_on = Some(fault.locate(open.text, open.line));
                }
            }
        }
    }
}

/// A literal and its negation, if the literals hold both: the others then make no difference.
fn tautology(mut lits: Vec<Lit>) -> Option<Clause> {
    lits.sort_unstable();
    let lit = lits.iter().rfind(|&&lit| lit.is_positive() && lits.binary_search(&!lit).is_ok())?;
    Some(Clause::new(*lit, !*lit))
}

fn trailing_comment(input: &str) -> &str {
    let after_c = || input.strip_prefix(['c', 'C']).filter(|rest| rest.starts_with(char::is_whitespace));
    number_line::comment(input).map_or_else(|_| after_c().unwrap_or("").trim(), |(_, text)| text)
}

fn no_number(line: &str, input: &str) -> Fault {
    let word = input.split(is_separator).next().unwrap_or(input);
    if is_header(input) {
        return Fault::on(line, input.trim(), "a second header: a DIMACS file holds one formula");
    }
    Fault::on(line, word, format!("expected a whole number, found {}", cite(word)))
}
