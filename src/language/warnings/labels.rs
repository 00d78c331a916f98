//! An exercise's label in brackets, which is read as a clause of one variable.

use super::{Accepted, is_spaced};
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex::{self, Binary, TokenKind, TokenSlice, WrittenName};
use crate::language::parse::tree::{Shape, Tree};

/// What was in the brackets of the last statement that may have started with a label.
#[derive(Clone, Debug, Default)]
pub struct Labels(String);

impl Labels {
    /// `(a) (p ∨ q) ∧ r`, but not a row of clauses like `(a) (b ∨ c)`.
    pub fn check(&mut self, statement: &Accepted<'_>) -> Option<Fault> {
        let tree = statement.tree;
        let (input, mark) = (tree.input, bracketed_mark(tree)?);
        let before = std::mem::replace(&mut self.0, mark.into());
        let continues_list = is_spaced(input, 3) && comes_after(mark, &before);
        if !(continues_list || is_lone_number(tree) || looks_like_label(statement, mark)) {
            return None;
        }
        let (span, label) = (input.bytes(&(0..3)), lex::as_label(mark)?);
        let written = &input.text[span.clone()];
        let variable = if mark.starts_with(|c: char| c.is_ascii_digit()) { format!("x{mark}") } else { mark.into() };
        let message = format!("{} is read as the fact that {variable} is true, not as a label", cite(written));
        let help =
            format!("for a label, write {}; for the fact, write {}", cite(&label), cite(&format!("{variable} &")));
        Some(Fault::new(span, message).help(help))
    }
}

/// Whether a number in brackets stands before a formula that has only names.
pub fn is_lone_number(tree: &Tree<'_>) -> bool {
    let mut are_numbers = tree.mentions.iter().map(|mention| matches!(mention.name, WrittenName::Number(_)));
    bracketed_mark(tree).is_some() && are_numbers.next() == Some(true) && !are_numbers.any(|is_number| is_number)
}

/// The `a` of a line that starts `(a) (` or `(a). `.
fn bracketed_mark<'a>(tree: &Tree<'a>) -> Option<&'a str> {
    let input = tree.input;
    let is_shaped = matches!((input.kind(0)?, input.kind(2)?), (TokenKind::Open(_), TokenKind::Close(_)))
        && (matches!(input.kind(3)?, TokenKind::Open(_)) || input.spelling(3) == "." && is_spaced(input, 4))
        && matches!(tree.shape, Shape::Formulas(_))
        && !input.text[..input.span(0).start].trim_end().ends_with([':', '.']);
    Some(input.spelling(1)).filter(|mark| is_shaped && lex::as_label(mark).is_some())
}

fn comes_after(mark: &str, before: &str) -> bool {
    match (mark.as_bytes(), before.as_bytes()) {
        ([stem @ .., last], [same @ .., previous]) => stem == same && last.checked_sub(1) == Some(*previous),
        _ => false,
    }
}

fn looks_like_label(statement: &Accepted<'_>, mark: &str) -> bool {
    let Tree { input, mentions, .. } = statement.tree;
    let (Some((first, others)), Some(initial)) = (mentions.split_first(), mark.chars().next()) else { return false };
    if !is_spaced(*input, 3) && input.spelling(3) != "." {
        return false;
    }
    let is_like_mark = |name: &str| {
        let is_near = |c: char| u32::from(c).abs_diff(initial.into()) <= 3;
        name.starts_with(is_near) && (name.len() == 1) == (mark.len() == 1)
    };
    let stands_out = statement.is_new(first) && !others.iter().any(|other| is_like_mark(input.spelling(other.token)));
    match initial.to_ascii_lowercase() {
        '0'..='9' => !is_row_of_clauses(*input),
        _ if mark.len() > 1 && lex::is_roman(mark) => stands_out || !is_row_of_clauses(*input),
        _ if mark.len() > 1 => initial.is_ascii_uppercase() && stands_out,
        'a' | 'i' => stands_out || !is_row_of_clauses(*input),
        'b'..='h' => !is_row_of_clauses(*input),
        _ => false,
    }
}

/// Whether there are only clauses, with nothing but spaces between them.
fn is_row_of_clauses(input: TokenSlice<'_>) -> bool {
    let mut depth = 0_usize;
    let mut kinds = input.tokens.iter().map(|token| token.kind).enumerate();
    kinds.all(|(at, kind)| match kind {
        TokenKind::Open(_) => {
            depth += 1;
            depth > 1 || at == 0 || is_spaced(input, at)
        }
        TokenKind::Close(_) => {
            depth = depth.saturating_sub(1);
            true
        }
        _ => !kind.is_infix() || depth > 0 && kind == TokenKind::Binary(Binary::Or),
    })
}
