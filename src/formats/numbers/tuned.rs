//! The tuned reader for the lines that large number files consist of: `-12 345` or `-12 345 0`.
//!
//! It stops at any line that is not exactly so, and leaves it to the nom parsers, messages and all.

use crate::logic::{Clause, Lit};

/// More than the longest line read here, so that eight bytes can be loaded anywhere in it.
const WINDOW: usize = 32;
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// What follows the second number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineEnding {
    bytes: u64,
    len: usize,
}

impl LineEnding {
    /// The ending of lines like this one, which has its line end and may be closed by a `0`.
    pub fn like(line: &str, is_closed: bool) -> Self {
        let text: &[u8] = match (is_closed, line.ends_with("\r\n")) {
            (true, true) => b" 0\r\n",
            (true, false) => b" 0\n",
            (false, true) => b"\r\n",
            (false, false) => b"\n",
        };
        Self { bytes: text.iter().rev().fold(0, |bytes, &byte| bytes << 8 | u64::from(byte)), len: text.len() }
    }
}

/// Appends a clause in bare numbering for each line that it can read. Returns how many bytes those were.
pub fn read(bytes: &[u8], ending: LineEnding, clauses: &mut Vec<Clause>) -> usize {
    let mask = (1 << (8 * ending.len)) - 1;
    let mut at = 0;
    while let Some(window) = bytes.get(at..).and_then(<[u8]>::first_chunk::<WINDOW>) {
        let (a, gap, a_is_fine) = literal(window, 0);
        let (b, end, b_is_fine) = literal(window, gap + 1);
        if !(a_is_fine & b_is_fine & (window[gap] == b' ') & (load(window, end) & mask == ending.bytes) & (a != b)) {
            break;
        }
        clauses.push(Clause::new(a, b));
        at += end + ending.len;
    }
    at
}

#[inline(always)]
fn load(window: &[u8; WINDOW], at: usize) -> u64 {
    window[at..].first_chunk().map_or(0, |&eight| u64::from_le_bytes(eight))
}

/// A number of up to eight digits, where it ends, and whether it is one. There is no branch to mispredict.
#[inline(always)]
fn literal(window: &[u8; WINDOW], at: usize) -> (Lit, usize, bool) {
    let negated = usize::from(window[at] == b'-');
    let digits = load(window, at + negated) ^ (EACH_BYTE * u64::from(b'0'));
    // A byte is a digit if it is now below 10: adding 0x76 then leaves its top bit clear.
    let others = (digits.wrapping_add(EACH_BYTE * 0x76) | digits) & (EACH_BYTE * 0x80);
    let len = others.trailing_zeros() as usize / 8;
    let mut value = digits.wrapping_shl(64 - 8 * len as u32);
    value = (value.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    value = (value.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    value = value.wrapping_mul(10_000 << 32 | 1) >> 32;
    let starts_well = (digits as u8).wrapping_sub(1) < 9;
    (Lit::from_index((2 * value as usize + negated).wrapping_sub(2)), at + negated + len, starts_well)
}
