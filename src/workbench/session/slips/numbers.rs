//! A priority for numbers, which in a plan of names rather stand for constraints than for variables.

use super::Typed;
use crate::language::{Fault, cite};
use crate::logic::{NameRef, Var};

/// How many of the first variables tell whether the plan has names.
const LOOKED_AT: usize = 200;

/// `prefer 3`, `must 1 2` and `3 weight 5`, if they make a new variable.
pub fn taken_for_constraints(typed: &Typed<'_>) -> Option<Fault> {
    let is_named = |index| matches!(typed.vars.name(Var::from_index(index)), NameRef::Text(_));
    let mut new = typed.first_new..typed.vars.slots();
    if new.is_empty() || new.any(is_named) || !(0..typed.first_new.min(LOOKED_AT)).any(is_named) {
        return None;
    }
    let (whole, body) = typed.statement.extent()?;
    let text = typed.text();
    let (word, numbers) = (text[whole.start..body.start].trim().trim_end_matches(':').trim(), &text[body.clone()]);
    let weight = text[body.end..whole.end].split_whitespace().last();
    if !are_constraint_numbers(numbers) {
        return None;
    }
    let word = word.to_ascii_lowercase();
    let prioritise = matches!(&*word, "must" | "prefer").then(|| format!(":{word} {numbers}"));
    let weigh = weight.filter(|_| word != "must").map(|weight| format!(":weigh {numbers} {weight}"));
    let commands: Vec<String> = prioritise.iter().chain(&weigh).map(|command| cite(command)).collect();
    let first = numbers.split(|c: char| !c.is_ascii_digit()).next()?;
    (!commands.is_empty()).then(|| {
        let help = format!(
            "for constraint #{first}, write {}{}; for the variable, write `x{first}`",
            commands.join(" and "),
            typed.way_back()
        );
        Fault::new(body, format!("`{first}` is read as the variable x{first}, not as a constraint's number")).help(help)
    })
}

/// `3`, `1 2`, `1, 2` or `1-3`, and no negated number.
pub fn are_constraint_numbers(text: &str) -> bool {
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    text.starts_with(|c: char| c.is_ascii_digit())
        && text.split([' ', '\t', ',']).filter(|word| !word.is_empty()).all(|word| word.split('-').all(is_number))
}
