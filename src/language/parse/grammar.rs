//! Tokens to a formula, by operator precedence. An explicit stack stands in for recursion.

use std::ops::Range;

use super::calls::{self, Call};
use super::priority::{self, WrittenPriority};
use super::tree::{Cardinality, Mention, NodeKind, Shape, Tree, TreeNode};
use super::{advice, foreign};
use crate::language::Edition;
use crate::language::diagnostic::{ErrorKind, Fault, cite};
use crate::language::lex::{Binary, Bound, Bracket, Token, TokenKind, TokenSlice};
use crate::language::number_line::variable_number;
use crate::logic::limits;

/// Parses the tokens from `start` on.
pub fn parse(input: TokenSlice<'_>, start: usize) -> Result<Tree<'_>, Fault> {
    // By precedence alone, `a = true and b = false` would compare `a` with `true and b`.
    let is_compared_word = |row: &[Token]| {
        matches!((row[0].kind, row[1].kind), (TokenKind::Equals(_), TokenKind::Constant(_)))
            && matches!(row[2].kind, TokenKind::Binary(_) | TokenKind::Caret)
            && input.text[row[1].span()].starts_with(char::is_alphabetic)
    };
    let mut parser = Parser {
        input,
        mentions: vec![],
        at: start,
        nodes: Vec::with_capacity(input.tokens.len()),
        operands: vec![],
        waiting: vec![],
        calls: Call::assertions(input, start).into_iter().collect(),
        edition: Edition::First,
        depth: 0,
        caret: false,
        words_are_values: input.tokens.windows(3).any(is_compared_word),
    };
    while let Some(kind) = input.kind(parser.at) {
        if kind == TokenKind::Separator { parser.at += 1 } else { parser.formula()? }
    }
    let Parser { mentions, nodes, edition, .. } = parser;
    Ok(Tree { input, start, mentions, shape: Shape::Formulas(nodes), priority: WrittenPriority::default(), edition })
}

/// An operator or bracket whose right side is not complete yet.
#[derive(Clone, Copy)]
enum Waiting {
    Not { at: usize },
    Binary(Binary),
    Open { at: usize, bracket: Bracket },
}

/// What is due after an operand and its suffixes.
#[derive(PartialEq, Eq)]
enum Next {
    Operator,
    Argument,
}

/// A finished subtree.
struct Operand {
    size: usize,
    /// Brackets around it included.
    tokens: Range<usize>,
}

pub(super) struct Parser<'a> {
    pub input: TokenSlice<'a>,
    mentions: Vec<Mention<'a>>,
    pub at: usize,
    pub nodes: Vec<TreeNode>,
    operands: Vec<Operand>,
    waiting: Vec<Waiting>,
    pub calls: Vec<Call>,
    pub edition: Edition,
    depth: usize,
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
            if self.suffixes(value_of_whole)? == Next::Argument {
                continue;
            }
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
        let (operator, ..) = self.input.literal(self.at)?;
        let joins = matches!(self.input.kind(operator)?, TokenKind::Binary(Binary::And | Binary::Or | Binary::Xor));
        let (equals, ..) = self.input.literal(operator + 1).filter(|_| joins)?;
        let ends = matches!(self.input.kind(equals + 2), None | Some(TokenKind::Separator));
        (ends && self.value(equals).is_some()).then_some(equals)
    }

    /// The value that `= 1`, `!= 0` and the like at `at` give.
    fn value(&self, at: usize) -> Option<bool> {
        match (self.input.kind(at)?, self.input.kind(at + 1)?) {
            (TokenKind::Equals(same), TokenKind::Number(digit @ (0 | 1))) => Some(same == (digit == 1)),
            (TokenKind::Equals(same), TokenKind::Constant(value)) if self.words_are_values => Some(same == value),
            _ => None,
        }
    }

    /// Any negations, functions and opening brackets, then a variable, a constant or a count.
    fn operand(&mut self) -> Result<(), Fault> {
        loop {
            let at = self.at;
            self.at += 1;
            if let Some(function) = calls::function(self.input, at) {
                if self.open_call(function, at)? {
                    return Ok(());
                }
                continue;
            }
            let kind = match self.input.kind(at) {
                Some(TokenKind::Name | TokenKind::Number(_) | TokenKind::Spread) => {
                    NodeKind::Var { mention: self.mention(at, true)? }
                }
                Some(TokenKind::Comparison { first, end }) => {
                    NodeKind::Comparison { links: first as usize..end as usize }
                }
                Some(TokenKind::Constant(value)) => NodeKind::Constant(value),
                Some(TokenKind::Count(bound)) => NodeKind::Count(self.count(bound)?),
                Some(TokenKind::Plus) if matches!(self.input.kind(self.at), Some(TokenKind::Number(_))) => continue,
                Some(TokenKind::Not) => {
                    self.waiting.push(Waiting::Not { at });
                    continue;
                }
                Some(TokenKind::Open(_)) if self.depth == limits::NESTING => {
                    let message = format!("brackets are nested too deep: the limit is {}", limits::NESTING);
                    return Err(self.input.fault(at, message).of_kind(ErrorKind::TooLarge));
                }
                Some(TokenKind::Open(bracket)) => {
                    self.depth += 1;
                    self.waiting.push(Waiting::Open { at, bracket });
                    continue;
                }
                _ => return Err(self.missing_operand(at)),
            };
            self.emit(kind, 1, at..self.at);
            return Ok(());
        }
    }

    fn mention(&mut self, token: usize, is_positive: bool) -> Result<usize, Fault> {
        if let Some(TokenKind::Number(k)) = self.input.kind(token) {
            variable_number(k, self.input.span(token))?;
        }
        self.mentions.push(Mention { name: self.input.name(token), token, is_positive });
        Ok(self.mentions.len() - 1)
    }

    /// The `(k, a, !b, …)` of a count.
    fn count(&mut self, bound: Bound) -> Result<Cardinality, Fault> {
        let (input, open) = (self.input, self.at);
        let usage = || format!("write it as `{}(NUMBER, LITERAL, LITERAL, …)`", input.spelling(open - 1));
        let misuse = |at, message: &str| input.fault(at, message).help(usage());
        let Some(TokenKind::Number(k)) = input.kind(open + 1) else {
            return Err(foreign::offer_bound_first(
                input,
                open,
                misuse(open + 1, "a count starts with a whole number"),
            ));
        };
        self.at += 2;
        let first = self.mentions.len();
        loop {
            let is_separated = input.kind(self.at) == Some(TokenKind::Separator);
            self.at += usize::from(is_separated);
            match (input.kind(self.at), input.literal(self.at)) {
                (Some(TokenKind::Close(Bracket::Round)), _) => break,
                (None, _) => return Err(self.never_closed(open, Bracket::Round)),
                (_, Some((end, var, positive))) if is_separated => {
                    self.mention(var, positive)?;
                    self.at = end;
                }
                _ => {
                    let is_prefix = |&at: &usize| matches!(input.kind(at), Some(TokenKind::Not | TokenKind::Open(_)));
                    let operand = self.at + (self.at..).take_while(is_prefix).count();
                    return Err(match input.kind(operand) {
                        Some(TokenKind::Comparison { .. }) => advice::comparison_among_literals(input.span(operand)),
                        _ => misuse(self.at, "a count takes literals, with commas between them"),
                    });
                }
            }
        }
        self.at += 1;
        Ok(Cardinality { bound, k: usize::try_from(k).unwrap_or(usize::MAX), mentions: first..self.mentions.len() })
    }

    /// Primes, values, closing brackets, and the comma after an argument.
    fn suffixes(&mut self, value_of_whole: Option<usize>) -> Result<Next, Fault> {
        loop {
            if let Some(value) = self.value(self.at) {
                if value_of_whole == Some(self.at) {
                    self.reduce(0);
                }
                self.at += 2;
                self.wrap(value, None, Some(self.at));
                continue;
            }
            match self.input.kind(self.at) {
                Some(TokenKind::Prime) => self.wrap(false, None, Some(self.at + 1)),
                Some(TokenKind::Close(bracket)) => self.close(bracket)?,
                Some(TokenKind::Separator) if self.ends_argument() => match self.input.kind(self.at) {
                    Some(TokenKind::Close(bracket)) => self.close(bracket)?,
                    _ => return Ok(Next::Argument),
                },
                _ => return Ok(Next::Operator),
            }
            self.at += 1;
        }
    }

    fn ends_argument(&mut self) -> bool {
        self.reduce(0);
        matches!(self.waiting.last().copied(), Some(Waiting::Open { at, .. }) if self.take_comma(at))
    }

    fn close(&mut self, closing: Bracket) -> Result<(), Fault> {
        self.reduce(0);
        let (input, here) = (self.input, self.at);
        match (self.waiting.pop(), self.operands.last_mut()) {
            (Some(Waiting::Open { at, bracket }), Some(operand)) if bracket == closing => {
                operand.tokens = at..here + 1;
                self.depth -= 1;
                self.close_call(at)
            }
            (Some(Waiting::Open { at, bracket }), _) => {
                let message = format!("{} does not close {}", cite(input.spelling(here)), cite(input.spelling(at)));
                Err(input.replace(here, message, bracket.closer()))
            }
            _ => Err(advice::never_opened(input, here)),
        }
    }

    /// The operator after an operand, or `None` at the end of the formula.
    fn operator(&mut self) -> Result<Option<Binary>, Fault> {
        let (input, at) = (self.input, self.at);
        let operator = match input.kind(at) {
            None => return Ok(None),
            Some(TokenKind::Separator) if self.depth == 0 => return Ok(None),
            Some(TokenKind::Binary(operator)) => operator,
            Some(TokenKind::Equals(true)) => Binary::Same,
            Some(TokenKind::Equals(false)) => Binary::Differ,
            Some(TokenKind::Caret) => self.caret()?,
            _ if self.groups_meet() => return Ok(Some(Binary::And)),
            _ => return Err(priority::misplaced(input, at).unwrap_or_else(|| advice::missing_operator(input, at))),
        };
        self.at += 1;
        Ok(Some(operator))
    }

    /// Whether a bracketed group starts right after another, as in `(a + b)'(c + d)`.
    fn groups_meet(&self) -> bool {
        let before = self.input.tokens[..self.at].iter().rfind(|token| token.kind != TokenKind::Prime);
        let is_barred = matches!(self.input.spelling(self.at), "\\overline" | "\\bar");
        matches!(before.map(|token| token.kind), Some(TokenKind::Close(_)))
            && matches!(self.input.kind(self.at + usize::from(is_barred)), Some(TokenKind::Open(_)))
    }

    fn caret(&mut self) -> Result<Binary, Fault> {
        let input = self.input;
        let is_vee = |token: &Token| {
            token.kind == TokenKind::Binary(Binary::Or) && matches!(&input.text[token.span()], "v" | "V" | "∨")
        };
        self.caret = self.caret || input.tokens.iter().any(is_vee);
        if self.caret {
            return Ok(Binary::And);
        }
        let fault = input.fault(self.at, "`^` is ambiguous: it means \"and\" to some and \"xor\" to others");
        Err(fault.help("write `&` or `xor`"))
    }

    /// Applies the waiting operators that bind at least as tightly as `strength`, back to the last bracket.
    fn reduce(&mut self, strength: u8) {
        loop {
            match self.waiting.last().copied() {
                Some(Waiting::Not { at }) => self.wrap(false, Some(at), None),
                Some(Waiting::Binary(operator)) if operator.strength() >= strength => self.join(operator),
                _ => return,
            }
            self.waiting.pop();
        }
    }

    /// Gives the last operand a value, and stretches it to a new start or end.
    fn wrap(&mut self, value: bool, start: Option<usize>, end: Option<usize>) {
        if let Some(Operand { size, tokens }) = self.operands.pop() {
            self.emit(NodeKind::Is(value), size + 1, start.unwrap_or(tokens.start)..end.unwrap_or(tokens.end));
        }
    }

    /// Joins the last two operands.
    pub fn join(&mut self, operator: Binary) {
        if let [.., left, right] = &self.operands[..] {
            self.gather(NodeKind::Binary(operator), 2, left.tokens.start..right.tokens.end);
        }
    }

    /// Makes the last `count` operands those of a new node.
    pub fn gather(&mut self, kind: NodeKind, count: usize, tokens: Range<usize>) {
        let first = self.operands.len().saturating_sub(count);
        let size: usize = self.operands.drain(first..).map(|operand| operand.size).sum();
        self.emit(kind, size + 1, tokens);
    }

    /// Counts these tokens as brackets around the last operand.
    pub fn stretch(&mut self, tokens: Range<usize>) {
        if let Some(operand) = self.operands.last_mut() {
            operand.tokens = tokens;
        }
    }

    pub fn emit(&mut self, kind: NodeKind, size: usize, tokens: Range<usize>) {
        self.nodes.push(TreeNode { kind, size, tokens: tokens.clone() });
        self.operands.push(Operand { size, tokens });
    }

    fn unclosed(&self) -> Option<Fault> {
        self.waiting.iter().rev().find_map(|waiting| match *waiting {
            Waiting::Open { at, bracket } => Some(self.never_closed(at, bracket)),
            _ => None,
        })
    }

    fn never_closed(&self, at: usize, bracket: Bracket) -> Fault {
        let input = self.input;
        let fault = input.fault(at, "this bracket is never closed");
        let is_complete = self.depth <= 1 && input.tokens.last().is_some_and(|last| last.kind.ends_operand());
        let Some(next) = advice::place_to_close(input, at).filter(|_| is_complete) else { return fault };
        let end = input.span(next - 1).end;
        fault.offer(input.text, end..end, bracket.closer())
    }

    fn missing_operand(&self, at: usize) -> Fault {
        let input = self.input;
        let before = at.checked_sub(1).filter(|&before| input.kind(before) != Some(TokenKind::Separator));
        let here = cite(input.spelling(at));
        match (before, input.kind(at)) {
            (_, Some(TokenKind::Prime)) => {
                input.fault(at, "a `'` negates the variable before it").help("a name goes in double quotes")
            }
            (None, Some(TokenKind::Close(_))) => input.fault(at, "this bracket was never opened"),
            (None, _) => input.fault(at, format!("{here} needs a variable on its left")),
            (Some(before), None) => self.unclosed().unwrap_or_else(|| {
                input.fault(before, format!("{} needs a variable after it", cite(input.spelling(before))))
            }),
            (Some(before), Some(kind)) => {
                let fault = input
                    .fault(at, format!("a variable is missing between {} and {here}", cite(input.spelling(before))));
                let is_doubled = kind.is_infix() && input.kind(before) == Some(kind);
                if is_doubled { fault.offer(input.text, input.span(before).end..input.span(at).end, "") } else { fault }
            }
        }
    }
}
