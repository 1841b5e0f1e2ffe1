//! Finished pixels, and the checksum of a frame of them.

use bytemuck::{must_cast_mut, must_cast_ref};

use crate::WIDTH;

/// One row of RGB565 pixels, laid out as the panel wants them: high byte first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row([u32; WIDTH / 2]);

impl Row {
    /// A black row.
    pub const fn new() -> Self {
        Self([0; WIDTH / 2])
    }

    /// The bytes in the order they go on the wire.
    #[inline]
    pub fn bytes(&self) -> &[u8; WIDTH * 2] {
        must_cast_ref(&self.0)
    }

    /// The same memory as [`Row::bytes`], two pixels a word.
    #[inline]
    pub fn words(&self) -> &[u32; WIDTH / 2] {
        &self.0
    }

    /// The pixel in column `x`, red in the top five bits. Panics if `x` is off the panel.
    #[inline]
    pub fn pixel(&self, x: usize) -> u16 {
        u16::from_be(must_cast_ref::<_, [u16; WIDTH]>(&self.0)[x])
    }

    /// Sets the pixel in column `x`. Panics if `x` is off the panel.
    #[inline]
    pub fn set_pixel(&mut self, x: usize, pixel: u16) {
        must_cast_mut::<_, [u16; WIDTH]>(&mut self.0)[x] = pixel.to_be();
    }

    pub(crate) fn words_mut(&mut self) -> &mut [u32; WIDTH / 2] {
        &mut self.0
    }
}

impl Default for Row {
    fn default() -> Self {
        Self::new()
    }
}

/// Widens an RGB565 pixel to 8 bits of red, green and blue, each to the nearest, as
/// embedded-graphics does. White stays white, and dropping the low bits gives the pixel back.
///
/// ```
/// assert_eq!(brazier_core::rgb888(0xFC00), [255, 130, 0]);
/// ```
#[inline]
pub const fn rgb888(pixel: u16) -> [u8; 3] {
    const fn widen(level: u16, top: u16) -> u8 {
        (((level & top) * 255 + top / 2) / top) as u8
    }
    [
        widen(pixel >> 11, 31),
        widen(pixel >> 5, 63),
        widen(pixel, 31),
    ]
}

/// A fingerprint of a frame, cheap enough for the board to take of every one.
///
/// No step of the sum loses information, so two frames that differ in one pixel never share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checksum(u32);

impl Checksum {
    /// The checksum of no rows.
    pub const fn new() -> Self {
        Self(0x811C_9DC5)
    }

    /// Takes in the next row.
    pub fn add(&mut self, row: &Row) {
        self.add_line(&row.0);
    }

    /// Takes in the [`line_words`](crate::FrameSize::line_words) of the next line. A frame has the
    /// same checksum by lines as by rows.
    pub fn add_line(&mut self, line: &[u32]) {
        const ODD: u32 = 0x9E37_79B1;
        let step = |sum: u32, word: &u32| {
            let sum = (sum ^ word).wrapping_mul(ODD);
            // Products carry only upward; without this, changes in the top bit would cancel.
            sum ^ (sum >> 15)
        };
        let (eights, rest) = line.as_chunks::<8>();
        let sum = eights
            .iter()
            .fold(self.0, |sum, words| words.iter().fold(sum, step));
        self.0 = rest.iter().fold(sum, step);
    }

    /// The checksum of the rows so far.
    pub const fn value(&self) -> u32 {
        self.0
    }
}

impl Default for Checksum {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn checksum(row: &Row) -> u32 {
        let mut checksum = Checksum::new();
        checksum.add(row);
        checksum.value()
    }

    #[test]
    fn pixels_are_stored_high_byte_first() {
        let mut row = Row::new();
        row.set_pixel(1, 0xF801);
        assert_eq!(row.bytes()[..4], [0, 0, 0xF8, 0x01]);
        assert_eq!(row.pixel(1), 0xF801);
    }

    #[test]
    fn every_flipped_bit_gives_a_checksum_of_its_own() {
        let mut seen = std::collections::HashSet::from([checksum(&Row::new())]);
        for bit in 0..WIDTH * 16 {
            let mut row = Row::new();
            row.set_pixel(bit / 16, 1 << (bit % 16));
            assert!(seen.insert(checksum(&row)), "bit {bit}");
        }
    }
}
