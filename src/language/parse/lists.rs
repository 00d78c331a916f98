//! Clauses written as lists, the way programs and set notation have them: `[[1, -2], [2, 3]]`.

use std::ops::Range;

use super::source::Source;
use super::token::{Bracket, TokenKind};

/// One inner list.
pub struct List {
    /// Its brackets included.
    pub tokens: Range<usize>,
    /// Each literal's variable token, and whether it is positive.
    pub lits: Vec<(usize, bool)>,
}

/// The lists that the tokens from `start` on consist of, or `None` if they are something else.
///
/// Without outer brackets only numbers and a row of sets count, since `(a, b)` might as well mean `a & b`.
pub fn lists(source: Source<'_>, start: usize) -> Option<Vec<List>> {
    let TokenKind::Open(outer) = source.kind(start)? else { return None };
    let end = source.tokens.iter().rposition(|token| token.kind != TokenKind::Separator)? + 1;
    let is_nested =
        matches!(source.kind(start + 1)?, TokenKind::Open(_)) && source.kind(end - 1)? == TokenKind::Close(outer);
    let (mut at, end) = if is_nested { (start + 1, end - 1) } else { (start, end) };
    let mut lists = Vec::new();
    while at < end {
        let list = list(source, at, is_nested || outer == Bracket::Curly)?;
        at = list.tokens.end + usize::from(source.kind(list.tokens.end) == Some(TokenKind::Separator));
        lists.push(list);
    }
    let is_telling = lists.iter().any(|list| list.lits.len() > 1) || is_nested && source.spelling(start) != "(";
    let has_names = || source.tokens[start..].iter().any(|token| token.kind == TokenKind::Name);
    let is_lone_set = !is_nested && lists.len() == 1 && has_names();
    (!is_lone_set && at <= end + usize::from(!is_nested) && is_telling).then_some(lists)
}

fn list(source: Source<'_>, start: usize, names_too: bool) -> Option<List> {
    let TokenKind::Open(bracket) = source.kind(start)? else { return None };
    let (mut at, mut lits, mut is_separated) = (start + 1, Vec::new(), true);
    while source.kind(at)? != TokenKind::Close(bracket) {
        let (end, var, positive) = source.literal(at)?;
        if source.kind(var) == Some(TokenKind::Name) && !(names_too && is_separated) {
            return None;
        }
        lits.push((var, positive));
        is_separated = source.kind(end) == Some(TokenKind::Separator);
        at = end + usize::from(is_separated);
    }
    (names_too || !lits.is_empty()).then_some(List { tokens: start..at + 1, lits })
}
