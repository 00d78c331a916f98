//! The schema of the replies to `fix` and `best`.

use std::borrow::Cow;

use serde::Serialize;

use super::schema::{ConflictObject, Proof};
use super::serialise::{Array, Assignment, LitName};
use crate::explain::Conflict;
use crate::logic::{ConstraintId, Formula, Premise, Stop, Vars};
use crate::optimise::{Exclusion, Fix, Fixes};
use crate::workbench::session::{BestReply, Reasons};

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum StoppedBy {
    Cap,
    Time,
    Interrupt,
}

impl From<Stop> for StoppedBy {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Cap => Self::Cap,
            Stop::Time => Self::Time,
            Stop::Cancelled => Self::Interrupt,
        }
    }
}

#[derive(Serialize)]
pub struct FixObject<'a> {
    drop: Array<'a, usize>,
    fewest: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped_by: Option<StoppedBy>,
    at_least: u64,
    cost: u64,
    #[serde(flatten)]
    list: Option<FixList<'a>>,
}

#[derive(Serialize)]
struct FixList<'a> {
    fixes: Array<'a, ListedFix<'a>>,
    cheapest: bool,
}

#[derive(Serialize)]
struct ListedFix<'a> {
    drop: Array<'a, usize>,
    cost: u64,
}

impl<'a> FixObject<'a> {
    pub fn new(fix: &'a Fix) -> Self {
        let Fix { drop, cost, at_least, stop } = fix;
        let (fewest, stopped_by) = (fix.is_cheapest(), stop.map(Into::into));
        Self { drop: numbers(drop), fewest, stopped_by, at_least: *at_least, cost: *cost, list: None }
    }

    /// The first fix, and the list of all.
    pub fn listing(fixes: &'a Fixes) -> Self {
        let all = fixes.found.iter().map(|fix| ListedFix { drop: numbers(&fix.drop), cost: fix.cost });
        let list = FixList { fixes: Array::new(all), cheapest: fixes.stop.is_none() };
        Self { stopped_by: fixes.stop.map(Into::into), list: Some(list), ..Self::new(&fixes.found[0]) }
    }
}

#[derive(Serialize)]
pub struct UnfixableObject<'a> {
    error: Failure,
    #[serde(flatten)]
    conflict: ConflictObject<'a>,
}

/// It has the fields that every error has.
#[derive(Serialize)]
struct Failure {
    message: &'static str,
    line: u32,
    column: usize,
}

impl<'a> UnfixableObject<'a> {
    pub fn new(formula: &'a Formula, conflict: &'a Conflict) -> Self {
        let last = conflict.core.iter().rev().find_map(|premise| formula.get(premise.constraint()?));
        let line = last.map_or(1, |constraint| constraint.origin.line.0);
        let error = Failure { message: "no fix helps: constraints that must stay conflict", line, column: 1 };
        Self { error, conflict: ConflictObject::new(formula, conflict) }
    }
}

#[derive(Serialize)]
pub struct BestObject<'a> {
    model: Assignment<'a>,
    broken: Array<'a, usize>,
    cost: u64,
    at_least: u64,
    optimal: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped_by: Option<StoppedBy>,
    #[serde(skip_serializing_if = "Option::is_none")]
    true_count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    true_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reasons: Option<Array<'a, ReasonObject<'a>>>,
    /// The wishes whose reasons are missing.
    #[serde(skip_serializing_if = "Option::is_none")]
    unexplained: Option<Array<'a, usize>>,
}

impl<'a> BestObject<'a> {
    pub fn new(vars: &'a Vars, BestReply { best, reasons, exclusions, cut_by }: &'a BestReply) -> Self {
        let all = || Array::new(exclusions.iter().map(move |exclusion| ReasonObject::new(vars, exclusion)));
        Self {
            model: Assignment { vars, model: Cow::Borrowed(&best.model) },
            broken: numbers(&best.broken),
            cost: best.cost,
            at_least: best.at_least,
            optimal: best.is_optimal(),
            stopped_by: best.stop.map(Into::into),
            true_count: best.tally.map(|tally| tally.count),
            true_bound: best.tally.map(|tally| tally.bound),
            reasons: (*reasons == Reasons::All).then(all),
            unexplained: cut_by.map(|_| numbers(&best.broken[exclusions.len()..])),
        }
    }
}

#[derive(Serialize)]
struct ReasonObject<'a> {
    wish: usize,
    /// `null` if nothing excludes the wish but the aim.
    core: Option<Array<'a, usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minimal: Option<bool>,
    assumptions: Array<'a, LitName<'a>>,
    #[serde(flatten)]
    proof: Option<Proof<'a>>,
}

impl<'a> ReasonObject<'a> {
    fn new(vars: &'a Vars, exclusion: &'a Exclusion) -> Self {
        let core = Array::new(exclusion.core().filter_map(Premise::constraint).map(ConstraintId::number));
        let assumed = exclusion.core().filter_map(Premise::assumption);
        Self {
            wish: exclusion.wish.number(),
            core: exclusion.explanation.is_some().then_some(core),
            minimal: exclusion.explanation.as_ref().map(|it| it.conflict.minimal).filter(|minimal| !minimal),
            assumptions: Array::new(assumed.map(move |lit| LitName { vars, lit })),
            proof: exclusion.explanation.as_ref().map(|explanation| Proof::new(vars, &explanation.conflict)),
        }
    }
}

fn numbers(ids: &[ConstraintId]) -> Array<'_, usize> {
    Array::new(ids.iter().map(|id| id.number()))
}
