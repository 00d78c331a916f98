//! Reads DIMACS CNF and WCNF, and tolerates the usual departures from them.

use foldhash::HashMap;

use super::counting::CountingComments;
use super::header::{Dialect, Header, is_comment, is_header, words};
use super::names::NameTable;
use super::weights::WeightReader;
use crate::formats::input::foreign;
use crate::formats::lines::NumberedLines;
use crate::formats::numbers::{ClauseBuffer, Gap, Layout};
use crate::formats::reader::FileReader;
use crate::language::diagnostic::{Diagnostic, Diagnostics, Fault, Place, cite, span_of};
use crate::language::number_line::{self, ClauseBuilder, is_separator, separators, signed};
use crate::logic::limits::Overflow;
use crate::logic::{Clause, ConstraintId, Formula, Line, Lit, Priority, Words};

pub fn read(reader: &mut FileReader<'_>, text: &str, dialect: Dialect) {
    let mut lines = NumberedLines::new(text);
    let mut names = NameTable::default();
    let mut counting = CountingComments::default();
    while let Some((number, line)) = lines.clone().next().filter(|(_, line)| is_comment(line)) {
        counting.read(line);
        names.read(line).unwrap_or_else(|fault| reader.diagnostics.push(fault.locate(line, number)));
        lines.next();
    }
    let first = lines.clone().next();
    if first.is_none() && dialect == Dialect::Cnf {
        return reader.diagnostics.push(Diagnostic::error("the DIMACS header is missing").help(dialect.help()));
    }
    let (number, line) = first.unwrap_or((Line::FIRST, ""));
    let header = match Header::read(line, dialect) {
        Ok(header) => header,
        Err(fault) => return reader.diagnostics.push(fault.locate(line, number)),
    };
    let variables = header.as_ref().map_or(0, |header| header.variables);
    if names.is_absent()
        && let Err(overflow) = reader.formula.vars.declare_numbers(variables)
    {
        return reader.diagnostics.push(Diagnostic::from(overflow).on_line(line, number));
    }
    if header.is_some() {
        lines.next();
    }
    let Some(clauses) = clauses(reader, lines, dialect, header.as_ref(), &names, &mut counting) else { return };
    let highest = clauses.buffer.highest();
    for message in header.iter().flat_map(|header| broken_promises(header, clauses.buffer.clauses().len(), highest)) {
        reader.diagnostics.push(Diagnostic::warning(message).on_line(line, number));
    }
    reader.formula.note_counting(counting.finish(variables));
    if dialect == Dialect::Wcnf {
        reader.note_second_edition();
    }
    let added = if names.is_absent() {
        clauses.add_to(reader, dialect, highest).map_err(Diagnostic::from)
    } else {
        names.add_to(&clauses, reader.formula, reader.source)
    };
    added.unwrap_or_else(|error| reader.diagnostics.push(error.on_line(line, number)));
}

fn broken_promises(&Header { variables, clauses, .. }: &Header<'_>, count: usize, highest: usize) -> Vec<String> {
    let mut messages = Vec::new();
    if count as u64 != clauses {
        messages.push(format!("the header promises {clauses} clauses, but there are {count}; all were read"));
    }
    if highest as u64 > variables {
        messages.push(format!("the header promises {variables} variables, but variable {highest} is used"));
    }
    messages
}

/// The clauses of a file, in bare numbering.
#[derive(Default)]
pub struct Clauses {
    pub buffer: ClauseBuffer,
    /// In WCNF, that of each clause.
    pub priorities: Vec<Priority>,
    /// The selector literal that a clause had besides, by the clause's place.
    pub selectors: HashMap<usize, Lit>,
}

impl Clauses {
    fn add_to(self, reader: &mut FileReader<'_>, dialect: Dialect, highest: usize) -> Result<(), Overflow> {
        let formula = &mut *reader.formula;
        let first = formula.next_id().index();
        if dialect == Dialect::Wcnf {
            // Its answer has a digit for every number up to the highest.
            formula.vars.declare_numbers(highest as u64)?;
        }
        self.buffer.add_to(formula, reader.source, highest)?;
        prioritise(formula, first, self.priorities)
    }
}

/// Gives these priorities to the constraints from index `first` on.
pub fn prioritise(formula: &mut Formula, first: usize, priorities: Vec<Priority>) -> Result<(), Overflow> {
    let changes: Vec<_> = (first..).map(ConstraintId::from_index).zip(priorities).collect();
    formula.check_priorities(&changes)?;
    changes.into_iter().for_each(|(id, priority)| _ = formula.replace_priority(id, priority));
    Ok(())
}

fn is_end(line: &str) -> bool {
    line.trim_start().starts_with('%')
}

/// The body, unless it has errors.
fn clauses<'a>(
    reader: &mut FileReader<'_>,
    mut lines: NumberedLines<'a>,
    dialect: Dialect,
    header: Option<&Header<'a>>,
    names: &NameTable,
    counting: &mut CountingComments,
) -> Option<Clauses> {
    let has_zero = |line: &str| {
        // A weight may be 0 too.
        let weight = usize::from(dialect == Dialect::Wcnf && words(line).nth(1).is_some());
        words(line).take_while(|word| !is_comment(word)).skip(weight).any(|word| word == "0")
    };
    let has_zeros = lines.clone().take_while(|(_, line)| !is_end(line)).any(|(_, line)| has_zero(line));
    let mut body = Body {
        read: Clauses { buffer: ClauseBuffer::for_text(lines.rest.len()), ..Clauses::default() },
        weights: (dialect == Dialect::Wcnf).then(|| WeightReader::new(header.and_then(|header| header.top))),
        names,
        diagnostics: &mut reader.diagnostics,
        open: None,
        is_sound: true,
        has_wide_tautology: false,
        run_on: None,
    };
    while let Some((number, line)) = lines.next().filter(|(_, line)| !is_end(line)) {
        counting.read(line);
        if let Err(fault) = body.line(line, number) {
            let is_foreign = foreign::dialect(line)
                .filter(|_| dialect == Dialect::Cnf)
                .map(|message| Fault::on(line, line.trim(), message));
            (body.open, body.is_sound) = (None, false);
            body.diagnostics.push(is_foreign.clone().unwrap_or(fault).locate(line, number));
            if is_foreign.is_some() {
                break;
            }
        }
        if !has_zeros && body.open.is_some() {
            body.close_unended(line, number);
        }
        if body.diagnostics.is_full() || body.read.buffer.is_overfull() || lines.is_stopped(reader.signal) {
            break;
        }
        if body.open.is_none() && dialect == Dialect::Cnf {
            let layout = Layout { gap: Gap::Any, is_closed: has_zeros };
            body.read.buffer.push_usual(&mut lines, layout, reader.line_parser, reader.signal);
        }
    }
    if let Some(OpenClause { line, text, .. }) = body.open {
        if !text.ends_with('\n') {
            let doubt = Diagnostic::notice("the last clause has no `0` and no line end: was the file cut short?");
            body.diagnostics.push(doubt.at(Place::new(text, text.len()..text.len(), line)));
        }
        body.close_unended(text, line);
    }
    let promised = header.map_or(u64::MAX, |header| header.clauses);
    if let Some(error) = body.run_on.filter(|_| (body.read.buffer.clauses().len() as u64) < promised) {
        body.diagnostics.push(error);
        body.is_sound = false;
    }
    body.diagnostics.sum_up_wide(body.read.buffer.clauses().len());
    let Body { read, is_sound, has_wide_tautology, .. } = body;
    if has_wide_tautology {
        reader.note_second_edition();
    }
    (is_sound && !reader.signal.is_cancelled()).then_some(read)
}

struct Body<'a, 'r> {
    read: Clauses,
    /// Only WCNF has them.
    weights: Option<WeightReader<'a>>,
    names: &'r NameTable,
    diagnostics: &'r mut Diagnostics,
    open: Option<OpenClause<'a>>,
    is_sound: bool,
    has_wide_tautology: bool,
    /// The error for a tautology of several lines, should it turn out to be two clauses that lack a `0`.
    run_on: Option<Diagnostic>,
}

/// A clause whose `0` has not come yet, and where it starts.
struct OpenClause<'a> {
    lits: ClauseBuilder,
    /// Its literals from the third on, which `lits` may have no room for.
    later: Vec<Lit>,
    numbers: usize,
    priority: Option<Priority>,
    selector: Option<Lit>,
    line: Line,
    text: &'a str,
    span: std::ops::Range<usize>,
}

impl<'a> OpenClause<'a> {
    fn new(text: &'a str, line: Line, span: std::ops::Range<usize>, priority: Option<Priority>) -> Self {
        let (lits, later) = Default::default();
        Self { lits, later, numbers: 0, priority, selector: None, line, text, span }
    }
}

impl<'a> Body<'a, '_> {
    fn line(&mut self, line: &'a str, number: Line) -> Result<(), Fault> {
        let mut input = separators(line);
        while !is_comment(input) && !self.diagnostics.is_full() {
            if let (None, Some(weights)) = (&self.open, &mut self.weights) {
                let (priority, word) =
                    weights.read(line, input).map_err(|fault| second_header(line, input).unwrap_or(fault))?;
                self.open = Some(OpenClause::new(line, number, span_of(line, word), Some(priority)));
                input = separators(&input[word.len()..]);
                continue;
            }
            let Ok((rest, signed)) = signed(input) else { return Err(no_number(line, input)) };
            input = separators(rest);
            if signed.size == 0 && signed.is_positive {
                self.close(line, number, trailing_comment(input));
                continue;
            }
            let span = span_of(line, signed.text);
            let open = self.open.get_or_insert_with(|| OpenClause::new(line, number, span.clone(), None));
            let lit = signed.lit(line)?;
            if open.selector.is_none() && self.names.is_selector(lit) {
                open.selector = Some(lit);
                continue;
            }
            if open.numbers == 0 && open.line == number {
                open.span.start = span.start;
            }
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

    /// Ends the open clause, which lacks its `0`.
    fn close_unended(&mut self, line: &str, number: Line) {
        match self.open.take_if(|open| open.numbers == 0 && open.selector.is_none()) {
            Some(open) => {
                let fault = Fault::new(open.span, "a weight with no clause after it");
                self.diagnostics.push(fault.help("an empty clause needs its `0`").locate(open.text, open.line));
                self.is_sound = false;
            }
            None => self.close(line, number, ""),
        }
    }

    /// Ends the open clause, or else reads an empty one, on this line.
    fn close(&mut self, line: &str, number: Line, comment: &str) {
        let Some(open) = self.open.take() else {
            return self.read.buffer.push(Clause::EMPTY, number, None);
        };
        let place = self.read.buffer.clauses().len();
        self.read.priorities.extend(open.priority);
        self.read.selectors.extend(open.selector.map(|selector| (place, selector)));
        match open.lits.clause() {
            Ok(clause) => {
                let has_words = !comment.is_empty() && open.line == number && open.numbers > 0;
                self.read.buffer.push(clause, open.line, has_words.then(|| Words::typed(&line[open.span], comment)));
            }
            Err(lits) => {
                let fault = number_line::too_wide(open.span, lits, open.numbers);
                let is_run_on = open.line != number;
                let fault = if is_run_on { fault.help("is the `0` missing at the end of this line?") } else { fault };
                let Some(clause) = tautology([&lits[..], &open.later].concat()) else {
                    self.is_sound = false;
                    return self.diagnostics.push(fault.locate(open.text, open.line));
                };
                self.read.buffer.push(clause, open.line, None);
                self.has_wide_tautology = true;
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
    let fault = || Fault::on(line, word, format!("expected a whole number, found {}", cite(word)));
    second_header(line, input).unwrap_or_else(fault)
}

fn second_header(line: &str, input: &str) -> Option<Fault> {
    is_header(input).then(|| Fault::on(line, input.trim(), "a second header: a DIMACS file holds one formula"))
}
