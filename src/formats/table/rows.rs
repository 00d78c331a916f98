//! Cuts a table's text into rows of cells, at the separator that it names or else shows.

use std::cmp::Reverse;

use foldhash::HashMap;

use crate::language::{Diagnostic, Fault};
use crate::logic::Line;

/// Of two that fit equally well the later wins: a cell holds a comma more often than a tab.
const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];
/// For a table of one column. Clean text has no such byte.
const NO_SEPARATOR: u8 = 0;
/// So many rows decide the separator.
const SAMPLE: usize = 200;

/// A row that is not empty.
pub struct Row {
    pub line: Line,
    cells: csv::StringRecord,
}

impl Row {
    /// Empty past the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim()
    }

    /// The columns in which it has something.
    pub fn filled(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| !self.cell(column).is_empty())
    }
}

pub fn read(text: &str) -> Result<Vec<Row>, Diagnostic> {
    let (text, top) = inside_fence(text).map_or((text, Line::FIRST), |inside| (inside, Line::FIRST.plus(1)));
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    let (separator, text, line) = match named_separator(first) {
        Some(separator) => (separator, rest, top.plus(1)),
        None => (likeliest_separator(text), text, top),
    };
    let text = unpadded(text, separator.into()).map_err(|fault| fault.locate(text, line))?;
    Ok(split(&text, separator, line).collect())
}

/// The most frequent number and its frequency. Of several it is the least.
pub fn mode(numbers: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts: HashMap<usize, usize> = HashMap::default();
    numbers.for_each(|number| *counts.entry(number).or_default() += 1);
    counts.into_iter().max_by_key(|&(number, count)| (count, Reverse(number)))
}

/// The lines between a first and a last one of backticks, as Markdown has them around a table.
fn inside_fence(text: &str) -> Option<&str> {
    let (_, rest) = text.strip_prefix("```")?.split_once('\n')?;
    rest.trim_end().strip_suffix("```").filter(|inside| inside.ends_with('\n'))
}

/// Excel reads a first line such as `sep=;`.
fn named_separator(line: &str) -> Option<u8> {
    let (key, rest) = line.trim_start_matches('"').split_at_checked("sep=".len())?;
    let (&separator, padding) = rest.as_bytes().split_first()?;
    let is_sign = separator == b'\t' || separator.is_ascii_punctuation() && separator != b'"';
    let is_alone = padding.iter().all(|byte| b"\",; \t\r".contains(byte));
    (key.eq_ignore_ascii_case("sep=") && is_sign && is_alone).then_some(separator)
}

/// The one that gives all rows one width, or else the most. It has to part the first row, or half of them.
fn likeliest_separator(text: &str) -> u8 {
    let fit = |separator: u8| {
        let rows = split(text, separator, Line::FIRST).take(SAMPLE);
        let widths: Vec<(usize, usize)> = rows.map(|row| (row.cells.len(), row.filled().count())).collect();
        let (_, agreeing) = mode(widths.iter().map(|&(width, _)| width).filter(|&width| width > 1))?;
        let parted = widths.iter().filter(|&&(_, filled)| filled > 1).count();
        (widths[0].0 > 1 || 2 * agreeing >= widths.len())
            .then_some(((parted > 0, agreeing == widths.len(), agreeing), separator))
    };
    SEPARATORS.into_iter().filter_map(fit).max_by_key(|&(fit, _)| fit).map_or(NO_SEPARATOR, |(_, separator)| separator)
}

fn split(text: &str, separator: u8, first: Line) -> impl Iterator<Item = Row> {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // Nothing can fail: the text is in memory and is UTF-8, and rows may differ in length.
    let rows = reader.into_records().flatten().map(move |cells| {
        // A record's position is before the empty lines that precede it.
        let (byte, line) = cells.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
        let ends = text.as_bytes().iter().skip(byte).take_while(|byte| b"\r\n".contains(byte));
        Row { line: first.plus(line - 1 + ends.filter(|&&byte| byte == b'\n').count()), cells }
    });
    rows.filter(|row| row.filled().next().is_some())
}

/// The text without the spaces before each cell, after which the csv crate would take a quote for text.
/// It also refuses a stray quote, with which that crate would make one cell of many rows.
fn unpadded(text: &str, separator: char) -> Result<String, Fault> {
    let is_padding = |c: char| matches!(c, ' ' | '\t' | '\r') && c != separator;
    let (mut out, mut rest) = (String::with_capacity(text.len()), text);
    while !rest.is_empty() {
        rest = rest.trim_start_matches(is_padding);
        let start = text.len() - rest.len();
        let stray = |message: &str| {
            Fault::new(start..start + 1, message).help("a cell with a quote in it is written as in `\"5\"\" nails\"`")
        };
        let quoted = quoted_len(rest).ok_or_else(|| stray("this quote is never closed"))?;
        let end = rest[quoted..].find([separator, '\n']).map_or(rest.len(), |at| quoted + at);
        if quoted > 0 && !rest[quoted..end].chars().all(is_padding) {
            return Err(stray("this cell goes on after its closing quote"));
        }
        let (cell, after) = rest.split_at(rest.len().min(end + 1));
        out.push_str(cell);
        rest = after;
    }
    Ok(out)
}

/// The length of the quotation that `text` starts with, which may be none; `None` if it has no end.
fn quoted_len(text: &str) -> Option<usize> {
    let mut len = 0;
    // A doubled quote is as good as the end of one quotation and the start of the next.
    while let Some(inside) = text[len..].strip_prefix('"') {
        len += inside.find('"')? + 2;
    }
    Some(len)
}
