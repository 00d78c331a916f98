//! Guesses what was meant by a statement that is refused.

use std::ops::Range;

use crate::language::diagnostic::{Fault, cite, closest};
use crate::language::lex::{Binary, TokenKind, TokenSlice};

/// Why the token at `at` cannot follow the operand before it.
pub fn missing_operator(input: TokenSlice<'_>, at: usize) -> Fault {
    let (before, here) = (input.spelling(at - 1), input.spelling(at));
    let gap = input.span(at - 1).end..input.span(at).start;
    let fault = input.fault(at, format!("an operator is missing between {} and {}", cite(before), cite(here)));
    match input.kind(at) {
        Some(TokenKind::Separator) => input.replace(at, "a comma inside brackets may mean \"or\" or \"and\"", " |"),
        Some(TokenKind::Define) => input.fault(at, "`:=` may only name the formula, at its start"),
        Some(TokenKind::Not) if gap.is_empty() && here == "-" => {
            fault.help(format!("a name with a hyphen goes in double quotes: `\"{before}-{}\"`", input.spelling(at + 1)))
        }
        Some(TokenKind::Open(_)) if gap.is_empty() && input.kind(at - 1) == Some(TokenKind::Name) => {
            match closest(before, ["atmost", "atleast", "exactly"]) {
                Some(count) => fault.offer(input.text, input.span(at - 1), count),
                None => fault.offer(input.text, gap, " & "),
            }
        }
        _ if before.eq_ignore_ascii_case("if") => fault.help("\"if a then b\" is written `a -> b`"),
        // In Boolean algebra a factor stands right beside its bracket.
        _ if gap.is_empty() && matches!(input.kind(at - 1), Some(TokenKind::Close(_))) => {
            fault.offer(input.text, gap, " & ")
        }
        Some(TokenKind::Not) if here == "-" && input.spelling(at + 1) == "-" => {
            fault.help("a comment starts with `#` or `//`")
        }
        // One operator mends two literals in a row; a longer row of words is rather a name.
        _ if input.literal(at).is_some_and(|(end, ..)| !input.kind(end).is_some_and(TokenKind::starts_operand)) => {
            fault.offer(input.text, gap, " | ")
        }
        _ => fault.help("a name with spaces goes in double quotes, and a comment starts with `#`"),
    }
}

/// What to try when these tokens need a clause of three literals.
pub fn for_wide(input: TokenSlice<'_>, tokens: Range<usize>) -> String {
    let (mut depth, mut comparisons, mut is_joined) = (0, 0, false);
    let is_value = |at| matches!(input.kind(at), Some(TokenKind::Number(0 | 1)));
    let starts_like_title = tokens.start == 0 && input.kind(0) == Some(TokenKind::Name) && input.spelling(1) == "=";
    for at in tokens {
        match input.kind(at) {
            Some(TokenKind::Open(_)) => depth += 1,
            Some(TokenKind::Close(_)) => depth -= 1,
            Some(TokenKind::Equals(_)) if depth == 0 && !is_value(at + 1) => comparisons += 1,
            Some(TokenKind::Binary(Binary::And)) if depth == 0 => is_joined = true,
            _ => {}
        }
    }
    if comparisons > 1 && is_joined {
        "`=` and `!=` bind loosest, so bracket each comparison: `(a = b) & (c != d)`".into()
    } else if comparisons == 1 && starts_like_title {
        format!("if {} only names the formula, write `:=` for `=`", cite(input.spelling(0)))
    } else {
        "a clause may have two literals at most".into()
    }
}
