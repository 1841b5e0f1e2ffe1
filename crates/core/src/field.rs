//! Heat, one byte a pixel.

use bytemuck::{must_cast_mut, must_cast_ref};

use crate::{HEIGHT, WIDTH};

/// Words in the visible part of a row.
pub(crate) const WORDS: usize = WIDTH / 4;
/// Cells beyond each end of a line, so that a neighbour can be read without a test for the edge.
pub(crate) const MARGIN: usize = 4;
pub(crate) const STRIDE: usize = WIDTH + 2 * MARGIN;

/// A row of the field with its margins.
pub(crate) type Line = [u8; STRIDE];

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
pub(crate) struct Field([[u32; WORDS + 2]; HEIGHT]);

impl Field {
    pub const COLD: Self = Self([[0; WORDS + 2]; HEIGHT]);

    pub fn lines(&self) -> &[Line; HEIGHT] {
        must_cast_ref(&self.0)
    }

    pub fn lines_mut(&mut self) -> &mut [Line; HEIGHT] {
        must_cast_mut(&mut self.0)
    }

    /// Line `y` to write, and the lines under it to read.
    pub fn line_and_below(&mut self, y: usize) -> (&mut Line, &[Line]) {
        let (above, below) = self.lines_mut().split_at_mut(y + 1);
        (&mut above[y], below)
    }

    /// Line `y` in words, the first and last being its margins.
    pub fn padded_words(&self, y: usize) -> &[u32; WORDS + 2] {
        &self.0[y]
    }

    pub fn words_mut(&mut self, y: usize) -> &mut [u32; WORDS] {
        let [_, words @ .., _] = &mut self.0[y];
        words
    }

    pub fn read(&self, y: usize, row: &mut HeatRow) {
        let [_, words @ .., _] = &self.0[y];
        row.words = *words;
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
