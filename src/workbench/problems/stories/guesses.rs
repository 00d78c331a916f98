//! Rock, paper, scissors: can every student be right about one of two rounds?

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, by_sign, ordinal, wishes};
use crate::logic::Lit;

pub const PROBLEM: Problem = Problem {
    name: "boj-2207",
    title: "Rock, paper, scissors",
    input: "`N M` (students, then rounds), then N pairs of guesses: x for scissors in round x, -x for rock",
    cases: Cases::One,
    rows: Rows::ANY,
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let students = input.count("the number of students")?;
    let rounds = input.size("the number of rounds")?;
    case.declare(rounds, |round| format!("round {} is scissors", ordinal(round)))?;
    let guess = |lit: Lit| format!("{} in round {}", by_sign(lit, "scissors", "rock"), ordinal(lit.var()));
    wishes::grant_one_of_each(
        input,
        case,
        students,
        |input| input.signed("a guess", rounds),
        ["student", "needs"],
        guess,
    )?;
    case.verdict("^_^", "OTL")
}
