//! Perfect Election: can the outcome grant a wish of everyone who answered a poll?

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, by_sign, ordinal, wishes};
use crate::logic::Lit;

pub const PROBLEM: Problem = Problem {
    name: "boj-3747",
    title: "Perfect Election",
    input: "cases to the end; each is `N M`, then M pairs such as `+1 -2`: 1 should win, or 2 lose",
    cases: Cases::UntilEnd,
    rows: Rows::ANY,
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let candidates = input.size("the number of candidates")?;
    case.declare(candidates, |candidate| format!("candidate {} wins", ordinal(candidate)))?;
    let answers = input.count("the number of answers")?;
    let wish = |lit: Lit| format!("candidate {} to {}", ordinal(lit.var()), by_sign(lit, "win", "lose"));
    wishes::grant_one_of_each(
        input,
        case,
        answers,
        |input| input.signed("a wish", candidates),
        ["voter", "wants"],
        wish,
    )?;
    case.verdict("1", "0")
}
