//! Tests eight bytes of a text at once, with no branch. A test marks each byte that passes it, by its top bit.

use std::ops::RangeInclusive;

pub const TOP_BITS: u64 = each(0x80);

pub const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The bytes from `at` on, and zeros past the end.
#[inline(always)]
pub fn load(bytes: &[u8], at: usize) -> u64 {
    let rest = bytes.get(at..).unwrap_or_default();
    rest.first_chunk().map_or_else(|| padded(rest), |&eight| u64::from_le_bytes(eight))
}

#[cold]
fn padded(few: &[u8]) -> u64 {
    few.iter().rfold(0, |eight, &byte| eight << 8 | u64::from(byte))
}

#[inline(always)]
pub fn equal(eight: u64, wanted: u8) -> u64 {
    let difference = eight ^ each(wanted);
    TOP_BITS & !(((difference & !TOP_BITS) + !TOP_BITS) | difference)
}

/// For a range in ASCII.
#[inline(always)]
pub fn within(eight: u64, range: RangeInclusive<u8>) -> u64 {
    let low = eight & !TOP_BITS;
    TOP_BITS & (low + each(0x80 - range.start())) & !(low + each(0x7f - range.end())) & !eight
}

/// The place of the first marked byte, or 8.
#[inline(always)]
pub fn first(marked: u64) -> usize {
    marked.trailing_zeros() as usize / 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_byte_is_tested_as_if_it_were_alone() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let (bytes, low, high) = ([(); 8].map(|()| rng.u8(..)), rng.u8(..64), rng.u8(64..128));
            let marks = |test: &dyn Fn(u8) -> bool| u64::from_le_bytes(bytes.map(|byte| u8::from(test(byte)) << 7));
            assert_eq!(equal(load(&bytes, 0), bytes[3]), marks(&|byte| byte == bytes[3]));
            assert_eq!(within(load(&bytes, 0), low..=high), marks(&|byte| (low..=high).contains(&byte)));
            assert_eq!(load(&bytes, 3), load(&bytes, 0) >> 24);
        }
    }
}
