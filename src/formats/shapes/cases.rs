//! Several counted formulas in one file, as in a contest's input.

use super::statement_lines;
use crate::language::diagnostic::Diagnostic;
use crate::language::number_line::{Signed, comment, separators, signed};

/// From this many lines on, a count that fits is no coincidence.
pub const CONVINCING_COUNT: u64 = 5;
/// From this many clauses on, two counts that fit leave no doubt. Fewer clauses need three.
const MANY_CLAUSES: u64 = 20;

pub const CASES_HELP: &str = "`--problem NAME` reads a contest's input, and `twosat judge` lists them; `--format text` reads every line as a clause";
pub const HEADER_HELP: &str = "`--format counted` or `--format text` settles it; a contest's input needs `--problem`";

/// What becomes of a text that is a contest's input beyond doubt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OnContestInput {
    #[default]
    Refuse,
    /// For a text that a session already holds, which must open again.
    #[cfg(feature = "cli")]
    Warn,
}

/// A line of one or two numbers.
enum Row<'a> {
    One(Signed<'a>),
    Two(Signed<'a>, Signed<'a>),
    Other,
}

impl<'a> Row<'a> {
    fn new(line: &'a str) -> Self {
        let is_end = |rest: &str| matches!(separators(rest).trim_end(), "" | "0") || comment(separators(rest)).is_ok();
        let Ok((rest, first)) = signed(separators(line)) else { return Self::Other };
        match signed(separators(rest)) {
            Ok((rest, second)) if is_end(rest) => Self::Two(first, second),
            Err(_) if is_end(rest) => Self::One(first),
            _ => Self::Other,
        }
    }

    /// Its highest variable, if it is a clause.
    fn highest(&self) -> Option<u64> {
        match self {
            Self::One(a) => Some(a.size),
            Self::Two(a, b) => Some(a.size.max(b.size)),
            Self::Other => None,
        }
    }
}

fn is_count(number: Signed<'_>) -> bool {
    number.text.starts_with(|c: char| c.is_ascii_digit())
}

/// The counted formulas with which a text starts.
#[derive(Default)]
struct Cases {
    /// What a first line of one number says.
    promised: Option<u64>,
    formulas: u64,
    clauses: u64,
    /// Whether nothing follows them.
    is_all: bool,
}

impl Cases {
    /// Stops at the first line that does not fit, which in a plain list of clauses is one of the first few.
    fn find(text: &str) -> Self {
        let mut rows = statement_lines(text).map(|(_, line)| Row::new(line)).peekable();
        let mut cases = Self::default();
        if let Some(Row::One(count)) = rows.next_if(|row| matches!(row, Row::One(count) if is_count(*count))) {
            cases.promised = Some(count.size);
        }
        while let Some(header) = rows.next() {
            let Row::Two(n, m) = header else { return cases };
            let mut is_clause = |_| rows.next().and_then(|row| row.highest()).is_some_and(|highest| highest <= n.size);
            // `3 0` is as likely a unit clause, unless the cases are counted.
            let is_header = is_count(n) && is_count(m) && (m.size > 0 || cases.promised.is_some() || cases.clauses > 0);
            if !is_header || !(0..m.size).all(&mut is_clause) {
                return cases;
            }
            cases.formulas += 1;
            cases.clauses += m.size;
        }
        Self { is_all: true, ..cases }
    }
}

/// The error or warning, with no place yet, for number lines that are several counted formulas.
pub fn several(text: &str, on_contest_input: OnContestInput) -> Option<Diagnostic> {
    let Cases { promised, formulas, clauses, is_all } = Cases::find(text);
    let counts = formulas + u64::from(promised.is_some());
    let is_exact = is_all && promised.is_none_or(|promised| promised == formulas) && counts >= 2 && clauses > 0;
    let is_convincing = counts >= 3 && clauses >= CONVINCING_COUNT.max(2 * formulas);
    let what = match (promised, formulas) {
        (Some(_), 1) => "a count of cases, then a formula under a header".into(),
        (Some(_), _) => format!("a count of cases, then several counted formulas ({formulas})"),
        (None, _) => format!("several cases with a header each ({formulas} counted formulas)"),
    };
    let diagnostic = if is_exact {
        if on_contest_input == OnContestInput::Refuse && (is_convincing || clauses >= MANY_CLAUSES) {
            Diagnostic::error(format!("this is not one formula, but {what}"))
        } else {
            Diagnostic::warning(format!("every line is read as a clause, though this looks like {what}"))
        }
    } else if is_convincing || counts >= 2 && clauses >= MANY_CLAUSES {
        Diagnostic::warning(format!("every line is read as a clause, though this starts like {what}"))
    } else {
        return None;
    };
    Some(diagnostic.help(CASES_HELP))
}

/// Whether this says that lines which are read as clauses may be counts.
#[cfg(feature = "cli")]
pub fn is_about_counts(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.help.as_deref(), Some(CASES_HELP | HEADER_HELP))
}
