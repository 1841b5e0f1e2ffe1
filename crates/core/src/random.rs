//! The source of all chance in a frame.

/// Marsaglia's xorshift32: six instructions for 32 bits.
#[derive(Clone, Copy)]
pub(crate) struct Random(u32);

impl Random {
    pub const UNSEEDED: Self = Self(0);

    pub fn new(seed: u32) -> Self {
        // Zero is the one state that xorshift never leaves.
        Self(scramble(seed.wrapping_add(0x9E37_79B9)).max(1))
    }

    #[inline(always)]
    pub fn next(&mut self) -> u32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0
    }

    /// A number from 0 to `bound - 1`, for bounds up to 65,536.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn below(&mut self, bound: u32) -> u32 {
        ((self.next() >> 16) * bound) >> 16
    }

    /// A 16.16 place in a noise, 8 to 16 cells below its wrap. Whatever scrolls starts there, so
    /// that every run, and so every test, crosses the wrap within seconds.
    pub fn place_before_wrap(&mut self) -> u32 {
        ((8 << 16) + (self.next() >> 13)).wrapping_neg()
    }

    /// A number from `-reach` to `reach`.
    pub fn within(&mut self, reach: i32) -> i32 {
        self.below(2 * reach as u32 + 1) as i32 - reach
    }
}

/// Spreads every bit of `value` over the result (the constants are MurmurHash3's).
pub(crate) fn scramble(value: u32) -> u32 {
    let value = (value ^ (value >> 16)).wrapping_mul(0x85EB_CA6B);
    let value = (value ^ (value >> 13)).wrapping_mul(0xC2B2_AE35);
    value ^ (value >> 16)
}
