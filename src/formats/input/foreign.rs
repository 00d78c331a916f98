//! Recognises files that are plainly something else.

use crate::language::Diagnostic;
use crate::language::spell::continues_name;

/// Where a signature stands, the signature, and what the file then is.
const SIGNATURES: &[(usize, &[u8], &str)] = &[
    (0, b"%PDF-", "a PDF document"),
    (0, b"PK\x03\x04", "a ZIP archive or an office document"),
    (0, b"\xd0\xcf\x11\xe0", "an office document"),
    (0, b"{\\rtf", "a rich-text document"),
    (0, b"\x89PNG", "a PNG picture"),
    (0, b"\xff\xd8\xff", "a JPEG picture"),
    (0, b"GIF89a", "a GIF picture"),
    (0, b"\x7fELF", "a program"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive"),
    (0, b"Rar!\x1a", "a RAR archive"),
    (257, b"ustar\0", "a tar archive"),
    (257, b"ustar  \0", "a tar archive"),
    (0, b"<?xml", "an XML document"),
    (0, b"<svg", "an SVG picture"),
    (0, b"<!doctype", "a web page"),
    (0, b"<html", "a web page"),
];

/// Refuses a file by its first bytes.
pub fn refuse_by_signature(bytes: &[u8]) -> Result<(), Diagnostic> {
    let has = |&&(at, signature, _): &&(usize, &[u8], &str)| {
        bytes.get(at..at + signature.len()).is_some_and(|found| found.eq_ignore_ascii_case(signature))
    };
    SIGNATURES.iter().find(has).map_or(Ok(()), |(_, _, what)| Err(not_a_formula(what)))
}

pub fn not_a_formula(what: &str) -> Diagnostic {
    Diagnostic::error(format!("this is {what}, not a formula in plain text"))
}

/// The error message, if the line belongs to a dialect of DIMACS, or another solver's format, that is not read.
pub fn dialect(line: &str) -> Option<String> {
    const WEIGHTED: &str = "this is weighted DIMACS, which is read only as a whole file, in the format `wcnf`";
    let mut words = line.split_whitespace();
    let first = words.next()?;
    if first.starts_with('(') && is_smt_lib(line) {
        return Some("this is SMT-LIB, which twosat does not read".into());
    }
    let second = words.next()?;
    if first.eq_ignore_ascii_case("p") && second.eq_ignore_ascii_case("inccnf") {
        return Some("this is incremental CNF (iCNF), and twosat reads only plain CNF".into());
    }
    let is_number = |word: &str| word.parse::<i64>().is_ok();
    if first.eq_ignore_ascii_case("p") && words.next().is_some_and(is_number) {
        return match second.to_ascii_lowercase().as_str() {
            "wcnf" => Some(WEIGHTED.into()),
            kind @ ("edge" | "col" | "sat" | "satx" | "gcnf" | "knf" | "xnf" | "dnf" | "max" | "min" | "sp" | "tw") => {
                Some(format!("this is a DIMACS `{kind}` file, and twosat reads only plain CNF"))
            }
            _ => None,
        };
    }
    if !is_number(second) || line.split_whitespace().next_back() != Some("0") || may_compare(line) {
        return None;
    }
    match first {
        "h" => Some(WEIGHTED.into()),
        "a" | "e" => Some("this is quantified DIMACS (QBF), and twosat reads only plain CNF".into()),
        _ if first.strip_prefix(['x', 'X']).is_some_and(|rest| rest.is_empty() || is_number(rest)) => {
            words.all(is_number).then(|| "this is DIMACS with XOR clauses, and twosat reads only plain CNF".into())
        }
        _ => None,
    }
}

/// Whether a line that starts with a letter and a number may be a comparison, as `h -1 >= 0` is.
pub fn may_compare(line: &str) -> bool {
    line.split(['c', '#', '/']).next().is_some_and(|code| code.contains(['<', '>', '=', '≤', '≥', '≠']))
}

/// Whether the line starts with a command of SMT-LIB, in a way that no statement does.
fn is_smt_lib(line: &str) -> bool {
    const COMMANDS: [&str; 8] = [
        "set-logic",
        "set-info",
        "set-option",
        "declare-const",
        "declare-fun",
        "declare-sort",
        "define-fun",
        "check-sat",
    ];
    let command = line.trim_start().strip_prefix('(').unwrap_or(line).trim_start();
    if !command.starts_with(['a', 's', 'd', 'c']) {
        return false;
    }
    match command.strip_prefix("assert ").map(str::trim_start) {
        Some(term) => {
            term.starts_with('(') || term.trim_start_matches(continues_name).starts_with(')') && !term.starts_with(')')
        }
        None => COMMANDS.iter().any(|known| command.starts_with(known)),
    }
}
