//! One proportional bitmap font (X11's public-domain 8x13 bold), enlarged with smoothed diagonals.

use core::hint::black_box;

pub(super) const ROWS: usize = 13;
const SPACE_WIDTH: usize = 3;

/// The code of the first character beyond Latin-1.
pub(super) const FIRST_EXTRA: u16 = 0x100;

// `PACKED` starts with a word for each glyph, in order of code: the numbers of its four bands.
// Then come the bands, a word each, from `BAND_STARTS` on. Made by `build/font.rs`.
include!(concat!(env!("OUT_DIR"), "/glyphs.rs"));

const _: () = assert!(
    EXTRA_COUNT <= 255,
    "a `Text` has one byte to tell them apart"
);

/// The picture of a character: a byte a row, with the leftmost pixel in bit 0.
pub(crate) struct Glyph([u8; ROWS]);

impl Glyph {
    pub const ROWS: usize = ROWS;

    pub fn exists(code: u16) -> bool {
        matches!(code, 0x0A | 0x20..0x7F | 0xA0..) && code < FIRST_EXTRA + EXTRA_COUNT as u16
    }

    /// The character must exist. A line break looks like a space.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn of(code: u16) -> Self {
        let gap = if code < 0xA0 {
            0x20
        } else {
            0x20 + (0xA0 - 0x7F)
        };
        // The board keeps the table where only whole words can be read.
        let word = |index: usize| black_box(PACKED[index]).to_le_bytes();
        let (numbers, mut rows) = (word(usize::from(code.saturating_sub(gap))), [0; ROWS]);
        for ((range, start), number) in BANDS.into_iter().zip(BAND_STARTS).zip(numbers) {
            for (row, ink) in rows[range]
                .iter_mut()
                .zip(word(start + usize::from(number)))
            {
                *row = ink;
            }
        }
        Self(rows)
    }

    /// Its width and the gap after it.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn advance(&self) -> usize {
        let ink = self.0.iter().fold(0, |ink, row| ink | row);
        1 + if ink == 0 {
            SPACE_WIDTH
        } else {
            8 - ink.leading_zeros() as usize
        }
    }

    /// Blank beyond the top and bottom.
    pub fn row(&self, y: usize) -> u32 {
        self.0.get(y).map_or(0, |&row| row.into())
    }

    /// Line `line` of the `scale` lines that row `y` becomes when enlarged, for scales up to 3.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub(super) fn enlarged_row(&self, y: usize, line: usize, scale: usize) -> u32 {
        let (above, row, below) = (self.row(y.wrapping_sub(1)), self.row(y), self.row(y + 1));
        let (left, right) = (row << 1, row >> 1);
        let mut enlarged = 0;
        for column in 0..scale {
            let (mirrored_line, mirrored_column) = (scale - 1 - line, scale - 1 - column);
            // A blank pixel in the crook of two inked ones gets the triangle between them.
            let crook = |from_corner: usize, inked: u32, blank: u32| {
                if from_corner + 1 < scale {
                    inked & !blank
                } else {
                    0
                }
            };
            let mut bits = row
                | crook(line + column, above & left, below | right)
                | crook(line + mirrored_column, above & right, below | left)
                | crook(mirrored_line + column, below & left, above | right)
                | crook(mirrored_line + mirrored_column, below & right, above | left);
            let mut place = 1 << column;
            while bits != 0 {
                enlarged |= place * (bits & 1);
                (bits, place) = (bits >> 1, place << scale);
            }
        }
        enlarged
    }
}
