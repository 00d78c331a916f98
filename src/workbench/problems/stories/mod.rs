//! The table of problems. Each file tells one story: read, constrain, answer.

mod and_or;
mod bugs;
mod commission;
mod conditions;
mod election;
mod flags;
mod formulas;
mod guesses;
mod idol;
mod lamps;
mod party;
mod pizza;
mod priest;
mod roads;
mod sticks;
mod towers;
mod wedding;

use super::case::{Case, by_sign, choices, ordinal};
use super::problem::{Cases, Problem};
use super::reader::Reader;
use super::recognise::{Rows, filled_lines, has_ascending_pairs, has_row_of, last_row};
use super::submission::Submission;
use super::{clashes, limits, wishes};
use crate::language::Diagnostic;

/// Every problem, by name.
pub const ALL: &[Problem] = &[
    and_or::PROBLEM,
    flags::PROBLEM,
    roads::PROBLEM,
    guesses::PROBLEM,
    sticks::PROBLEM,
    towers::PROBLEM,
    idol::PROBLEM,
    election::PROBLEM,
    bugs::PROBLEM,
    formulas::VERDICT,
    formulas::VALUES,
    pizza::PROBLEM,
    party::PROBLEM,
    formulas::DIMACS,
    conditions::PROBLEM,
    commission::PROBLEM,
    wedding::PROBLEM,
    priest::PROBLEM,
    formulas::SEVERAL,
    lamps::PROBLEM,
];

/// Those that the first release lacks.
pub const SECOND_EDITION: &[Problem] = &[formulas::SEVERAL];
