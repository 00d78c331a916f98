//! Answers in JSON: a reply of `solve --json`, or its `model` alone.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;

use super::assignment::Assignment;
use super::{Answer, place_of};
use crate::language::{Diagnostic, Place};
use crate::logic::{Line, Vars};

#[derive(Deserialize)]
#[serde(untagged)]
enum Node {
    Object(Entries),
    Other(Value),
}

/// Not a map, which would hide that a name has two values.
struct Entries(Vec<(String, Node)>);

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

impl Entries {
    fn get(&self, key: &str) -> Option<&Node> {
        self.0.iter().find(|(name, _)| name == key).map(|(_, node)| node)
    }
}

/// Whether it is JSON, and not a set of literals such as `{a, ¬b}`.
pub fn is_object(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

pub fn read(text: &str, vars: &Vars) -> Result<Answer, Diagnostic> {
    let top: Entries = serde_json::from_str(text).map_err(|error| malformed(text, &error))?;
    let mut assignment = Assignment::new(vars);
    // A variable may be called `status`.
    let is_reply = assignment.find("status").is_none() || top.get("constraints").is_some();
    let status = match top.get("status") {
        Some(Node::Other(Value::String(status))) if is_reply => Some(status.as_str()),
        _ => None,
    };
    let entries = match (status, top.get("model")) {
        (Some("unsat"), Some(Node::Object(_))) => {
            return Err(at_key(
                Diagnostic::error("the answer says that there is no model, yet gives one"),
                text,
                "model",
            ));
        }
        (Some("sat") | None, Some(Node::Object(model))) => model,
        (Some("unsat"), _) => return Ok(Answer::No),
        (Some("sat"), _) => return Ok(Answer::Yes),
        (Some(_), _) => {
            return Err(at_key(Diagnostic::error("the status is neither `sat` nor `unsat`"), text, "status"));
        }
        (None, _) => &top,
    };
    for (name, node) in &entries.0 {
        let value = match node {
            Node::Other(Value::String(word)) => word.clone(),
            Node::Other(value) => value.to_string(),
            Node::Object(_) => "{…}".into(),
        };
        let variable =
            assignment.find(name).or_else(|| assignment.find(&format!("x{name}")).filter(|_| is_number(name)));
        let given = variable.ok_or_else(|| assignment.unknown(name)).and_then(|it| assignment.give(it, &value));
        given.map_err(|error| at_key(error, text, name))?;
    }
    assignment.finish().map(Answer::Model)
}

fn is_number(name: &str) -> bool {
    name.parse::<u32>().is_ok()
}

/// Points at the last use of a key, unless it is written with other escapes than ours.
fn at_key(error: Diagnostic, text: &str, key: &str) -> Diagnostic {
    let quoted = Value::from(key).to_string();
    let is_key = |&(at, _): &(usize, &str)| text[at + quoted.len()..].trim_start().starts_with(':');
    match text.rmatch_indices(quoted.as_str()).find(is_key) {
        Some((_, part)) => error.at(place_of(text, part)),
        None => error,
    }
}

fn malformed(text: &str, error: &serde_json::Error) -> Diagnostic {
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or(&message).replace("EOF while parsing", "it ends inside");
    let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = line_start + error.column().saturating_sub(1);
    Diagnostic::error(format!("this is not JSON: {cause}")).at(Place::new(text, at..at + 1, Line::FIRST))
}
