//! Flags: each stands at one of two points of a line, and every two keep a distance.

use super::clashes::{self, Occupant};
use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, has_ascending_pairs, limits, ordinal};

pub const PROBLEM: Problem = Problem {
    name: "atcoder-practice2-h",
    title: "Two SAT (flags on a line)",
    input: "`N D`, then N flags `X Y`: the two points where each may stand, D or more from the others",
    cases: Cases::One,
    rows: Rows::Common(has_ascending_pairs),
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let flags = input.within("the number of flags", 0..=limits::COMPARED)?;
    let distance = input.integer("the distance")?;
    let mut spots = Vec::new();
    for flag in 0..flags {
        let points = [input.integer("a flag's first point")?, input.integer("a flag's second point")?];
        spots.extend(clashes::alternatives(flag, input.line(), points));
    }
    case.declare(flags, |flag| format!("flag {} stands at {}", ordinal(flag), spots[flag.positive().index()].room))?;
    let describe = |spot: &Occupant<i64>| format!("flag {} at {}", ordinal(spot.present.var()), spot.room);
    let too_close = |a: &i64, b: &i64| (a - b).abs() < distance;
    clashes::keep_apart(case, &spots, too_close, format_args!("is less than {distance} from"), describe)?;
    case.arrangement(
        "No",
        |model, out| {
            out.line("Yes");
            out.lines(clashes::taken(&spots, model));
        },
        |answer| answer.text("Yes\n")?.choices(0..flags, |lit| spots[lit.index()].room, "\n").map(drop),
    )
}
