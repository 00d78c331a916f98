//! Files whose shape as a whole suggests that their lines mean something else than they do here.

pub mod cases;
mod markdown;
mod table;
pub mod weighted;

use super::lines::NumberedLines;
use super::reader::ReadResult;
use crate::language::diagnostic::Diagnostic;
use crate::language::number_line::comment;
use crate::logic::Line;

pub const SPREADSHEET_ERRORS: [&str; 8] =
    ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#ERROR!"];

/// What to say of a shape.
struct Suspicion {
    /// For a text that is read all the same.
    warning: Diagnostic,
    /// For a text that is refused, if the shape is the cause.
    error: Option<Diagnostic>,
}

/// Adds a word on a Markdown list or a table of names to what came of reading `text`.
pub fn remark_on(text: &str, read: ReadResult) -> ReadResult {
    let Some(suspicion) = markdown::list(text).or_else(|| markdown::rule(text)).or_else(|| table::of_names(text))
    else {
        return read;
    };
    match (read, suspicion.error) {
        (Ok(notes), _) => Ok([suspicion.warning].into_iter().chain(notes).collect()),
        (Err(_), Some(error)) => Err(vec![error]),
        (Err(mut errors), None) => {
            if let Some(first) = errors.first_mut() {
                let hints: Vec<&str> = first.help.as_deref().into_iter().chain([&*suspicion.warning.message]).collect();
                first.help = Some(hints.join("; also, ").into());
            }
            Err(errors)
        }
    }
}

/// A warning if the line is a row in which a failed cell, such as `#N/A`, starts what is read as a comment.
pub fn failed_cell(number: Line, line: &str) -> Option<Diagnostic> {
    const DELIMITERS: [char; 3] = [',', ';', '\t'];
    let (before, rest) = line.split_at(line.find('#')?);
    let cell = rest.split(DELIMITERS).next()?.trim_end();
    let is_in_row =
        before.trim_end_matches(' ').ends_with(DELIMITERS) || before.is_empty() && rest.contains(DELIMITERS);
    (is_in_row && SPREADSHEET_ERRORS.contains(&cell)).then(|| {
        Diagnostic::warning(format!("`{cell}` starts a comment, though it looks like a spreadsheet's failed cell"))
            .help("mend the cell, since the rest of its row is not read; for a comment, put a space after the `#`")
            .on_line(line, number)
    })
}

/// Whether the line starts as an item of a Markdown list does.
pub fn has_bullet(line: &str) -> bool {
    markdown::Item::new(line).is_some()
}

/// The lines that are not empty, a comment, a command or a code fence.
fn statement_lines(text: &str) -> impl Iterator<Item = (Line, &str)> + Clone {
    let is_statement = |line: &str| {
        let is_fence = line.strip_prefix("```").is_some_and(|rest| !rest.trim_start_matches('`').contains('`'));
        !(line.is_empty() || line.starts_with(':') || is_fence || comment(line).is_ok())
    };
    NumberedLines::new(text).filter(move |(_, line)| is_statement(line.trim_start()))
}

/// The line without its comment and outer spaces.
fn code(line: &str) -> &str {
    let mut is_quoted = false;
    let is_comment = |&(at, c): &(usize, char)| {
        is_quoted ^= c == '"';
        !is_quoted && (c == '#' || line[at..].starts_with("//"))
    };
    line[..line.char_indices().find(is_comment).map_or(line.len(), |(at, _)| at)].trim()
}
