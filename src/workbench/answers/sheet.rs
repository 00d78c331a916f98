//! Answers in the CSV of `solve --csv`: a row for each variable, with its indices and its value.

use foldhash::HashMap;

use super::Answer;
use super::assignment::Assignment;
use crate::language::{Diagnostic, split_indices};
use crate::logic::{Line, Variable, Vars};

/// What separates the cells, if the text starts with the header.
pub fn separator(text: &str) -> Option<u8> {
    let between = text.lines().next()?.trim_end().strip_prefix("variable")?.strip_suffix("value")?;
    between.bytes().next().filter(|byte| b",;\t".contains(byte))
}

pub fn read(text: &str, separator: u8, vars: &Vars) -> Result<Answer, Diagnostic> {
    let parts = |variable: Variable<'_>| {
        split_indices(&variable.name(vars).to_string()).iter().map(|it| it.to_string()).collect()
    };
    let by_parts: HashMap<Vec<String>, _> = vars.variables().map(|variable| (parts(variable), variable)).collect();
    let mut reader = csv::ReaderBuilder::new().delimiter(separator).flexible(true).from_reader(text.as_bytes());
    let (mut assignment, mut has_rows) = (Assignment::new(vars), false);
    for row in reader.records() {
        let row = row.map_err(|error| Diagnostic::error(error.to_string()))?;
        let mut cells: Vec<String> = row.iter().map(|cell| unguarded(cell).into()).collect();
        let value = cells.pop().unwrap_or_default();
        cells.retain(|cell| !cell.is_empty());
        let variable = by_parts.get(&cells).copied().ok_or_else(|| match cells.split_first() {
            Some((stem, [])) => assignment.unknown(stem),
            Some((stem, indices)) => assignment.unknown(&format!("{stem}[{}]", indices.join(","))),
            None => Diagnostic::error("a row needs a variable and a value"),
        });
        variable.and_then(|variable| assignment.give(variable, &value)).map_err(|error| {
            // The reader's position may be that of the line ends before the row.
            let rest = text.get(row.position().map_or(0, |at| at.byte() as usize)..).unwrap_or("");
            let line = rest.trim_start().lines().next().unwrap_or(rest);
            let before = text.len() - rest.trim_start().len();
            error.on_line(line, Line::FIRST.plus(text[..before].matches('\n').count()))
        })?;
        has_rows = true;
    }
    // With no model, `solve --csv` prints the header alone.
    if has_rows || vars.shown_count() == 0 { assignment.finish().map(Answer::Model) } else { Ok(Answer::No) }
}

/// Without the apostrophe that keeps a spreadsheet from running the cell.
fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| !rest.starts_with(char::is_alphanumeric)).unwrap_or(cell)
}
