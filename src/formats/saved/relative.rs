//! `:off above` and `:next +2`, which count from where they stand, and so stay right when a list above them changes.

use std::ops::Range;

use crate::language::diagnostic::{ErrorKind, Fault};
use crate::language::{directive, number_line};
use crate::logic::ConstraintId;

/// What follows the word `above`, if the arguments of a switch start with it.
pub fn after_above(arguments: &str) -> Option<&str> {
    let (word, rest) = directive::split_word(arguments);
    word.eq_ignore_ascii_case("above").then_some(rest)
}

/// The constraints that `places`, a part of `line`, picks from those of the statement above. None picks them all.
pub fn pick(line: &str, places: &str, above: Range<usize>) -> Result<Vec<ConstraintId>, Fault> {
    if above.is_empty() {
        let fault = Fault::on(line, line.trim(), "this line must follow a constraint");
        return Err(fault.help("`:instances all off` switches off a rule").of_kind(ErrorKind::UnknownConstraint));
    }
    if places.is_empty() || number_line::comment(places).is_ok() {
        return Ok(above.map(ConstraintId::from_index).collect());
    }
    let mut ids = Vec::new();
    for (span, range) in directive::id_ranges(line, places)? {
        if range.end().index() >= above.len() {
            let message = format!("the statement above has no constraint {}", range.end().number());
            return Err(Fault::new(span, message).of_kind(ErrorKind::UnknownConstraint));
        }
        ids.extend((range.start().index()..=range.end().index()).map(|at| ConstraintId::from_index(above.start + at)));
    }
    Ok(ids)
}

/// How many numbers a `:next` with these arguments leaves unused, where `held` are taken.
pub fn gap(line: &str, arguments: &str, held: usize) -> Result<usize, Fault> {
    let first = |text| Ok(directive::id_ranges(line, text)?.first().map_or(0, |(_, range)| range.start().index()));
    match arguments.strip_prefix('+') {
        Some(count) => first(count).map(|index| index + 1),
        // Lines that were added by hand may have used up the gap.
        None => first(arguments).map(|index| index.saturating_sub(held)),
    }
}
