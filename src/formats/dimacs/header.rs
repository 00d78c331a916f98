//! The `p` line of CNF and WCNF, and the comments around it.

use super::weights::{Digits, is_digits};
use crate::language::diagnostic::{Fault, cite, span_of};
use crate::language::number_line::{is_separator, separators};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Cnf,
    Wcnf,
}

impl Dialect {
    pub fn of_header(line: &str) -> Option<Self> {
        if starts_with(words(line), ["p", "cnf"]) {
            return Some(Self::Cnf);
        }
        // With a comma it would be a statement.
        starts_with(line.split_whitespace(), ["p", "wcnf"]).then_some(Self::Wcnf)
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Cnf => "a DIMACS file starts with `p cnf VARIABLES CLAUSES`, as in `p cnf 3 2`",
            Self::Wcnf => "WCNF starts with `p wcnf VARIABLES CLAUSES TOP`, which may lack TOP, or has no header",
        }
    }
}

fn starts_with<'a>(mut words: impl Iterator<Item = &'a str>, wanted: [&str; 2]) -> bool {
    wanted.iter().all(|wanted| words.next().is_some_and(|word| word.eq_ignore_ascii_case(wanted)))
}

/// Whether a line before the header, or among the clauses, is blank or a comment.
pub fn is_comment(line: &str) -> bool {
    let line = separators(line);
    line.is_empty() || line.starts_with(['c', 'C', '#']) || line.starts_with("//")
}

pub fn is_header(line: &str) -> bool {
    Dialect::of_header(line).is_some()
}

pub fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_separator).filter(|word| !word.is_empty())
}

pub struct Header<'a> {
    pub variables: u64,
    pub clauses: u64,
    pub top: Option<Digits<'a>>,
}

impl<'a> Header<'a> {
    /// From the first line that is no comment. `None` for the form of WCNF that has no header.
    pub fn read(line: &'a str, dialect: Dialect) -> Result<Option<Self>, Fault> {
        let whole = span_of(line, line.trim());
        match (dialect, Dialect::of_header(line)) {
            (_, Some(found)) if found == dialect => {}
            (Dialect::Cnf, _) => return Err(Fault::new(whole, "the DIMACS header is missing").help(dialect.help())),
            (Dialect::Wcnf, _) if words(line).next() == Some("p") => {
                return Err(Fault::new(whole, "this is no header of WCNF").help(dialect.help()));
            }
            (Dialect::Wcnf, _) => return Ok(None),
        }
        let mut words = words(line).skip(2).peekable();
        let mut count = |what: &str| match words.next() {
            Some(word) if is_digits(word) => Ok(word.parse().unwrap_or(u64::MAX)),
            Some(word) => Err(Fault::on(line, word, format!("expected the number of {what}, found {}", cite(word)))),
            None => Err(Fault::new(whole.end..whole.end, format!("the header lacks the number of {what}"))),
        };
        let mut count = |what| count(what).map_err(|fault| fault.help(dialect.help()));
        let (variables, clauses) = (count("variables")?, count("clauses")?);
        let top = words.next_if(|word| dialect == Dialect::Wcnf && is_digits(word)).map(Digits::new);
        let Some(word) = words.next().filter(|word| !is_comment(word)) else {
            return Ok(Some(Self { variables, clauses, top }));
        };
        let message = match (dialect, top) {
            (Dialect::Cnf, _) => "the header has only two numbers; clauses start on the next line".into(),
            (Dialect::Wcnf, Some(_)) => "the header has only three numbers; clauses start on the next line".into(),
            (Dialect::Wcnf, None) => format!("expected TOP, the weight of a hard clause, found {}", cite(word)),
        };
        Err(Fault::on(line, word, message))
    }
}
