//! Splits a line into its one or two names, its comment, and the pattern around the names.

use crate::language::eight::{self, TOP_BITS};

/// Longer lines and patterns are left to the plain reader.
pub const LINE_BYTES: usize = 4096;
const PATTERN_BYTES: usize = 32;

/// What stands for a name in a pattern. No operator or keyword has it.
const HOLE: &str = "_";

const SIGNS: &str = " \t!~-<>=|&()+*^,;'¬∨∧→↔≠⊕⇒";

/// Words that the language may take for more than a name, in any letter case. They are a part of the pattern.
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "not", "and", "nand", "xor", "or", "nor", "implies", "iff", "true", "false", "v",
    "must", "prefer", "weight", "let", "for", "in", "same", "equivalent",
];

/// A statement with a hole for each name, padded with zeros.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pattern(u128, u128);

impl Pattern {
    /// `None` if it has a sign that is not usual.
    pub fn filled(self, names: [&str; 2]) -> Option<String> {
        let bytes = [self.0, self.1].map(u128::to_le_bytes);
        let text = str::from_utf8(bytes.as_flattened()).ok()?.trim_end_matches('\0');
        let is_usual = text.chars().all(|c| c.is_ascii_alphabetic() || HOLE.contains(c) || SIGNS.contains(c));
        is_usual.then(|| text.split(HOLE).zip(["", names[0], names[1]]).flat_map(|(part, name)| [name, part]).collect())
    }
}

#[derive(Clone, Copy)]
pub struct Scanned<'a> {
    /// Without the comment and outer spaces.
    pub code: &'a str,
    /// The second is empty if there is only one.
    pub names: [&'a str; 2],
    /// A part of the line, even if it is empty.
    pub comment: &'a str,
    pub has_dot: bool,
}

/// The first line of the text, and its length with its end. `None` unless it has one or two bare names in ASCII.
#[inline]
pub fn scan(text: &str) -> Option<(Pattern, Scanned<'_>, usize)> {
    let bytes = text.as_bytes();
    let start = bytes.iter().position(|byte| !matches!(byte, b' ' | b'\t'))?;
    let (mut pattern, mut len, mut names, mut count, mut has_dot) = ([[0; PATTERN_BYTES / 2]; 2], 0, [""; 2], 0, false);
    let mut append = |part: &[u8]| {
        pattern.as_flattened_mut().get_mut(len..len + part.len())?.copy_from_slice(part);
        len += part.len();
        Some(())
    };
    // The pattern has taken in all before `done`.
    let (mut done, mut at) = (start, start);
    loop {
        at = find(bytes, at, |eight| word_bytes(eight) | stops(eight));
        if !bytes.get(at).is_some_and(|&byte| byte.is_ascii_alphabetic() | (byte == b'_')) {
            break;
        }
        let stem_end = word_end(bytes, at);
        if is_keyword(&bytes[at..stem_end]) {
            at = stem_end;
            continue;
        }
        append(&bytes[done..at])?;
        append(HOLE.as_bytes())?;
        done = name_end(bytes, stem_end, &mut has_dot)?;
        *names.get_mut(count)? = &text[at..done];
        (at, count) = (done, count + 1);
    }
    let tail = bytes[done..at].trim_ascii_end();
    if !tail.is_empty() {
        append(tail)?;
    }
    let (comment, end) = match bytes[at..] {
        [b'\n', ..] => (&text[at..at], at),
        [b'#', ..] | [b'/', b'/', ..] => {
            let end = find(bytes, at, |eight| eight::equal(eight, b'\n') | eight::equal(eight, 0));
            (text[at + 1 + usize::from(bytes[at] == b'/')..end].trim(), end)
        }
        _ => return None,
    };
    let scanned = Scanned { code: &text[start..done + tail.len()], names, comment, has_dot };
    let pattern = Pattern(u128::from_le_bytes(pattern[0]), u128::from_le_bytes(pattern[1]));
    (count > 0 && end < LINE_BYTES && bytes.get(end) == Some(&b'\n')).then_some((pattern, scanned, end + 1))
}

/// The first byte from `at` on that `marks` marks, which it must do for the zeros past the end.
#[inline(always)]
fn find(bytes: &[u8], mut at: usize, marks: impl Fn(u64) -> u64) -> usize {
    loop {
        match marks(eight::load(bytes, at)) {
            0 => at += 8,
            marked => return at + eight::first(marked),
        }
    }
}

#[inline(always)]
fn word_bytes(eight: u64) -> u64 {
    let lower_case = eight | eight::each(0x20);
    eight::within(lower_case, b'a'..=b'z') | eight::within(eight, b'0'..=b'9') | eight::equal(eight, b'_')
}

/// What ends the statement of a line.
#[inline(always)]
fn stops(eight: u64) -> u64 {
    [b'\n', b'#', b'/', 0].into_iter().fold(0, |marked, stop| marked | eight::equal(eight, stop))
}

#[inline(always)]
fn word_end(bytes: &[u8], start: usize) -> usize {
    find(bytes, start, |eight| TOP_BITS & !word_bytes(eight))
}

#[inline(always)]
fn is_keyword(word: &[u8]) -> bool {
    word.last().is_some_and(u8::is_ascii_alphabetic) && WORDS.iter().any(|it| word.eq_ignore_ascii_case(it.as_bytes()))
}

/// Where the fields and indices end that follow a name's stem.
#[inline(always)]
fn name_end(bytes: &[u8], mut at: usize, has_dot: &mut bool) -> Option<usize> {
    let word_after = |sign: usize| Some(word_end(bytes, sign + 1)).filter(|&end| end > sign + 1);
    loop {
        match bytes.get(at) {
            Some(b'.') => (at, *has_dot) = (word_after(at)?, true),
            Some(b'[') => {
                at = word_after(at)?;
                while bytes.get(at) == Some(&b',') {
                    at = word_after(at)?;
                }
                if bytes.get(at) != Some(&b']') {
                    return None;
                }
                at += 1;
            }
            // No name follows an index at once.
            Some(byte) if byte.is_ascii_alphanumeric() || *byte == b'_' => return None,
            _ => return Some(at),
        }
    }
}
