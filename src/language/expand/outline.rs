//! What the lines of a statement show before it is parsed: whether it needs expanding, and whether it goes on.

use std::ops::Range;

use super::scan::{Cursor, Symbol, SymbolKind};
use crate::language::lex::{self, PriorityWord, TokenKind};
use crate::language::spell::is_reserved;
use crate::logic::limits;

/// Whether the line from the cursor on has a loop, a range in brackets, a computed index, an inequality,
/// or an equation that divides.
/// `depth` is how many brackets are open before it.
pub fn has_notation(mut cursor: Cursor<'_>, mut depth: usize) -> bool {
    let (mut after_operand, mut equates, mut divides) = (false, false, false);
    loop {
        if cursor.is_at_loop() {
            return true;
        }
        let symbol = cursor.take();
        let is_or = after_operand && symbol.is("v");
        let is_stem = symbol.kind == SymbolKind::Word && !is_or && takes_index(symbol.text) || symbol.is("]");
        if symbol.kind == SymbolKind::End {
            return false;
        }
        if symbol.is_inequality() {
            return after_operand;
        }
        equates |= symbol.relation().is_some();
        divides |= after_operand && matches!(symbol.text, "/" | "%");
        if equates && divides || symbol.is("..") && depth > 0 || is_stem && is_at_computed_index(cursor) {
            return true;
        }
        depth = (depth + usize::from(symbol.opens())).saturating_sub(usize::from(symbol.closes()));
        after_operand = match symbol.kind {
            SymbolKind::Word => !is_or && !is_reserved(symbol.text) && PriorityWord::of(symbol.text).is_none(),
            SymbolKind::Sign => symbol.closes() || symbol.is("'"),
            _ => true,
        };
    }
}

/// Whether a square bracket after the word is an index, and neither a function's nor a formula's.
pub fn takes_index(word: &str) -> bool {
    !is_reserved(word) && !lex::is_same_word(word) && PriorityWord::of(word).is_none()
}

fn is_at_computed_index(mut cursor: Cursor<'_>) -> bool {
    if !cursor.text[cursor.at..].starts_with('[') {
        return false;
    }
    cursor.take();
    loop {
        let symbol = cursor.take();
        match symbol.kind {
            SymbolKind::Quoted => return true,
            SymbolKind::Word | SymbolKind::Digits => {}
            _ if symbol.is(",") => {}
            _ => return matches!(symbol.text, "+" | "-" | "*" | "/" | "%" | "("),
        }
    }
}

/// How the lines so far end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Ending {
    #[default]
    Separator,
    Operand,
    Operator,
}

/// The state of a statement that needs expanding, after some of its lines.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    depth: usize,
    ending: Ending,
    /// Whether a loop's colon is still to come.
    is_in_header: bool,
    /// More lines cannot help.
    is_broken: bool,
    pub has_weight: bool,
}

impl Outline {
    /// Takes in the line from the cursor on, and returns the bytes of its comment.
    pub fn take_line(&mut self, mut cursor: Cursor<'_>) -> Range<usize> {
        loop {
            let symbol = cursor.peek_raw();
            match symbol.kind {
                SymbolKind::End => return 0..0,
                SymbolKind::Comment => {
                    // In `p[i // 2]` the comment has swallowed the bracket.
                    let count = |brackets: [char; 2]| symbol.text.matches(brackets).count();
                    let hides_bracket = symbol.text.starts_with("//") && count([')', ']']) > count(['(', '[']);
                    self.is_broken |= hides_bracket && self.ending == Ending::Operand;
                    return symbol.span();
                }
                _ => self.is_in_header |= self.depth == 0 && cursor.is_at_loop(),
            }
            self.take(symbol);
            cursor.at = symbol.end();
        }
    }

    fn take(&mut self, symbol: Symbol<'_>) {
        let after_operand = self.ending == Ending::Operand;
        self.has_weight |= after_operand && self.depth == 0 && lex::is_weight_word(symbol.text);
        self.is_broken |= symbol.closes() && self.depth == 0 || self.depth > limits::NESTING;
        self.depth = (self.depth + usize::from(symbol.opens())).saturating_sub(usize::from(symbol.closes()));
        self.is_in_header &= !symbol.is(":");
        let is_keyword = ["for", "in", "where"].iter().any(|word| symbol.is(word));
        self.ending = match symbol.text {
            ":" | ".." | "%" | "/" => Ending::Operator,
            _ if symbol.is_inequality() => Ending::Operator,
            "∈" | "\\in" => Ending::Operator,
            _ if symbol.is("in") && after_operand => Ending::Operator,
            "," if self.is_in_header => Ending::Operator,
            _ if is_keyword && (self.is_in_header || self.depth > 0 && after_operand) => Ending::Operator,
            _ if PriorityWord::of(symbol.text).is_some() && !after_operand => Ending::Separator,
            text => match lex::tokens(text, 0, after_operand).next() {
                Some(Ok(token)) if token.kind.is_infix() || token.kind == TokenKind::Not => Ending::Operator,
                Some(Ok(token)) if token.kind.ends_operand() => Ending::Operand,
                Some(_) => Ending::Separator,
                None => self.ending,
            },
        };
    }

    /// Whether it goes on, after a colon, an operator or an open bracket.
    pub fn is_open(&self) -> bool {
        !self.is_broken && (self.depth > 0 || self.ending == Ending::Operator)
    }

    /// Whether this line can be the next. If not, a bracket was left unclosed.
    pub fn accepts(&self, line: &str) -> bool {
        let cursor = Cursor { text: line, at: 0 };
        let next = lex::tokens(line, 0, true).next().and_then(Result::ok).map(|token| token.kind);
        let is_operand = next.is_some_and(TokenKind::starts_operand) && !cursor.peek().is("where");
        let is_apart = self.ending == Ending::Operand && is_operand && !continues_literal(line);
        !is_apart && !cursor.peek().is(":") && !cursor.is_at_let()
    }
}

/// Whether the line starts with the loop of a literal on the line before. A rule's loop ends in a colon.
pub fn continues_literal(line: &str) -> bool {
    let mut cursor = Cursor { text: line, at: 0 };
    let is_loop = cursor.is_at_loop();
    is_loop
        && !std::iter::repeat_with(|| cursor.take()).take_while(|it| it.kind != SymbolKind::End).any(|it| it.is(":"))
}
