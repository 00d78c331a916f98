//! Numbers that may have been meant as values.

use super::{Accepted, labels};
use crate::language::diagnostic::Fault;
use crate::language::lex::WrittenName;
use crate::language::parse::tree::{Mention, Shape};

/// A number that stands for a variable in a formula that also has names or comparisons.
pub fn number_among_names(statement: &Accepted<'_>) -> Option<Fault> {
    let tree = statement.tree;
    let is_number = |mention: &Mention<'_>| matches!(mention.name, WrittenName::Number(_));
    let token = tree.mentions.iter().find(|mention| is_number(mention))?.token;
    let compares = statement.has_comparison();
    if matches!(tree.shape, Shape::Lists(_))
        || !compares && tree.mentions.iter().all(is_number)
        || labels::is_lone_number(tree)
    {
        return None;
    }
    let number = tree.input.spelling(token);
    let fault = tree.input.fault(token, format!("`{number}` is read as the variable x{number}"));
    Some(match number {
        _ if compares => fault.help("each value needs its own comparison: `a = 1 | a = 2`"),
        "1" => fault.help("the constant is `true`"),
        _ => fault,
    })
}
