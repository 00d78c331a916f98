//! What to write for the functions of SymPy and z3 that the language lacks.

use super::advice::top_level;
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex::{TokenKind, TokenSlice};

const KNOWN: [&str; 10] = ["And", "Or", "Not", "Xor", "Nand", "Nor", "Implies", "Equivalent", "AtMost", "AtLeast"];

/// In lower case.
const LACKING: &[(&[&str], &str)] = &[
    (&["eq", "equal", "equals", "equiv", "xnor"], "\"a equals b\" is written `a <-> b`"),
    (&["ne", "neq", "distinct", "unequal"], "\"a differs from b\" is written `a != b`"),
    (&["if", "ite", "ifthenelse"], "\"if a then b else c\" is written `(a -> b) & (!a -> c)`"),
    (&["imply", "implication"], "\"a implies b\" is written `a -> b`"),
    (&["pble", "pbge", "pbeq"], "the counts are `atmost`, `atleast` and `exactly`, and they have no weights"),
];

/// How to write a call of `name`, if that is a library's operator.
pub fn help_for_call(name: &str) -> Option<String> {
    let function = name.rsplit('.').next().unwrap_or(name);
    if function.len() < name.len() && KNOWN.contains(&function) {
        let module = &name[..name.len() - function.len()];
        return Some(format!("write `{function}` without {}", cite(module)));
    }
    let function = function.to_ascii_lowercase();
    LACKING.iter().find(|(names, _)| names.contains(&function.as_str())).map(|&(_, help)| help.into())
}

/// Offers to move the number of z3's `AtMost(a, b, 1)` to the front. The count's bracket is at `open`.
pub fn offer_bound_first(input: TokenSlice<'_>, open: usize, fault: Fault) -> Fault {
    let is_number = |&at: &usize| matches!(input.kind(at), Some(TokenKind::Number(_)));
    let Some(bound) = top_level(input, open + 1).into_iter().find(is_number) else { return fault };
    let is_last = bound > open + 2
        && input.kind(bound - 1) == Some(TokenKind::Separator)
        && matches!(input.kind(bound + 1), Some(TokenKind::Close(_)));
    if !is_last {
        return fault;
    }
    let arguments = format!("{}, {}", input.spelling(bound), input.wording(&(open + 1..bound - 1)));
    fault.offer(input.text, input.bytes(&(open + 1..bound + 1)), &arguments)
}
