//! Turns a body into tokens of the plain grammar, with one token for each part that is computed.

use std::ops::Range;

use foldhash::HashMap;

use super::Parser;
use super::chain::Chain;
use super::declaration::misplaced_declaration;
use super::expression::{Expression, Operation};
use super::header::{Loop, Source};
use super::scan::{Cursor, Symbol, SymbolKind};
use super::scope::Slot;
use super::variable::{Segment, Variable};
use crate::language::diagnostic::Fault;
use crate::language::lex::{self, PriorityWord, Token, TokenKind, TokenSlice};
use crate::language::parse::advice::comparison_among_literals;
use crate::language::parse::priority::FirstWord;
use crate::logic::{Value, Vars, limits};

/// What a mention stands for: one literal, or one for each binding of its loops.
pub struct Literals<'a> {
    pub loops: Vec<Loop<'a>>,
    pub variable: Variable,
    pub is_positive: bool,
}

impl Literals<'_> {
    pub fn one(variable: Variable) -> Self {
        Self { loops: Vec::new(), variable, is_positive: true }
    }
}

#[derive(Default)]
pub struct Body<'a> {
    pub tokens: Vec<Token>,
    pub first_word: FirstWord,
    /// By the byte at which their token starts.
    pub literals: HashMap<usize, Literals<'a>>,
    /// The computed `k` of each count, by the byte at which the count starts.
    pub bounds: HashMap<usize, Expression>,
    pub chains: Vec<Chain>,
    /// How many links they have in all.
    links: u32,
    pub weight: Option<Expression>,
}

/// What stands between a pair of brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inside {
    Formulas,
    /// The literals of `atmost`, `atleast`, `exactly` or `same`.
    Literals,
}

impl Body<'_> {
    fn push(&mut self, kind: TokenKind, span: Range<usize>) {
        self.tokens.push(Token { kind, start: span.start as u32, end: span.end as u32 });
    }

    fn last(&self) -> Option<TokenKind> {
        self.tokens.last().map(|token| token.kind)
    }

    fn is_after_priority(&self, text: &str) -> bool {
        matches!(self.tokens[..], [word] if PriorityWord::of(&text[word.span()]).is_some())
    }
}

impl<'a> Parser<'a> {
    /// Reads the rest of the statement.
    pub(super) fn body(&mut self, vars: &Vars) -> Result<Body<'a>, Fault> {
        let (text, mut body, mut open) = (self.cursor.text, Body::default(), Vec::new());
        self.cursor.at = self.cursor.peek().start;
        if let Some((word, rest)) = lex::split_priority_word(text, self.cursor.at) {
            body.tokens.push(word);
            body.first_word = FirstWord::Priority;
            self.cursor.at = text.len() - if self.bound.is_empty() { lex::split_label(rest).1 } else { rest }.len();
        }
        loop {
            let starts_item = matches!(body.last(), Some(TokenKind::Separator | TokenKind::Open(_)));
            if starts_item && open.last() == Some(&Inside::Literals) && open.len() <= limits::NESTING {
                self.spread(&mut body, vars)?;
            }
            if self.cursor.is_at_loop() {
                return Err(misplaced_loop(self.cursor.peek()));
            }
            let after_operand = self.is_after_operand(&body);
            if after_operand && self.cursor.peek().is("in") && !body.is_after_priority(text) {
                return Err(misplaced_declaration(self.cursor.peek()));
            }
            let is_priority = body.tokens.is_empty() && self.is_at_priority(vars);
            if (!after_operand || body.is_after_priority(text)) && !is_priority && self.is_at_chain(vars) {
                let (start, chain, first) = (self.cursor.peek().start, self.chain()?, body.links);
                body.links += chain.relations.len() as u32;
                body.push(TokenKind::Comparison { first, end: body.links }, start..self.cursor.at);
                body.chains.push(chain);
                continue;
            }
            let Some(token) = self.token(after_operand)? else { return Ok(body) };
            let (span, before) = (token.span(), body.tokens.last().copied());
            let is_weight = after_operand && open.is_empty() && lex::is_weight_word(&text[span.clone()]);
            match token.kind {
                TokenKind::Name if is_weight && !body.is_after_priority(text) => {
                    body.weight = Some(self.weight()?);
                    return Ok(body);
                }
                TokenKind::Name => {
                    let variable = self.variable(span.clone())?;
                    body.literals.extend(variable.map(|variable| (span.start, Literals::one(variable))));
                    body.push(TokenKind::Name, span.start..self.cursor.at);
                }
                TokenKind::Open(_) => {
                    body.tokens.push(token);
                    let count = before.filter(|word| matches!(word.kind, TokenKind::Count(_)));
                    let is_same = before.is_some_and(|word| lex::is_same_word(&text[word.span()]));
                    open.push(if count.is_some() || is_same { Inside::Literals } else { Inside::Formulas });
                    if let Some(count) = count {
                        self.bound_of_count(count, &mut body)?;
                    }
                }
                kind => {
                    open.pop_if(|_| matches!(kind, TokenKind::Close(_)));
                    body.tokens.push(token);
                }
            }
        }
    }

    /// In `prefer -a < 3`, nothing is taken away from a `prefer`.
    fn is_at_priority(&self, vars: &Vars) -> bool {
        let word = self.cursor.peek().text;
        PriorityWord::of(word).is_some() && !self.is_ordered(word, vars) && self.cursor.skipped().peek().is("-")
    }

    /// In `prefer v[i+1]`, and in `prefer v` where `v` is bound, the `v` is no "or".
    fn is_after_operand(&self, body: &Body<'_>) -> bool {
        let is_variable = || {
            let next = self.cursor.peek();
            self.slot(next.text).is_some() || self.cursor.text[next.end()..].starts_with('[')
        };
        let is_priority = || body.first_word == FirstWord::Priority || is_variable();
        body.last().is_some_and(TokenKind::ends_operand) && !(body.is_after_priority(self.cursor.text) && is_priority())
    }

    /// The next token of the plain language, on this line or a later one.
    fn token(&mut self, after_operand: bool) -> Result<Option<Token>, Fault> {
        let text = self.cursor.text;
        loop {
            if self.line_end <= self.cursor.at {
                self.line_end = text[self.cursor.at..].find('\n').map_or(text.len(), |at| self.cursor.at + at);
            }
            match lex::tokens(&text[..self.line_end], self.cursor.at, after_operand).next().transpose()? {
                Some(token) if token.kind != TokenKind::Comment => {
                    self.cursor.at = token.span().end;
                    return Ok(Some(token));
                }
                _ if self.line_end == text.len() => return Ok(None),
                _ => self.cursor.at = self.line_end + 1,
            }
        }
    }

    fn weight(&mut self) -> Result<Expression, Fault> {
        let weight = self.expression()?;
        while self.cursor.eat(",") || self.cursor.eat(";") {}
        match self.cursor.peek() {
            end if end.kind == SymbolKind::End => Ok(weight),
            more => Err(more.fault("a weight must end its statement")),
        }
    }

    fn bound_of_count(&mut self, count: Token, body: &mut Body<'a>) -> Result<(), Fault> {
        let (first, after) = (self.cursor.peek(), self.cursor.skipped().peek());
        if first.kind == SymbolKind::Digits && !matches!(after.text, "+" | "-" | "*" | "/" | "%") {
            return Ok(());
        }
        let bound = self.expression().map_err(|fault| fault.help("a count starts with a whole number"))?;
        body.push(TokenKind::Number(0), bound.span.clone());
        body.bounds.insert(count.span().start, bound);
        Ok(())
    }

    /// Reads `f[i] for i in 1..n` or `x1..x5` as one token, if either is next.
    fn spread(&mut self, body: &mut Body<'a>, vars: &Vars) -> Result<(), Fault> {
        let Some(middle) = find_middle(self.cursor) else { return Ok(()) };
        let (start, outer) = (self.cursor.peek().start, self.bound.len());
        if self.is_at_chain(vars) {
            return Err(comparison_among_literals(start..middle.at));
        }
        let literals = if middle.peek().is("..") { self.range_of_literals()? } else { self.loop_of_literals(middle)? };
        self.bound.truncate(outer);
        self.uses.retain(|(_, slot)| slot.0 < outer);
        if !matches!(self.cursor.peek().text, "," | ";" | ")" | "]") {
            return Err(self.cursor.expected("`,` or `)`"));
        }
        body.push(TokenKind::Spread, start..self.cursor.at);
        body.literals.insert(start, literals);
        Ok(())
    }

    fn loop_of_literals(&mut self, header: Cursor<'a>) -> Result<Literals<'a>, Fault> {
        // The literal uses the names that the header after it binds.
        let (literal, mut loops) = (std::mem::replace(&mut self.cursor, header), Vec::new());
        self.header(&mut loops)?;
        let end = std::mem::replace(&mut self.cursor, literal);
        let (mut tokens, mut variable) = (Vec::new(), None);
        while self.cursor.at < header.at {
            let Some(token) = self.token(false)? else { break };
            tokens.push(token);
            if token.kind == TokenKind::Name {
                variable = self.variable(token.span())?;
            }
        }
        let input = TokenSlice { text: header.text, tokens: &tokens };
        let Some((_, at, is_positive)) = input.literal(0).filter(|&(end, ..)| end == tokens.len()) else {
            return Err(Fault::new(literal.peek().start..header.at, "one literal belongs before this `for`"));
        };
        let variable = variable.map_or_else(|| input.name(at).normalise(input.span(at)).map(Variable::Fixed), Ok)?;
        self.cursor = end;
        Ok(Literals { loops, variable, is_positive })
    }

    /// `x1..x5`, `!y1..!y5` or `1..n`
    fn range_of_literals(&mut self) -> Result<Literals<'a>, Fault> {
        let start = self.cursor.peek().start;
        let misuse = |at: usize| {
            Fault::new(start..at, "the ends of a range of literals may differ only in a last number")
                .help("write it as `x1..x5`, or as a loop: `p[i] for i in 1..5`")
        };
        let eat_not = |cursor: &mut Cursor<'_>| ["!", "¬", "~", "-", "not"].iter().any(|not| cursor.eat(not));
        let mut ahead = self.cursor;
        let is_negated = eat_not(&mut ahead);
        let (first, slot) = (ahead.take(), Operation::Bound(Slot(self.bound.len())));
        let is_number = first.kind != SymbolKind::Word || first.is("abs") || self.meaning(first)?.is_some();
        let (source, variable) = if is_number && (!is_negated || self.cursor.peek().is("-")) {
            let Some(source) = self.source()? else { return Err(misuse(first.end())) };
            (source, Variable::Value(Expression::of(slot, start..self.cursor.at)))
        } else {
            let is_alike = ahead.eat("..") && eat_not(&mut ahead) == is_negated;
            let last = ahead.take();
            self.cursor = ahead;
            match (numbered(first), numbered(last)) {
                (Some((stem, first)), Some((same, last))) if is_alike && stem == same && !is_number => {
                    let index = Segment::Index(Expression::of(slot, start..ahead.at));
                    (Source::Range(first, last), Variable::Indexed(vec![Segment::Text(stem.into()), index]))
                }
                _ => return Err(misuse(last.end())),
            }
        };
        let (first, span) = (Slot(self.bound.len()), start..self.cursor.at);
        let loops = vec![Loop { names: vec![Some("its number")], first, source, condition: None, span }];
        Ok(Literals { loops, variable, is_positive: is_number || !is_negated })
    }
}

/// The `x` and the `5` of `x5`.
fn numbered<'a>(word: Symbol<'a>) -> Option<(&'a str, Expression)> {
    let stem = word.text.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &word.text[stem.len()..];
    let number =
        digits.parse().ok().filter(|_| word.kind == SymbolKind::Word && (digits == "0" || !digits.starts_with('0')))?;
    Some((stem, Expression::of(Operation::Constant(Value::Number(number)), word.span())))
}

/// The place before the `for` or the `..` of the argument that starts at the cursor.
fn find_middle(mut cursor: Cursor<'_>) -> Option<Cursor<'_>> {
    let (mut depth, start) = (0, cursor.at);
    loop {
        if depth == 0 && cursor.at > start && (cursor.peek().is("..") || cursor.is_at_loop()) {
            return Some(cursor);
        }
        let symbol = cursor.take();
        if symbol.kind == SymbolKind::End || depth == 0 && (symbol.closes() || matches!(symbol.text, "," | ";")) {
            return None;
        }
        depth = depth + usize::from(symbol.opens()) - usize::from(symbol.closes());
    }
}

fn misplaced_loop(word: Symbol<'_>) -> Fault {
    word.fault("a loop starts its statement, or follows a literal in `atmost`, `atleast`, `exactly` or `same`")
        .help("write it as `for i in 1..n: p[i]`; a priority goes after the colon")
}
