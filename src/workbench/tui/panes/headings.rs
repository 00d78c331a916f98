//! Which of a file's comment lines are headings of the statements under them.

use crate::logic::Remark;

/// In a comment of several lines, a longer line is taken for prose.
const MOST_TITLE_CHARS: usize = 48;

/// The words of a comment line, without what underlines or frames them.
pub fn words(remark: &Remark) -> &str {
    remark.text.trim_matches(|c: char| c.is_whitespace() || "#/-=*~_─━═".contains(c))
}

/// The places of the headings: at most one between two statements.
pub fn find(remarks: &[Remark]) -> Vec<usize> {
    let (mut found, mut start) = (Vec::new(), 0);
    for block in remarks.chunk_by(|a, b| (a.before, a.definitions) == (b.before, b.definitions)) {
        let lines = block.iter().map(words).enumerate().filter(|(_, line)| !line.is_empty() && !is_statement(line));
        let is_alone = lines.clone().count() == 1;
        let heading = lines.rev().find(|(_, line)| is_alone || is_title(line));
        found.extend(heading.map(|(place, _)| start + place));
        start += block.len();
    }
    found
}

fn is_title(line: &str) -> bool {
    line.chars().count() <= MOST_TITLE_CHARS && !line.ends_with(['.', ','])
}

/// A statement that was commented out heads nothing.
fn is_statement(line: &str) -> bool {
    line.starts_with(['!', '¬']) || ["->", " | ", "!=", "==", " xor ", "→", "∨"].iter().any(|sign| line.contains(sign))
}
