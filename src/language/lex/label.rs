//! The label before a statement: `C1:` or `3.`.

use super::lexer::tokens;
use super::priority::PriorityWord;
use super::token::TokenKind;

/// The label that starts a line, with its colon or dot, and the statement after it.
pub fn split_label(line: &str) -> (Option<&str>, &str) {
    find(line).map_or((None, line), |(label, statement)| (Some(label), statement))
}

fn find(line: &str) -> Option<(&str, &str)> {
    if !line.bytes().any(|byte| matches!(byte, b':' | b'.')) {
        return None;
    }
    let first = tokens(line, 0, false).next()?.ok()?;
    let (word, after) = (&line[first.span()], &line[first.span().end..]);
    let is_spaced = |rest: &&str| rest.starts_with(char::is_whitespace);
    let rest = match first.kind {
        TokenKind::Number(_) => after.strip_prefix('.').filter(is_spaced)?,
        TokenKind::Name if !is_priority(word) => {
            // `a := b` names a formula, and `a :off` is rather a misplaced command.
            let tight = after.strip_prefix(':').filter(|rest| !rest.starts_with('='));
            tight.or_else(|| after.trim_start().strip_prefix(':').filter(is_spaced))?
        }
        _ => return None,
    };
    let next = tokens(rest, 0, false).next()?;
    if next.is_ok_and(|token| matches!(token.kind, TokenKind::Comment | TokenKind::Separator)) {
        return None;
    }
    Some((&line[first.span().start..line.len() - rest.len()], rest.trim_start()))
}

/// How to write the label, if `mark` is what exercises are numbered with: `3`, `a`, `iv` or `C1`.
pub fn as_label(mark: &str) -> Option<String> {
    match mark.trim_end_matches(|c: char| c.is_ascii_digit()).as_bytes() {
        [] if !mark.is_empty() => Some(format!("{mark}.")),
        [letter] if letter.is_ascii_alphabetic() => Some(format!("{mark}:")),
        _ => is_roman(mark).then(|| format!("{mark}:")),
    }
}

pub fn is_roman(mark: &str) -> bool {
    const NUMERALS: [&str; 12] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];
    NUMERALS.iter().any(|numeral| mark.eq_ignore_ascii_case(numeral))
}

fn is_priority(word: &str) -> bool {
    PriorityWord::of(word).is_some()
}

/// Why the colon or dot after `before` makes no label, if one may have been meant.
pub(super) fn help(before: &str, sign: &str) -> Option<&'static str> {
    match (before.trim(), sign) {
        ("", _) => None,
        (before, ":") if before.rsplit(|c: char| !c.is_alphanumeric()).next().is_some_and(is_priority) => {
            Some("`must:` and `prefer:` start their statement, and cover all of it")
        }
        (word, ".") if as_label(word).is_none() => None,
        _ => Some("a label is one name and a colon, or a number, a dot and a space; it starts its statement's line"),
    }
}
