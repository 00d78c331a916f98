//! A Bug's Life: can bugs be of two sexes, so that only opposites interacted?

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, ordinal};

pub const PROBLEM: Problem = Problem {
    name: "boj-7535",
    title: "A Bug's Life",
    input: "the number of scenarios; each is `n m`, then m pairs of bugs that interacted",
    cases: Cases::Counted,
    rows: Rows::ANY,
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let bugs = input.size("the number of bugs")?;
    case.declare(bugs, |bug| format!("bug {} is female", ordinal(bug)))?;
    for _ in 0..input.count("the number of interactions")? {
        let (a, b) = (input.var("a bug", 1, bugs)?, input.var("a bug", 1, bugs)?);
        for (female, sex) in [(true, "female"), (false, "male")] {
            let sentence = || format!("bugs {} and {} interacted, so they are not both {sex}", ordinal(a), ordinal(b));
            case.rule(input.line(), |draft| draft.not_both(a.is(female), b.is(female)), sentence)?;
        }
    }
    let scenario = case.number().get();
    let gap = if scenario > 1 { "\n" } else { "" };
    case.verdict(
        format_args!("{gap}Scenario #{scenario}:\nNo suspicious bugs found!"),
        format_args!("{gap}Scenario #{scenario}:\nSuspicious bugs found!"),
    )
}
