//! Functions, as SymPy, z3 and Mathematica write them: `Or(a, Not(b))`, `And([a, b])`, `Implies[a, b]`.
//!
//! A call becomes the nodes of its operator. `Not(a)` needs nothing here: it is a negation before a bracket.

use super::grammar::Parser;
use super::tree::NodeKind;
use crate::language::Edition;
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex::{self, Binary, Bracket, TokenKind, TokenSlice};
use crate::logic::limits;

/// A call whose closing bracket is still to come.
pub(super) struct Call {
    function: Binary,
    /// The token of its name. z3's list of assertions has none.
    name: Option<usize>,
    /// The token of its bracket.
    open: usize,
    /// How many are complete.
    arguments: usize,
    /// Whether they stand in a list, as in `And([a, b])`.
    is_listed: bool,
}

/// The function that the token at `at` calls, if an operand is due there.
pub fn function(input: TokenSlice<'_>, at: usize) -> Option<Binary> {
    if !matches!(input.kind(at + 1)?, TokenKind::Open(Bracket::Round | Bracket::Square)) {
        return None;
    }
    let word = input.spelling(at);
    match input.kind(at)? {
        TokenKind::Binary(function) if word.len() > 1 && word.starts_with(char::is_alphabetic) => Some(function),
        TokenKind::Name if lex::is_same_word(word) => Some(Binary::Same),
        _ => None,
    }
}

/// Whether the word at `at` is written as the libraries write it: `Or(`, but not `or (` or `OR(`.
pub fn is_library_style(input: TokenSlice<'_>, at: usize) -> bool {
    let mut letters = input.spelling(at).chars();
    letters.next().is_some_and(|first| first.is_ascii_uppercase())
        && letters.next().is_some_and(|second| second.is_ascii_lowercase())
        && matches!(input.kind(at + 1), Some(TokenKind::Open(Bracket::Round | Bracket::Square)))
        && input.span(at).end == input.span(at + 1).start
}

/// Whether the lines start with an operator's word that a comma makes a function, as in `Or(a, b)`.
/// They are read only as far as its bracket goes.
pub fn starts_with_call<'a>(line: &'a str, following: impl Iterator<Item = &'a str>) -> bool {
    let head: Vec<_> = lex::tokens(line, 0, false).map_while(Result::ok).take(2).collect();
    let head = TokenSlice { text: line, tokens: &head };
    if function(head, 0).is_none() {
        return false;
    }
    // In `And(Or(a, b))` the comma of an inner call tells as much. That of a count never does.
    let deepest = if is_library_style(head, 0) { limits::NESTING } else { 1 };
    let (mut depth, mut is_in_count) = (0, false);
    for token in std::iter::once(line).chain(following).flat_map(|line| lex::tokens(line, 0, false)).skip(1) {
        match token.map(|token| token.kind) {
            Ok(TokenKind::Separator) if depth <= deepest && !is_in_count => return true,
            Ok(TokenKind::Count(_)) => is_in_count = true,
            Ok(TokenKind::Open(_)) if depth <= limits::NESTING => depth += 1,
            Ok(TokenKind::Close(bracket)) if depth > 1 => {
                depth -= 1;
                is_in_count &= bracket != Bracket::Round;
            }
            Ok(TokenKind::Open(_) | TokenKind::Close(_)) | Err(_) => return false,
            Ok(_) => {}
        }
    }
    false
}

impl Call {
    /// `[Or(a, b), c]`, if that is all of the statement. Without a function, such a list might as well be a clause.
    pub(super) fn assertions(input: TokenSlice<'_>, start: usize) -> Option<Self> {
        if input.kind(start)? != TokenKind::Open(Bracket::Square) {
            return None;
        }
        let mut depth = 0;
        let close = (start..input.tokens.len()).find(|&at| {
            match input.kind(at) {
                Some(TokenKind::Open(_)) => depth += 1,
                Some(TokenKind::Close(_)) => depth -= 1,
                _ => {}
            }
            depth == 0
        });
        let end = close.map_or(input.tokens.len(), |close| close + 1);
        let is_call = |at: usize| {
            let is_function = function(input, at).is_some() || input.kind(at) == Some(TokenKind::Not);
            is_function && is_library_style(input, at)
        };
        let is_all = input.tokens[end..].iter().all(|token| token.kind == TokenKind::Separator);
        (is_all && (start..end).any(is_call)).then_some(Self::new(Binary::And, None, start))
    }

    fn new(function: Binary, name: Option<usize>, open: usize) -> Self {
        Self { function, name, open, arguments: 0, is_listed: false }
    }

    /// The operator that joins each argument to those before it, if one does.
    fn joint(&self) -> Option<Binary> {
        match self.function {
            Binary::Same => None,
            Binary::Nand => Some(Binary::And),
            Binary::Nor => Some(Binary::Or),
            function => Some(function),
        }
    }
}

impl Parser<'_> {
    /// Starts the call whose name is at `name`. One without arguments is finished at once, and gives `true`.
    pub(super) fn open_call(&mut self, function: Binary, name: usize) -> Result<bool, Fault> {
        use TokenKind::{Close, Open};
        self.edition = self.edition.max(Edition::Second);
        let call = Call::new(function, Some(name), name + 1);
        let end = match [1, 2, 3, 4].map(|ahead| self.input.kind(name + ahead)) {
            [Some(Open(a)), Some(Close(b)), ..] if a == b => name + 3,
            [Some(Open(a)), Some(Open(Bracket::Square)), Some(Close(Bracket::Square)), Some(Close(b))] if a == b => {
                name + 5
            }
            _ => {
                self.calls.push(call);
                return Ok(false);
            }
        };
        self.at = end;
        self.finish_call(&call, end).map(|()| true)
    }

    /// Takes the comma that is next, if it ends an argument in the bracket at `open`.
    pub(super) fn take_comma(&mut self, open: usize) -> bool {
        let input = self.input;
        let Some(call) = self.calls.last_mut() else { return false };
        let is_list =
            call.name.is_some() && open == call.open + 1 && input.kind(open) == Some(TokenKind::Open(Bracket::Square));
        if open != call.open && !is_list {
            return false;
        }
        call.is_listed |= is_list;
        self.edition = self.edition.max(Edition::Second);
        self.at += 1;
        // A last comma is the bracket's to deal with.
        if !matches!(input.kind(self.at), Some(TokenKind::Close(_))) {
            self.end_argument();
        }
        true
    }

    /// Follows the closing of the bracket at `open`, which may be that of a call or of its list.
    pub(super) fn close_call(&mut self, open: usize) -> Result<(), Fault> {
        let (input, next) = (self.input, self.at + 1);
        match self.calls.last() {
            Some(call) if call.open == open => {
                self.end_argument();
                self.calls.pop().map_or(Ok(()), |call| self.finish_call(&call, next))
            }
            Some(call) if call.is_listed && call.open + 1 == open => match input.kind(next) {
                None | Some(TokenKind::Close(_)) => Ok(()),
                _ => Err(input.fault(next, "a list must be the only argument of its function")),
            },
            _ => Ok(()),
        }
    }

    fn end_argument(&mut self) {
        let Some(call) = self.calls.last_mut() else { return };
        call.arguments += 1;
        if let Some(operator) = call.joint().filter(|_| call.arguments > 1) {
            self.join(operator);
        }
    }

    /// Makes one operand of the arguments. `end` is the token after the call.
    fn finish_call(&mut self, call: &Call, end: usize) -> Result<(), Fault> {
        let Some(name) = call.name else {
            self.stretch(call.open..end);
            return Ok(());
        };
        self.check_arguments(call, name)?;
        let tokens = name..end;
        match call.joint() {
            None => self.gather(NodeKind::AllSame { operands: call.arguments }, call.arguments, tokens.clone()),
            Some(joint) if call.arguments == 0 => {
                self.emit(NodeKind::Constant(joint == Binary::And), 1, tokens.clone())
            }
            Some(_) => {}
        }
        if matches!(call.function, Binary::Nand | Binary::Nor) {
            self.gather(NodeKind::Is(false), 1, tokens.clone());
        } else if let Some(root) = self.nodes.last_mut().filter(|_| call.arguments > 1) {
            root.tokens = tokens.clone();
        }
        self.stretch(tokens);
        Ok(())
    }

    fn check_arguments(&self, call: &Call, name: usize) -> Result<(), Fault> {
        let (input, word) = (self.input, self.input.spelling(name));
        let wanted = match call.function {
            Binary::Implies if call.arguments != 2 => "two arguments",
            _ if input.kind(call.open + 1) == Some(TokenKind::Spread) => return Ok(()),
            // `or (b)` has rather lost its left side, and `same(a = b)` would say nothing.
            _ if call.arguments < 2 && (!is_library_style(input, name) || word == "Same") => "two arguments or more",
            _ => return Ok(()),
        };
        let message = format!("as a function, {} takes {wanted}, but here it has {}", cite(word), call.arguments);
        let fault = input.fault(name, message);
        Err(match input.kind(name) {
            Some(TokenKind::Name) => fault.help(format!("write it as `{word}(a, b)`")),
            _ => fault.help(format!("write it as `{word}(a, b)`, or as `a {} b`", word.to_lowercase())),
        })
    }
}
