//! Tokens to a formula, by operator precedence. An explicit stack stands in for recursion.

use std::ops::Range;

use super::advice;
use super::expr::{Count, Node, Op};
use super::source::Source;
use super::token::{Binary, Bound, Bracket, Token, TokenKind};
use crate::language::diagnostic::{Fault, cite};
use crate::logic::{Lit, Var, Vars, limits};

/// The formulas of a statement, side by side in postfix order.
pub struct Parsed {
    pub nodes: Vec<Node>,
    /// A number that stands for a variable in a statement that also has names.
    pub stray_number: Option<usize>,
}

/// Parses the tokens from `start` on, and gives their names variables.
pub fn parse(source: Source<'_>, start: usize, vars: &mut Vars) -> Result<Parsed, Fault> {
    let nodes = Vec::with_capacity(source.tokens.len());
    // By precedence alone, `a = true and b = false` would compare `a` with `true and b`.
    let is_compared_word = |row: &[Token]| {
        matches!(
            [row[0].kind, row[1].kind, row[2].kind],
            [TokenKind::Equals(_), TokenKind::Constant(_), TokenKind::Binary(_) | TokenKind::Caret]
        ) && source.text[row[1].span()].starts_with(char::is_alphabetic)
    };
    let mut parser = Parser {
        source,
        vars,
        at: start,
        nodes,
        operands: vec![],
        waiting: vec![],
        depth: 0,
        number: None,
        caret: false,
        words_are_values: source.tokens.windows(3).any(is_compared_word),
    };
    while let Some(kind) = source.kind(parser.at) {
        if kind == TokenKind::Separator { parser.at += 1 } else { parser.formula()? }
    }
    let has_names = || source.tokens[start..].iter().any(|token| token.kind == TokenKind::Name);
    Ok(Parsed { nodes: parser.nodes, stray_number: parser.number.filter(|_| has_names()) })
}

/// An operator or bracket whose right side is not complete yet.
#[derive(Clone, Copy)]
enum Waiting {
    Not { at: usize },
    Binary(Binary),
    Open { at: usize, bracket: Bracket },
}

/// A finished subtree.
struct Operand {
    size: usize,
    /// Brackets around it included.
    tokens: Range<usize>,
}

struct Parser<'a> {
    source: Source<'a>,
    vars: &'a mut Vars,
    at: usize,
    nodes: Vec<Node>,
    operands: Vec<Operand>,
    waiting: Vec<Waiting>,
    depth: usize,
    number: Option<usize>,
    /// Whether `^` is already known to mean "and".
    caret: bool,
    /// Whether `true` and `false` after `=` are values, like `1` and `0`.
    words_are_values: bool,
}

impl Parser<'_> {
    /// One formula, up to a separator or the end.
    fn formula(&mut self) -> Result<(), Fault> {
        let value_of_whole = self.value_of_whole();
        loop {
            self.operand()?;
            self.suffixes(value_of_whole)?;
            let Some(operator) = self.operator()? else { break };
            // Implication groups to the right, the others to the left.
            self.reduce(operator.strength() + u8::from(operator == Binary::Implies));
            self.waiting.push(Waiting::Binary(operator));
        }
        self.reduce(0);
        self.operands.clear();
        self.unclosed().map_or(Ok(()), Err)
    }

    /// Where the `=` is, if the formula ahead has the shape `a AND b = 0`.
    fn value_of_whole(&self) -> Option<usize> {
        let (operator, ..) = self.source.literal(self.at)?;
        let joins = matches!(self.source.kind(operator)?, TokenKind::Binary(Binary::And | Binary::Or | Binary::Xor));
        let (equals, ..) = self.source.literal(operator + 1).filter(|_| joins)?;
        let ends = matches!(self.source.kind(equals + 2), None | Some(TokenKind::Separator));
        (ends && self.value(equals).is_some()).then_some(equals)
    }

    /// The value that `= 1`, `!= 0` and the like at `at` give.
    fn value(&self, at: usize) -> Option<bool> {
        match (self.source.kind(at)?, self.source.kind(at + 1)?) {
            (TokenKind::Equals(same), TokenKind::Number(digit @ (0 | 1))) => Some(same == (digit == 1)),
            (TokenKind::Equals(same), TokenKind::Constant(value)) if self.words_are_values => Some(same == value),
            _ => None,
        }
    }

    /// Any negations and opening brackets, then a variable, a constant or a count.
    fn operand(&mut self) -> Result<(), Fault> {
        loop {
            let at = self.at;
            self.at += 1;
            let op = match self.source.kind(at) {
                Some(TokenKind::Name | TokenKind::Number(_)) => Op::Var(self.variable(at)?),
                Some(TokenKind::Constant(value)) => Op::Constant(value),
                Some(TokenKind::Count(bound)) => Op::Count(Box::new(self.count(bound)?)),
                Some(TokenKind::Plus) if matches!(self.source.kind(self.at), Some(TokenKind::Number(_))) => continue,
                Some(TokenKind::Not) => {
                    self.waiting.push(Waiting::Not { at });
                    continue;
                }
                Some(TokenKind::Open(_)) if self.depth == limits::NESTING => {
                    return Err(self
                        .source
                        .fault(at, format!("brackets are nested too deep: the limit is {}", limits::NESTING)));
                }
                Some(TokenKind::Open(bracket)) => {
                    self.depth += 1;
                    self.waiting.push(Waiting::Open { at, bracket });
                    continue;
                }
                _ => return Err(self.missing_operand(at)),
            };
            self.emit(op, 1, at..self.at);
            return Ok(());
        }
    }

    fn variable(&mut self, at: usize) -> Result<Var, Fault> {
        if let Some(TokenKind::Number(_)) = self.source.kind(at) {
            self.number.get_or_insert(at);
        }
        Ok(self.vars.intern(&self.source.name(at)?))
    }

    /// The `(k, a, !b, …)` of a count.
    fn count(&mut self, bound: Bound) -> Result<Count, Fault> {
        let (source, open) = (self.source, self.at);
        let shape = format!("write it as `{}(1, a, !b, c)`", source.spelling(open - 1));
        let Some(TokenKind::Number(k)) = source.kind(open + 1) else {
            return Err(source.fault(open + 1, "a count starts with a whole number").help(shape));
        };
        self.at += 2;
        let mut lits: Vec<Lit> = Vec::new();
        loop {
            let is_separated = source.kind(self.at) == Some(TokenKind::Separator);
            self.at += usize::from(is_separated);
            match (source.kind(self.at), source.literal(self.at)) {
                (Some(TokenKind::Close(Bracket::Round)), _) => break,
                (None, _) => return Err(self.never_closed(open, Bracket::Round)),
                (_, Some((end, var, positive))) if is_separated => {
                    lits.push(self.variable(var)?.is(positive));
                    self.at = end;
                }
                _ => return Err(source.fault(self.at, "a count takes literals, with commas between them").help(shape)),
            }
        }
        self.at += 1;
        Ok(Count { bound, k: usize::try_from(k).unwrap_or(usize::MAX), lits })
    }

    /// Primes, values and closing brackets.
    fn suffixes(&mut self, value_of_whole: Option<usize>) -> Result<(), Fault> {
        loop {
            if let Some(value) = self.value(self.at) {
                if value_of_whole == Some(self.at) {
                    self.reduce(0);
                }
                self.at += 2;
                self.wrap(value, None, Some(self.at));
                continue;
            }
            match self.source.kind(self.at) {
                Some(TokenKind::Prime) => self.wrap(false, None, Some(self.at + 1)),
                Some(TokenKind::Close(bracket)) => self.close(bracket)?,
                _ => return Ok(()),
            }
            self.at += 1;
        }
    }

    fn close(&mut self, closing: Bracket) -> Result<(), Fault> {
        self.reduce(0);
        let (source, here) = (self.source, self.at);
        match (self.waiting.pop(), self.operands.last_mut()) {
            (Some(Waiting::Open { at, bracket }), Some(operand)) if bracket == closing => {
                operand.tokens = at..here + 1;
                self.depth -= 1;
                Ok(())
            }
            (Some(Waiting::Open { at, bracket }), _) => {
                let message = format!("{} does not close {}", cite(source.spelling(here)), cite(source.spelling(at)));
                Err(source.fault(here, message).offer(source.text, source.span(here), bracket.closer()))
            }
            _ => Err(source.fault(here, "this bracket was never opened").offer(source.text, source.span(here), "")),
        }
    }

    /// The operator after an operand, or `None` at the end of the formula.
    fn operator(&mut self) -> Result<Option<Binary>, Fault> {
        let (source, at) = (self.source, self.at);
        let operator = match source.kind(at) {
            None => return Ok(None),
            Some(TokenKind::Separator) if self.depth == 0 => return Ok(None),
            Some(TokenKind::Binary(operator)) => operator,
            Some(TokenKind::Equals(true)) => Binary::Same,
            Some(TokenKind::Equals(false)) => Binary::Differ,
            Some(TokenKind::Caret) => self.caret()?,
            _ if self.groups_meet() => return Ok(Some(Binary::And)),
            _ => return Err(advice::missing_operator(source, at)),
        };
        self.at += 1;
        Ok(Some(operator))
    }

    /// Whether a bracketed group starts right after another, as in `(a + b)'(c + d)`.
    fn groups_meet(&self) -> bool {
        let before = self.source.tokens[..self.at].iter().rfind(|token| token.kind != TokenKind::Prime);
        let is_barred = matches!(self.source.spelling(self.at), "\\overline" | "\\bar");
        matches!(before.map(|token| token.kind), Some(TokenKind::Close(_)))
            && matches!(self.source.kind(self.at + usize::from(is_barred)), Some(TokenKind::Open(_)))
    }

    fn caret(&mut self) -> Result<Binary, Fault> {
        let source = self.source;
        let is_vee = |token: &Token| {
            token.kind == TokenKind::Binary(Binary::Or) && matches!(&source.text[token.span()], "v" | "V" | "∨")
        };
        self.caret = self.caret || source.tokens.iter().any(is_vee);
        if self.caret {
            return Ok(Binary::And);
        }
        Err(source
            .fault(self.at, "`^` is ambiguous: it means \"and\" to some and \"xor\" to others")
            .help("write `&` or `xor`"))
    }

    /// Applies the waiting operators that bind at least as tightly as `strength`, back to the last bracket.
    fn reduce(&mut self, strength: u8) {
        loop {
            match self.waiting.last().copied() {
                Some(Waiting::Not { at }) => self.wrap(false, Some(at), None),
                Some(Waiting::Binary(operator)) if operator.strength() >= strength => {
                    if let (Some(right), Some(left)) = (self.operands.pop(), self.operands.pop()) {
                        self.emit(
                            Op::Binary(operator),
                            left.size + right.size + 1,
                            left.tokens.start..right.tokens.end,
                        );
                    }
                }
                _ => return,
            }
            self.waiting.pop();
        }
    }

    /// Gives the last operand a value, and stretches it to a new start or end.
    fn wrap(&mut self, value: bool, start: Option<usize>, end: Option<usize>) {
        if let Some(Operand { size, tokens }) = self.operands.pop() {
            self.emit(Op::Is(value), size + 1, start.unwrap_or(tokens.start)..end.unwrap_or(tokens.end));
        }
    }

    fn emit(&mut self, op: Op, size: usize, tokens: Range<usize>) {
        self.nodes.push(Node { op, size, tokens: tokens.clone() });
        self.operands.push(Operand { size, tokens });
    }

    fn unclosed(&self) -> Option<Fault> {
        self.waiting.iter().rev().find_map(|waiting| match *waiting {
            Waiting::Open { at, bracket } => Some(self.never_closed(at, bracket)),
            _ => None,
        })
    }

    fn never_closed(&self, at: usize, bracket: Bracket) -> Fault {
        let source = self.source;
        let fault = source.fault(at, "this bracket is never closed");
        let is_complete = self.depth <= 1 && source.tokens.last().is_some_and(|last| last.kind.ends_operand());
        if !is_complete {
            return fault;
        }
        // In `(a | b & (c | d)` the bracket was meant to close before the next group.
        let starts_group = |&next: &usize| {
            source.kind(next) == Some(TokenKind::Binary(Binary::And))
                && matches!(source.kind(next + 1), Some(TokenKind::Open(_)))
        };
        let end = source.span((at + 1..source.tokens.len()).find(starts_group).unwrap_or(source.tokens.len()) - 1).end;
        fault.offer(source.text, end..end, bracket.closer())
    }

    fn missing_operand(&self, at: usize) -> Fault {
        let source = self.source;
        let before = at.checked_sub(1).filter(|&before| source.kind(before) != Some(TokenKind::Separator));
        let here = cite(source.spelling(at));
        let is_call = source.spelling(at).starts_with(char::is_alphabetic)
            && source.spelling(at + 1) == "("
            && source.span(at).end == source.span(at + 1).start;
        match (before, source.kind(at)) {
            (_, Some(TokenKind::Prime)) => {
                source.fault(at, "a `'` negates the variable before it").help("a name goes in double quotes")
            }
            (None, Some(TokenKind::Close(_))) => source.fault(at, "this bracket was never opened"),
            (_, Some(TokenKind::Binary(_))) if is_call => source
                .fault(at, format!("{here} is no function"))
                .help("an operator stands between its operands: `a or b`"),
            (None, _) => {
                source.fault(at, format!("{here} needs a variable on its left")).offer(source.text, source.span(at), "")
            }
            (Some(before), None) => self.unclosed().unwrap_or_else(|| {
                source.fault(before, format!("{} needs a variable after it", cite(source.spelling(before))))
            }),
            (Some(before), Some(kind)) => {
                let fault = source
                    .fault(at, format!("a variable is missing between {} and {here}", cite(source.spelling(before))));
                let is_doubled = kind.is_infix() && source.kind(before) == Some(kind);
                if is_doubled {
                    fault.offer(source.text, source.span(before).end..source.span(at).end, "")
                } else {
                    fault
                }
            }
        }
    }
}
