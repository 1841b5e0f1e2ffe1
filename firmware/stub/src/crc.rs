//! zlib's CRC-32, a word at a time.

const POLYNOMIAL: u32 = 0xEDB8_8320;

/// A table, which is quicker to compute here than to send.
pub struct Crc([u32; 256]);

impl Crc {
    pub fn new() -> Self {
        let shift = |sum: u32, _| (sum >> 1) ^ ((sum & 1) * POLYNOMIAL);
        Self(core::array::from_fn(|byte| (0..8).fold(byte as u32, shift)))
    }

    /// The CRC of some words and then `word`, given that of the former. That of none is 0.
    #[inline(never)]
    pub fn add(&self, sum: u32, word: u32) -> u32 {
        let shift = |sum: u32, _| (sum >> 8) ^ self.0[sum as usize & 0xFF];
        !(0..4).fold(!sum ^ word, shift)
    }
}
