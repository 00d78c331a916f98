//! Somebody else's answer to a formula: how it is read, and what is wrong with it.

mod assignment;
mod breaches;
mod json;
mod sheet;
#[cfg(test)]
mod tests;
mod words;

use std::num::NonZeroUsize;

pub use breaches::{Breaches, evidence};

use crate::language::{Diagnostic, Place, span_of};
use crate::logic::{Line, Model, Vars};
use crate::workspace::Workspace;

/// What an answer says.
#[derive(Debug)]
pub enum Answer {
    No,
    /// That there is a model, but not which.
    Yes,
    Model(Model),
}

/// How an answer compares with the formula.
#[derive(Debug)]
pub enum Finding {
    RightNo,
    /// The judge would accept the output.
    RightOutput,
    /// It is malformed, incomplete, or at odds with itself.
    Unreadable(Diagnostic),
    FalseNo,
    FalseYes,
    Model(Model, Breaches),
}

/// What there is to say of the cases of a contest problem. The finding is about the first wrong one.
#[derive(Debug, Default)]
pub struct CaseResults {
    pub total: usize,
    /// The only one that was to be judged.
    pub only: Option<NonZeroUsize>,
    pub wrong: Vec<NonZeroUsize>,
    /// A right output for the first wrong case, if that shows a model.
    pub example: Option<String>,
}

/// Reads an answer in whichever spelling it has.
pub fn read(text: &str, vars: &Vars) -> Result<Answer, Diagnostic> {
    if json::is_object(text) {
        json::read(text, vars)
    } else if let Some(separator) = sheet::separator(text) {
        sheet::read(text, separator, vars)
    } else {
        words::read(text, vars)
    }
}

/// The place of `part`, which is a slice of `text`.
pub fn place_of(text: &str, part: &str) -> Place {
    Place::new(text, span_of(text, part), Line::FIRST)
}

impl Finding {
    pub fn new(answer: Result<Answer, Diagnostic>, workspace: &Workspace) -> Self {
        match (answer, workspace.model()) {
            (Err(fault), _) => Self::Unreadable(fault),
            (Ok(Answer::No), None) => Self::RightNo,
            (Ok(Answer::No), Some(_)) => Self::FalseNo,
            (Ok(Answer::Yes), None) => Self::FalseYes,
            (Ok(Answer::Yes), Some(_)) => {
                Self::Unreadable(Diagnostic::error("the answer says that there is a model, but gives no values"))
            }
            (Ok(Answer::Model(mut model)), _) => {
                let breaches = Breaches::find(workspace.formula(), &mut model);
                Self::Model(model, breaches)
            }
        }
    }

    pub fn is_right(&self) -> bool {
        match self {
            Self::RightNo | Self::RightOutput => true,
            Self::Unreadable(_) | Self::FalseNo | Self::FalseYes => false,
            Self::Model(_, breaches) => breaches.constraints.is_empty() && breaches.assumptions.is_empty(),
        }
    }

    /// Whether the answer says that there is a model.
    pub fn says_yes(&self) -> bool {
        matches!(self, Self::FalseYes | Self::Model(..))
    }
}
