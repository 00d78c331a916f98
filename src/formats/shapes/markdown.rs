//! Markdown's bullets and rules, which are operators here.

use super::{Suspicion, code, statement_lines};
use crate::formats::lines::NumberedLines;
use crate::language::diagnostic::{Diagnostic, cite};
use crate::language::number_line::number_line;
use crate::logic::Line;

const DASHES: [char; 3] = ['-', '–', '—'];
const OTHER_BULLETS: [char; 8] = ['*', '+', '•', '·', '◦', '▪', '●', '‣'];
const TASK_BOXES: [&str; 3] = ["[ ] ", "[x] ", "[X] "];

/// A line that starts with a bullet and a space.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    bullet: char,
    has_box: bool,
    body: &'a str,
}

impl<'a> Item<'a> {
    pub fn new(line: &'a str) -> Option<Self> {
        let mut chars = line.trim_start().chars();
        let bullet = chars.next().filter(|c| DASHES.contains(c) || OTHER_BULLETS.contains(c))?;
        let rest = code(chars.as_str().strip_prefix([' ', '\t'])?);
        let task = TASK_BOXES.iter().find_map(|task_box| rest.strip_prefix(task_box));
        let body = task.unwrap_or(rest).trim_start();
        (!body.is_empty()).then_some(Self { bullet, has_box: task.is_some(), body })
    }

    fn is_dash(self) -> bool {
        DASHES.contains(&self.bullet)
    }

    /// As in `- a | - b`, whose writer puts a space after every minus.
    fn spaces_its_minus(self) -> bool {
        self.body.match_indices("- ").any(|(at, _)| at > 0 && !self.body[..at].ends_with(['<', '-', '|']))
    }

    /// As in `- a | ¬b` or `- a | -b`, whose writer negates in another way.
    fn negates_otherwise(self) -> bool {
        let is_negated = |word: &str| {
            let word = word.trim_start_matches(['(', '`', '$']);
            let operand = word.strip_prefix(['!', '~', '-']);
            operand.is_some_and(|rest| rest.starts_with(|c: char| c.is_alphanumeric() || c == '('))
                || word.eq_ignore_ascii_case("not")
                || word.starts_with("\\neg")
                || word.starts_with("\\lnot")
        };
        self.body.contains('¬') || self.body.split_whitespace().any(is_negated)
    }
}

/// Statement lines in a row that all have a bullet.
struct Run<'a> {
    number: Line,
    line: &'a str,
    first: Item<'a>,
    length: usize,
    /// The statement line before it.
    above: Option<(Line, &'a str)>,
    spaces_its_minus: bool,
    negates_otherwise: bool,
    has_box: bool,
}

impl Run<'_> {
    /// Whether it is rather a list than negations, or than one formula over several lines.
    fn is_list(&self, is_last: bool) -> bool {
        let is_title = |line: &str| code(line).chars().count() > 3 && code(line).chars().all(char::is_alphabetic);
        let is_set_off = self.above.is_none_or(|(number, line)| number.plus(1) < self.number || is_title(line));
        if self.has_box {
            true
        } else if self.length < 2 {
            false
        } else if self.first.is_dash() {
            let is_all = is_last && self.above.is_none_or(|(_, line)| is_title(line));
            !self.spaces_its_minus && (is_all || self.negates_otherwise)
        } else {
            // `+ 1 - 2` has a sign, and `* (a + b)` is a factor.
            is_set_off
                && number_line(self.line).is_none()
                && (self.above.is_none() || !self.first.body.starts_with('('))
        }
    }

    fn suspicion(&self) -> Suspicion {
        let Item { bullet, body, .. } = self.first;
        let (written, body) = (cite(code(self.line)), cite(body));
        let warning = if self.first.is_dash() {
            let message =
                format!("the `{bullet}` that starts these lines is read as \"not\", though it looks like a bullet");
            let negated = cite(&format!("¬{}", self.first.body));
            Diagnostic::warning(message)
                .help(format!("for a list, take the bullets off: {body}; to negate, write {negated} for {written}"))
        } else {
            let message =
                format!("the `{bullet}` joins each of these lines to the one before, though it looks like a bullet");
            Diagnostic::warning(message).help(format!(
                "for a list, take the bullets off: {body}; to join lines, end the upper one with `{bullet}`"
            ))
        };
        let error = Diagnostic::error("this is a list with bullets, which are no part of a statement")
            .help(format!("take the bullets{} off: {body}", if self.has_box { " and boxes" } else { "" }));
        let is_cause = self.has_box || self.above.is_none() && !matches!(bullet, '-' | '–');
        Suspicion {
            warning: warning.on_line(self.line, self.number),
            error: is_cause.then(|| error.on_line(self.line, self.number)),
        }
    }
}

/// Whether a space follows what could be the end of a bullet. With no early exit this is vectorised.
fn may_have_bullet(bytes: &[u8]) -> bool {
    let may_end_bullet = |byte: u8| (byte == b'-') | (byte == b'*') | (byte == b'+') | !byte.is_ascii();
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    pairs.fold(0, |any, (&byte, &next)| any | u8::from(may_end_bullet(byte) & ((next == b' ') | (next == b'\t')))) != 0
}

/// The first list.
pub fn list(text: &str) -> Option<Suspicion> {
    if !may_have_bullet(text.as_bytes()) {
        return None;
    }
    let (mut run, mut above): (Option<Run<'_>>, _) = (None, None);
    for (number, line) in statement_lines(text) {
        if let Some(item) = Item::new(line) {
            let run = run.get_or_insert(Run {
                number,
                line,
                first: item,
                length: 0,
                above,
                spaces_its_minus: false,
                negates_otherwise: false,
                has_box: false,
            });
            run.length += 1;
            run.spaces_its_minus |= item.spaces_its_minus();
            run.negates_otherwise |= item.negates_otherwise();
            run.has_box |= item.has_box;
        } else if let Some(run) = run.take().filter(|run| run.is_list(false)) {
            return Some(run.suspicion());
        }
        above = Some((number, line));
    }
    run.filter(|run| run.is_list(true)).map(|run| run.suspicion())
}

/// The first `---` or `~~~` that has a line to itself.
pub fn rule(text: &str) -> Option<Suspicion> {
    const MARKS: [&str; 2] = ["---", "~~~"];
    if !MARKS.iter().any(|mark| memchr::memmem::find(text.as_bytes(), mark.as_bytes()).is_some()) {
        return None;
    }
    let is_rule =
        |line: &str| MARKS.iter().any(|mark| line.starts_with(mark)) && line.trim_matches(['-', '~']).is_empty();
    let (number, line) = NumberedLines::new(text).find(|(_, line)| is_rule(line.trim()))?;
    let message =
        "each mark of this line is read as a \"not\" before the next line, though it looks like a rule or a fence";
    let help = "for a rule or a fence, put a `#` before it; to negate, write `¬` on the line of the statement";
    Some(Suspicion { warning: Diagnostic::warning(message).help(help).on_line(line, number), error: None })
}
