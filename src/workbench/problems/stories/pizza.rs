//! Giant Pizza: choose toppings so that everyone gets one of two wishes.

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, by_sign, choices, ordinal, wishes};
use crate::logic::Lit;

pub const PROBLEM: Problem = Problem {
    name: "cses-1684",
    title: "Giant Pizza",
    input: "`n m` (people, then toppings), then n pairs of wishes such as `+ 1 - 2`",
    cases: Cases::One,
    rows: Rows::OF_FOUR,
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let people = input.count("the number of people")?;
    let toppings = input.size("the number of toppings")?;
    case.declare(toppings, |topping| format!("topping {} is on", ordinal(topping)))?;
    let read = |input: &mut Reader| {
        let wanted = input.mark("a sign", ['+', '-'])?;
        Ok(input.var("a topping", 1, toppings)?.is(wanted))
    };
    let wish = |lit: Lit| format!("topping {} {}", ordinal(lit.var()), by_sign(lit, "on", "off"));
    wishes::grant_one_of_each(input, case, people, read, ["person", "wants"], wish)?;
    let sign = |lit| by_sign(lit, '+', '-');
    case.arrangement(
        "IMPOSSIBLE",
        |model, out| out.row(" ", choices(model, toppings).map(sign)),
        |answer| answer.row(0..toppings, sign),
    )
}
