//! Wedding: seat couples on opposite sides, so that the bride faces no adulterous pair.

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, by_sign, choices};
use crate::logic::{self, Lit, Var};

pub const PROBLEM: Problem = Problem {
    name: "poj-3648",
    title: "Wedding",
    input: "cases up to `0 0`; each is `n m`, then m pairs such as `4h 2w`; `0w` is the bride",
    cases: Cases::UntilZeros,
    rows: Rows::Own(|text| text.contains(['h', 'w'])),
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let couples = input.within("the number of couples", 1..=logic::limits::VARIABLES)?;
    case.declare(couples, |couple| format!("{} is on the bride's side", person(couple.positive())))?;
    let bride = Var::from_index(0).positive();
    case.rule(input.line(), |draft| draft.force(bride), || "0w is the bride".into())?;
    for _ in 0..input.count("the number of pairs")? {
        let mut read = || {
            Ok::<_, Diagnostic>(input.var_before_mark("a couple", 0, couples)?.is(input.mark("a partner", ['w', 'h'])?))
        };
        let (a, b) = (read()?, read()?);
        let sentence = || format!("the bride must not see both {} and {} across the table", person(a), person(b));
        case.rule(input.line(), |draft| draft.either(a, b), sentence)?;
    }
    case.arrangement(
        "bad luck",
        |model, out| out.row(" ", choices(model, couples).skip(1).map(person)),
        |answer| {
            answer.model.make_true(bride);
            answer.row(1..couples, person)
        },
    )
}

/// Who is on the bride's side if the literal holds.
fn person(seated: Lit) -> String {
    format!("{}{}", seated.var().index(), by_sign(seated, 'w', 'h'))
}
