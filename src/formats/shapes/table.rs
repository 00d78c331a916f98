//! A table of names with a clause in each row. Between numbers a comma means "or", but between names "and".

use foldhash::HashSet;

use super::{Suspicion, code, statement_lines};
use crate::language::Statement;
use crate::language::diagnostic::{Diagnostic, cite};
use crate::language::number_line::number_line;
use crate::logic::Line;

const DELIMITERS: [(char, &str); 5] =
    [(',', "comma"), (';', "semicolon"), ('，', "comma"), ('；', "semicolon"), ('\t', "tab")];

/// The cells that are not empty.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let is_delimiter = move |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && DELIMITERS.iter().any(|&(delimiter, _)| delimiter == c)
    };
    code(line).split(is_delimiter).map(str::trim).filter(|cell| !cell.is_empty())
}

/// The variable of a cell that is one literal.
fn variable(cell: &str) -> Option<&str> {
    fn unsigned(text: &str) -> &str {
        let word = ["not ", "NOT ", "Not "].iter().find_map(|not| text.strip_prefix(not));
        word.unwrap_or(text).trim_start_matches(['-', '−', '–', '+', '!', '~', '¬', ' ']).trim_end_matches('\'')
    }
    let name = unsigned(cell);
    if let Some(quoted) = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        return (!quoted.contains('"')).then(|| unsigned(quoted));
    }
    let is_plain = name.chars().all(|c| c.is_alphanumeric() || "_.[]".contains(c));
    (is_plain && !name.is_empty() && name.contains('[') == name.contains(']')).then_some(name)
}

/// The cell as a statement has it, with any sign outside the quotes.
fn literal(cell: &str) -> String {
    match cell.strip_prefix('"').and_then(|rest| rest.strip_prefix(['-', '−', '–', '!', '~', '¬'])) {
        Some(name) => format!("¬\"{name}"),
        None => cell.into(),
    }
}

/// As `literal 1,literal 2`, `first,second` and a spreadsheet's `sep=;` are.
fn could_be_titles(line: &str) -> bool {
    let is_title = |cell: &str| cell.chars().all(|c| c.is_alphanumeric() || "_\" ".contains(c));
    line.starts_with("sep=") || cells(line).count() > 1 && cells(line).all(is_title)
}

/// What to say of a text whose every line is a row of literals, unless it is as likely a list of facts.
pub fn of_names(text: &str) -> Option<Suspicion> {
    let mut names = HashSet::default();
    let mut rows: Vec<(Line, &str)> = Vec::new();
    let (mut has_repeat, mut is_exported, mut has_odd_titles) = (false, true, false);
    for (place, (number, line)) in statement_lines(text).enumerate() {
        let Some(row) = cells(line).map(variable).collect::<Option<Vec<&str>>>() else {
            if place == 0 && could_be_titles(line) && !Statement::is_well_formed(line) {
                has_odd_titles = true;
                continue;
            }
            return None;
        };
        if row.len() > 1 && number_line(&line.replace('"', " ")).is_none() {
            // Facts are stated once, and a person puts a space after a comma.
            is_exported &= row.len() == 2 && !code(line).contains(", ") && !code(line).contains("; ");
            if !has_repeat {
                has_repeat = row.iter().any(|name| names.contains(name));
                names.extend(row);
            }
            if rows.len() < 2 {
                rows.push((number, line));
            }
        }
    }
    let [first, second] = rows[..] else { return None };
    (has_repeat || is_exported).then(|| suspicion(first, second, has_odd_titles))
}

fn suspicion(first: (Line, &str), second: (Line, &str), has_odd_titles: bool) -> Suspicion {
    // The first row may be titles, and the second cannot.
    let row: Vec<String> = cells(second.1).map(literal).collect();
    let (either, both) = (cite(&row.join(" | ")), cite(&row.join(" & ")));
    let found = DELIMITERS.iter().find(|(delimiter, _)| code(second.1).contains(*delimiter));
    let delimiter = found.map_or("comma", |(_, name)| name);
    let titles = if has_odd_titles || could_be_titles(first.1) {
        "; if the first row is titles, put a `#` before it"
    } else {
        ""
    };
    let message = format!(
        "a {delimiter} between names is read as \"and\", though this looks like a table with a clause in each row"
    );
    let warning =
        Diagnostic::warning(message).help(format!("for \"or\", write {either}; for \"and\", write {both}{titles}"));
    let error =
        Diagnostic::error("this looks like a table with a clause in each row, which is read only if it holds numbers")
            .help(format!("for \"or\", write {either} in place of the {delimiter}{titles}"));
    let is_cause = has_odd_titles || delimiter == "tab";
    Suspicion {
        warning: warning.on_line(second.1, second.0),
        error: is_cause.then(|| error.on_line(second.1, second.0)),
    }
}
