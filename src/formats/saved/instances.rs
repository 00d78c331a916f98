//! The `:instances` line, which changes some instances of the rule above it: `:instances (ann, bob) (cy, dev) drop`.
//!
//! It knows them by their values, so it stays right when the rule's lists change.

use foldhash::HashMap;

use crate::language::{Fault, cite, directive::split_word, number_line, spell};
use crate::logic::{ConstraintId, Priority, Rule, State, Value, Weight};

/// What tells each instance of a rule from the others: `(ann, 3)`, and `(ann, 3)/2` for a second with those values.
pub fn keys(rule: &Rule) -> impl Iterator<Item = (String, ConstraintId)> {
    let mut seen: HashMap<String, usize> = HashMap::default();
    rule.ids().map(move |id| {
        let values: Vec<String> = rule.instance(id).bindings().map(|(_, value)| spell_value(&value)).collect();
        let key = format!("({})", values.join(", "));
        let count = seen.entry(key.clone()).or_default();
        *count += 1;
        (if *count == 1 { key } else { format!("{key}/{count}") }, id)
    })
}

fn spell_value(value: &Value) -> String {
    let mut out = String::new();
    match value {
        Value::Number(number) => out = number.to_string(),
        Value::Name(name) if spell::is_bare(name) => out.push_str(name),
        Value::Name(name) => spell::push_quoted(&mut out, name),
    }
    out
}

pub enum Selection {
    All,
    Keys(Vec<String>),
}

pub enum Action<'a> {
    State(State),
    Priority(Priority),
    /// The statement that takes the instance's place.
    Edit(&'a str),
}

/// Reads `arguments`, a part of `line`.
pub fn parse<'a>(line: &str, arguments: &'a str) -> Result<(Selection, Action<'a>), Fault> {
    let (selection, rest) = match split_word(arguments) {
        ("all", rest) => (Selection::All, rest),
        _ => {
            let (mut keys, mut rest) = (Vec::new(), arguments);
            while let Some((key, after)) = split_key(rest) {
                keys.push(key);
                rest = after.trim_start();
            }
            if keys.is_empty() {
                return Err(Fault::on(line, arguments, "expected `all`, or an instance's values, such as `(ann, 3)`"));
            }
            (Selection::Keys(keys), rest)
        }
    };
    let (word, after) = split_word(rest);
    let (number, after_number) = split_word(after);
    let (weight, after_weight) =
        number.parse().ok().and_then(Weight::new).map_or((Weight::ONE, after), |weight| (weight, after_number));
    let (action, left) = match word {
        "drop" => (Action::State(State::Dropped), after),
        "off" => (Action::State(State::Off), after),
        "must" => (Action::Priority(Priority::Must), after),
        "plain" => (Action::Priority(Priority::Plain(weight)), after_weight),
        "wish" => (Action::Priority(Priority::Wish(weight)), after_weight),
        "edit" if !after.is_empty() => return Ok((selection, Action::Edit(after))),
        _ => {
            return Err(Fault::on(line, word, "expected `drop`, `off`, `must`, `plain`, `wish`, or `edit` and a text"));
        }
    };
    if !left.is_empty() && number_line::comment(left).is_err() {
        return Err(Fault::on(line, left, format!("expected the end of the line, found {}", cite(left))));
    }
    Ok((selection, action))
}

/// The key that the text starts with, spaced as [`keys`] does it, and the rest.
fn split_key(text: &str) -> Option<(String, &str)> {
    let (mut key, mut is_quoted) = (String::from("("), false);
    let mut chars = text.strip_prefix('(')?.chars();
    loop {
        match (chars.next()?, is_quoted) {
            (')', false) => break,
            (',', false) => key.push_str(", "),
            (' ' | '\t', false) => {}
            ('\\', true) => key.extend(['\\', chars.next()?]),
            (c, _) => {
                is_quoted ^= c == '"';
                key.push(c);
            }
        }
    }
    let rest = chars.as_str();
    let (count, rest) = if rest.starts_with('/') { split_word(rest) } else { ("", rest) };
    Some((format!("{key}){count}"), rest))
}
