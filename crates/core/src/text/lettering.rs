//! The text as a mask of the screen, and the three ways it meets the fire.

use super::{
    font::{Glyph, ROWS},
    layout::Layout,
};
use crate::{
    HEIGHT, Look, WIDTH,
    field::{HeatRow, WORDS},
    lanes::splat,
    params::common::{TEXT_MODE, TEXT_SIZE, TEXT_Y},
    random::Random,
};

/// A bit for each pixel of a row, the leftmost in bit 0.
type Bits = [u32; WIDTH / 32];

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum Mode {
    NoText,
    Overlay,
    Mask,
    Fuel,
}

#[derive(Clone, Copy)]
pub(crate) struct Lettering {
    mode: Mode,
    /// The rows from `top` up to `bottom` hold all the ink.
    top: u8,
    bottom: u8,
    rows: [Bits; HEIGHT],
}

/// Widens the low four bits into four byte masks.
#[inline(always)]
fn byte_masks(bits: u32) -> u32 {
    ((bits & 15).wrapping_mul(0x0020_4081) & splat(1)).wrapping_mul(0xFF)
}

impl Lettering {
    pub const BLANK: Self = Self {
        mode: Mode::NoText,
        top: 0,
        bottom: 0,
        rows: [[0; WIDTH / 32]; HEIGHT],
    };

    pub fn is_same_for(a: &Look, b: &Look) -> bool {
        (a.text, a.effect) == (b.text, b.effect)
            && [TEXT_MODE, TEXT_SIZE, TEXT_Y]
                .iter()
                .all(|&param| a.get(param) == b.get(param))
    }

    pub fn set(&mut self, look: &Look) {
        let layout = Layout::new(look.text.latin1(), 1 + look.value(TEXT_SIZE) as usize);
        self.mode = match look.get(TEXT_MODE) {
            _ if layout.lines().is_empty() => Mode::NoText,
            1 => Mode::Mask,
            2 if look.effect.keeps_heat() => Mode::Fuel,
            _ => Mode::Overlay,
        };

        let line_height = ROWS * layout.scale;
        let height = layout.lines().len() * line_height;
        let top = ((HEIGHT - height) * look.fraction(TEXT_Y) as usize) >> 8;
        (self.top, self.bottom) = (top as u8, (top + height) as u8);
        self.rows.as_flattened_mut().fill(0);
        for (number, line) in layout.lines().iter().enumerate() {
            let mut x = (WIDTH - layout.width(line)) / 2;
            for glyph in line.iter().map(|&byte| Glyph::of(byte)) {
                self.stamp(glyph, x, top + number * line_height, layout.scale);
                x += glyph.advance() * layout.scale;
            }
        }
    }

    fn stamp(&mut self, glyph: Glyph, x: usize, top: usize, scale: usize) {
        for y in (0..ROWS).filter(|&y| glyph.row(y) != 0) {
            for line in 0..scale {
                let bits = if scale == 1 {
                    glyph.row(y)
                } else {
                    glyph.enlarged_row(y, line, scale)
                };
                let row = &mut self.rows[top + y * scale + line];
                row[x / 32] |= bits << (x % 32);
                if let Some(next) = row.get_mut(x / 32 + 1) {
                    *next |= (bits >> 1) >> (31 - x % 32);
                }
            }
        }
    }

    /// Whether the text is the fuel, in place of the floor.
    pub fn burns(&self) -> bool {
        self.mode == Mode::Fuel
    }

    /// Whether nothing of the fire shows in row `y`.
    pub fn hides(&self, y: usize) -> bool {
        self.mode == Mode::Mask && !self.spans(y)
    }

    fn spans(&self, y: usize) -> bool {
        (self.top..self.bottom).contains(&(y as u8))
    }

    /// Sets the letters in row `y` alight. `fuel` is a fraction of 256.
    pub fn kindle(&self, y: usize, heat: &mut [u32; WORDS], fuel: i32, random: &mut Random) {
        if !self.spans(y) {
            return;
        }
        let steady = splat(((150 * fuel) >> 8) as u8);
        let varying = splat(((63 * fuel) >> 8) as u8);
        for (words, mut bits) in heat.as_chunks_mut::<8>().0.iter_mut().zip(self.rows[y]) {
            let chance = random.next();
            for (turn, word) in words.iter_mut().enumerate() {
                let ink = byte_masks(bits);
                *word = (*word & !ink) | ((steady + ((chance >> turn) & varying)) & ink);
                bits >>= 4;
            }
        }
    }

    #[inline(always)]
    pub fn draw(&self, y: usize, heat: &mut HeatRow, fuel: i32) {
        match self.mode {
            Mode::NoText => {}
            Mode::Overlay => self.overlay(y, heat, 255),
            Mode::Mask => self.mask(y, heat, ((63 * fuel) >> 8) as u8),
            Mode::Fuel => self.overlay(y, heat, (64 + ((191 * fuel) >> 8)) as u8),
        }
    }

    /// Draws the letters with a dark rim, which keeps them legible in the hottest fire.
    #[inline(never)]
    fn overlay(&self, y: usize, heat: &mut HeatRow, ink_heat: u8) {
        if y + 1 < self.top.into() || y > self.bottom.into() {
            return;
        }
        let (above, below) = (
            &self.rows[y.saturating_sub(1)],
            &self.rows[(y + 1).min(HEIGHT - 1)],
        );
        let mut tall = [0; WIDTH / 32 + 2];
        for (index, ink) in self.rows[y].iter().enumerate() {
            tall[index + 1] = above[index] | ink | below[index];
        }
        for (index, words) in heat.words.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let (before, own, after) = (tall[index], tall[index + 1], tall[index + 2]);
            let mut rim = own | (own << 1) | (own >> 1) | (before >> 31) | (after << 31);
            let mut ink = self.rows[y][index];
            for word in words {
                if rim & 15 != 0 {
                    let (rim, ink) = (byte_masks(rim), byte_masks(ink));
                    let dimmed = (*word >> 2) & splat(0x3F) & rim & !ink;
                    *word = (*word & !rim) | dimmed | (splat(ink_heat) & ink);
                }
                (rim, ink) = (rim >> 4, ink >> 4);
            }
        }
    }

    /// Shows the fire only inside the letters, on a glow that keeps their cold parts legible.
    #[inline(never)]
    fn mask(&self, y: usize, heat: &mut HeatRow, glow: u8) {
        for (words, mut bits) in heat
            .words
            .as_chunks_mut::<8>()
            .0
            .iter_mut()
            .zip(self.rows[y])
        {
            for word in words {
                let glowing = *word - ((*word >> 2) & splat(0x3F)) + splat(glow);
                *word = glowing & byte_masks(bits);
                bits >>= 4;
            }
        }
    }
}
