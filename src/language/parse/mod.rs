//! The second stage: a statement's tokens to a [`Tree`]. It knows no formula, and creates no variable.

pub mod advice;
pub mod calls;
mod foreign;
mod grammar;
mod lists;
pub mod priority;
pub mod tree;

pub use advice::advise_on_turnstile;

use self::priority::WrittenPriority;
use self::tree::{ClauseList, Shape, Tree};
use super::Edition;
use super::diagnostic::Fault;
use super::lex::{self, Bracket, TokenKind, TokenSlice};

/// What books call a formula. Any other name before `=` is a variable.
const FORMULA_NAMES: [&str; 12] = ["f", "F", "g", "G", "φ", "ϕ", "Φ", "ψ", "Ψ", "phi", "psi", "formula"];

pub fn is_formula_name(name: &str) -> bool {
    FORMULA_NAMES.contains(&name.trim_end_matches(|c: char| c.is_numeric() || c == '_'))
}

/// Parses the tokens that a priority covers.
pub fn parse(input: TokenSlice<'_>, priority: WrittenPriority) -> Result<Tree<'_>, Fault> {
    parse_from(input, after_title(input), priority)
}

/// The same from the token `start` on, with no look for a title.
pub fn parse_from(input: TokenSlice<'_>, start: usize, priority: WrittenPriority) -> Result<Tree<'_>, Fault> {
    if start == input.tokens.len() {
        return Err(input.fault(start, "a formula is missing"));
    }
    match lists::parse(input, start) {
        Some((lists, mentions)) => {
            Ok(Tree { input, start, mentions, shape: Shape::Lists(lists), priority, edition: Edition::First })
        }
        None => grammar::parse(input, start).map(|tree| Tree { priority, ..tree }),
    }
}

/// Whether the tokens are formulas of the first edition's grammar, or nothing, after any title.
pub fn is_formulas(input: TokenSlice<'_>) -> bool {
    grammar::parse(input, after_title(input)).is_ok_and(|tree| tree.edition == Edition::First)
}

/// Where the statement starts after a leading `f =`, `F(x) =`, `name :=`, or any `name =` before lists.
fn after_title(input: TokenSlice<'_>) -> usize {
    if input.kind(0) != Some(TokenKind::Name) {
        return 0;
    }
    let is_equals = |at: usize| input.kind(at) == Some(TokenKind::Define) || input.spelling(at) == "=";
    if input.kind(1) == Some(TokenKind::Open(Bracket::Round)) {
        let is_argument = |at: &usize| matches!(input.kind(*at), Some(TokenKind::Name | TokenKind::Separator));
        let close = 2 + (2..).take_while(is_argument).count();
        let is_title = input.kind(close) == Some(TokenKind::Close(Bracket::Round)) && is_equals(close + 1);
        return if is_title { close + 2 } else { 0 };
    }
    let is_usual = || is_formula_name(&lex::name(input.spelling(0)).as_ref().to_string());
    let is_bracketed = || matches!(input.kind(2), Some(TokenKind::Open(_))) || calls::function(input, 2).is_some();
    let names_it = is_equals(1) && is_bracketed() && is_usual()
        || is_equals(1) && lists::parse(input, 2).is_some_and(|(lists, _)| lists.iter().any(ClauseList::has_several));
    if names_it || input.kind(1) == Some(TokenKind::Define) { 2 } else { 0 }
}
