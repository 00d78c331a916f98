//! A statement's tokens, and the small shapes that can be told by looking ahead in them.

use std::ops::Range;

use super::lexer;
use super::token::{Bracket, Token, TokenKind};
use crate::language::diagnostic::Fault;
use crate::language::number_line::variable_number;
use crate::logic::Name;

/// What books call a formula. Any other name before `=` is a variable.
const FORMULA_NAMES: [&str; 12] = ["f", "F", "g", "G", "φ", "ϕ", "Φ", "ψ", "Ψ", "phi", "psi", "formula"];

/// A statement's text and tokens, without comments.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
}

impl<'a> Source<'a> {
    pub fn kind(self, at: usize) -> Option<TokenKind> {
        self.tokens.get(at).map(|token| token.kind)
    }

    /// The bytes of a token; past the last one, the spot after it.
    pub fn span(self, at: usize) -> Range<usize> {
        let end = self.tokens.last().map_or(0, |last| last.span().end);
        self.tokens.get(at).map_or(end..end, |token| token.span())
    }

    pub fn spelling(self, at: usize) -> &'a str {
        &self.text[self.span(at)]
    }

    pub fn fault(self, at: usize, message: impl Into<String>) -> Fault {
        Fault::new(self.span(at), message)
    }

    /// Where the literal that starts at `at` ends, where its variable is, and whether it is positive.
    pub fn literal(self, at: usize) -> Option<(usize, usize, bool)> {
        let run = |from: usize, kind: TokenKind| (from..).take_while(|&at| self.kind(at) == Some(kind)).count();
        let at = at + usize::from(self.kind(at) == Some(TokenKind::Plus));
        let nots = run(at, TokenKind::Not);
        // `\overline{x}`
        let braced = usize::from(nots > 0 && self.kind(at + nots) == Some(TokenKind::Open(Bracket::Curly)));
        let var = at + nots + braced;
        let closed = braced == 0 || self.kind(var + 1) == Some(TokenKind::Close(Bracket::Curly));
        let primes = run(var + braced + 1, TokenKind::Prime);
        let is_variable = matches!(self.kind(var), Some(TokenKind::Name | TokenKind::Number(_)));
        (is_variable && closed).then_some((var + braced + 1 + primes, var, (nots + primes) % 2 == 0))
    }

    /// The name that the token at `at`, a name or a number, stands for.
    pub fn name(self, at: usize) -> Result<Name, Fault> {
        match self.kind(at) {
            Some(TokenKind::Number(k)) => variable_number(k, self.span(at)).map(Name::Number),
            _ => Ok(lexer::name(self.spelling(at))),
        }
    }

    /// Where the statement starts after a leading `f =`, `F(x) =`, `name :=`, or any `name =` before lists.
    pub fn after_title(self) -> usize {
        if self.kind(0) != Some(TokenKind::Name) {
            return 0;
        }
        let is_equals = |at: usize| self.kind(at) == Some(TokenKind::Define) || self.spelling(at) == "=";
        if self.kind(1) == Some(TokenKind::Open(Bracket::Round)) {
            let is_argument = |at: &usize| matches!(self.kind(*at), Some(TokenKind::Name | TokenKind::Separator));
            let close = 2 + (2..).take_while(is_argument).count();
            let is_title = self.kind(close) == Some(TokenKind::Close(Bracket::Round)) && is_equals(close + 1);
            return if is_title { close + 2 } else { 0 };
        }
        let is_usual = || {
            let name = lexer::name(self.spelling(0)).as_ref().to_string();
            FORMULA_NAMES.contains(&name.trim_end_matches(|c: char| c.is_numeric() || c == '_'))
        };
        let names_it = is_equals(1) && matches!(self.kind(2), Some(TokenKind::Open(_))) && is_usual()
            || is_equals(1)
                && super::lists::lists(self, 2).is_some_and(|lists| lists.iter().any(|list| list.lits.len() > 1));
        if names_it || self.kind(1) == Some(TokenKind::Define) { 2 } else { 0 }
    }
}
