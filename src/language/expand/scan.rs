//! The words and signs of headers, lists and arithmetic, read on demand from any byte of a statement.

use std::ops::Range;

use super::expression::is_arithmetic;
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex;
use crate::language::spell::{continues_name, starts_name};
use crate::logic::Relation;

/// Where one starts another, the longer comes first.
#[rustfmt::skip]
const LONG_SIGNS: &[&str] = &[
    "<-->", "<==>", "<->", "<=>", "-->", "==>", "===", "!==", "=/=",
    "..", "<=", ">=", "==", "!=", "<>", "&&", "||", "->", "=>", "−>", "/\\",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// A bare name, dots included.
    Word,
    /// A digit, and any characters of a name after it.
    Digits,
    Quoted,
    Sign,
    Comment,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Symbol<'a> {
    pub kind: SymbolKind,
    pub text: &'a str,
    pub start: usize,
}

impl Symbol<'_> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(self) -> Range<usize> {
        self.start..self.end()
    }

    /// In any letter case.
    pub fn is(self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    pub fn opens(self) -> bool {
        matches!(self.text, "(" | "[" | "{" | "（")
    }

    pub fn closes(self) -> bool {
        matches!(self.text, ")" | "]" | "}" | "）")
    }

    /// How it compares what stands on its two sides.
    pub fn relation(self) -> Option<Relation> {
        Some(match self.text {
            "<" | "\\lt" => Relation::Less,
            "<=" | "≤" | "⩽" | "\\le" | "\\leq" => Relation::AtMost,
            "=" | "==" | "===" => Relation::Equal,
            "!=" | "≠" | "!==" | "<>" | "=/=" | "\\ne" | "\\neq" => Relation::Unequal,
            ">=" | "≥" | "⩾" | "\\ge" | "\\geq" => Relation::AtLeast,
            ">" | "\\gt" => Relation::Greater,
            _ => return None,
        })
    }

    /// Whether it compares by size, which no true/false variable has.
    pub fn is_inequality(self) -> bool {
        self.relation().is_some_and(|relation| !matches!(relation, Relation::Equal | Relation::Unequal))
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self.span(), message)
    }
}

/// A place in a statement. A copy looks ahead.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    /// The end of the last symbol that was taken.
    pub at: usize,
}

impl<'a> Cursor<'a> {
    /// The next symbol, even if it is a comment.
    pub fn peek_raw(self) -> Symbol<'a> {
        let rest = self.text[self.at..].trim_start();
        let (kind, len) = measure(rest);
        let start = if kind == SymbolKind::End { self.at } else { self.text.len() - rest.len() };
        Symbol { kind, text: &rest[..len], start }
    }

    pub fn peek(mut self) -> Symbol<'a> {
        let at = self.at;
        loop {
            match self.peek_raw() {
                comment if comment.kind == SymbolKind::Comment => self.at = comment.end(),
                end if end.kind == SymbolKind::End => return Symbol { start: at, ..end },
                symbol => return symbol,
            }
        }
    }

    pub fn take(&mut self) -> Symbol<'a> {
        let symbol = self.peek();
        self.at = symbol.end();
        symbol
    }

    /// The place after the next symbol.
    pub fn skipped(mut self) -> Self {
        self.take();
        self
    }

    /// Takes the next symbol if it is this one.
    pub fn eat(&mut self, text: &str) -> bool {
        let next = self.peek();
        if next.is(text) {
            self.at = next.end();
        }
        next.is(text)
    }

    pub fn expected(self, what: &str) -> Fault {
        match self.peek() {
            end if end.kind == SymbolKind::End => end.fault(format!("expected {what}")),
            found => found.fault(format!("expected {what}, found {}", cite(found.text))),
        }
    }

    /// Whether `NAMES in` is next, where each of the names may be a tuple of them.
    pub fn is_at_names(mut self) -> bool {
        // The cap keeps a long row of literals from being read again at each comma.
        for _ in 0..MOST_NAMES {
            self.eat("(");
            if self.take().kind != SymbolKind::Word {
                return false;
            }
            self.eat(")");
            if !self.eat(",") {
                return self.eat("in");
            }
        }
        false
    }

    /// Whether `for NAMES in` is next.
    pub fn is_at_loop(mut self) -> bool {
        if !self.eat("for") || !self.is_at_names() {
            return false;
        }
        // `for v in` is also "for or in", unless an operand follows.
        let (name, after) = (self.take(), self.skipped().peek());
        let is_operand = match after.kind {
            SymbolKind::Word => !after.is("v") && lex::spells_itself(after.text),
            SymbolKind::Sign => matches!(after.text, "{" | "(" | "-") && !self.text[after.start..].starts_with("-->"),
            kind => kind != SymbolKind::End,
        };
        !name.is("v") || !self.peek().is("in") || is_operand
    }

    /// The bytes that the lexer takes for a name, if one is next.
    pub fn peek_name(self) -> Option<Range<usize>> {
        let next = self.peek();
        if !matches!(next.kind, SymbolKind::Word | SymbolKind::Quoted) && !next.text.starts_with('\\') {
            return None;
        }
        let token = lex::tokens(self.text, next.start, false).next()?.ok()?;
        (token.kind == lex::TokenKind::Name).then(|| token.span())
    }

    /// Takes a variable's name with any indices, without reading them, and returns its bytes.
    pub fn skip_name(&mut self) -> Option<Range<usize>> {
        let lexed = self.peek_name()?;
        self.at = lexed.end;
        while self.text[self.at..].starts_with('[') {
            let mut depth = 0usize;
            loop {
                let symbol = self.take();
                depth = depth + usize::from(symbol.opens()) - usize::from(symbol.closes());
                if depth == 0 || symbol.kind == SymbolKind::End {
                    break;
                }
            }
            let field = self.text[self.at..].strip_prefix('.').map_or(0, dotted_len);
            self.at += field + usize::from(field > 0);
        }
        Some(lexed.start..self.at)
    }

    pub fn eat_in(&mut self) -> bool {
        self.eat("in") || self.eat("∈") || self.eat("\\in")
    }

    /// Whether variables with commas between them, and then `in`, are next.
    pub fn is_at_declaration(mut self) -> bool {
        // `prefer in` is about a variable `in`.
        if lex::PriorityWord::of(self.peek().text).is_some() && self.skipped().peek().is("in") {
            return false;
        }
        while self.skip_name().is_some() {
            if !self.eat(",") {
                return self.eat_in();
            }
        }
        false
    }

    /// The place after the headers of any loops.
    pub fn after_headers(mut self) -> Self {
        while self.is_at_loop() {
            while !matches!(self.take().text, ":" | "") {}
        }
        self
    }

    /// Whether a sign of arithmetic or comparison is next, and not a command's `--flag`.
    pub fn is_in_comparison(self) -> bool {
        let next = self.peek();
        (next.relation().is_some() || is_arithmetic(next)) && !self.text[next.start..].starts_with("--")
    }

    /// Whether `let NAME =` is next.
    pub fn is_at_let(mut self) -> bool {
        self.eat("let") && self.take().kind == SymbolKind::Word && self.eat("=")
    }
}

/// Names before one `in`.
const MOST_NAMES: usize = 1024;

/// The length of the characters of a name at the start of `text`, with single dots between them.
pub fn dotted_len(text: &str) -> usize {
    let mut rest = text.trim_start_matches(continues_name);
    while let Some(after) = rest.strip_prefix('.').filter(|after| after.starts_with(continues_name)) {
        rest = after.trim_start_matches(continues_name);
    }
    text.len() - rest.len()
}

fn measure(rest: &str) -> (SymbolKind, usize) {
    let Some(first) = rest.chars().next() else { return (SymbolKind::End, 0) };
    let line = || &rest[..rest.find('\n').unwrap_or(rest.len())];
    match first {
        '0'..='9' => (SymbolKind::Digits, dotted_len(rest)),
        _ if starts_name(first) => (SymbolKind::Word, dotted_len(rest)),
        _ if first == '#' || rest.starts_with("//") => (SymbolKind::Comment, line().len()),
        '"' | '“' | '„' => match lex::tokens(rest, 0, false).next() {
            Some(Ok(token)) if !rest[token.span()].contains('\n') => (SymbolKind::Quoted, token.span().end),
            _ => (SymbolKind::Sign, first.len_utf8()),
        },
        // A LaTeX command is one sign, with any name that it spells.
        '\\' => match lex::tokens(rest, 0, false).next() {
            Some(Ok(token)) if token.start == 0 && token.kind == lex::TokenKind::Name => {
                (SymbolKind::Sign, token.span().end)
            }
            _ => (SymbolKind::Sign, 1 + rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count()),
        },
        _ => {
            let long = LONG_SIGNS.iter().find(|sign| rest.starts_with(**sign));
            (SymbolKind::Sign, long.map_or(first.len_utf8(), |sign| sign.len()))
        }
    }
}
