//! Short pieces of text: counts, citations, and users' text cut to size.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

#[cfg(feature = "cli")]
use super::page::is_hazard;
#[cfg(feature = "cli")]
use crate::logic::Premise;

/// No row or drawing shows more of a name or a text, so no more is read.
pub const MOST_CELLS: usize = 400;
/// More bytes than a cell of ordinary text takes. It bounds the work on a flood of combining marks.
const BYTES_PER_CELL: usize = 32;

/// `12,345`
pub fn grouped(number: usize) -> String {
    grouped_cost(number as u64)
}

/// Like [`grouped`], for a sum of weights.
pub fn grouped_cost(cost: u64) -> String {
    let digits = cost.to_string();
    let mut out = String::new();
    for (place, digit) in digits.char_indices() {
        out.extend((place > 0 && (digits.len() - place).is_multiple_of(3)).then_some(','));
        out.push(digit);
    }
    out
}

/// `1 step`, `2,000 steps`, `3 wishes`
pub fn counted(number: usize, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with("sh") => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", grouped(number))
}

/// What stands before the item at `place` in a list such as "a, b and c".
pub fn joint(place: usize, len: usize, conjunction: &str) -> String {
    match place {
        0 => String::new(),
        _ if place + 1 == len => format!(" {conjunction} "),
        _ => ", ".into(),
    }
}

/// The label of an edge.
#[cfg(feature = "cli")]
pub fn cite(premise: Premise) -> String {
    match premise {
        Premise::Range => "its range".into(),
        Premise::Constraint(id) => id.to_string(),
        Premise::Assumption(_) => "assumed".into(),
    }
}

/// Spells out the characters that a viewer would act on, or that XML forbids.
#[cfg(feature = "cli")]
pub fn harmless(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '\t' | '\n' => out.push(' '),
            c if is_hazard(c) || matches!(c, '\u{fffe}' | '\u{ffff}') => out.extend(c.escape_unicode()),
            c => out.push(c),
        }
    }
    out
}

/// At most `cells` of the text, ending in `ellipsis` if that is not all. The cost follows `cells`.
pub fn clip(text: &str, cells: usize, ellipsis: &str) -> String {
    if head(text, cells).len() == text.len() {
        return text.into();
    }
    match cells.checked_sub(ellipsis.width()) {
        Some(room) => [head(text, room), ellipsis].concat(),
        None => head(text, cells).into(),
    }
}

/// Like [`cut_middle`], but a number stays wherever it is. [`elide`](super::elide) does more, given the name's peers.
#[cfg(feature = "cli")]
pub fn shorten(text: &str, cells: usize, ellipsis: &str) -> String {
    super::elide::name_among(text, [], cells, ellipsis)
}

/// Like [`clip`], but cuts the middle out: long names tend to differ at their ends.
#[cfg(feature = "cli")]
pub fn cut_middle(text: &str, cells: usize, ellipsis: &str) -> String {
    let room = cells.saturating_sub(ellipsis.width());
    if room < 4 || head(text, cells).len() == text.len() {
        return clip(text, cells, ellipsis);
    }
    let last = room * 2 / 5;
    let from = (text.len().saturating_sub(last * BYTES_PER_CELL)..).find(|&at| text.is_char_boundary(at));
    let tail = fitting(text[from.unwrap_or(0)..].graphemes(true).rev(), last);
    [head(text, room - last), ellipsis, &text[text.len() - tail..]].concat()
}

fn head(text: &str, cells: usize) -> &str {
    let most = cells.saturating_mul(BYTES_PER_CELL).min(text.len());
    let end = (0..=most).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    &text[..fitting(text[..end].graphemes(true), cells)]
}

/// The length in bytes of as many graphemes as fit.
pub fn fitting<'a>(graphemes: impl Iterator<Item = &'a str>, cells: usize) -> usize {
    let mut used = 0;
    let fits = |grapheme: &&str| {
        used += grapheme.width();
        used <= cells
    };
    graphemes.take_while(fits).map(str::len).sum()
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use super::*;

    #[test]
    fn cuts_between_graphemes_and_by_cells() {
        assert_eq!(clip("日本語の名前", 6, "…"), "日本…");
        assert_eq!(clip("q\u{301}q\u{301}q\u{301}", 2, "…"), "q\u{301}…");
        assert_eq!(clip("abcdef", 2, "..."), "ab");
        assert_eq!(shorten("feature_flag_17", 11, "…"), "featur…g_17");
        assert_eq!(shorten("short", 5, "…"), "short");
    }

    #[test]
    fn counts_read_well() {
        assert_eq!([1, 999, 1_234_567].map(|n| counted(n, "step")), ["1 step", "999 steps", "1,234,567 steps"]);
        assert_eq!([1, 2].map(|n| counted(n, "wish")), ["1 wish", "2 wishes"]);
    }
}
