//! Peaceful Commission: each party sends one of its two deputies, and no two may dislike each other.

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, choices, filled_lines, has_ascending_pairs, ordinal};
use crate::logic::Lit;

pub const PROBLEM: Problem = Problem {
    name: "luogu-p5782",
    title: "Peaceful Commission",
    input: "`n m`, then m pairs of deputies who dislike each other; party i has deputies 2i-1 and 2i",
    cases: Cases::One,
    rows: Rows::Rare(|text| filled_lines(text).nth(2).is_some() && has_ascending_pairs(text)),
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let parties = input.size("the number of parties")?;
    case.declare(parties, |party| format!("party {} sends deputy {}", ordinal(party), deputy(party.positive())))?;
    for _ in 0..input.count("the number of pairs")? {
        let mut read = || input.index("a deputy", 1, 2 * parties).map(Lit::from_index);
        let (a, b) = (read()?, read()?);
        let sentence = || format!("{} and {} dislike each other", describe(a), describe(b));
        case.rule(input.line(), |draft| draft.not_both(a, b), sentence)?;
    }
    case.arrangement(
        "NIE",
        |model, out| out.lines(choices(model, parties).map(deputy)),
        |answer| answer.choices(0..parties, deputy, "\n").map(drop),
    )
}

/// Deputies come in pairs, just as literals do.
fn deputy(sent: Lit) -> usize {
    sent.index() + 1
}

fn describe(sent: Lit) -> String {
    format!("deputy {} (party {})", deputy(sent), ordinal(sent.var()))
}
