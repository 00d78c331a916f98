//! Values that are read as true/false variables.

use super::Accepted;
use super::names::is_letter;
use crate::language::diagnostic::{Fault, cite, closest};
use crate::language::lex::TokenKind;
use crate::language::parse::advice::Choice;
use crate::language::parse::tree::{Mention, Tree};
use crate::language::spell::push_name;
use crate::logic::{Name, NameRef, Var, Vars};

pub fn has_name_of_value(var: Var, vars: &Vars) -> bool {
    matches!(vars.name(var), NameRef::Text(text) if vars.ordered_with_value(text).is_some())
}

/// The first variable of a plain statement that has a value's name, and its mention.
pub fn first_as_truth(tree: &Tree<'_>, vars: &Vars) -> Option<(Var, usize)> {
    if vars.all_ordered().is_empty() {
        return None;
    }
    tree.mentions.iter().enumerate().find_map(|(place, mention)| {
        let var = vars.find(mention.name.normalise(0..0).ok()?.as_ref())?;
        has_name_of_value(var, vars).then_some((var, place))
    })
}

/// `mth = tue` and `math = mon | tue`
pub fn used_as_truth(tree: &Tree<'_>, mention: usize, var: Var, vars: &Vars) -> Option<Fault> {
    let (input, at, NameRef::Text(value)) = (tree.input, tree.mentions[mention].token, vars.name(var)) else {
        return None;
    };
    let declared = vars.all_ordered().iter().filter_map(|it| match &it.name {
        Name::Text(text) => Some(&**text),
        Name::Number(_) => None,
    });
    let left = at.checked_sub(2).filter(|&left| input.kind(left) == Some(TokenKind::Name));
    let slip =
        left.and_then(|left| closest(input.spelling(left), declared)).and_then(|it| vars.find_ordered(&Name::new(it)));
    let meant = slip.map(|id| vars.ordered(id)).filter(|it| it.domain.rank_of_name(value).is_some());
    let (mut of, mut spelled) = (String::new(), String::new());
    push_name(&mut of, meant.or(vars.ordered_with_value(value))?.name.as_ref());
    push_name(&mut spelled, NameRef::Text(value));
    let message = format!("{} is read as a true/false variable, not as the value of {}", cite(&spelled), cite(&of));
    let comparison = cite(&format!("{of} = {spelled}"));
    Some(
        input
            .fault(at, message)
            .help(format!("for the value, write {comparison}; for a variable, choose another name")),
    )
}

/// `colour = red, colour = blue`, where all three are new. Among letters, or with more said of them, it is logic.
pub fn undeclared(statement: &Accepted<'_>) -> Option<Fault> {
    let tree = statement.tree;
    if statement.vars.slots() < statement.first_new + 3 {
        return None;
    }
    let choice = Choice::find(tree.input)?;
    let is_fresh_word = |it: &Mention<'_>| !is_letter(tree.input.spelling(it.token)) && statement.is_new(it);
    if tree.mentions.len() != 2 * choice.values.len() || !tree.mentions.iter().all(is_fresh_word) {
        return None;
    }
    let message = format!(
        "{} and {} are read as true/false variables, not as values",
        cite(choice.values[0]),
        cite(choice.values[1])
    );
    Some(tree.input.fault(tree.mentions[1].token, message).help(choice.help()))
}
