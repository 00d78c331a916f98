//! A statement's tokens, with look-ahead for literals.

use std::borrow::Cow;
use std::ops::Range;

use super::lexer;
use super::token::{Bracket, Token, TokenKind};
use crate::language::diagnostic::Fault;
use crate::language::number_line::variable_number;
use crate::logic::Name;

/// A statement's text and tokens, without comments.
#[derive(Clone, Copy)]
pub struct TokenSlice<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
}

impl<'a> TokenSlice<'a> {
    pub fn kind(self, at: usize) -> Option<TokenKind> {
        self.tokens.get(at).map(|token| token.kind)
    }

    pub fn part(self, tokens: Range<usize>) -> Self {
        Self { tokens: &self.tokens[tokens], ..self }
    }

    /// The bytes from the first of these tokens to the last.
    pub fn bytes(self, tokens: &Range<usize>) -> Range<usize> {
        self.span(tokens.start).start..self.span(tokens.end - 1).end
    }

    /// The text of some tokens, on one line and without comments.
    pub fn wording(self, tokens: &Range<usize>) -> Cow<'a, str> {
        let text = &self.text[self.bytes(tokens)];
        if !text.contains('\n') {
            return text.into();
        }
        let on_one_line = |a: &Token, b: &Token| !self.text[a.span().end..b.span().start].contains('\n');
        let piece = |row: &[Token]| &self.text[row[0].span().start..row[row.len() - 1].span().end];
        self.tokens[tokens.clone()].chunk_by(on_one_line).map(piece).collect::<Vec<&str>>().join(" ").into()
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

    /// A fault that offers the text with this token replaced.
    pub fn replace(self, at: usize, message: impl Into<String>, replacement: &str) -> Fault {
        self.fault(at, message).offer(self.text, self.span(at), replacement)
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
        let is_variable = matches!(self.kind(var), Some(TokenKind::Name | TokenKind::Number(_) | TokenKind::Spread));
        (is_variable && closed).then_some((var + braced + 1 + primes, var, (nots + primes) % 2 == 0))
    }

    /// The name that the token at `at`, a name or a number, stands for.
    pub fn name(self, at: usize) -> WrittenName<'a> {
        match self.kind(at) {
            Some(TokenKind::Number(k)) => WrittenName::Number(k),
            _ => WrittenName::Text(lexer::name_text(self.spelling(at))),
        }
    }
}

/// A variable as a statement names it, in no formula yet.
#[derive(Debug, PartialEq, Eq)]
pub enum WrittenName<'a> {
    /// It may be out of range.
    Number(u64),
    Text(Cow<'a, str>),
}

impl WrittenName<'_> {
    /// The form that all its spellings share. `span` is where it was written.
    pub fn normalise(&self, span: Range<usize>) -> Result<Name, Fault> {
        match self {
            Self::Number(k) => variable_number(*k, span).map(Name::Number),
            Self::Text(text) => Ok(Name::new(text)),
        }
    }
}
