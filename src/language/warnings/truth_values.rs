//! Names that may have been meant as true and false.

use super::Accepted;
use super::names::is_letter;
use super::operators::is_comparison;
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex::{Binary, TokenKind, WrittenName};
use crate::language::parse::tree::Mention;
use crate::logic::NameRef;

/// What it takes, besides standing after `=`, for a name to look like a value.
#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    None,
    /// Its opposite is a variable too.
    Opposite,
}

/// True, then false. Words are in any letter case.
#[rustfmt::skip]
const PAIRS: &[([&str; 2], Evidence)] = &[
    (["T", "F"], Evidence::None), (["yes", "no"], Evidence::None),
    (["on", "off"], Evidence::None), (["wahr", "falsch"], Evidence::None), (["vrai", "faux"], Evidence::None),
    (["verdadero", "falso"], Evidence::None), (["t", "f"], Evidence::Opposite), (["Y", "N"], Evidence::Opposite),
    (["y", "n"], Evidence::Opposite), (["tt", "ff"], Evidence::Opposite), (["high", "low"], Evidence::Opposite),
    (["enabled", "disabled"], Evidence::Opposite),
];

/// `a = T`, `light = off` and `p ∧ F`, where the name is first met.
pub fn taken_for_variable(statement: &Accepted<'_>) -> Option<Fault> {
    let input = statement.tree.input;
    if statement.first_new == statement.vars.slots() {
        return None;
    }
    let compares = input.tokens.iter().any(|token| is_comparison(token.kind));
    let (name, value) = statement.new_names().find_map(|name| match name {
        NameRef::Text(text) if compares && may_be_value(text) || matches!(text, "T" | "F") => {
            Some((name, meant_value(statement, text)?))
        }
        _ => None,
    })?;
    let at = statement.token_of(&name.to_name()?)?;
    let message = format!("{} is read as a variable, not as {value}", cite(input.spelling(at)));
    Some(input.fault(at, message).help(format!("the constant is `{value}`; the variable is `\"{name}\"`")))
}

/// Whether the name could be taken for true or false anywhere.
#[inline]
pub fn may_be_value(name: &str) -> bool {
    name.ends_with(char::is_alphabetic)
        && PAIRS.iter().flat_map(|(pair, _)| pair).any(|word| word.eq_ignore_ascii_case(name))
}

fn meant_value(statement: &Accepted<'_>, name: &str) -> Option<bool> {
    let is_spelled = |word: &&str| *word == name || word.len() > 1 && word.eq_ignore_ascii_case(name);
    let (pair, side, evidence) =
        PAIRS.iter().find_map(|(pair, evidence)| Some((pair, pair.iter().position(is_spelled)?, *evidence)))?;
    if statement.vars.ordered_with_value(name).is_some() {
        return None;
    }
    let (input, opposite) = (statement.tree.input, pair[1 - side]);
    let is_named = |mention: &Mention<'_>, name: &str| matches!(&mention.name, WrittenName::Text(text) if text == name);
    let (own, others): (Vec<&Mention<'_>>, Vec<&Mention<'_>>) =
        statement.tree.mentions.iter().partition(|mention| is_named(mention, name));
    let is_compared = |mention: &Mention<'_>| mention.token > 0 && is_comparison(input.tokens[mention.token - 1].kind);
    let exists = |name: &str| statement.vars.find(NameRef::Text(name)).is_some();
    let letter_exists = |letter: u8| exists(char::from(letter).encode_utf8(&mut [0; 4]));
    // `S = T` and `E = F` are letters of the alphabet.
    let has_neighbour =
        || matches!(*name.as_bytes(), [letter] if letter_exists(letter - 1) || letter_exists(letter + 1));

    let is_value = if own.iter().any(|mention| input.spelling(mention.token) != name) {
        false
    } else if own.iter().all(|mention| is_compared(mention)) {
        let are_both_compared = others.iter().any(|other| is_named(other, opposite) && is_compared(other));
        let has_opposite = exists(opposite) || exists(&opposite.to_uppercase());
        are_both_compared && evidence == Evidence::None
            || !has_neighbour() && (evidence == Evidence::None || has_opposite)
    } else {
        // Among small letters, a capital `T` or `F` is no variable.
        let is_equivalent = |at: usize| at > 0 && input.kind(at - 1) == Some(TokenKind::Binary(Binary::Same));
        let may_be_words = own.iter().all(|mention| is_equivalent(mention.token));
        let is_small = |other: &&Mention<'_>| matches!(&other.name, WrittenName::Text(text) if (may_be_words || is_letter(text)) && text.starts_with(char::is_lowercase));
        let is_title = input.kind(own.first()?.token + 1) == Some(TokenKind::Equals(true));
        matches!(name, "T" | "F")
            && !is_title
            && others.iter().any(is_small)
            && others.iter().all(|other| is_small(other) || is_named(other, opposite))
            && !(b'A'..=b'Z').any(|letter| !b"TF".contains(&letter) && letter_exists(letter))
    };
    is_value.then_some(side == 0)
}
