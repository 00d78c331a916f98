//! The priority around a statement: `must` or `prefer` in front, and `weight N` behind.
//!
//! The words are not reserved. Each states a priority only where it could not be a variable's name.

use std::ops::Range;

use super::{after_title, calls, grammar};
use crate::language::diagnostic::{ErrorKind, Fault, cite};
use crate::language::lex::{PriorityWord, TokenKind, TokenSlice, is_weight_word};
use crate::logic::{Priority, Weight};

/// A priority as a statement gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WrittenPriority {
    pub word: Option<PriorityWord>,
    pub weight: Option<Weight>,
}

impl WrittenPriority {
    pub fn is_given(self) -> bool {
        self != Self::default()
    }

    /// Whether `a & b` is one constraint, to be kept or given up whole.
    pub fn joins_conjuncts(self) -> bool {
        match self.word {
            Some(word) => word == PriorityWord::Prefer,
            None => self.weight.is_some(),
        }
    }

    pub fn priority(self) -> Priority {
        let weight = self.weight.unwrap_or(Weight::ONE);
        match self.word {
            Some(PriorityWord::Must) => Priority::Must,
            Some(PriorityWord::Prefer) => Priority::Wish(weight),
            None => Priority::Plain(weight),
        }
    }
}

/// What is known of a statement's first token when it has been read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FirstWord {
    /// The tokens after it decide.
    #[default]
    Undecided,
    /// It states a priority, as a colon after it shows.
    Priority,
}

/// A statement's priority, and the tokens that it covers.
pub fn split(input: TokenSlice<'_>, first: FirstWord) -> Result<(WrittenPriority, Range<usize>), Fault> {
    let (mut written, mut body) = (WrittenPriority::default(), 0..input.tokens.len());
    let weight_at = weight_place(input);
    let word = PriorityWord::of(input.spelling(0));
    if word.is_some() && (first == FirstWord::Priority || is_no_name(input)) {
        (written.word, body.start) = (word, 1);
    }
    if let Some(at) = weight_at {
        (written.weight, body.end) = (Some(weight(input, at + 1)?), at);
    }
    if written.is_given() && input.tokens[body.clone()].iter().all(|token| token.kind == TokenKind::Separator) {
        return Err(on_nothing(input, written));
    }
    Ok((written, body))
}

/// Whether `must v …` or `must + …` can only be read with the `v` as a variable, or the `+` as a sign.
pub fn is_or_misread(input: TokenSlice<'_>) -> bool {
    PriorityWord::of(input.spelling(0)).is_some()
        && matches!(input.spelling(1), "v" | "V" | "+")
        && !reads_with_name(input)
}

/// Whether the first word cannot be a variable or a formula's name, and a formula can start after it.
fn is_no_name(input: TokenSlice<'_>) -> bool {
    match input.kind(1) {
        Some(next) if next.starts_operand() => after_title(input) == 0,
        _ => calls::function(input, 1).is_some() && !reads_with_name(input),
    }
}

fn reads_with_name(input: TokenSlice<'_>) -> bool {
    grammar::parse(input.part(0..weight_place(input).unwrap_or(input.tokens.len())), 0).is_ok()
}

/// Where the `weight` is, if it and a number end the statement.
fn weight_place(input: TokenSlice<'_>) -> Option<usize> {
    let last = input.tokens.iter().rposition(|token| token.kind != TokenKind::Separator)?;
    let at = last.checked_sub(1).filter(|_| matches!(input.kind(last), Some(TokenKind::Number(_))))?;
    is_weight_word(input.spelling(at)).then_some(at)
}

fn weight(input: TokenSlice<'_>, at: usize) -> Result<Weight, Fault> {
    let too_large =
        || input.fault(at, "this weight is too large: weights stay below 2^63").of_kind(ErrorKind::TooLarge);
    input.spelling(at).parse().ok().and_then(Weight::new).ok_or_else(too_large)
}

fn on_nothing(input: TokenSlice<'_>, written: WrittenPriority) -> Fault {
    let fault = |message: String| Fault::new(input.span(0).start..input.span(input.tokens.len()).end, message);
    match written.word.map(PriorityWord::spelling) {
        Some(word) => fault(format!("`{word}` needs a constraint after it"))
            .help(format!("it covers one statement, on the same line: `{word} a -> b`")),
        None => fault("a weight needs a constraint before it".into())
            .help("it ends its statement, on the same line: `a -> b weight 3`"),
    }
}

/// What to say if no weight can be read after the `weight` that ends `input`, but `found` stands there.
pub fn unreadable_weight(input: TokenSlice<'_>, found: Range<usize>) -> Option<Fault> {
    let at = input.tokens.len().checked_sub(1)?;
    let is_after_formula = at.checked_sub(1).and_then(|before| input.kind(before)).is_some_and(TokenKind::ends_operand);
    (is_after_formula && is_weight_word(input.spelling(at))).then(|| not_a_weight(found))
}

fn not_a_weight(span: Range<usize>) -> Fault {
    Fault::new(span, "`weight` needs a whole number after it").help("write it as `a -> b weight 3`")
}

/// What is wrong if the token at `at` follows an operand, and one of the two is a priority's word.
pub fn misplaced(input: TokenSlice<'_>, at: usize) -> Option<Fault> {
    let help = "it covers the whole statement; give each constraint that differs its own line";
    let (before, here) = (input.spelling(at - 1), input.spelling(at));
    if is_weight_word(here) {
        return Some(match input.kind(at + 1) {
            Some(TokenKind::Number(_)) => input.fault(at, "a weight must end its statement").help(help),
            _ => not_a_weight(input.span(at)),
        });
    }
    let is_word = PriorityWord::of(before).is_some() && input.kind(at).is_some_and(TokenKind::starts_operand);
    is_word
        .then(|| input.fault(at - 1, format!("{} must start its statement, and stand once", cite(before))).help(help))
}
