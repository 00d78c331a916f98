//! The object of `check`.

use std::borrow::Cow;
use std::io::{self, Write};
use std::num::NonZeroUsize;

use serde::Serialize;

use super::schema::{ConflictObject, ConstraintObject, Detail, DiagnosticObject, ReplyObject, lits};
use super::serialise::{Array, Assignment, LitName};
use crate::explain::Conflict;
use crate::language::Diagnostic;
use crate::logic::{ConstraintId, Formula};
use crate::workbench::answers::{Breaches, CaseResults, Finding};
use crate::workspace::Workspace;

#[derive(Serialize)]
#[rustfmt::skip]
struct CheckObject<'a> {
    /// Absent if no case of a problem had to be loaded.
    #[serde(flatten)] formula: Option<ReplyObject<'a>>,
    right: bool,
    broken: Array<'a, ConstraintObject<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")] broken_assumptions: Option<Array<'a, LitName<'a>>>,
    #[serde(flatten)] wishes: Option<Wishes<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")] fault: Option<DiagnosticObject<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")] model: Option<Assignment<'a>>,
    #[serde(flatten)] conflict: Option<ConflictObject<'a>>,
    #[serde(flatten)] cases: Option<Cases<'a>>,
}

#[derive(Serialize)]
struct Wishes<'a> {
    broken_wishes: Array<'a, ConstraintObject<'a>>,
    cost: u64,
}

#[derive(Serialize)]
struct Cases<'a> {
    cases: usize,
    wrong_cases: &'a [NonZeroUsize],
}

fn constraints<'a>(formula: &'a Formula, ids: &'a [ConstraintId]) -> Array<'a, ConstraintObject<'a>> {
    Array::new(ids.iter().filter_map(|&id| Some(ConstraintObject::new(formula, &formula.get(id)?))))
}

pub fn write(
    out: &mut impl Write,
    workspace: &Workspace,
    finding: &Finding,
    cases: Option<&CaseResults>,
    conflict: Option<&Conflict>,
    warnings: &[Diagnostic],
) -> io::Result<()> {
    let (formula, vars) = (workspace.formula(), &workspace.formula().vars);
    let breaches: Option<&Breaches> = if let Finding::Model(_, breaches) = finding { Some(breaches) } else { None };
    let is_loaded = cases.is_none() || !matches!(finding, Finding::RightOutput | Finding::Unreadable(_));
    let model = workspace.model().filter(|_| matches!(finding, Finding::FalseNo));
    let object = CheckObject {
        formula: is_loaded.then(|| ReplyObject::new(workspace, Detail::None)),
        right: finding.is_right(),
        broken: constraints(formula, breaches.map_or(&[], |it| &it.constraints)),
        broken_assumptions: breaches.filter(|it| !it.assumptions.is_empty()).map(|it| lits(vars, &it.assumptions)),
        wishes: breaches
            .filter(|_| formula.has_wishes())
            .map(|it| Wishes { broken_wishes: constraints(formula, &it.wishes), cost: it.cost }),
        fault: if let Finding::Unreadable(fault) = finding { Some(DiagnosticObject::new(fault, None)) } else { None },
        model: model.map(|model| Assignment { vars, model: Cow::Borrowed(model) }),
        conflict: conflict.map(|conflict| ConflictObject::new(formula, conflict)),
        cases: cases.map(|it| Cases { cases: it.total, wrong_cases: &it.wrong }),
    };
    super::write_object(out, object, warnings)
}
