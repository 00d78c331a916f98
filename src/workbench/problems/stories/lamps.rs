//! TV Show Game: colour the lamps so that every player has two of three guesses right.

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, by_sign, choices, has_row_of, ordinal, wishes};
use crate::logic::{Lit, Var};

pub const PROBLEM: Problem = Problem {
    name: "tv-show-game",
    title: "TV Show Game",
    input: "`k n` (lamps, then players), then n lines of three guesses such as `3 R` or `1 B`",
    cases: Cases::One,
    rows: Rows::Own(|text| has_row_of(6, text)),
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let lamps = input.size("the number of lamps")?;
    case.declare(lamps, |lamp| format!("lamp {} is red", ordinal(lamp)))?;
    let guess = |lit: Lit| format!("lamp {} {}", ordinal(lit.var()), by_sign(lit, "red", "blue"));
    for player in 1..=input.count("the number of players")? {
        let mut read =
            || Ok::<_, Diagnostic>(input.var_before_mark("a lamp", 1, lamps)?.is(input.mark("a colour", ['R', 'B'])?));
        let (first, second, third) = (read()?, read()?, read()?);
        for (a, b) in [(first, second), (first, third), (second, third)] {
            let sentence = || format!("player {player} may miss only once, so needs {}", wishes::one_of(a, b, guess));
            case.rule(input.line(), |draft| draft.either(a, b), sentence)?;
        }
    }
    case.arrangement(
        "-1",
        |model, out| out.row("", choices(model, lamps).map(|lit| by_sign(lit, 'R', 'B'))),
        |answer| {
            for lamp in (0..lamps).map(Var::from_index) {
                let is_red = answer.letter("RB")? == 0;
                answer.model.make_true(lamp.is(is_red));
            }
            answer.text("\n").map(drop)
        },
    )
}
