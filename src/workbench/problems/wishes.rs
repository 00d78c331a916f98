//! The rules of stories in which each row holds two wishes, and one must come true.

use super::case::Case;
use super::reader::Reader;
use crate::language::Diagnostic;
use crate::logic::Lit;

/// Reads `rows` pairs. Each becomes the sentence "{speaker} 3 {verb} {wish} or {wish}".
pub fn grant_one_of_each(
    input: &mut Reader,
    case: &mut Case,
    rows: usize,
    read: impl Fn(&mut Reader) -> Result<Lit, Diagnostic>,
    [speaker, verb]: [&str; 2],
    wish: impl Fn(Lit) -> String,
) -> Result<(), Diagnostic> {
    for row in 1..=rows {
        let (a, b) = (read(input)?, read(input)?);
        case.rule(
            input.line(),
            |draft| draft.either(a, b),
            || format!("{speaker} {row} {verb} {}", one_of(a, b, &wish)),
        )?;
    }
    Ok(())
}

/// "{a} or {b}", or just one if they are the same.
pub fn one_of(a: Lit, b: Lit, wish: impl Fn(Lit) -> String) -> String {
    if a == b { wish(a) } else { format!("{} or {}", wish(a), wish(b)) }
}
