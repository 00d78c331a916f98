//! How much input is too much. `docs/files.md` states the same figures.

use super::Number;

/// Variables in one formula, helpers included.
pub const VARIABLES: usize = 100_000_000;
/// Clauses in one formula, and likewise constraints.
pub const CLAUSES: usize = 200_000_000;
/// The sum of the weights in one formula.
pub const WEIGHT: u64 = (1 << 63) - 1;
/// Brackets inside one another.
pub const NESTING: usize = 256;
/// Bytes in one line, and in one statement of several lines.
pub const LINE_BYTES: usize = 64 << 20;
/// Clauses that one constraint may expand to by distribution.
pub const EXPANSION: usize = 1_000_000;
/// Steps of all loops in one statement, those that a condition rejects included.
pub const LOOP_STEPS: u64 = 200_000_000;
/// Numbers in the range of a `let`, and literals that loops and ranges give one constraint.
pub const LIST: usize = 10_000_000;
/// Values of one ordered variable.
pub const VALUES: usize = 1_000_000;
/// Bytes in one input, after decompression.
pub const INPUT_BYTES: u64 = 4 << 30;
/// A compressed input may unpack to this many bytes, or to [`UNPACKING_RATIO`] times its size if that is more.
pub const FREE_UNPACKING_BYTES: u64 = 256 << 20;
pub const UNPACKING_RATIO: u64 = 100;

/// A formula outgrew a limit, or gave an ordered variable's name to a true/false one too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Overflow {
    #[error("too many variables: the limit is {} million", VARIABLES / 1_000_000)]
    Variables,
    #[error("too many clauses: the limit is {} million", CLAUSES / 1_000_000)]
    Clauses,
    #[error("the weights add up to too much: their sum must stay below 2^63")]
    Weights,
    #[error("`x{}` has values, and is neither true nor false", .0.get())]
    OrderedNumber(Number),
    #[error("a variable that has values is used as true or false")]
    OrderedName,
}
