//! Heat, one byte a pixel.

use core::hint::black_box;

use bytemuck::{must_cast_mut, must_cast_ref};

use crate::{HEIGHT, WIDTH};

/// The bottom line, which the source feeds.
pub(crate) const FLOOR: usize = HEIGHT - 1;
/// Words in the visible part of a row.
pub(crate) const WORDS: usize = WIDTH / 4;
/// Cells beyond each end of a line, so that a neighbour can be read without a test for the edge.
pub(crate) const MARGIN: usize = 4;
pub(crate) const STRIDE: usize = WIDTH + 2 * MARGIN;

/// A row of the field with its margins, in bytes and in words.
pub(crate) type Line = [u8; STRIDE];
pub(crate) type Padded = [u32; WORDS + 2];

/// `N` cells of a line from `start` on, for an unrolled loop to read.
///
/// Hiding where they come from makes LLVM address them from one register; left to itself it
/// works out each address anew, or picks bytes out of words, at twice the cost.
#[inline(always)]
pub(crate) fn window<const N: usize>(line: &Padded, start: usize) -> &[u8; N] {
    black_box(
        must_cast_ref::<_, Line>(line)[start..]
            .first_chunk()
            .expect("within the margins"),
    )
}

/// Like [`window`], to write.
#[inline(always)]
pub(crate) fn window_mut<const N: usize>(line: &mut Padded, start: usize) -> &mut [u8; N] {
    black_box(
        must_cast_mut::<_, Line>(line)[start..]
            .first_chunk_mut()
            .expect("within the margins"),
    )
}

/// Whether the cells of gust number `index` are all cold.
#[inline(always)]
pub(crate) fn is_cold(line: &Padded, index: usize) -> bool {
    let [first, second] = line[1..].as_chunks().0[index];
    first == 0 && second == 0
}

#[inline(always)]
pub(crate) fn make_cold(line: &mut Padded, index: usize) {
    line[1..].as_chunks_mut().0[index] = [0; 2];
}

/// The heat of one row of the picture.
#[derive(Clone, Copy)]
pub(crate) struct HeatRow {
    pub words: [u32; WORDS],
}

impl HeatRow {
    pub const COLD: Self = Self { words: [0; WORDS] };

    pub fn bytes(&self) -> &[u8; WIDTH] {
        must_cast_ref(&self.words)
    }

    pub fn bytes_mut(&mut self) -> &mut [u8; WIDTH] {
        must_cast_mut(&mut self.words)
    }
}

/// The one large buffer, which each effect uses in its own way.
#[derive(Clone, Copy)]
pub(crate) struct Field([Padded; HEIGHT]);

impl Field {
    pub const COLD: Self = Self([[0; WORDS + 2]; HEIGHT]);

    pub fn clear(&mut self) {
        self.lines_mut().as_flattened_mut().fill(0);
    }

    pub fn lines(&self) -> &[Line; HEIGHT] {
        must_cast_ref(&self.0)
    }

    pub fn lines_mut(&mut self) -> &mut [Line; HEIGHT] {
        must_cast_mut(&mut self.0)
    }

    /// Line `y` to write, and the lines under it to read.
    pub fn line_and_below(&mut self, y: usize) -> (&mut Padded, &[Padded]) {
        let (above, below) = self.0.split_at_mut(y + 1);
        (&mut above[y], below)
    }

    /// Line `y` and the one under it.
    pub fn line_pair(&mut self, y: usize) -> &mut [Padded; 2] {
        self.0[y..]
            .first_chunk_mut()
            .expect("the last line has none under it")
    }

    /// Line `y` in words, the first and last being its margins.
    pub fn padded_words(&self, y: usize) -> &Padded {
        &self.0[y]
    }

    pub fn words_mut(&mut self, y: usize) -> &mut [u32; WORDS] {
        let [_, words @ .., _] = &mut self.0[y];
        words
    }

    pub fn read(&self, y: usize, row: &mut HeatRow) {
        row.words.copy_from_slice(&self.0[y][1..=WORDS]);
    }

    /// Makes the margins of line `y` continue its edge cells.
    pub fn extend_edges(&mut self, y: usize) {
        let [left, first, .., last, right] = &mut self.0[y];
        *left = crate::lanes::splat(*first as u8);
        *right = crate::lanes::splat((*last >> 24) as u8);
    }

    /// Makes the margins of line `y` show its opposite ends.
    pub fn wrap_edges(&mut self, y: usize) {
        let [left, first, .., last, right] = &mut self.0[y];
        (*left, *right) = (*last, *first);
    }

    /// The first line that a step can change, if heat climbs two lines a step at most.
    pub fn first_live_line(&self) -> usize {
        let is_cold = |[_, words @ .., _]: &&[u32; WORDS + 2]| words.iter().all(|&word| word == 0);
        self.0.iter().take_while(is_cold).count().saturating_sub(2)
    }
}
