//! Pseudo-random numbers that are the same on every run.

/// SplitMix64.
#[derive(Default)]
pub struct Random(u64);

impl Random {
    /// A number below `bound`, which must be positive and fit in 32 bits.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (((mixed >> 32) * bound as u64) >> 32) as usize
    }
}
