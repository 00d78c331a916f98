//! Rules, their instances' values, and definitions as JSON.

use serde::{Serialize, Serializer};

use crate::logic::{Defined, Definition, DefinitionKind, Formula, Rule, RuleInstance, Value};

/// `{"a": "ann", "i": 3}`
pub struct Bindings<'a>(pub RuleInstance<'a>);

impl Serialize for Bindings<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.bindings().map(|(name, value)| match value {
            Value::Number(number) => (name, serde_json::Value::from(number)),
            Value::Name(text) => (name, serde_json::Value::from(&*text)),
        }))
    }
}

#[derive(Serialize)]
pub struct RuleObject<'a> {
    first: Option<usize>,
    instances: usize,
    line: u32,
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    comment: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
}

impl<'a> RuleObject<'a> {
    pub fn new(formula: &'a Formula, rule: &'a Rule) -> Self {
        Self {
            first: rule.ids().next().map(|id| id.number()),
            instances: rule.len(),
            line: rule.origin.line.0,
            text: rule.template.words.text(),
            comment: rule.template.words.comment(),
            file: formula.source_name(rule.origin.source),
        }
    }
}

#[derive(Serialize)]
pub struct DefinitionObject<'a> {
    name: &'a str,
    kind: &'static str,
    #[serde(flatten)]
    size: Size,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Size {
    Number { value: i64 },
    List { rows: usize, columns: usize },
    Variables { variables: usize },
}

impl<'a> DefinitionObject<'a> {
    pub fn new(definition: &'a Definition) -> Self {
        let kind = match definition.kind {
            DefinitionKind::Let => "let",
            DefinitionKind::Table => "table",
            DefinitionKind::Declaration => "declaration",
        };
        let size = match &definition.value {
            Defined::Number(value) => Size::Number { value: *value },
            Defined::List(list) => Size::List { rows: list.len(), columns: list.arity() },
            Defined::Variables(places) => Size::Variables { variables: places.len() },
        };
        Self { name: &definition.name, kind, size }
    }
}
