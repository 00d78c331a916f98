//! Chooses the steps of a long chain that are shown.

use std::ops::Range;

use foldhash::HashMap;

use crate::explain::derivation::Inference;
use crate::logic::{Premise, Vars};

/// Fewer steps than this are not worth a row that says they are left out.
const FEWEST_FOLDED: usize = 4;

/// What a row of a chain tells, by places among its inferences.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Told {
    Step(usize),
    /// These steps repeat the `period` steps before them a whole number of times, with other values.
    Rounds {
        places: Range<usize>,
        period: usize,
    },
    Skipped(Range<usize>),
}

impl Told {
    fn places(&self) -> Range<usize> {
        match self {
            Self::Step(place) => *place..place + 1,
            Self::Rounds { places, .. } | Self::Skipped(places) => places.clone(),
        }
    }
}

/// Where constraints chase each other through a range, as `a < b` and `b < a` do. The last step of a chase stays out.
pub fn rounds(vars: &Vars, inferences: &[Inference]) -> Vec<Told> {
    let kind = |place: usize| match inferences.get(place)? {
        Inference::Step(step, _) if matches!(step.by, Premise::Constraint(_)) => {
            Some((step.by, std::ptr::from_ref(vars.bound(step.to)?.of), step.to.is_positive()))
        }
        _ => None,
    };
    let (mut found, mut last_seen, mut place) = (Vec::new(), HashMap::default(), 0);
    while place < inferences.len() {
        if let Some(before) = kind(place).and_then(|kind| last_seen.insert(kind, place)) {
            let period = place - before;
            let alike = (place..).take_while(|&it| kind(it).is_some() && kind(it) == kind(it - period)).count();
            let folded = (alike - 1) / period * period;
            if folded >= FEWEST_FOLDED {
                found.push(Told::Rounds { places: place..place + folded, period });
                last_seen = HashMap::default();
                place += folded;
                continue;
            }
            // The steps that were just compared are not compared again, which keeps this linear.
            last_seen.extend((place..place + alike).filter_map(|it| Some((kind(it)?, it))));
            place += alike - 1;
        }
        place += 1;
    }
    found
}

/// The rows for `len` inferences: `ends` at each end, and those round the first that `is_fresh`.
pub fn rows(len: usize, rounds: &[Told], ends: usize, is_fresh: impl Fn(usize) -> bool) -> Vec<Told> {
    let all = || {
        let (mut rounds, mut place) = (rounds.iter().peekable(), 0);
        std::iter::from_fn(move || {
            let told = rounds.next_if(|it| it.places().start == place).cloned().unwrap_or(Told::Step(place));
            place = told.places().end;
            (place <= len).then_some(told)
        })
    };
    let count = all().count();
    if count <= ends.saturating_mul(3) {
        return all().collect();
    }
    let middle = ends..count - ends;
    let fresh = all().enumerate().find(|(row, told)| middle.contains(row) && is_fresh(told.places().start));
    let fresh = fresh.map(|(row, _)| row).filter(|_| !is_fresh(0));
    let mut rows = Vec::new();
    for (row, told) in all().enumerate() {
        match rows.last_mut() {
            _ if !middle.contains(&row) || fresh.is_some_and(|fresh| fresh.abs_diff(row) <= 1) => rows.push(told),
            Some(Told::Skipped(places)) => places.end = told.places().end,
            _ => rows.push(Told::Skipped(told.places())),
        }
    }
    rows
}
