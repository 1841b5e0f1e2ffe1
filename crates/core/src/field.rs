//! Heat, one byte a cell.

use bytemuck::{must_cast_mut, must_cast_ref, must_cast_slice, must_cast_slice_mut};

use crate::{
    lanes::{self, opaque},
    shape::{LONG_SIDE, SHORT_SIDE, Shape},
};

/// Cells beyond each end of a line, so that a neighbour can be read without a test for the edge.
pub(crate) const MARGIN: usize = 4;
/// Words in the widest row, without and with its margins.
pub(crate) const MOST_WORDS: usize = LONG_SIDE / 4;
pub(crate) const MOST_PADDED_WORDS: usize = MOST_WORDS + 2;

/// The cells from one line to the next.
pub(crate) fn stride(shape: Shape) -> usize {
    shape.width() + 2 * MARGIN
}

/// Words that can be taken from the start of any line but the last, whatever the shape:
/// enough to reach any byte's worth of cells beyond any cell of the line.
pub(crate) const REACH_WORDS: usize = MOST_PADDED_WORDS + 256 / 4;
/// The tall shape has the most lines, and so the most margins.
pub(crate) const WORDS: usize = (SHORT_SIDE + 2 * MARGIN) / 4 * (LONG_SIDE - 2) + REACH_WORDS;

/// The eight cells of one gust, with four of their neighbours on either side.
pub(crate) type Span = [u32; 4];

/// Gust number `index` of a line with its margins.
#[inline(always)]
pub(crate) fn span(line: &[u32], index: usize) -> &Span {
    line[2 * index..2 * index + 4]
        .as_array()
        .expect("four words")
}

#[inline(always)]
pub(crate) fn span_mut(line: &mut [u32], index: usize) -> &mut Span {
    line[2 * index..2 * index + 4]
        .as_mut_array()
        .expect("four words")
}

/// The cells of a span, for an unrolled loop to read. The gust's own start at `MARGIN`.
///
/// Hiding where they come from makes LLVM address them from one register; left to itself it
/// works out each address anew, or picks bytes out of words, at twice the cost.
#[inline(always)]
pub(crate) fn cells(span: &Span) -> &[u8; 16] {
    opaque(must_cast_ref(span))
}

/// Like [`cells`], to write.
#[inline(always)]
pub(crate) fn cells_mut(span: &mut Span) -> &mut [u8; 16] {
    opaque(must_cast_mut(span))
}

/// Whether the gust's own cells are all cold.
#[inline(always)]
pub(crate) fn is_cold(span: &Span) -> bool {
    span[1] == 0 && span[2] == 0
}

#[inline(always)]
pub(crate) fn make_cold(span: &mut Span) {
    (span[1], span[2]) = (0, 0);
}

/// The heat of a row, a byte for each pixel.
#[inline(always)]
pub(crate) fn bytes(words: &[u32]) -> &[u8] {
    must_cast_slice(words)
}

#[inline(always)]
pub(crate) fn bytes_mut(words: &mut [u32]) -> &mut [u8] {
    must_cast_slice_mut(words)
}

/// Makes the margins of a line continue its edge cells.
#[inline(always)]
pub(crate) fn extend_edges(line: &mut [u32]) {
    if let [left, first, .., last, right] = line {
        *left = lanes::splat(*first as u8);
        *right = lanes::splat((*last >> 24) as u8);
    }
}

/// The one large buffer, which each effect uses in its own way. Most keep a line in it for each
/// row, with a margin at either end.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Field {
    pub shape: Shape,
    pub words: [u32; WORDS],
}

impl Field {
    pub const COLD: Self = Self {
        shape: Shape::NONE,
        words: [0; WORDS],
    };

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.shape.width()
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        self.shape.height()
    }

    /// The bottom line, which the source feeds.
    #[inline(always)]
    pub fn floor(&self) -> usize {
        self.height() - 1
    }

    /// The words in a line with its margins.
    #[inline(always)]
    pub fn line_words(&self) -> usize {
        stride(self.shape) / 4
    }

    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    /// Line `y`, and all of the field after it.
    #[inline(always)]
    pub fn line_and_below(&mut self, y: usize) -> (&mut [u32], &mut [u32]) {
        let length = self.line_words();
        self.words[y * length..].split_at_mut(length)
    }

    /// Line `y` without its margins.
    #[inline(always)]
    pub fn row(&self, y: usize) -> &[u32] {
        let length = self.line_words();
        &self.words[y * length + 1..y * length + length - 1]
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn row_mut(&mut self, y: usize) -> &mut [u32] {
        let length = self.line_words();
        &mut self.words[y * length + 1..][..length - 2]
    }

    /// Makes the margins of line `y` continue its edge cells.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn extend_edges(&mut self, y: usize) {
        let length = self.line_words();
        extend_edges(&mut self.words[y * length..][..length]);
    }

    /// Makes the margins of line `y` show its opposite ends.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn wrap_edges(&mut self, y: usize) {
        if let [left, first, .., last, right] = self.line_and_below(y).0 {
            (*left, *right) = (*last, *first);
        }
    }

    /// Exchanges the top and the bottom.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn turn_upside_down(&mut self) {
        let length = self.line_words();
        for y in 0..self.height() / 2 {
            let (upper, lower) = (y * length, (self.floor() - y) * length);
            (0..length).for_each(|word| self.words.swap(upper + word, lower + word));
        }
    }

    /// The first line that a step can change, if heat climbs two lines a step at most.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn first_live_line(&self) -> usize {
        let is_cold = |&y: &usize| {
            let (gusts, _) = self.row(y).as_chunks::<4>();
            gusts
                .iter()
                .all(|words| words.iter().all(|&word| word == 0))
        };
        (0..self.height())
            .take_while(is_cold)
            .count()
            .saturating_sub(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shape_fits() {
        for shape in Shape::all() {
            let needed = stride(shape) / 4 * (shape.height() - 2) + REACH_WORDS;
            assert!(needed <= WORDS, "{shape:?}");
        }
    }
}
