//! Clauses written as lists, the way programs and set notation have them: `[[1, -2], [2, 3]]`.

use super::tree::{ClauseList, Mention};
use crate::language::lex::{Bracket, TokenKind, TokenSlice};

/// The lists that the tokens from `start` on consist of, or `None` if they are something else.
///
/// Without outer brackets only numbers and a row of sets count, since `(a, b)` might as well mean `a & b`.
pub fn parse(input: TokenSlice<'_>, start: usize) -> Option<(Vec<ClauseList>, Vec<Mention<'_>>)> {
    let TokenKind::Open(outer) = input.kind(start)? else { return None };
    let end = input.tokens.iter().rposition(|token| token.kind != TokenKind::Separator)? + 1;
    let is_nested =
        matches!(input.kind(start + 1)?, TokenKind::Open(_)) && input.kind(end - 1)? == TokenKind::Close(outer);
    let (mut at, end) = if is_nested { (start + 1, end - 1) } else { (start, end) };
    let (mut lists, mut mentions) = (Vec::new(), Vec::new());
    while at < end {
        let list = list(input, at, is_nested || outer == Bracket::Curly, &mut mentions)?;
        at = list.tokens.end + usize::from(input.kind(list.tokens.end) == Some(TokenKind::Separator));
        lists.push(list);
    }
    let is_telling = lists.iter().any(ClauseList::has_several) || is_nested && input.spelling(start) != "(";
    let has_names = || input.tokens[start..].iter().any(|token| token.kind == TokenKind::Name);
    let is_lone_set = !is_nested && lists.len() == 1 && has_names();
    (!is_lone_set && at <= end + usize::from(!is_nested) && is_telling).then_some((lists, mentions))
}

fn list<'a>(
    input: TokenSlice<'a>,
    start: usize,
    names_too: bool,
    mentions: &mut Vec<Mention<'a>>,
) -> Option<ClauseList> {
    let TokenKind::Open(bracket) = input.kind(start)? else { return None };
    let (mut at, first, mut is_separated) = (start + 1, mentions.len(), true);
    while input.kind(at)? != TokenKind::Close(bracket) {
        let (end, token, is_positive) = input.literal(at)?;
        if input.kind(token) == Some(TokenKind::Name) && !(names_too && is_separated) {
            return None;
        }
        mentions.push(Mention { name: input.name(token), token, is_positive });
        is_separated = input.kind(end) == Some(TokenKind::Separator);
        at = end + usize::from(is_separated);
    }
    let is_closed = mentions.len() > first + 1 && mentions.pop_if(|last| input.spelling(last.token) == "0").is_some();
    let list = ClauseList { tokens: start..at + 1, mentions: first..mentions.len(), is_closed };
    (names_too || !list.mentions.is_empty()).then_some(list)
}
