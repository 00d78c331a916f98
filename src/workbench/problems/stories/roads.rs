//! One-way roads: direct a grid of roads so that every bus keeps a route with at most one turn.

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, by_sign, ordinal, wishes};
use crate::logic::{Lit, Var};

pub const PROBLEM: Problem = Problem {
    name: "boj-1739",
    title: "One-way roads",
    input: "the number of cases; each is `N M K`, then K buses `A B C D`: from row A, column B to row C, column D",
    cases: Cases::Counted,
    rows: Rows::OF_FOUR,
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let rows = input.size("the number of horizontal roads")?;
    let columns = input.size("the number of vertical roads")?;
    // Rows count from the north and columns from the west. The variables of the rows come first.
    let road = |lit: Lit| match lit.var().index().checked_sub(rows) {
        None => (format!("row {}", ordinal(lit.var())), by_sign(lit, "east", "west")),
        Some(column) => (format!("column {}", column + 1), by_sign(lit, "south", "north")),
    };
    let words = |verb: &str, lit: Lit| {
        let (road, way) = road(lit);
        format!("{road} {verb} {way}")
    };
    case.declare(rows + columns, |var| words("runs", var.positive()))?;
    for bus in 1..=input.count("the number of buses")? {
        let mut crossing =
            || Ok::<_, Diagnostic>((input.within("a row", 1..=rows)?, input.within("a column", 1..=columns)?));
        let ((from_row, from_column), (to_row, to_column)) = (crossing()?, crossing()?);
        let along = |row: usize| Var::from_index(row - 1).is(from_column < to_column);
        let down = |column: usize| Var::from_index(rows + column - 1).is(from_row < to_row);
        let (row_first, column_first) = ([along(from_row), down(to_column)], [down(from_column), along(to_row)]);
        let needs: &[(Lit, Lit)] = match (from_row == to_row, from_column == to_column) {
            (true, true) => &[],
            (true, false) => &[(along(from_row), along(from_row))],
            (false, true) => &[(down(from_column), down(from_column))],
            // One whole route is open exactly if, of any leg of one and any leg of the other, one is open.
            (false, false) => &[0, 1, 2, 3].map(|legs| (row_first[legs / 2], column_first[legs % 2])),
        };
        for &(a, b) in needs {
            let sentence = || {
                let need = wishes::one_of(a, b, |lit| words("to run", lit));
                format!("bus {bus}, from ({from_row}, {from_column}) to ({to_row}, {to_column}), needs {need}")
            };
            case.rule(input.line(), |draft| draft.either(a, b), sentence)?;
        }
    }
    case.verdict("Yes", "No")
}
