//! Splits a line into its one or two names, its comment, and the pattern around the names.

/// Longer lines and patterns are left to the plain reader.
const LINE_BYTES: usize = 4096;
const PATTERN_BYTES: usize = 32;

/// What stands for a name in a pattern.
const HOLE: u8 = 1;

const SYMBOLS: [&str; 8] = ["¬", "∨", "∧", "→", "↔", "≠", "⊕", "⇒"];

/// Words that the language may take for more than a name, in any letter case. They are a part of the pattern.
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "not", "and", "nand", "xor", "or", "nor", "implies", "iff", "true", "false", "v",
    "must", "prefer", "weight", "let", "for", "in", "same", "equivalent",
];

const IS_WORD_BYTE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
        byte += 1;
    }
    table
};

/// A statement with a hole for each name, padded with zeros.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pattern([u8; PATTERN_BYTES]);

impl Pattern {
    pub fn filled(self, names: [&str; 2]) -> String {
        let text = String::from_utf8_lossy(&self.0);
        let parts = text.trim_end_matches('\0').split(char::from(HOLE));
        parts.zip(["", names[0], names[1]]).flat_map(|(part, name)| [name, part]).collect()
    }
}

#[derive(Clone, Copy)]
pub struct Scanned<'a> {
    /// Without the comment and outer spaces.
    pub code: &'a str,
    /// The second is empty if there is only one.
    pub names: [&'a str; 2],
    pub comment: &'a str,
}

/// `None` unless the line has one or two bare names in ASCII, among the usual operators.
#[inline]
pub fn scan(line: &str) -> Option<(Pattern, Scanned<'_>)> {
    let line = Some(line.trim_ascii()).filter(|line| line.len() <= LINE_BYTES)?;
    let (bytes, mut pattern, mut names) = (line.as_bytes(), [0; PATTERN_BYTES], [""; 2]);
    // The spaces before a comment are no part of the pattern, so they are copied only once something follows them.
    let (mut at, mut end, mut len, mut count, mut comment) = (0, 0, 0, 0, "");
    while let Some(&byte) = bytes.get(at) {
        let (next, is_name) = match byte {
            b' ' | b'\t' => {
                at += 1;
                continue;
            }
            b'#' | b'/' => {
                comment = line[at..].strip_prefix('#').or_else(|| line[at..].strip_prefix("//"))?.trim();
                break;
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => word(bytes, at)?,
            b'!' | b'~' | b'-' | b'<' | b'>' | b'=' | b'|' | b'&' | b'(' | b')' | b'+' | b'*' | b'^' | b',' | b';'
            | b'\'' => (at + 1, false),
            _ => (at + SYMBOLS.iter().find(|symbol| line[at..].starts_with(**symbol))?.len(), false),
        };
        for &byte in &bytes[end..if is_name { at } else { next }] {
            *pattern.get_mut(len)? = byte;
            len += 1;
        }
        if is_name {
            (*pattern.get_mut(len)?, *names.get_mut(count)?) = (HOLE, &line[at..next]);
            (len, count) = (len + 1, count + 1);
        }
        (at, end) = (next, next);
    }
    (count > 0).then_some((Pattern(pattern), Scanned { code: &line[..end], names, comment }))
}

/// Where the word that starts at `start` ends, with its fields and indices, and whether it is surely a name.
#[inline]
fn word(bytes: &[u8], start: usize) -> Option<(usize, bool)> {
    let run = |from: usize| {
        let len = bytes[from..].iter().take_while(|&&byte| IS_WORD_BYTE[usize::from(byte)]).count();
        (len > 0).then_some(from + len)
    };
    let mut at = run(start)?;
    let stem = &bytes[start..at];
    if bytes[at - 1].is_ascii_alphabetic() && WORDS.iter().any(|word| stem.eq_ignore_ascii_case(word.as_bytes())) {
        return Some((at, false));
    }
    loop {
        match bytes.get(at) {
            Some(b'.') => at = run(at + 1)?,
            Some(b'[') => {
                at = run(at + 1)?;
                while bytes.get(at) == Some(&b',') {
                    at = run(at + 1)?;
                }
                if bytes.get(at) != Some(&b']') {
                    return None;
                }
                at += 1;
            }
            _ => return Some((at, true)),
        }
    }
}
