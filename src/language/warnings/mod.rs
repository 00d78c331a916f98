//! Finds what an accepted statement may not mean. Each file knows one family of misreadings.
//!
//! A warning gives both readings, and how to write each. Every check runs on every statement, so it starts with its
//! cheapest test.

mod context;
mod functions;
mod labels;
mod names;
mod numbers;
mod operators;
pub(super) mod priorities;
mod readings;
mod titles;
mod truth_values;
mod turnstile;
pub(super) mod values;

use std::ops::Range;

pub use context::Context;
pub use titles::is_telling_name;

use super::diagnostic::Fault;
use super::lex::{Token, TokenKind, TokenSlice};
use super::parse::tree::{Mention, Tree};
use crate::logic::{Name, NameRef, Var, Vars};

/// A statement that was just added to a formula.
pub struct Accepted<'a> {
    pub tree: &'a Tree<'a>,
    /// The formula's variables, the statement's own included.
    pub vars: &'a Vars,
    /// The variables from this index on are first mentioned in the statement.
    pub first_new: usize,
}

/// The checks that need no [`Context`].
const CHECKS: &[fn(&Accepted<'_>) -> Option<Fault>] = &[
    functions::call_read_as_name,
    functions::call_read_as_operator,
    functions::call_read_as_title,
    numbers::number_among_names,
    operators::stem_read_as_or,
    operators::unbracketed,
    priorities::word_read_as_name,
    titles::taken_for_variable,
    truth_values::taken_for_variable,
    turnstile::taken_for_or_not,
    values::undeclared,
];

impl<'a> Accepted<'a> {
    fn has_comparison(&self) -> bool {
        self.tree.input.tokens.iter().any(|token| matches!(token.kind, TokenKind::Comparison { .. }))
    }

    fn new_names(&self) -> impl Iterator<Item = NameRef<'a>> {
        (self.first_new..self.vars.slots()).map(|index| self.vars.name(Var::from_index(index)))
    }

    fn is_new(&self, mention: &Mention<'_>) -> bool {
        let var = mention.name.normalise(0..0).ok().and_then(|name| self.vars.find(name.as_ref()));
        var.is_some_and(|var| var.index() >= self.first_new)
    }

    /// Where the variable is first mentioned.
    fn token_of(&self, name: &Name) -> Option<usize> {
        let is_it = |mention: &&Mention<'_>| mention.name.normalise(0..0).is_ok_and(|written| written == *name);
        self.tree.mentions.iter().find(is_it).map(|mention| mention.token)
    }
}

/// Whether there is a space before this token, which is not the first.
fn is_spaced(input: TokenSlice<'_>, at: usize) -> bool {
    input.span(at - 1).end < input.span(at).start
}

/// The text of some tokens, without line ends and comments.
fn one_line(input: TokenSlice<'_>, tokens: Range<usize>) -> String {
    let words = input.tokens[tokens].chunk_by(|a, b| a.end == b.start);
    let text = |word: &[Token]| &input.text[word[0].span().start..word[word.len() - 1].span().end];
    words.map(text).collect::<Vec<&str>>().join(" ")
}
