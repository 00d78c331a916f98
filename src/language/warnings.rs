//! Finds what a valid statement may not mean, by inspecting its tree.

use super::diagnostic::Fault;
use super::lex::WrittenName;
use super::parse::tree::{Mention, Shape, Tree};

/// A number that stands for a variable in a formula that also has names.
pub fn number_among_names(tree: &Tree<'_>) -> Option<Fault> {
    let is_number = |mention: &Mention<'_>| matches!(mention.name, WrittenName::Number(_));
    let token = tree.mentions.iter().find(|mention| is_number(mention))?.token;
    if matches!(tree.shape, Shape::Lists(_)) || tree.mentions.iter().all(is_number) {
        return None;
    }
    let number = tree.input.spelling(token);
    let fault = tree.input.fault(token, format!("`{number}` is read as the variable x{number}"));
    Some(if number == "1" { fault.help("the constant is `true`") } else { fault })
}
