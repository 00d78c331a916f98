//! What a session answers. It is data: the wording is `view`'s.

use std::ops::Range;
use std::path::PathBuf;

use super::commands::topics::Subject;
use super::tour::TourStage;
use super::{BestReply, Claim, FixLimit, Insight, ModelStream, Picture, Sheet, StepStream, TableName};
use crate::explain::{Conflict, Explanation, Reason};
use crate::graph::Condensation;
use crate::language::Diagnostic;
use crate::logic::{ConstraintId, Lit, Model};
use crate::optimise::{Fix, Fixes};
use crate::query::{Count, Follows, Forced, Redundancy};
use crate::workbench::export::PreparedExport;
use crate::workspace::Effect;

/// The answer to one statement or command.
pub struct Outcome {
    /// Notices and warnings.
    pub notes: Vec<Diagnostic>,
    pub reply: Result<Reply, Vec<Diagnostic>>,
    /// What the tour asks for next, if it is running.
    pub tour: Option<TourStage>,
}

impl From<Reply> for Outcome {
    #[inline]
    fn from(reply: Reply) -> Self {
        Self { notes: Vec::new(), reply: Ok(reply), tour: None }
    }
}

impl From<Vec<Diagnostic>> for Outcome {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Self { notes: Vec::new(), reply: Err(errors), tour: None }
    }
}

impl From<Diagnostic> for Outcome {
    fn from(error: Diagnostic) -> Self {
        vec![error].into()
    }
}

impl<T: Into<Self>, E: Into<Self>> From<Result<T, E>> for Outcome {
    #[inline]
    fn from(result: Result<T, E>) -> Self {
        result.map_or_else(Into::into, Into::into)
    }
}

/// Whether a change was made, undone or made again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HistoryMove {
    Done,
    Undone,
    Redone,
}

/// What kind of statement was added. A rule or a definition is the formula's last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stated {
    Constraints,
    Rule,
    Definition,
}

pub enum Reply {
    Added {
        stated: Stated,
        ids: Range<ConstraintId>,
        insight: Insight,
    },
    Loaded {
        name: Option<String>,
        ids: Range<ConstraintId>,
    },
    Table(TableName),
    Reloaded,
    Resumed,
    Changed(HistoryMove, Effect),
    /// There was nothing to undo, or to redo.
    Unchanged(HistoryMove),
    /// What follows from all the assumptions.
    Assumed {
        follows: Follows,
    },
    Saved(PathBuf),
    /// `:edit N` with no text: this line is to be offered for editing.
    Draft(String),
    /// Everything, with each rule as one row.
    List,
    /// These constraints, each in a row of its own.
    Listed(Vec<ConstraintId>),
    Model(Option<Model>),
    /// `None` if the formula is satisfiable.
    Explained {
        explanation: Option<Box<Explanation>>,
        unfold: bool,
    },
    Conflicts {
        explanations: Vec<Explanation>,
        /// False if the time limit left out at least one more.
        complete: bool,
        unfold: bool,
    },
    Fix {
        fix: Fix,
        is_applied: bool,
    },
    Fixes {
        fixes: Fixes,
        limit: FixLimit,
    },
    /// The conflict among musts and assumptions, which no fix mends. It counts as a failure.
    Unfixable(Box<Explanation>),
    Best(Box<BestReply>),
    Why {
        claim: Claim,
        reason: Reason,
        unfold: bool,
    },
    /// What else must become true in the model if `lit` does; `None` if it cannot.
    Flipped {
        lit: Lit,
        with: Option<Vec<Lit>>,
        is_applied: bool,
    },
    Components(Box<Condensation>),
    Forced(Forced),
    /// `None` if the constraints conflict.
    Redundant {
        found: Option<Redundancy>,
        unfold: bool,
    },
    Count(Count),
    Models(Box<ModelStream>),
    Csv(Sheet),
    Trace(Box<StepStream>),
    Picture(Picture, Box<Condensation>, Option<Conflict>),
    /// An export that names no file.
    Export(Box<PreparedExport>),
    Exported(PathBuf),
    Examples,
    Help(Subject),
    /// The tour started or was stopped.
    Tour,
    Quit,
}
