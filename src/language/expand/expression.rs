//! Parses arithmetic and conditions to postfix code. An explicit stack stands in for recursion.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::Parser;
use super::scan::{Cursor, Symbol, SymbolKind};
use super::scope::Slot;
use super::variable::{Segment, Variable};
use crate::language::diagnostic::{ErrorKind, Fault, cite};
use crate::language::lex;
use crate::logic::{Defined, Relation, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Abs,
    Not,
    /// Makes 1 of any number but 0.
    Truth,
}

/// One step of a stack machine. True is 1, and false is 0.
#[derive(Clone, Debug)]
pub enum Operation {
    Constant(Value),
    Bound(Slot),
    /// The name of a variable with computed indices, in a sum.
    Indexed(Vec<Segment>),
    Unary(Unary),
    Arithmetic(Arithmetic),
    /// With the slots of those operands that are just a loop's name, whose lists order names.
    Compare(Relation, [Option<Slot>; 2]),
    /// Jumps if the operand on top has this truth, and otherwise drops it: `or` if true, `and` if false.
    JumpIf {
        truth: bool,
        to: usize,
    },
}

#[derive(Clone, Debug)]
pub struct Expression {
    /// Each operation, with the bytes that an error in it points at.
    pub code: Vec<(Operation, Range<usize>)>,
    pub span: Range<usize>,
}

impl Expression {
    pub fn of(operation: Operation, span: Range<usize>) -> Self {
        Self { code: vec![(operation, span.clone())], span }
    }

    /// The loop's name that it consists of.
    pub fn as_slot(&self) -> Option<Slot> {
        last_slot(&self.code)
    }

    pub fn is_constant(&self) -> bool {
        !self.code.iter().any(|(operation, _)| matches!(operation, Operation::Bound(_) | Operation::Indexed(_)))
    }
}

fn last_slot(code: &[(Operation, Range<usize>)]) -> Option<Slot> {
    match code.last() {
        Some(&(Operation::Bound(slot), _)) => Some(slot),
        _ => None,
    }
}

/// An operator or bracket whose right side is not complete yet.
#[derive(Clone, Copy)]
enum Waiting {
    Open,
    Unary(Unary),
    Arithmetic(Arithmetic),
    Compare(Relation, Option<Slot>),
    /// `and` or `or`, and the place of its jump.
    Logic {
        truth: bool,
        jump: usize,
    },
}

impl Waiting {
    /// Higher binds tighter.
    fn strength(self) -> u8 {
        match self {
            Self::Open => 0,
            Self::Logic { truth: true, .. } => 1,
            Self::Logic { truth: false, .. } => 2,
            Self::Unary(Unary::Not) => 3,
            Self::Compare(..) => 4,
            Self::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => 5,
            Self::Arithmetic(_) => 6,
            Self::Unary(_) => 7,
        }
    }

    fn infix(symbol: Symbol<'_>) -> Option<Self> {
        Some(match symbol.text {
            "+" => Self::Arithmetic(Arithmetic::Add),
            "-" | "−" => Self::Arithmetic(Arithmetic::Subtract),
            "*" | "×" | "·" => Self::Arithmetic(Arithmetic::Multiply),
            "/" => Self::Arithmetic(Arithmetic::Divide),
            "%" => Self::Arithmetic(Arithmetic::Remainder),
            sign if symbol.is("and") || matches!(sign, "&" | "&&" | "∧") => Self::Logic { truth: false, jump: 0 },
            sign if symbol.is("or") || matches!(sign, "|" | "||" | "∨") => Self::Logic { truth: true, jump: 0 },
            _ => Self::Compare(symbol.relation()?, None),
        })
    }
}

/// What an expression may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// Known values, arithmetic, comparisons and logic.
    Computed,
    /// One side of a comparison: any names, and arithmetic.
    Sum,
}

pub fn is_arithmetic(symbol: Symbol<'_>) -> bool {
    matches!(Waiting::infix(symbol), Some(Waiting::Arithmetic(_)))
}

#[derive(Default)]
struct Compiler {
    code: Vec<(Operation, Range<usize>)>,
    waiting: Vec<(Waiting, Range<usize>)>,
    depth: usize,
}

impl Compiler {
    /// Applies the waiting operators that bind at least as tightly as `strength`, back to the last bracket.
    fn reduce(&mut self, strength: u8) {
        while let Some((waiting, span)) = self.waiting.pop_if(|(waiting, _)| waiting.strength() >= strength) {
            let operation = match waiting {
                Waiting::Open => continue,
                Waiting::Unary(unary) => Operation::Unary(unary),
                Waiting::Arithmetic(arithmetic) => Operation::Arithmetic(arithmetic),
                Waiting::Compare(comparison, left) => Operation::Compare(comparison, [left, last_slot(&self.code)]),
                Waiting::Logic { truth, jump } => {
                    self.code[jump].0 = Operation::JumpIf { truth, to: self.code.len() };
                    Operation::Unary(Unary::Truth)
                }
            };
            self.code.push((operation, span));
        }
    }

    fn infix(&mut self, mut operator: Waiting, symbol: Symbol<'_>) -> Result<(), Fault> {
        self.reduce(operator.strength() + 1);
        if matches!((self.waiting.last(), operator), (Some((Waiting::Compare(..), _)), Waiting::Compare(..))) {
            return Err(symbol.fault("comparisons do not chain").help("join them with `and`: `a < b and b < c`"));
        }
        self.reduce(operator.strength());
        match &mut operator {
            Waiting::Compare(_, left) => *left = last_slot(&self.code),
            Waiting::Logic { truth, jump } => {
                *jump = self.code.len();
                self.code.push((Operation::JumpIf { truth: *truth, to: 0 }, symbol.span()));
            }
            _ => {}
        }
        self.waiting.push((operator, symbol.span()));
        Ok(())
    }
}

/// The value that a word or a quoted name spells.
pub fn name_value(symbol: Symbol<'_>) -> Value {
    Value::Name(lex::name_text(symbol.text).nfc().collect::<String>().into())
}

impl<'a> Parser<'a> {
    /// Reads as far as an expression goes.
    pub(super) fn expression(&mut self) -> Result<Expression, Fault> {
        self.expression_in(Dialect::Computed)
    }

    pub(super) fn expression_in(&mut self, dialect: Dialect) -> Result<Expression, Fault> {
        let (mut compiler, start) = (Compiler::default(), self.cursor.peek().start);
        loop {
            self.prefixes(&mut compiler, dialect);
            let start = self.cursor.peek().start;
            let name = (dialect == Dialect::Sum).then(|| self.cursor.peek_name()).flatten();
            let term = match name {
                Some(lexed) => self.name_in_sum(lexed)?,
                None if dialect == Dialect::Sum && self.cursor.peek().kind == SymbolKind::Word => {
                    let fault = self.cursor.expected("a number or a name");
                    return Err(fault.help("a word of logic is no value, unless it is in double quotes"));
                }
                None => self.term()?,
            };
            compiler.code.push((term, start..self.cursor.at));
            self.refuse_double_slash()?;
            while compiler.depth > 0 && self.cursor.eat(")") {
                compiler.reduce(1);
                compiler.waiting.pop();
                compiler.depth -= 1;
                self.refuse_double_slash()?;
            }
            let belongs =
                |operator: &Waiting| dialect == Dialect::Computed || matches!(operator, Waiting::Arithmetic(_));
            let Some(operator) = Waiting::infix(self.cursor.peek()).filter(belongs) else { break };
            compiler.infix(operator, self.cursor.take())?;
        }
        if compiler.depth > 0 {
            return Err(self.cursor.expected("an operator or `)`"));
        }
        compiler.reduce(1);
        Ok(Expression { code: compiler.code, span: start..self.cursor.at })
    }

    fn prefixes(&mut self, compiler: &mut Compiler, dialect: Dialect) {
        loop {
            let symbol = self.cursor.peek();
            let waiting = match symbol.text {
                "(" => Waiting::Open,
                "-" | "−" => Waiting::Unary(Unary::Negate),
                sign if dialect == Dialect::Computed && (symbol.is("not") || matches!(sign, "!" | "¬")) => {
                    Waiting::Unary(Unary::Not)
                }
                _ if symbol.is("abs") && self.cursor.skipped().peek().is("(") => Waiting::Unary(Unary::Abs),
                _ => return,
            };
            compiler.depth += usize::from(symbol.is("("));
            compiler.waiting.push((waiting, self.cursor.take().span()));
        }
    }

    fn term(&mut self) -> Result<Operation, Fault> {
        let symbol = self.cursor.peek();
        let operation = match symbol.kind {
            SymbolKind::Digits => Operation::Constant(Value::Number(number(symbol)?)),
            SymbolKind::Quoted => Operation::Constant(name_value(symbol)),
            SymbolKind::Word => match self.meaning(symbol)? {
                Some(operation) => operation,
                None if self.is_listed(&name_value(symbol)) => Operation::Constant(name_value(symbol)),
                None => return Err(unbound(symbol)),
            },
            _ => return Err(self.cursor.expected("a number or a name")),
        };
        self.cursor.take();
        Ok(operation)
    }

    fn name_in_sum(&mut self, lexed: Range<usize>) -> Result<Operation, Fault> {
        let word = Symbol { kind: SymbolKind::Word, text: &self.cursor.text[lexed.clone()], start: lexed.start };
        Ok(match self.variable(lexed)? {
            Some(Variable::Indexed(segments)) => Operation::Indexed(segments),
            Some(Variable::Value(mut value)) => value.code.swap_remove(0).0,
            Some(Variable::Fixed(_)) | None => Operation::Constant(name_value(word)),
        })
    }

    /// What gives the word's value, if a loop or a `let` binds it.
    pub(super) fn meaning(&mut self, word: Symbol<'a>) -> Result<Option<Operation>, Fault> {
        if let Some(slot) = self.slot(word.text) {
            self.uses.push((word.span(), slot));
            return Ok(Some(Operation::Bound(slot)));
        }
        match self.definitions.find(word.text) {
            Some(Defined::Number(number)) => Ok(Some(Operation::Constant(Value::Number(*number)))),
            Some(Defined::List(_)) => Err(word
                .fault(format!("{} is a list, and one value belongs here", cite(word.text)))
                .help(format!("a loop takes its values in turn: `for each in {}`", word.text))),
            None | Some(Defined::Variables(_)) => Ok(None),
        }
    }

    /// `n // 2` is a division in other languages, and here would quietly be `n`.
    fn refuse_double_slash(&self) -> Result<(), Fault> {
        let comment = self.cursor.peek_raw();
        if !comment.text.starts_with("//") || self.cursor.text[self.cursor.at..comment.start].contains('\n') {
            return Ok(());
        }
        let mut rest = Cursor { text: comment.text, at: 2 };
        while rest.eat("(") || rest.eat("-") {}
        let (divisor, after) = (rest.take(), rest.take());
        let is_number = divisor.kind == SymbolKind::Digits
            || self.slot(divisor.text).is_some()
            || matches!(self.definitions.find(divisor.text), Some(Defined::Number(_)));
        let is_prose = after.kind == SymbolKind::Word && !["where", "and", "or", "for"].iter().any(|it| after.is(it));
        if !is_number || is_prose {
            return Ok(());
        }
        let fault = Fault::new(comment.start..comment.start + 2, "`//` starts a comment, and does not divide");
        Err(fault.help("`/` divides and rounds down; for a comment, write `#`"))
    }
}

fn number(symbol: Symbol<'_>) -> Result<i64, Fault> {
    if !symbol.text.bytes().all(|byte| byte.is_ascii_digit()) {
        let fault = symbol.fault(format!("{} is no whole number", cite(symbol.text)));
        return Err(fault.help("a product is written `2*i`, and a name that starts with a digit goes in double quotes"));
    }
    let too_large = |_| symbol.fault("this number is too large: numbers stay below 2^63").of_kind(ErrorKind::TooLarge);
    symbol.text.parse().map_err(too_large)
}

fn unbound(word: Symbol<'_>) -> Fault {
    word.fault(format!("no loop or `let` gives {} a value", cite(word.text)))
        .help(format!("write `let {} = …` first; a name that stands for itself goes in double quotes", word.text))
}
