//! The schema of the JSON output. Fields are written in the order in which they stand here.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Not;

use serde::Serialize;

use super::optimum::{BestObject, FixObject, UnfixableObject};
use super::rules::{Bindings, DefinitionObject, RuleObject};
use super::serialise::{Array, Assignment, LitName, Ranges};
use crate::explain::{Chain, Conflict, derivation};
use crate::language::{Diagnostic, spell};
use crate::logic::{Constraint, ConstraintId, Formula, Line, Lit, Premise, Priority, State, Vars};
use crate::query::Redundancy;
use crate::workspace::Workspace;

/// Any object, with the warnings about the input that it answers.
#[derive(Serialize)]
pub struct WithWarnings<'a, T> {
    #[serde(flatten)]
    pub object: T,
    pub warnings: Vec<DiagnosticObject<'a>>,
}

/// An object that is about no formula.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum BareObject<'a> {
    Error(DiagnosticObject<'a>),
    Text(&'a str),
}

#[derive(Serialize)]
pub struct DiagnosticObject<'a> {
    message: &'a str,
    line: u32,
    column: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'a str>,
}

impl<'a> DiagnosticObject<'a> {
    pub fn new(diagnostic: &'a Diagnostic, typed_on: Option<Line>) -> Self {
        let Diagnostic { message, place, file, help, .. } = diagnostic;
        let unplaced = (typed_on.unwrap_or(Line::FIRST), 1);
        let (Line(line), column) = place.as_ref().map_or(unplaced, |place| (place.line, place.column));
        Self { message, line, column, file: file.as_deref(), help: help.as_deref() }
    }
}

#[derive(Serialize)]
pub struct ReplyObject<'a> {
    status: &'static str,
    variables: usize,
    constraints: usize,
    #[serde(flatten)]
    detail: Detail<'a>,
}

impl<'a> ReplyObject<'a> {
    pub fn new(workspace: &Workspace, detail: Detail<'a>) -> Self {
        let (formula, status) = (workspace.formula(), if workspace.model().is_some() { "sat" } else { "unsat" });
        Self { status, variables: formula.vars.shown_count(), constraints: formula.len(), detail }
    }
}

/// The fields that depend on the question.
#[derive(Serialize)]
#[serde(untagged)]
#[rustfmt::skip]
pub enum Detail<'a> {
    None,
    Added { added: Array<'a, usize> },
    Assumed { follows: Lits<'a> },
    List {
        list: Array<'a, ConstraintObject<'a>>,
        assumptions: Lits<'a>,
        #[serde(skip_serializing_if = "Vec::is_empty")] rules: Vec<RuleObject<'a>>,
        #[serde(skip_serializing_if = "Vec::is_empty")] definitions: Vec<DefinitionObject<'a>>,
    },
    Listed { list: Array<'a, ConstraintObject<'a>> },
    Model { model: Assignment<'a> },
    Conflict(ConflictObject<'a>),
    Conflicts { conflicts: Array<'a, ConflictObject<'a>>, #[serde(skip_serializing_if = "Option::is_none")] complete: Option<bool> },
    Fix(FixObject<'a>),
    Unfixable(UnfixableObject<'a>),
    Best(BestObject<'a>),
    Holds { holds: bool, #[serde(flatten)] proof: Proof<'a> },
    /// It has no `holds`, which is not known.
    Unsettled { complete: bool, unchecked: usize, #[serde(flatten)] proof: Proof<'a> },
    Fails { holds: bool, model: Assignment<'a> },
    Flipped { flips: Lits<'a> },
    Components { components: Array<'a, Lits<'a>> },
    Forced {
        forced: Lits<'a>,
        #[serde(skip_serializing_if = "Option::is_none")] ranges: Option<Ranges<'a>>,
        complete: bool,
    },
    Redundancy(RedundancyObject<'a>),
    /// The count is a string, as it may have any number of digits.
    Count { count: String, exact: bool },
    /// `complete` is set while the models are written.
    Models { models: Array<'a, Assignment<'a>>, complete: &'a Cell<bool> },
    Trace { complete: bool, text: &'a str },
    Text { text: &'a str },
}

#[derive(Serialize)]
pub struct ConstraintObject<'a> {
    id: usize,
    line: u32,
    text: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    comment: Option<Cow<'a, str>>,
    #[serde(rename = "for", skip_serializing_if = "Option::is_none")]
    bindings: Option<Bindings<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    on: Option<bool>,
    #[serde(flatten)]
    priority: Option<PriorityFields>,
}

#[derive(Serialize)]
struct PriorityFields {
    priority: &'static str,
    /// `null` for a must.
    weight: Option<u64>,
}

impl PriorityFields {
    fn new(priority: Priority) -> Self {
        let word = spell::priority(priority).0.map_or("plain", |word| word.spelling());
        Self { priority: word, weight: priority.weight().map(|weight| weight.get()) }
    }
}

impl<'a> ConstraintObject<'a> {
    pub fn new(formula: &'a Formula, constraint: &Constraint<'a>) -> Self {
        Self {
            id: constraint.id.number(),
            line: constraint.origin.line.0,
            text: spell::text(&formula.vars, constraint),
            label: spell::label(constraint).map(spell::bare_label),
            comment: constraint.comment(),
            bindings: constraint.instance.map(Bindings),
            file: formula.source_name(constraint.origin.source),
            on: None,
            priority: (constraint.priority != Priority::default()).then(|| PriorityFields::new(constraint.priority)),
        }
    }

    pub fn with_state(formula: &'a Formula, constraint: &Constraint<'a>) -> Self {
        let priority = Some(PriorityFields::new(constraint.priority));
        Self { on: Some(constraint.state == State::On), priority, ..Self::new(formula, constraint) }
    }
}

#[derive(Serialize)]
pub struct ConflictObject<'a> {
    core: Array<'a, ConstraintObject<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minimal: Option<bool>,
    smallest: bool,
    #[serde(flatten)]
    proof: Proof<'a>,
    assumptions: Lits<'a>,
}

impl<'a> ConflictObject<'a> {
    pub fn new(formula: &'a Formula, conflict: &'a Conflict) -> Self {
        let vars = &formula.vars;
        let core = conflict.core.iter().filter_map(|premise| formula.get(premise.constraint()?));
        let assumed = conflict.core.iter().filter_map(|premise| premise.assumption());
        Self {
            core: Array::new(core.map(|constraint| ConstraintObject::new(formula, &constraint))),
            minimal: (!conflict.minimal).then_some(false),
            smallest: conflict.smallest,
            proof: Proof::new(vars, conflict),
            assumptions: Array::new(assumed.map(|lit| LitName { vars, lit })),
        }
    }
}

#[derive(Serialize)]
pub struct Proof<'a> {
    #[serde(skip_serializing_if = "Not::not")]
    pub withheld: bool,
    pub chains: Chains<'a>,
}

impl<'a> Proof<'a> {
    pub fn new(vars: &'a Vars, conflict: &'a Conflict) -> Self {
        Self { withheld: conflict.is_withheld(), chains: chains(vars, conflict.chains.iter().flatten()) }
    }
}

#[derive(Serialize)]
pub struct RedundancyObject<'a> {
    redundant: Array<'a, usize>,
    implied_by: Array<'a, Array<'a, usize>>,
    complete: bool,
}

impl<'a> RedundancyObject<'a> {
    pub fn new(found: Option<&'a Redundancy>) -> Self {
        let all = found.map_or(&[][..], |found| &found.redundant);
        Self {
            redundant: Array::new(all.iter().map(|it| it.id.number())),
            implied_by: Array::new(all.iter().map(|it| Array::new(it.implied_by.iter().map(|id| id.number())))),
            complete: found.is_some_and(|found| found.stop.is_none()),
        }
    }
}

#[derive(Serialize)]
pub struct StepObject<'a> {
    from: LitName<'a>,
    to: LitName<'a>,
    /// `null` for an assumption or a range.
    by: Option<usize>,
    #[serde(skip_serializing_if = "Not::not")]
    range: bool,
}

type Chains<'a> = Array<'a, Array<'a, StepObject<'a>>>;
type Lits<'a> = Array<'a, LitName<'a>>;

pub fn chains<'a>(vars: &'a Vars, chains: impl IntoIterator<Item = &'a Chain> + 'a) -> Chains<'a> {
    Array::new(chains.into_iter().map(move |chain| {
        Array::new(derivation::told(chain).map(move |step| StepObject {
            from: LitName { vars, lit: step.from },
            to: LitName { vars, lit: step.to },
            by: step.by.constraint().map(ConstraintId::number),
            range: step.by == Premise::Range,
        }))
    }))
}

pub fn lits<'a>(vars: &'a Vars, lits: impl IntoIterator<Item = &'a Lit> + 'a) -> Lits<'a> {
    Array::new(lits.into_iter().map(move |&lit| LitName { vars, lit }))
}
