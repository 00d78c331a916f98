//! Splits a line into its one or two names, its comment, and the pattern around the names.

use std::ops::Range;

use prefetch_index::prefetch_index;
use wide::u8x16;

/// Longer lines are left to the plain reader.
pub const LINE_BYTES: usize = 4096;
/// Bytes that are tested at once, and the most that may stand before, between or after the names.
const WIDTH: usize = 16;
/// How far ahead the text is brought into the cache.
const READ_AHEAD: usize = 1024;

const SIGNS: &str = " \t!~-<>=|&()+*^,;'¬∨∧→↔≠⊕⇒";

/// Words that the language may take for more than a name, in any letter case. They are a part of the pattern.
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "not", "and", "nand", "xor", "or", "nor", "implies", "iff", "true", "false", "v",
    "must", "prefer", "weight", "let", "for", "in", "same", "equivalent",
];

/// What stands before, between and after the names, padded with zeros. The second is empty if there is one name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pattern(u128, u128, u128);

impl Pattern {
    /// `None` if it has a sign that is not usual.
    pub fn filled(self, [first, second]: [&str; 2]) -> Option<String> {
        let text = |part: u128| {
            let text = String::from_utf8(part.to_le_bytes().into_iter().take_while(|&byte| byte != 0).collect());
            text.ok().filter(|text| text.chars().all(|c| c.is_ascii_alphabetic() || SIGNS.contains(c)))
        };
        Some([&*text(self.0)?, first, &text(self.1)?, if self.1 == 0 { "" } else { second }, &text(self.2)?].concat())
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
#[inline(always)]
pub fn scan(text: &str) -> Option<(Pattern, Scanned<'_>, usize)> {
    let bytes = text.as_bytes();
    prefetch_index(bytes, READ_AHEAD);
    let (words, stop) = words_and_stop(bytes)?;
    let (comment, end) = match bytes[stop..] {
        [b'\n', ..] => (&text[stop..stop], stop),
        [b'#', ..] | [b'/', b'/', ..] => {
            let end = stop + memchr::memchr(b'\n', &bytes[stop..])?;
            (text[stop + 1 + usize::from(bytes[stop] == b'/')..end].trim(), end)
        }
        _ => return None,
    };
    let start = bytes.iter().position(|byte| !matches!(byte, b' ' | b'\t'))?;
    let (mut at, mut names, mut count, mut has_dot) = (start, [0..0, 0..0], 0, false);
    while let Some(word) = words.next_from(at) {
        at = word.end;
        if bytes[word.start].is_ascii_digit() {
            return None;
        } else if !is_keyword(&bytes[word.clone()]) {
            at = name_end(bytes, words, at, &mut has_dot)?;
            *names.get_mut(count)? = word.start..at;
            count += 1;
        }
    }
    if count == 0 || end >= LINE_BYTES {
        return None;
    }
    let (code, [first, second]) = (text[start..stop].trim_ascii_end(), names);
    let second = if count == 1 { first.end..first.end } else { second };
    // Columns are aligned with any number of spaces.
    let padding = bytes[first.end..second.start].windows(2).take_while(|two| two == b"  ").count();
    let (between, after) = (first.end + padding..second.start, second.end..start + code.len());
    let pattern = Pattern(part(bytes, start..first.start)?, part(bytes, between)?, part(bytes, after)?);
    Some((pattern, Scanned { code, names: [&text[first], &text[second]], comment, has_dot }, end + 1))
}

/// The bytes from `at` on, and zeros past the end.
#[inline(always)]
fn load(bytes: &[u8], at: usize) -> u128 {
    #[cold]
    fn padded(few: &[u8]) -> u128 {
        few.iter().rfold(0, |all, &byte| all << 8 | u128::from(byte))
    }
    bytes[at..].first_chunk().map_or_else(|| padded(&bytes[at..]), |&chunk| u128::from_le_bytes(chunk))
}

#[inline(always)]
fn part(bytes: &[u8], span: Range<usize>) -> Option<u128> {
    const MASKS: [u128; WIDTH + 1] = {
        let (mut masks, mut len) = ([u128::MAX; WIDTH + 1], 0);
        while len < WIDTH {
            masks[len] = (1 << (8 * len)) - 1;
            len += 1;
        }
        masks
    };
    Some(load(bytes, span.start) & MASKS.get(span.len())?)
}

/// A bit for each byte of a statement that is a letter, a digit or `_`.
#[derive(Clone, Copy)]
struct Words(u128);

impl Words {
    #[inline(always)]
    fn next_from(self, at: usize) -> Option<Range<usize>> {
        let rest = self.0 >> at;
        let start = (rest != 0).then(|| at + rest.trailing_zeros() as usize)?;
        Some(start..start + (self.0 >> start).trailing_ones() as usize)
    }
}

/// The words of a line's statement, and where a comment or the line's end stops that, if it is soon enough.
#[inline(always)]
fn words_and_stop(bytes: &[u8]) -> Option<(Words, usize)> {
    let padded;
    let window: &[u8; 8 * WIDTH] = match bytes.first_chunk() {
        Some(window) => window,
        None => {
            padded = std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0));
            &padded
        }
    };
    let mut words = 0;
    for (half, chunks) in window.as_chunks::<WIDTH>().0.as_chunks::<4>().0.iter().enumerate() {
        let (start, mut more, mut stops) = (half * 4 * WIDTH, 0, 0);
        for &chunk in chunks.iter().rev() {
            more = more << WIDTH | u64::from(word_bytes(chunk.into()).to_bitmask());
            stops = stops << WIDTH | u64::from(any_of(chunk.into(), b"\n#/\0").to_bitmask());
        }
        words |= u128::from(more & stops.wrapping_sub(1) & !stops) << start;
        if stops != 0 {
            return Some((Words(words), start + stops.trailing_zeros() as usize));
        }
    }
    None
}

#[inline(always)]
fn any_of<const N: usize>(each: u8x16, wanted: &[u8; N]) -> u8x16 {
    wanted.iter().fold(u8x16::splat(0), |passed, &byte| passed | each.simd_eq(u8x16::splat(byte)))
}

/// Marks the ASCII letters, the digits and `_`.
#[inline(always)]
pub fn word_bytes(each: u8x16) -> u8x16 {
    let within = |each: u8x16, low: u8, high: u8| each.max(u8x16::splat(low)).min(u8x16::splat(high)).simd_eq(each);
    let lower_case = each | u8x16::splat(0x20);
    within(lower_case, b'a', b'z') | within(each, b'0', b'9') | any_of(each, b"_")
}

#[inline(always)]
fn is_keyword(word: &[u8]) -> bool {
    word.last().is_some_and(u8::is_ascii_alphabetic) && WORDS.iter().any(|it| word.eq_ignore_ascii_case(it.as_bytes()))
}

/// Where the fields and indices end that follow a name's stem.
#[inline(always)]
fn name_end(bytes: &[u8], words: Words, mut at: usize, has_dot: &mut bool) -> Option<usize> {
    let word_after = |sign: usize| words.next_from(sign + 1).filter(|word| word.start == sign + 1).map(|word| word.end);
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
