//! Priest John's Busiest Day: each ceremony opens or closes its wedding, and no two may overlap.

use std::fmt;

use super::clashes::{self, Occupant};
use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, by_sign, limits, ordinal};
use crate::logic::Lit;

pub const PROBLEM: Problem = Problem {
    name: "poj-3683",
    title: "Priest John's Busiest Day",
    input: "`N`, then N weddings `hh:mm hh:mm D`: start, end, and the minutes that the ceremony takes",
    cases: Cases::One,
    rows: Rows::Own(|text| text.contains(':')),
    story,
};

/// Minutes since midnight. Hours go on past 23.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Time(u64);

struct Ceremony {
    start: Time,
    end: Time,
}

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let weddings = input.within("the number of weddings", 0..=limits::COMPARED)?;
    let mut slots = Vec::new();
    for wedding in 0..weddings {
        let (start, end) = (read_time(input, "a wedding's start")?, read_time(input, "a wedding's end")?);
        // A ceremony may outlast its wedding, but no time can be written for one that starts before 00:00.
        let longest = usize::try_from(end.0).unwrap_or(usize::MAX);
        let minutes = input.within("the minutes of a ceremony", 0..=longest)? as u64;
        let ceremonies =
            [Ceremony { start, end: Time(start.0 + minutes) }, Ceremony { start: Time(end.0 - minutes), end }];
        slots.extend(clashes::alternatives(wedding, input.line(), ceremonies));
    }
    case.declare(weddings, |wedding| format!("wedding {} at its start", ordinal(wedding)))?;
    clashes::keep_apart(case, &slots, |a, b| a.start < b.end && b.start < a.end, "overlaps", describe)?;
    case.arrangement(
        "NO",
        |model, out| {
            out.line("YES");
            clashes::taken(&slots, model).for_each(|ceremony| out.row(" ", [ceremony.start, ceremony.end]));
        },
        |answer| {
            let times = |lit: Lit| format!("{} {}", slots[lit.index()].room.start, slots[lit.index()].room.end);
            answer.text("YES\n")?.choices(0..weddings, times, "\n").map(drop)
        },
    )
}

fn describe(slot: &Occupant<Ceremony>) -> String {
    let (wedding, when) = (ordinal(slot.present.var()), by_sign(slot.present, "start", "end"));
    format!("wedding {wedding} at its {when} ({}–{})", slot.room.start, slot.room.end)
}

fn read_time(input: &mut Reader, what: &str) -> Result<Time, Diagnostic> {
    let parse = |(hours, minutes): (&str, &str)| {
        let (hours, minutes) = (hours.parse::<u32>().ok()?, minutes.parse::<u8>().ok()?);
        (minutes < 60).then(|| Time(60 * u64::from(hours) + u64::from(minutes)))
    };
    input.word().split_once(':').and_then(parse).ok_or_else(|| input.expected(format_args!("{what} (hh:mm)")))
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}", self.0 / 60, self.0 % 60)
    }
}
