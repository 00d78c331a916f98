//! A turnstile typed as `|-`, which is also "or not".

use super::{Accepted, is_spaced, one_line};
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex::{Binary, Token, TokenKind, TokenSlice};

const DASHES: [&str; 4] = ["-", "−", "–", "－"];

/// `p -> q, p |- q`, but not `a|-b` or `(1 |-2)`.
pub fn taken_for_or_not(&Accepted { tree, .. }: &Accepted<'_>) -> Option<Fault> {
    let input = tree.input;
    let is_joined = |pair: &[Token]| {
        pair[0].end == pair[1].start && pair[1].kind == TokenKind::Not && pair[0].kind == TokenKind::Binary(Binary::Or)
    };
    let joined = input.tokens.windows(2).enumerate().filter(|(_, pair)| is_joined(pair)).map(|(at, _)| at);
    // A sequent has one turnstile. More than a few such pairs are a way of writing clauses.
    let bar = joined.take(4).find(|&at| is_turnstile(input, at))?;
    let end = end_of_sign(input, bar);
    let span = input.span(bar).start..input.span(end - 1).end;
    let reading = if (end - bar).is_multiple_of(2) { "or not" } else { "or" };
    let message = format!("{} is read as \"{reading}\", not as a turnstile", cite(&input.text[span.clone()]));
    let question = cite(&format!(":why {}", one_line(input, end..input.tokens.len())));
    let help =
        format!("to ask what follows, enter the premises alone and then {question}; for \"or not\", write `| !`");
    Some(Fault::new(span, message).help(help))
}

/// The token after the bar and its dashes.
fn end_of_sign(input: TokenSlice<'_>, bar: usize) -> usize {
    let goes_on =
        |&at: &usize| input.spelling(at) == input.spelling(bar + 1) && input.span(at - 1).end == input.span(at).start;
    bar + 2 + (bar + 2..input.tokens.len()).take_while(goes_on).count()
}

fn is_turnstile(input: TokenSlice<'_>, bar: usize) -> bool {
    let (dash, end) = (input.spelling(bar + 1), end_of_sign(input, bar));
    if !matches!(input.spelling(bar), "|" | "||" | "｜")
        || !(DASHES.contains(&dash) || dash == "~" && is_spaced(input, end))
    {
        return false;
    }
    let before = &input.tokens[..bar];
    let count = |is_wanted: fn(TokenKind) -> bool| before.iter().filter(|token| is_wanted(token.kind)).count();
    if count(|kind| matches!(kind, TokenKind::Open(_))) > count(|kind| matches!(kind, TokenKind::Close(_))) {
        return false;
    }
    let others = || (0..bar).chain(end..input.tokens.len());
    let negations = || others().filter(|&at| input.kind(at) == Some(TokenKind::Not));
    if is_spaced(input, end) {
        return !negations().any(|at| input.spelling(at) == dash && is_spaced(input, at + 1));
    }
    if count(|kind| kind.is_infix() || kind == TokenKind::Separator) == 0 {
        return false;
    }
    // Without a space it takes more: another sign for "not" or for "or", or premises with an implication.
    let has_other_or = others()
        .any(|at| input.kind(at) == Some(TokenKind::Binary(Binary::Or)) && input.spelling(at) != input.spelling(bar));
    let has_premises =
        count(|kind| kind == TokenKind::Separator) > 0 && count(|kind| kind == TokenKind::Binary(Binary::Implies)) > 0;
    negations().all(|at| input.spelling(at) != dash) && (negations().next().is_some() || has_other_or || has_premises)
}
