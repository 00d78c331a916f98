//! The rules of stories in which things take up room, and no two that clash may both be there.

use std::fmt::Display;

use super::case::Case;
use super::limits;
use crate::language::Diagnostic;
use crate::logic::{Line, Lit, Model, Var};

/// A thing that is there if `present` holds.
pub struct Occupant<T> {
    pub present: Lit,
    pub line: Line,
    pub room: T,
}

/// Compares every two occupants, which are in input order. A clash becomes "{later} {verb} {earlier}".
pub fn keep_apart<T>(
    case: &mut Case,
    occupants: &[Occupant<T>],
    clash: impl Fn(&T, &T) -> bool,
    verb: impl Display,
    describe: impl Fn(&Occupant<T>) -> String,
) -> Result<(), Diagnostic> {
    if case.is_only_recognised() {
        return Ok(());
    }
    let mut found = 0;
    for (place, later) in occupants.iter().enumerate() {
        let rivals = occupants[..place].iter().filter(|earlier| earlier.present != !later.present);
        for earlier in rivals.filter(|earlier| clash(&later.room, &earlier.room)) {
            found += 1;
            case.rule(
                later.line,
                |draft| draft.not_both(later.present, earlier.present),
                || format!("{} {verb} {}", describe(later), describe(earlier)),
            )?;
        }
        limits::CLASHES.check(found)?;
    }
    Ok(())
}

/// The two occupants between which the variable at `index` chooses: the first if it is true.
pub fn alternatives<T>(index: usize, line: Line, [first, second]: [T; 2]) -> [Occupant<T>; 2] {
    let var = Var::from_index(index);
    [(var.positive(), first), (var.negative(), second)].map(|(present, room)| Occupant { present, line, room })
}

/// The room of each occupant that is there in `model`.
pub fn taken<'a, T>(occupants: &'a [Occupant<T>], model: &Model) -> impl Iterator<Item = &'a T> {
    occupants.iter().filter(|occupant| model.holds(occupant.present)).map(|occupant| &occupant.room)
}
