//! The values of ordered variables.

use std::fmt;

use crate::logic;

/// A value of a declared variable, such as `math` of `math in {mon, tue, wed}`. It displays bare, without quotes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A whole number.
    Number(i64),
    /// A name from the declaration's list.
    Name(String),
}

impl Value {
    pub(super) fn new(value: logic::Value) -> Self {
        match value {
            logic::Value::Number(number) => Self::Number(number),
            logic::Value::Name(name) => Self::Name(name.to_string()),
        }
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Value {
    fn from(name: &str) -> Self {
        Self::Name(name.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => name.fmt(f),
        }
    }
}

/// How low and how high an ordered variable is in any model. A value between the two may still be impossible.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ValueRange {
    /// The variable's name.
    pub variable: String,
    /// Its least value in any model.
    pub least: Value,
    /// Its greatest value in any model.
    pub greatest: Value,
}
