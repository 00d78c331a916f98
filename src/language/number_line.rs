//! The nom parsers for lines of signed numbers, such as `-1 2 0`.

use std::ops::Range;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::character::complete::{digit1, one_of, satisfy, space0};
use nom::combinator::{consumed, eof, opt, peek, recognize, rest};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use super::diagnostic::{BEYOND, ErrorKind, Fault, WIDE_CLAUSE, span_of};
use crate::logic::{Clause, Formula, Lit, Name, Number, Origin, Priority, Var, Vars, Words};

/// A number as it was written.
#[derive(Clone, Copy)]
pub struct Signed<'a> {
    pub text: &'a str,
    /// Saturates.
    pub size: u64,
    pub is_positive: bool,
}

/// A line that is one clause, in *bare numbering*: variable `k` has index `k - 1`, in no formula yet.
pub struct NumberLine {
    pub clause: Clause,
    /// How many numbers it has, without the closing `0`.
    pub numbers: usize,
    pub is_closed: bool,
    /// Kept only if the clause alone does not tell how it was written.
    pub words: Option<Words>,
    /// The default, unless a statement around the numbers gives another.
    pub priority: Priority,
}

impl NumberLine {
    #[inline]
    pub fn add_to(self, formula: &mut Formula, origin: Origin) -> Result<(), Fault> {
        let clause = self.clause.map(|lit| intern(&mut formula.vars, lit));
        let added = match self.words {
            None => formula.add_plain(origin, self.priority, clause),
            Some(words) => {
                formula.add_with_priority(origin, words, self.priority, |draft| draft.clause(clause)).map(drop)
            }
        };
        added.map_err(|overflow| Fault::overflow(0..0, overflow))
    }
}

pub fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '，' | '；' | '$' | '`')
}

pub fn separators(input: &str) -> &str {
    take_while::<_, _, ()>(is_separator)(input).map_or(input, |(rest, _)| rest)
}

/// A number, which a separator, a comment or the end must follow.
pub fn signed(input: &str) -> IResult<&str, Signed<'_>, ()> {
    let sign = opt(terminated(one_of("+-−–‐‑－"), space0));
    let end = peek(alt((eof, recognize(satisfy(is_separator)), comment)));
    let (rest, (text, (sign, digits))) = terminated(consumed((sign, digit1)), end).parse(input)?;
    Ok((rest, Signed { text, size: digits.parse().unwrap_or(u64::MAX), is_positive: matches!(sign, None | Some('+')) }))
}

/// The text of a comment that runs to the end of the line.
pub fn comment(input: &str) -> IResult<&str, &str, ()> {
    preceded(alt((tag("#"), tag("//"))), rest).map(str::trim).parse(input)
}

pub fn variable_number(k: u64, span: Range<usize>) -> Result<Number, Fault> {
    Number::new(k).ok_or_else(|| match k {
        0 => Fault::new(span, "there is no variable 0: numbers start at 1")
            .help("`x0` is a name, and `false` is the constant"),
        _ => Fault::new(span, "this number is too large: variables go up to 2,147,483,647"),
    })
}

impl Signed<'_> {
    /// The literal in bare numbering. `line` is the text that the number is a part of.
    pub fn lit(self, line: &str) -> Result<Lit, Fault> {
        let number = variable_number(self.size, span_of(line, self.text))?;
        Ok(Var::from_index(number.get() - 1).is(self.is_positive))
    }
}

/// The variable that a literal in bare numbering stands for.
#[inline]
pub fn intern(vars: &mut Vars, lit: Lit) -> Lit {
    vars.intern(&Name::Number(Number::at(lit.var().index()))).is(lit.is_positive())
}

/// The distinct literals of a clause that is being read; the first few, if it has too many.
#[derive(Default)]
pub struct ClauseBuilder {
    lits: [Option<Lit>; 3],
}

impl ClauseBuilder {
    pub fn push(&mut self, lit: Lit) {
        if let Some(slot) = self.lits.iter_mut().find(|slot| slot.is_none_or(|held| held == lit)) {
            *slot = Some(lit);
        }
    }

    /// The clause, or else three of its literals.
    pub fn clause(&self) -> Result<Clause, [Lit; 3]> {
        match self.lits {
            [Some(a), Some(b), Some(c)] => Err([a, b, c]),
            [Some(a), b, _] => Ok(Clause::new(a, b.unwrap_or(a))),
            _ => Ok(Clause::EMPTY),
        }
    }
}

/// Says that a clause of `numbers` numbers, which starts with these literals, is too wide.
pub fn too_wide(span: Range<usize>, lits: [Lit; 3], numbers: usize) -> Fault {
    let [a, b, c] = lits.map(|lit| format!("{}x{}", if lit.is_positive() { "" } else { "¬" }, lit.var().index() + 1));
    let (more, many) = if numbers > 3 { (" ∨ …", "three or more") } else { ("", "three") };
    Fault::new(span, format!("{WIDE_CLAUSE} {a} ∨ {b} ∨ {c}{more} has {many} literals, {BEYOND}"))
        .of_kind(ErrorKind::NotTwoSat)
}

/// Reads a line that has nothing but numbers and perhaps a comment; `None` for any other line.
pub fn number_line(line: &str) -> Option<Result<NumberLine, Fault>> {
    let mut input = separators(line);
    let start = span_of(line, input).start;
    let (mut builder, mut numbers, mut end) = (ClauseBuilder::default(), 0, start);
    let (mut zero, mut fault): (Option<Signed<'_>>, Option<Fault>) = (None, None);
    let mut is_usual = true;
    while let Ok((rest, number)) = signed(input) {
        input = separators(rest);
        if let Some(zero) = zero.take() {
            let message = "a `0` ends a clause, so it must come last; variables are numbered from 1";
            fault.get_or_insert_with(|| Fault::on(line, zero.text, message).help("put each clause on its own line"));
        }
        if number.text == "0" && numbers > 0 {
            zero = Some(number);
            continue;
        }
        match number.lit(line) {
            Ok(lit) => builder.push(lit),
            Err(wrong) => _ = fault.get_or_insert(wrong),
        }
        let span = span_of(line, number.text);
        is_usual &= line[end..span.start].trim_ascii().is_empty();
        is_usual &= number.text.strip_prefix('-').unwrap_or(number.text).starts_with(|c| matches!(c, '1'..='9'));
        (numbers, end) = (numbers + 1, span.end);
    }
    let comment = if input.is_empty() { "" } else { comment(input).ok()?.1 };
    if numbers == 0 {
        return None;
    }
    Some(match (fault, builder.clause()) {
        (Some(fault), _) => Err(fault),
        (None, Err(lits)) if numbers % 2 == 0 => {
            Err(too_wide(start..end, lits, numbers).help("if these are several clauses, put each on its own line"))
        }
        (None, Err(lits)) => Err(too_wide(start..end, lits, numbers)),
        (None, Ok(clause)) => {
            let is_plain = is_usual && comment.is_empty() && numbers == clause.lits().count();
            let words = (!is_plain).then(|| Words::typed(&line[start..end], comment));
            Ok(NumberLine { clause, numbers, is_closed: zero.is_some(), words, priority: Priority::default() })
        }
    })
}
