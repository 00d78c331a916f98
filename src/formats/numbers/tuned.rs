//! The tuned reader for the lines that large number files consist of: two numbers and perhaps a closing `0`, with any
//! spaces, tabs, commas and semicolons around them.
//!
//! It stops at any other line, and leaves it to the nom parsers, messages and all.

use std::ops::Range;

use crate::logic::{Clause, Lit};

/// A line that ends within this many bytes, less the eight of a load, is not too long.
const WINDOW: usize = 64;
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
const TOP_BITS: u64 = EACH_BYTE * 0x80;

type Window = [u8; WINDOW];

/// What the lines of a stretch have in common.
#[derive(Clone, Copy)]
pub struct Layout {
    pub gap: Gap,
    pub is_closed: bool,
}

/// What stands between the two numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Blank,
    /// It has a comma or a semicolon, so the line keeps its words.
    Punctuated,
    /// Either, and no words are kept.
    Any,
}

/// Gives `take` the clause of each line that it can read, in bare numbering, and the span of its two numbers. Returns
/// how many bytes those lines were.
#[inline(always)]
pub fn read(bytes: &[u8], layout: Layout, mut take: impl FnMut(Clause, Range<usize>)) -> usize {
    let mut at = 0;
    while let Some(window) = bytes.get(at..).and_then(<[u8]>::first_chunk::<WINDOW>) {
        let (start, _) = separators(window, 0);
        let (a, gap, a_is_fine) = literal(window, start);
        let (second, is_punctuated) = separators(window, gap);
        let (b, end, b_is_fine) = literal(window, second);
        let gap_fits = (second > gap) & ((layout.gap == Gap::Any) | (is_punctuated == (layout.gap == Gap::Punctuated)));
        let Some(len) = line_end(window, end, layout.is_closed).filter(|_| a_is_fine & b_is_fine & gap_fits & (a != b))
        else {
            break;
        };
        take(Clause::new(a, b), at + start..at + end);
        at += len;
    }
    at
}

#[inline(always)]
fn byte(window: &Window, at: usize) -> u8 {
    window.get(at).copied().unwrap_or(0)
}

#[inline(always)]
fn load(window: &Window, at: usize) -> u64 {
    window.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |&eight| u64::from_le_bytes(eight))
}

/// Where the line ends, if only separators and the `0` that is due follow the number that ends at `end`.
#[inline(always)]
fn line_end(window: &Window, end: usize, is_closed: bool) -> Option<usize> {
    let (mut at, _) = separators(window, end);
    if is_closed {
        if at == end || byte(window, at) != b'0' {
            return None;
        }
        (at, _) = separators(window, at + 1);
    }
    match byte(window, at) {
        b'\n' => Some(at + 1),
        b'\r' if byte(window, at + 1) == b'\n' => Some(at + 2),
        _ => None,
    }
}

/// Where the separators from `at` on end, and whether one is a comma or a semicolon.
#[inline(always)]
fn separators(window: &Window, mut at: usize) -> (usize, bool) {
    // With a table, a digit and a minus take the same branch.
    const IS_SEPARATOR: [bool; 256] = {
        let mut table = [false; 256];
        (table[b' ' as usize], table[b'\t' as usize]) = (true, true);
        (table[b',' as usize], table[b';' as usize]) = (true, true);
        table
    };
    let first = byte(window, at);
    if !IS_SEPARATOR[usize::from(first)] {
        return (at, false);
    }
    if !IS_SEPARATOR[usize::from(byte(window, at + 1))] {
        return (at + 1, first > b' ');
    }
    // Padding varies from line to line, so it is measured eight bytes at a time.
    let mut is_punctuated = false;
    loop {
        let eight = load(window, at);
        let punctuation = bytes_equal(eight, b',') | bytes_equal(eight, b';');
        let others = TOP_BITS & !(punctuation | bytes_equal(eight, b' ') | bytes_equal(eight, b'\t'));
        is_punctuated |= punctuation.trailing_zeros() < others.trailing_zeros();
        if others != 0 {
            return (at + others.trailing_zeros() as usize / 8, is_punctuated);
        }
        at += 8;
    }
}

/// The top bit of each byte that is `wanted`.
#[inline(always)]
fn bytes_equal(eight: u64, wanted: u8) -> u64 {
    let difference = eight ^ (EACH_BYTE * u64::from(wanted));
    TOP_BITS & !(((difference & !TOP_BITS) + !TOP_BITS) | difference)
}

/// A number of up to eight digits, where it ends, and whether it is one. There is no branch to mispredict.
#[inline(always)]
fn literal(window: &Window, at: usize) -> (Lit, usize, bool) {
    let negated = usize::from(byte(window, at) == b'-');
    let digits = load(window, at + negated) ^ (EACH_BYTE * u64::from(b'0'));
    // A byte is a digit if it is now below 10: adding 0x76 then leaves its top bit clear.
    let others = (digits.wrapping_add(EACH_BYTE * 0x76) | digits) & TOP_BITS;
    let len = others.trailing_zeros() as usize / 8;
    let mut value = digits.wrapping_shl(64 - 8 * len as u32);
    value = (value.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    value = (value.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    value = value.wrapping_mul(10_000 << 32 | 1) >> 32;
    let starts_well = (digits as u8).wrapping_sub(1) < 9;
    (Lit::from_index((2 * value as usize + negated).wrapping_sub(2)), at + negated + len, starts_well)
}
