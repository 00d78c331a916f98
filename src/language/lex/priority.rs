//! The words that state a priority. To the lexer they are names.

use super::lexer::tokens;
use super::split_label;
use super::token::Token;

/// The word in front of a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PriorityWord {
    Must,
    Prefer,
}

impl PriorityWord {
    pub const ALL: [Self; 2] = [Self::Must, Self::Prefer];

    /// In any letter case.
    #[inline]
    pub fn of(spelling: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|word| spelling.eq_ignore_ascii_case(word.spelling()))
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Must => "must",
            Self::Prefer => "prefer",
        }
    }
}

pub fn is_weight_word(spelling: &str) -> bool {
    spelling.eq_ignore_ascii_case("weight")
}

/// The priority's word at byte `start` of `text` and the text after it, if a colon or a label shows that it is one.
pub fn split_priority_word(text: &str, start: usize) -> Option<(Token, &str)> {
    if !text[start..].bytes().any(|byte| matches!(byte, b':' | b'.')) {
        return None;
    }
    let word = tokens(text, start, false).next()?.ok().filter(|word| PriorityWord::of(&text[word.span()]).is_some())?;
    let after = text[word.span().end..].trim_start();
    let after_colon = after.strip_prefix(':').filter(|rest| !rest.starts_with('='));
    Some((word, after_colon.or_else(|| split_label(after).0.map(|_| after))?))
}
