//! Tests of the problems, and the two ways in which they run an input.

mod brute;
mod choices;
mod docs;
mod errors;
mod fuzz;
mod grading;
mod loading;
mod recognising;
mod spaces;

use std::num::NonZeroUsize;

use super::find;
use crate::language::Diagnostic;
use crate::logic::{Formula, SourceId};
use crate::solve::solve;

fn judge(name: &str, text: &str) -> Result<String, Diagnostic> {
    let mut out = Vec::new();
    let judged = find(name).unwrap().judge(text, solve, &mut out);
    assert!(judged.is_ok() || out.is_empty(), "{name} answered in spite of an error: {text:?}");
    judged.map(|()| String::from_utf8(out).unwrap())
}

/// `case` is 0 for the default.
fn load_into(formula: &mut Formula, name: &str, text: &str, case: usize) -> Result<Vec<Diagnostic>, Diagnostic> {
    find(name).unwrap().load(text, NonZeroUsize::new(case), SourceId::UNNAMED, formula)
}

fn load(name: &str, text: &str, case: usize) -> Result<Formula, Diagnostic> {
    let mut formula = Formula::default();
    load_into(&mut formula, name, text, case).map(|_| formula)
}

fn is_satisfiable(formula: &Formula) -> bool {
    solve(formula.vars.slots(), &formula.active_clauses()).is_some()
}
