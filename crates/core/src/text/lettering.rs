//! The text as a mask of the screen, and the three ways it meets the fire.

use core::ops::Range;

use super::{
    font::{Glyph, ROWS},
    layout::Layout,
};
use crate::{
    HEIGHT, Look, WIDTH,
    lanes::splat,
    params::common::{TEXT_MODE, TEXT_SIZE, TEXT_Y},
    random::Random,
    shape::{SHORT_SIDE, Shape},
    tables::table,
};

/// Rows without ink that are kept above the text, for its rim to look at.
const BLANK_ROWS: usize = 2;
/// With a few to spare at the end, so that a glyph can be stamped as a whole word anywhere.
const BYTES: usize = WIDTH * (HEIGHT + BLANK_ROWS) / 8 + 4;

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum Mode {
    NoText,
    Overlay,
    Mask,
    Fuel,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Lettering {
    mode: Mode,
    /// The rows from `top` up to `bottom` hold all the ink.
    top: u8,
    bottom: u8,
    /// Likewise the rows in which the text changes anything.
    touched_start: u8,
    touched_end: u8,
    /// A bit for each pixel in reading order, the leftmost of each eight in bit 0. They start
    /// `BLANK_ROWS` above `top`, so the text can move up and down without being set again.
    bits: [u8; BYTES],
}

/// Widens the low four bits into four byte masks.
#[inline(always)]
fn byte_masks(bits: u32) -> u32 {
    static MASKS: [u32; 16] = table!(16, |bits| ((bits as u32 * 0x0020_4081) & splat(1)) * 0xFF);
    MASKS[bits as usize % 16]
}

impl Lettering {
    pub const BLANK: Self = Self {
        mode: Mode::NoText,
        top: 0,
        bottom: 0,
        touched_start: 0,
        touched_end: 0,
        bits: [0; BYTES],
    };

    /// Whether the letters are the same, wherever they stand.
    pub fn is_same_for(a: &Look, b: &Look) -> bool {
        (a.text, a.effect) == (b.text, b.effect)
            && [TEXT_MODE, TEXT_SIZE]
                .iter()
                .all(|&param| a.get(param) == b.get(param))
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn set(&mut self, look: &Look, shape: Shape) {
        self.mode = match look.get(TEXT_MODE) {
            1 => Mode::Mask,
            2 if look.effect.keeps_heat() => Mode::Fuel,
            _ => Mode::Overlay,
        };
        // A mask is all that shows, so it should fill an upright frame. In the narrowest frames
        // any text is better stacked than cut.
        let may_stack = (self.mode == Mode::Mask || shape.width() < SHORT_SIDE)
            && shape.height() > shape.width();
        let scale = 1 + look.value(TEXT_SIZE) as usize;
        let layout = Layout::new(&look.text, scale, shape, may_stack);
        if layout.line_count == 0 {
            self.mode = Mode::NoText;
        }

        let (width, line_height) = (shape.width(), ROWS * layout.scale);
        (self.top, self.bottom) = (0, (layout.line_count * line_height) as u8);
        self.position(look, shape);
        self.bits.fill(0);
        for (number, line) in layout.lines().enumerate() {
            let mut place = (BLANK_ROWS + number * line_height) * width
                + (width - layout.width(line.clone())) / 2;
            for index in line {
                self.stamp(
                    &Glyph::of(look.text.code(index)),
                    place,
                    width,
                    layout.scale,
                );
                place += layout.advance(index);
            }
        }
    }

    /// Moves the text to where `text-y` says.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn position(&mut self, look: &Look, shape: Shape) {
        let height = self.inked_rows().len();
        let top = ((shape.height() - height) * look.fraction(TEXT_Y) as usize) >> 8;
        (self.top, self.bottom) = (top as u8, (top + height) as u8);
        (self.touched_start, self.touched_end) = match self.mode {
            Mode::NoText => (0, 0),
            Mode::Mask => (0, u8::MAX),
            Mode::Overlay | Mode::Fuel => (self.top.saturating_sub(1), self.bottom + 1),
        };
    }

    /// `place` counts pixels in reading order, to the glyph's top left corner.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn stamp(&mut self, glyph: &Glyph, place: usize, width: usize, scale: usize) {
        for y in (0..ROWS).filter(|&y| glyph.row(y) != 0) {
            for line in 0..scale {
                let row = if scale == 1 {
                    glyph.row(y)
                } else {
                    glyph.enlarged_row(y, line, scale)
                };
                let start = (place + (y * scale + line) * width) / 8;
                let bytes = (row << (place % 8)).to_le_bytes();
                for (bits, byte) in self.bits[start..start + 4].iter_mut().zip(bytes) {
                    *bits |= byte;
                }
            }
        }
    }

    /// Whether the text is the fuel, in place of the floor.
    pub fn burns(&self) -> bool {
        self.mode == Mode::Fuel
    }

    /// Whether the fire shows only through the text.
    pub fn masks(&self) -> bool {
        self.mode == Mode::Mask
    }

    /// Whether nothing of the fire shows in row `y`, which is so many words wide.
    pub fn hides(&self, y: usize, words: usize) -> bool {
        self.masks()
            && (!self.inked_rows().contains(&y)
                || self.row(y, words / 2).iter().all(|&bits| bits == 0))
    }

    /// Whether the text changes anything in row `y`.
    #[inline(always)]
    pub fn touches(&self, y: usize) -> bool {
        y < self.touched_end.into() && y >= self.touched_start.into()
    }

    pub fn inked_rows(&self) -> Range<usize> {
        self.top.into()..self.bottom.into()
    }

    /// The bits of row `y`, which has `count` bytes of them.
    #[inline(always)]
    fn row(&self, y: usize, count: usize) -> &[u8] {
        &self.bits[(y + BLANK_ROWS - usize::from(self.top)) * count..][..count]
    }

    /// Sets the letters in row `y` alight. `fuel` is a fraction of 256.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn kindle(&self, y: usize, heat: &mut [u32], fuel: i32, random: &mut Random) {
        let steady = splat(((150 * fuel) >> 8) as u8);
        let varying = splat(((63 * fuel) >> 8) as u8);
        let (pairs, _) = heat.as_chunks_mut::<2>();
        let row = self.row(y, pairs.len());
        let mut chance = 0;
        for (index, (words, &bits)) in pairs.iter_mut().zip(row).enumerate() {
            chance = if index % 4 == 0 {
                random.next()
            } else {
                chance >> 2
            };
            if bits != 0 {
                for (turn, word) in words.iter_mut().enumerate() {
                    let ink = byte_masks(u32::from(bits) >> (4 * turn));
                    *word = (*word & !ink) | ((steady + ((chance >> turn) & varying)) & ink);
                }
            }
        }
    }

    #[inline(always)]
    pub fn draw(&self, y: usize, heat: &mut [u32], fuel: i32) {
        match self.mode {
            Mode::NoText => {}
            Mode::Overlay => self.overlay(y, heat, 255),
            Mode::Mask => self.mask(y, heat, ((63 * fuel) >> 8) as u8),
            Mode::Fuel => self.overlay(y, heat, (64 + ((191 * fuel) >> 8)) as u8),
        }
    }

    /// Draws the letters with a dark rim, which keeps them legible in the hottest fire.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn overlay(&self, y: usize, heat: &mut [u32], ink_heat: u8) {
        if !self.touches(y) {
            return;
        }
        let (pairs, _) = heat.as_chunks_mut::<2>();
        let count = pairs.len();
        let next = if y + 1 < self.bottom.into() { y + 1 } else { y };
        let (above, own, below) = (
            self.row(y.saturating_sub(1), count),
            self.row(y, count),
            self.row(next, count),
        );
        let tall = |index: usize| u32::from(above[index] | own[index] | below[index]);
        // The ink of three rows in the eight pixels before, at and after the ones being drawn.
        let mut around = tall(0) << 16;
        for (index, words) in pairs.iter_mut().enumerate() {
            around >>= 8;
            if index + 1 < count {
                around |= tall(index + 1) << 16;
            }
            if around == 0 {
                continue;
            }
            let mut rim = (around | (around << 1) | (around >> 1)) >> 8;
            let mut ink = u32::from(own[index]);
            for word in words {
                if ink & 15 == 15 {
                    *word = splat(ink_heat);
                } else if rim & 15 != 0 {
                    let (rim, ink) = (byte_masks(rim), byte_masks(ink));
                    let dimmed = (*word >> 2) & splat(0x3F) & rim & !ink;
                    *word = (*word & !rim) | dimmed | (splat(ink_heat) & ink);
                }
                (rim, ink) = (rim >> 4, ink >> 4);
            }
        }
    }

    /// Shows the fire only inside the letters, on a glow that keeps their cold parts legible.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn mask(&self, y: usize, heat: &mut [u32], glow: u8) {
        let (pairs, _) = heat.as_chunks_mut::<2>();
        let row = self.row(y, pairs.len());
        for (words, &bits) in pairs.iter_mut().zip(row) {
            if bits == 0 {
                *words = [0; 2];
                continue;
            }
            for (turn, word) in words.iter_mut().enumerate() {
                let glowing = *word - ((*word >> 2) & splat(0x3F)) + splat(glow);
                *word = glowing & byte_masks(u32::from(bits) >> (4 * turn));
            }
        }
    }
}
