//! The questions that a session answers.

use std::str::FromStr;
use std::time::Duration;

use super::{FixQuery, ModelStream, Reasons, Reply, Session, StepStream};
use crate::explain::{self, Explanation};
use crate::graph::Condensation;
use crate::language::diagnostic::MORE_TIME;
use crate::language::{self, Diagnostic};
use crate::logic::{Budget, Clause, Counting, Line, Lit, TIME_LIMIT, Var};
use crate::optimise::Aim;
use crate::query;
use crate::solve::textbook::{Algorithm, Halt};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Query {
    Model,
    FirstModel,
    ModelBy(Algorithm),
    Explain { all: bool, unfold: bool },
    Fix(FixQuery),
    Best { aim: Option<Aim>, reasons: Reasons },
    Why { claim: Claim, unfold: bool },
    Flip(Var),
    Components,
    Forced,
    Redundant { unfold: bool },
    Count,
    Models { limit: Option<usize> },
    Trace(Algorithm),
    Picture(Picture),
}

/// What [`Query::Why`] asks about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub clauses: Vec<Clause>,
    /// As it was typed, if it was.
    pub text: Option<String>,
}

impl Claim {
    pub fn typed(clauses: Vec<Clause>, text: &str) -> Self {
        Self { clauses, text: Some(text.trim().into()) }
    }
}

impl From<Vec<Clause>> for Claim {
    fn from(clauses: Vec<Clause>) -> Self {
        Self { clauses, text: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    /// The cycle if the formula is unsatisfiable, and otherwise the components.
    ByVerdict,
    Components,
    Cycle,
    Literals,
    Neighbours(Lit),
}

/// A time limit as users write it.
#[derive(Clone, Copy, Debug)]
pub struct Seconds(pub Duration);

impl FromStr for Seconds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let seconds = text.trim_end_matches('s').parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
        seconds
            .map(|seconds| Self(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
            .ok_or("expected seconds, such as 10 or 0.5")
    }
}

impl From<Halt> for Diagnostic {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Cancelled => Self::stopped(),
            Halt::Time => Self::error(halt.to_string()).help(MORE_TIME),
            Halt::TooLarge { .. } => Self::error(halt.to_string()),
        }
    }
}

impl Session {
    /// How long a search may take that has a best answer so far.
    pub fn time_limit(&self) -> Duration {
        self.settings.time_limit.unwrap_or(TIME_LIMIT)
    }

    /// Reads a claim for [`Query::Why`].
    pub fn claim(&self, text: &str) -> Result<Claim, Diagnostic> {
        language::claim(text, text, Line::FIRST, self.formula()).map(|clauses| Claim::typed(clauses, text))
    }

    /// Warns where a file asks for another kind of count than the answer to `query` gives,
    /// and notes a model that takes no account of the wishes.
    pub(super) fn caveats(&self, query: &Query) -> Vec<Diagnostic> {
        let caveat = |(file, counting): (Option<&str>, Counting)| {
            let ignored = match counting {
                Counting::Plain => return None,
                Counting::Projected => "the projection (`c ind`, `c p show`) is",
                Counting::Weighted => "the weights (`c p weight`) are",
                Counting::ProjectedAndWeighted => "the projection (`c ind`, `c p show`) and the weights are",
            };
            let message = format!("{ignored} ignored: a model gives every variable a value, and counts once");
            Some(Diagnostic { file: file.map(Into::into), ..Diagnostic::warning(message) })
        };
        match query {
            Query::Count | Query::Models { .. } => self.formula().countings().filter_map(caveat).collect(),
            Query::FirstModel | Query::ModelBy(_)
                if self.formula().has_wishes() && self.workspace.model().is_some() =>
            {
                let notice = Diagnostic::notice("`--first` and `--algorithm` take no account of wishes");
                vec![notice.help("`solve` without them gives the best model")]
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn ask_within(&self, query: Query, limit: Option<Seconds>) -> Result<Reply, Diagnostic> {
        let limit = limit.map(|seconds| seconds.0).or(self.settings.time_limit);
        let budget = Budget::new(limit.unwrap_or(TIME_LIMIT), &self.signal);
        // Half a list or half a run is of little use, so only a limit that was asked for cuts one.
        let patient = if limit.is_some() { budget.clone() } else { budget.untimed() };
        let instance = || self.formula().instance();
        let is_satisfiable = self.workspace.model().is_some();
        Ok(match query {
            Query::Model if self.formula().has_wishes() => self.best(None, Reasons::None, &budget)?,
            Query::Model => Reply::Model(self.workspace.model().cloned()),
            Query::FirstModel => Reply::Model(query::first_model(&instance(), &patient)?),
            Query::ModelBy(algorithm) => Reply::Model(algorithm.solve(&instance(), &patient)?),
            Query::Explain { all: false, unfold } if is_satisfiable => Reply::Explained { explanation: None, unfold },
            Query::Explain { all: false, unfold } => {
                let instance = instance();
                let explanation = explain::conflict(&instance, &budget)?
                    .map(|conflict| Box::new(Explanation::new(&instance, conflict)));
                Reply::Explained { explanation, unfold }
            }
            Query::Explain { all: true, unfold } => {
                let all = explain::conflicts(&instance(), &budget, &patient)?;
                let explanations = all.found.into_iter().map(Explanation::plain).collect();
                Reply::Conflicts { explanations, complete: all.complete, unfold }
            }
            Query::Fix(query) => self.fix(&query, &budget)?,
            Query::Best { aim, reasons } => self.best(aim, reasons, &budget)?,
            Query::Why { claim, unfold } => {
                let reason =
                    self.kept.borrow_mut().prover(&self.workspace).reason(&claim.clauses, &budget, &patient)?;
                Reply::Why { reason: reason.ok_or_else(Diagnostic::withheld)?, claim, unfold }
            }
            Query::Flip(var) => match self.workspace.model() {
                Some(model) => Reply::Flipped {
                    lit: !model.lit(var),
                    with: query::flip(&instance(), model, var).map(|lits| lits[1..].to_vec()),
                    is_applied: false,
                },
                None => Reply::Model(None),
            },
            Query::Components => Reply::Components(Box::new(Condensation::new(instance()))),
            Query::Forced => Reply::Forced(query::forced(&instance(), &patient)?),
            Query::Redundant { unfold } => {
                Reply::Redundant { found: query::redundant(self.formula(), &budget)?, unfold }
            }
            Query::Count => Reply::Count(query::count(&instance(), &budget)?),
            Query::Models { limit } => {
                Reply::Models(Box::new(ModelStream { instance: instance(), limit, budget: patient }))
            }
            Query::Trace(algorithm) => Reply::Trace(Box::new(StepStream::new(instance(), algorithm, patient)?)),
            Query::Picture(picture) => {
                let instance = instance();
                let conflict = explain::conflict(&instance, &budget)?;
                Reply::Picture(picture, Box::new(Condensation::new(instance)), conflict)
            }
        })
    }
}
