//! Idol: can contestant 1 advance while every judge sees one of two votes respected?

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, by_sign, ordinal, wishes};
use crate::logic::{self, Lit, Var};

pub const PROBLEM: Problem = Problem {
    name: "boj-3648",
    title: "Idol",
    input: "cases to the end; each is `n m`, then m pairs of votes: a for contestant a, -a against",
    cases: Cases::UntilEnd,
    rows: Rows::ANY,
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let contestants = input.within("the number of contestants", 1..=logic::limits::VARIABLES)?;
    case.declare(contestants, |contestant| format!("contestant {} advances", ordinal(contestant)))?;
    let favourite = Var::from_index(0).positive();
    case.rule(input.line(), |draft| draft.force(favourite), || "contestant 1 must advance".into())?;
    let judges = input.count("the number of judges")?;
    let vote = |lit: Lit| format!("contestant {} to {}", ordinal(lit.var()), by_sign(lit, "advance", "drop out"));
    wishes::grant_one_of_each(
        input,
        case,
        judges,
        |input| input.signed("a vote", contestants),
        ["judge", "expects"],
        vote,
    )?;
    case.verdict("yes", "no")
}
