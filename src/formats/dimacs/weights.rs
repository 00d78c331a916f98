//! What WCNF adds to DIMACS: a weight, or `h`, before each clause. Hard clauses are musts, and the others wishes.

use crate::formats::input::foreign::may_compare;
use crate::formats::lines::NumberedLines;
use crate::language::diagnostic::{Fault, cite, span_of};
use crate::language::number_line::is_separator;
use crate::logic::limits::Overflow;
use crate::logic::{Priority, Weight};

use super::header::{Dialect, is_comment, words};

/// The first line of an export, which may have no hard clause to tell it from plain clauses.
pub const SIGNATURE: &str = "c weighted CNF, written by twosat";

/// Whether the text shows beyond doubt that it is WCNF: by its header, a hard clause or our own first line.
pub fn is_wcnf(text: &str) -> bool {
    let Some((_, first)) = NumberedLines::new(text).find(|(_, line)| !is_comment(line)) else {
        return text.starts_with(SIGNATURE);
    };
    let has_hard = || NumberedLines::new(text).any(|(_, line)| is_hard(line));
    Dialect::of_header(first) == Some(Dialect::Wcnf)
        || text.starts_with(SIGNATURE)
        || is_hard(first)
        || is_soft(first) && memchr::memchr(b'h', text.as_bytes()).is_some() && has_hard()
}

/// No statement starts so.
fn is_hard(line: &str) -> bool {
    let mut words = line.split_ascii_whitespace();
    words.next() == Some("h")
        && words.next().is_some_and(|word| is_digits(word.strip_prefix('-').unwrap_or(word)))
        && !may_compare(line)
}

fn is_soft(line: &str) -> bool {
    words(line).next().is_some_and(is_digits) && words(line).skip(1).any(|word| word == "0")
}

pub fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// A whole number of any size, which compares as one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Digits<'a>(usize, &'a str);

impl<'a> Digits<'a> {
    pub fn new(word: &'a str) -> Self {
        let digits = word.trim_start_matches('0');
        Self(digits.len(), digits)
    }
}

/// Reads the weights of one file.
pub struct WeightReader<'a> {
    /// From this weight up, a clause is hard.
    top: Option<Digits<'a>>,
    total: u64,
}

impl<'a> WeightReader<'a> {
    pub fn new(top: Option<Digits<'a>>) -> Self {
        Self { top, total: 0 }
    }

    /// The priority that `input`, a part of `line`, starts with, and the word that gives it.
    pub fn read<'t>(&mut self, line: &str, input: &'t str) -> Result<(Priority, &'t str), Fault> {
        let word = input.split(is_separator).next().unwrap_or(input);
        if word == "h" {
            return Ok((Priority::Must, word));
        }
        if !is_digits(word) {
            let fault = Fault::on(line, word, format!("expected a weight or `h`, found {}", cite(word)));
            return Err(fault.help("a clause of WCNF starts with a whole number from 0 up, or with `h` if it is hard"));
        }
        if self.top.is_some_and(|top| Digits::new(word) >= top) {
            return Ok((Priority::Must, word));
        }
        let fits = |weight: &Weight| Weight::new(self.total + weight.get()).is_some();
        let Some(weight) = word.parse().ok().and_then(Weight::new).filter(fits) else {
            let fault = Fault::overflow(span_of(line, word), Overflow::Weights);
            return Err(fault.help("a hard clause counts for nothing: it starts with `h`, or with the header's TOP"));
        };
        self.total += weight.get();
        Ok((Priority::Wish(weight), word))
    }
}
