//! Luogu's template: conditions that each ask for one of two variables to have a given value.

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, by_sign, choices, ordinal, wishes};
use crate::logic::Lit;

pub const PROBLEM: Problem = Problem {
    name: "luogu-p4782",
    title: "2-SAT template",
    input: "`n m`, then m conditions `i a j b`: variable i is a, or variable j is b",
    cases: Cases::One,
    rows: Rows::OF_FOUR,
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let vars = input.size("the number of variables")?;
    case.declare_numbers(vars)?;
    let conditions = input.count("the number of conditions")?;
    let read = |input: &mut Reader| Ok(input.var("a variable", 1, vars)?.is(input.within("a value", 0..=1)? == 1));
    let wish = |lit: Lit| format!("x{} = {}", ordinal(lit.var()), digit(lit));
    wishes::grant_one_of_each(input, case, conditions, read, ["condition", "needs"], wish)?;
    case.arrangement(
        "IMPOSSIBLE",
        |model, out| {
            out.line("POSSIBLE");
            out.row(" ", choices(model, vars).map(digit));
        },
        |answer| answer.text("POSSIBLE\n")?.row(0..vars, digit),
    )
}

fn digit(lit: Lit) -> char {
    by_sign(lit, '1', '0')
}
