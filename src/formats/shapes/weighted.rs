//! WCNF with neither a header nor a hard clause, whose weights read as literals.

use crate::formats::dimacs::is_comment;
use crate::formats::lines::NumberedLines;
use crate::formats::reader::ReadResult;
use crate::language::diagnostic::Diagnostic;

/// Only this many clauses are looked at.
const SAMPLE: usize = 1_000;
/// So many plain clauses hardly ever all start with a positive literal, while others are negative.
const TELLING: usize = 12;

/// Adds a word on WCNF to what came of reading `text` as plain clauses. `name` is that of its file.
pub fn remark_on(text: &str, name: Option<&str>, read: ReadResult) -> ReadResult {
    let lines = NumberedLines::new(text).filter(|(_, line)| !is_comment(line)).take(SAMPLE);
    let (Some((number, line)), Some(rows)) =
        (lines.clone().next(), lines.map(|(_, line)| Row::new(line)).collect::<Option<Vec<Row>>>())
    else {
        return read;
    };
    let is_named = name.is_some_and(|name| name.to_lowercase().split('.').skip(1).any(|ending| ending == "wcnf"));
    let place = |diagnostic: Diagnostic| {
        diagnostic.on_line(line, number).help("`--format wcnf` reads the first number of each line as its weight")
    };
    match read {
        Ok(mut notes) if is_named || has_weights(&rows) => {
            let message = "this looks like WCNF, but with no header and no `h` line its weights are read as literals";
            notes.push(place(Diagnostic::warning(message)));
            Ok(notes)
        }
        Err(_) if is_named || rows.len() > 1 && rows.iter().all(|row| row.lits.len() <= 2) => {
            let message = "this looks like WCNF with no header and no `h` line; it cannot be read as plain clauses";
            Err(vec![place(Diagnostic::error(message))])
        }
        read => read,
    }
}

/// Whether the first numbers are unlike the literals after them.
fn has_weights(rows: &[Row]) -> bool {
    let lits = || rows.iter().flat_map(|row| &row.lits);
    let highest = lits().map(|lit| lit.unsigned_abs()).max().unwrap_or(0);
    let are_high = rows.iter().filter(|row| row.weight > highest).count() >= 2;
    lits().any(|&lit| lit < 0) && (rows.len() >= TELLING || rows.len() > 2 && are_high)
}

/// A line that could be a soft clause.
struct Row {
    weight: u64,
    lits: Vec<i64>,
}

impl Row {
    fn new(line: &str) -> Option<Self> {
        let mut words = line.split_ascii_whitespace();
        let weight = words.next()?.parse().ok()?;
        words.next_back().filter(|&last| last == "0")?;
        Some(Self { weight, lits: words.map(|word| word.parse().ok().filter(|&lit| lit != 0)).collect::<Option<_>>()? })
    }
}
