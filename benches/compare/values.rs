//! A schedule of talks in 100 slots, with five rules for each talk, at two sizes.

use std::fmt::Write;

use crate::measure::{Job, race, table};
use crate::{TWOSAT, write};

const SLOTS: usize = 100;
/// So many talks in a row cannot all follow one another with this gap.
const CROWDED: usize = 12;
const GAP: usize = 10;

pub fn measure() {
    table(&["Talks", "Rules", "`solve`", "`forced`", "`explain`, with a conflict", "Conflict"]);
    for talks in [1_000, 10_000] {
        let rules = schedule(talks);
        let crowded = format!("{rules}for t in 1..{}: start[t] + {GAP} <= start[t+1]\n", CROWDED - 1);
        let (fits, crowded) = (write("schedule.2sat", &rules), write("crowded.2sat", &crowded));
        let jobs = [("solve", &fits), ("forced", &fits), ("explain", &crowded)];
        let [solve, forced, explain] = race(jobs.map(|(verb, file)| Job::new(TWOSAT, &[verb, "--json"], file)), 3);
        let reply = |text: &str| serde_json::from_str::<serde_json::Value>(text).expect("JSON");
        assert_eq!(reply(&solve.output)["status"], "sat");
        assert_eq!(reply(&forced.output)["ranges"].as_object().map(|ranges| ranges.len()), Some(talks));
        let conflict = reply(&explain.output)["core"].as_array().expect("a conflict").len();
        println!("| {talks} | {} | {solve} | {forced} | {explain} | {conflict} rules |", 5 * talks);
    }
}

/// Gaps, deadlines and limits on waiting, which all hold in one hidden timetable.
fn schedule(talks: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(15);
    let slots: Vec<usize> = (0..talks).map(|_| rng.usize(1..=SLOTS)).collect();
    let mut text = format!("for t in 0..{}: start[t] in 1..{SLOTS}\n", talks - 1);
    for _ in 0..5 * talks {
        let one = rng.usize(..talks);
        let other = (one + rng.usize(1..talks)) % talks;
        let (a, b) = if slots[one] <= slots[other] { (one, other) } else { (other, one) };
        let (apart, slack) = (slots[b] - slots[a], rng.usize(..20));
        match rng.u8(..10) {
            0 => writeln!(text, "start[{a}] <= {}", slots[a] + slack),
            1 => writeln!(text, "start[{b}] <= start[{a}] + {}", apart + slack),
            _ => writeln!(text, "start[{a}] + {} <= start[{b}]", apart.min(rng.usize(1..4))),
        }
        .expect("a string takes text");
    }
    text
}
