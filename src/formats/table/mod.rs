//! Reads a CSV or TSV file, as spreadsheets save them, into a list.

mod rows;
#[cfg(test)]
mod tests;

use unicode_normalization::UnicodeNormalization;

use self::rows::Row;
use super::shapes::SPREADSHEET_ERRORS;
use crate::language::{Diagnostic, cite};
use crate::logic::{List, Value};

/// So far down, an empty row may be the end of a title.
const MOST_TITLE_ROWS: usize = 3;

/// So few rows do not show what a column usually holds.
const FEW_ROWS: usize = 3;

pub struct Table {
    /// The titles in the header.
    pub columns: Vec<String>,
    pub list: List,
    /// How many rows above the header were passed over.
    pub title_rows: usize,
    pub warnings: Vec<Diagnostic>,
}

/// Reads a clean text.
pub fn read(text: &str) -> Result<Table, Diagnostic> {
    let rows = rows::read(text)?;
    let (title, rest) = rows.split_at(header_place(&rows));
    let (header, body) =
        rest.split_first().ok_or_else(|| Diagnostic::error("this table is empty, and has no header"))?;
    let is_used = |&column: &usize| body.iter().any(|row| !row.cell(column).is_empty());
    let used: Vec<usize> = header.filled().filter(is_used).collect();
    let columns = if used.is_empty() { header.filled().collect() } else { used };
    let locate = |(row, diagnostic): RowDiagnostic<'_>| {
        diagnostic.on_line(text.lines().nth(row.line.0 as usize - 1).unwrap_or_default(), row.line)
    };
    let mut values = Vec::with_capacity(body.len() * columns.len());
    for row in body {
        check_row(row, header, &columns).map_err(|error| locate((row, error)))?;
        values.extend(columns.iter().map(|&column| value(row.cell(column))));
    }
    let warnings = [
        doubt_about_title(title, header, body, columns.len()),
        doubt_about_header(header, body),
        odd_number(body).or_else(|| odd_cell(header, body, &columns)),
        total_row(body),
    ];
    Ok(Table {
        columns: columns.iter().map(|&column| header.cell(column).into()).collect(),
        list: List::new(columns.len(), values),
        title_rows: title.len(),
        warnings: warnings.into_iter().flatten().map(locate).collect(),
    })
}

/// A diagnostic, and the row that it is about.
type RowDiagnostic<'a> = (&'a Row, Diagnostic);

/// The first row that is as full as rows usually are.
fn header_place(rows: &[Row]) -> usize {
    let widths = || rows.iter().map(|row| row.filled().count());
    let usual = rows::mode(widths().filter(|&width| width > 1)).map_or(1, |(width, _)| width);
    // In one column, only its form shows that `# Source: the club` is no header.
    let is_remark = |row: &Row| usual == 1 && row.cell(0).starts_with('#') && row.cell(0).contains(": ");
    let place = rows.iter().position(|row| row.filled().count() >= usual && !is_remark(row)).unwrap_or(0);
    // A title that is longer than its table is a column with a stray cell beside it.
    if usual > 1 && place > 1 && place > rows.len() - place { 0 } else { place }
}

fn check_row(row: &Row, header: &Row, columns: &[usize]) -> Result<(), Diagnostic> {
    if let Some(extra) = row.filled().find(|&column| header.cell(column).is_empty()) {
        let message = format!("{} is in column {}, which has no title", cite(row.cell(extra)), extra + 1);
        let help = format!("the header is line {}; a cell that holds the separator needs double quotes", header.line.0);
        return Err(Diagnostic::error(message).help(help));
    }
    if let Some(&empty) = columns.iter().find(|&&column| row.cell(column).is_empty()) {
        let message = format!("this row has nothing in the column {}", cite(header.cell(empty)));
        return Err(Diagnostic::error(message).help("fill the cell, or delete its row or its column"));
    }
    Ok(())
}

fn value(cell: &str) -> Value {
    match whole_number(cell) {
        Some(number) => Value::Number(number),
        None if cell.is_ascii() && !cell.contains('\r') => Value::Name(cell.into()),
        None => Value::Name(cell.nfc().filter(|&c| c != '\r').collect::<String>().into()),
    }
}

/// `12`, `-3`, `4.00` or `1.2E+01`; but not the code `007`, nor `1.000`, which is a thousand in many countries.
fn whole_number(cell: &str) -> Option<i64> {
    if let Some((mantissa, power)) = cell.split_once("E+") {
        // With fewer digits than places, as in `1.23E+11`, the spreadsheet may have rounded it.
        let (units, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let (digits, rest) = fraction.split_at_checked(power.parse().ok()?)?;
        let is_whole = units.ends_with(|c: char| c.is_ascii_digit()) && rest.bytes().all(|byte| byte == b'0');
        return format!("{units}{digits}").parse().ok().filter(|_| is_whole);
    }
    let whole = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| cell.strip_suffix(zeros)).unwrap_or(cell);
    let digits = whole.trim_start_matches(['+', '-', '−']);
    if digits.len() > 1 && digits.starts_with('0') {
        return None;
    }
    whole.replace('−', "-").parse().ok()
}

fn looks_numeric(cell: &str) -> bool {
    let is_part = |c: char| c.is_numeric() || ".,'’ ".contains(c);
    let is_number = |text: &str| {
        let digits = text.trim_start_matches(['+', '-', '−']);
        digits.contains(char::is_numeric) && digits.chars().all(is_part)
    };
    is_number(cell) || cell.split_once("E+").is_some_and(|(mantissa, power)| is_number(mantissa) && is_number(power))
}

/// A header with a gap is passed over like a title, and in one column a title is as full as a header.
fn doubt_about_title<'a>(title: &'a [Row], header: &'a Row, body: &[Row], width: usize) -> Option<RowDiagnostic<'a>> {
    let touch = |upper: &Row, lower: &Row| upper.line.plus(1) == lower.line;
    if let Some(last) = title.last() {
        let is_title = !touch(last, header) || last.filled().eq(header.filled().take(1));
        let warning = Diagnostic::warning("this row is not full, so it is passed over as a title");
        return (!is_title).then(|| (last, warning.help("if it is the header, give every column a title")));
    }
    let first = body.first().filter(|_| width == 1)?;
    // A title ends at an empty row, unless the rows under that are spaced too.
    let top: Vec<&Row> = [header].into_iter().chain(body).take(MOST_TITLE_ROWS + 2).collect();
    let has_gap = top.windows(3).any(|rows| !touch(rows[0], rows[1]) && touch(rows[1], rows[2]));
    let is_marked = header.filled().any(|column| header.cell(column).starts_with('#'));
    let warning = Diagnostic::warning(format!("this row is taken for the header, and {} for data", first_cell(first)));
    (has_gap || is_marked).then(|| {
        (header, warning.help("if it is a title, delete it; if it is the header, delete the empty rows or the `#`"))
    })
}

fn first_cell(row: &Row) -> String {
    cite(row.cell(row.filled().next().unwrap_or(0)))
}

fn doubt_about_header<'a>(header: &'a Row, body: &[Row]) -> Option<RowDiagnostic<'a>> {
    let titles: foldhash::HashSet<&str> = header.filled().map(|column| header.cell(column)).collect();
    let number = header.filled().map(|column| header.cell(column)).find(|title| looks_numeric(title));
    let reason = match number {
        Some(title) => format!("{} is a number", cite(title)),
        None => {
            let (row, cell) = cells(body).find(|(_, cell)| titles.contains(cell))?;
            format!("{} is also in line {}", cite(cell), row.line.0)
        }
    };
    let warning = Diagnostic::warning(format!("this row is taken for the header, but looks like data: {reason}"));
    Some((header, warning.help("if it is data, put a row of titles above it")))
}

/// Names compare by their place in the list, so a number that is read as one would compare wrongly.
fn odd_number(body: &[Row]) -> Option<RowDiagnostic<'_>> {
    let (row, cell) = cells(body).find(|(_, cell)| looks_numeric(cell) && whole_number(cell).is_none())?;
    let warning = Diagnostic::warning(format!("{} is read as a name, as is any other cell like it", cite(cell)));
    Some((row, warning.help("a number is whole, and has no leading zero and no mark between its thousands")))
}

/// A cell that seems to stand for a missing value: a spreadsheet's error, or the one name in a column of numbers.
fn odd_cell<'a>(header: &Row, body: &'a [Row], columns: &[usize]) -> Option<RowDiagnostic<'a>> {
    let lone_name = |&column: &usize| {
        let mut names = body.iter().filter(|row| whole_number(row.cell(column)).is_none());
        let row = names.next().filter(|_| body.len() > FEW_ROWS && names.next().is_none())?;
        let (cell, title) = (cite(row.cell(column)), cite(header.cell(column)));
        Some((row, format!("{cell} is read as a name, though all else in the column {title} is a number")))
    };
    let error = cells(body).find(|(_, cell)| SPREADSHEET_ERRORS.contains(cell));
    let error = error.map(|(row, cell)| (row, format!("{} is read as a name, but looks like an error", cite(cell))));
    let (row, message) = error.or_else(|| columns.iter().find_map(lone_name))?;
    Some((row, Diagnostic::warning(message).help("if its value is missing, fill the cell or delete its row")))
}

fn total_row(body: &[Row]) -> Option<RowDiagnostic<'_>> {
    let is_total = |cell: &str| ["total", "grand total"].contains(&&*cell.trim_end_matches(':').to_lowercase());
    let row =
        body.last().filter(|row| row.filled().count() > 1 && row.filled().take(1).any(|at| is_total(row.cell(at))))?;
    Some((row, Diagnostic::warning("this row is read as data, but looks like a total").help("if it is one, delete it")))
}

fn cells(rows: &[Row]) -> impl Iterator<Item = (&Row, &str)> {
    rows.iter().flat_map(|row| row.filled().map(move |column| (row, row.cell(column))))
}
