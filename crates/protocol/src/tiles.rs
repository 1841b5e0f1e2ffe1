//! Frames in tiles of 8x4 pixels, for every panel but the default.
//!
//! A board takes each tile's fingerprint, and sends the panel only the tiles that have changed. The
//! frame's checksum is taken of those fingerprints, which spares a second pass over the pixels.

use core::ops::Range;

use brazier_core::{Checksum, FrameSize, Orientation};

/// One line of a tile: RGB565, high byte first.
pub type TileLine = [u32; Band::TILE_WIDTH / 2];

/// What stands among a board's checksums for a tick whose frame it has dropped.
pub const UNDRAWN: u32 = 0;

/// The four lines of a frame that make a row of tiles. Tiles that reach beyond the frame are
/// filled up with black.
#[derive(Debug)]
pub struct Band<'a> {
    size: FrameSize,
    across: usize,
    lines: &'a mut [TileLine],
}

impl<'a> Band<'a> {
    /// Pixels across a tile.
    pub const TILE_WIDTH: usize = 8;
    /// Lines in a tile, and in a band.
    pub const HEIGHT: usize = 4;
    /// The most tiles in a band.
    pub const MOST_TILES: usize = FrameSize::LONGEST_SIDE / Self::TILE_WIDTH;

    /// The tiles in a band of such a frame, and its bands.
    pub const fn tiles_in(size: FrameSize) -> (usize, usize) {
        (
            size.width().div_ceil(Self::TILE_WIDTH),
            size.height().div_ceil(Self::HEIGHT),
        )
    }

    /// The room that a band of such a frame takes.
    pub const fn words_for(size: FrameSize) -> usize {
        Self::tiles_in(size).0 * Self::HEIGHT * Self::TILE_WIDTH / 2
    }

    /// A band in this room. Panics unless that has [enough words](Self::words_for).
    #[inline]
    pub fn new(size: FrameSize, room: &'a mut [u32]) -> Self {
        Self {
            size,
            across: Self::tiles_in(size).0,
            lines: room[..Self::words_for(size)].as_chunks_mut().0,
        }
    }

    /// Makes this the frame's band of that number, asking `draw_line` for each of its lines.
    #[inline]
    pub fn draw(&mut self, number: usize, mut draw_line: impl FnMut(usize, &mut [u32])) {
        for index in 0..Self::HEIGHT {
            let line = self.lines[index * self.across..][..self.across].as_flattened_mut();
            let y = number * Self::HEIGHT + index;
            let mut drawn = 0;
            if y < self.size.height() {
                drawn = self.size.line_words();
                draw_line(y, &mut line[..drawn]);
            }
            if drawn < line.len() {
                line[drawn..].fill(0);
            }
        }
    }

    /// Gives each tile's fingerprint, from the left, in the start of `room`. Tiles that differ in
    /// one pixel never share one.
    #[inline(never)]
    pub fn fingerprints<'b>(&self, room: &'b mut [u32; Band::MOST_TILES]) -> &'b [u32] {
        // Hidden, or the firmware would fetch it anew for each word.
        let odd = core::hint::black_box(0x9E37_79B1_u32);
        let room = &mut room[..self.across];
        let [first, second, third, fourth] = self.lines_of(0..room.len());
        for index in 0..room.len() {
            let tile = [&first[index], &second[index], &third[index], &fourth[index]];
            room[index] = fingerprint(tile, odd);
        }
        room
    }

    /// The four lines through these tiles.
    #[inline(always)]
    pub fn lines_of(&self, tiles: Range<usize>) -> [&[TileLine]; 4] {
        let (start, len) = (tiles.start, tiles.end - tiles.start);
        [
            &self.lines[start..][..len],
            &self.lines[self.across + start..][..len],
            &self.lines[2 * self.across + start..][..len],
            &self.lines[3 * self.across + start..][..len],
        ]
    }

    /// Puts each pixel's low byte first.
    pub fn swap_bytes(&mut self) {
        const LOW_BYTES: u32 = 0x00FF_00FF;
        for word in self.lines.as_flattened_mut() {
            *word = (*word & LOW_BYTES) << 8 | (*word >> 8) & LOW_BYTES;
        }
    }
}

/// Spelt out, because the firmware is compiled for size.
#[inline(always)]
fn fingerprint([a, b, c, d]: [&TileLine; 4], odd: u32) -> u32 {
    #[inline(always)]
    fn step(sum: u32, word: u32, odd: u32) -> u32 {
        // Products carry only upward, so the top bits are first brought down.
        let sum = sum ^ word;
        (sum ^ (sum >> 15)).wrapping_mul(odd)
    }
    #[inline(always)]
    fn add(sum: u32, &[a, b, c, d]: &TileLine, odd: u32) -> u32 {
        step(step(step(step(sum, a, odd), b, odd), c, odd), d, odd)
    }
    add(add(add(add(0, a, odd), b, odd), c, odd), d, odd)
}

/// The checksum that a board reports for a frame whose lines `draw_line` gives.
pub fn frame_checksum(size: FrameSize, mut draw_line: impl FnMut(usize, &mut [u32])) -> u32 {
    let mut checksum = Checksum::new();
    let room = &mut [0; Band::HEIGHT * FrameSize::MOST_LINE_WORDS];
    if Orientation::all().any(|shape| size == shape.into()) {
        let line = &mut room[..size.line_words()];
        for y in 0..size.height() {
            draw_line(y, line);
            checksum.add_line(line);
        }
    } else {
        let mut band = Band::new(size, room);
        for number in 0..Band::tiles_in(size).1 {
            band.draw(number, &mut draw_line);
            checksum.add_line(band.fingerprints(&mut [0; _]));
        }
    }
    checksum.value()
}
