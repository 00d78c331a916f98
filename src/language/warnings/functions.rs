//! Text that looks like a function's call, but keeps the meaning that the first edition gives it.

use super::Accepted;
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex::{self, Bracket, TokenKind};
use crate::language::parse::calls;

/// `Equivalent[a, b]` is one name with two indices.
pub fn call_read_as_name(statement: &Accepted<'_>) -> Option<Fault> {
    let input = statement.tree.input;
    statement.tree.mentions.iter().find_map(|mention| {
        let written = input.spelling(mention.token);
        let arguments = written.strip_prefix("Equivalent[")?.strip_suffix(']')?;
        if !arguments.contains(',') || arguments.contains('[') {
            return None;
        }
        let message = format!("{} is read as the name of one variable, not as an equivalence", cite(written));
        let call = format!("Equivalent({arguments})");
        let name = format!("\"{}\"", lex::name(written).as_ref());
        let help = format!("write {} for the equivalence, or {} for the variable", cite(&call), cite(&name));
        Some(input.fault(mention.token, message).help(help))
    })
}

/// `same(a, b) = c` only gives the formula `c` a name, as `F(a, b) = c` does.
pub fn call_read_as_title(statement: &Accepted<'_>) -> Option<Fault> {
    let (input, equals) = (statement.tree.input, statement.tree.start.checked_sub(1)?);
    let is_call = lex::is_same_word(input.spelling(0)) && input.kind(1) == Some(TokenKind::Open(Bracket::Round));
    if !is_call || input.spelling(equals) != "=" {
        return None;
    }
    let span = input.span(0).start..input.span(equals - 1).end;
    let message = format!("{} is read as the formula's name, and compares nothing", cite(&input.text[span.clone()]));
    Some(Fault::new(span, message).help("write `<->` for `=` to compare the two sides, or `:=` to name the formula"))
}

/// A line that starts `Or(b)` goes on with the one before, as `or (b)` does.
pub fn call_read_as_operator(statement: &Accepted<'_>) -> Option<Fault> {
    let input = statement.tree.input;
    if !input.text.contains('\n') {
        return None;
    }
    let at = (1..input.tokens.len()).find(|&at| {
        matches!(input.kind(at), Some(TokenKind::Binary(_)))
            && input.kind(at - 1).is_some_and(TokenKind::ends_operand)
            && calls::is_library_style(input, at)
            && input.text[input.span(at - 1).end..input.span(at).start].contains('\n')
    })?;
    let word = input.spelling(at);
    let message = format!("`{word}` is read as an operator that continues the line before, not as a new constraint");
    let help = format!("write `{} (…)` to continue, or end the line before with `;`", word.to_lowercase());
    Some(input.fault(at, message).help(help))
}
