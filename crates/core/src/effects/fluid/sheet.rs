//! How the fluid uses the field.
//!
//! Flames are much taller than they are wide, so it keeps a line of heat for every second row
//! only. That halves the work, and leaves room for two sheets of lines. The first holds the heat,
//! and the second the brightness that is shown.
//!
//! Lines have the same length in every shape, so that the cells around a point lie at fixed
//! offsets. The second sheet lies under the first, or beside it if the field is upright. All that
//! is around the heat stays cold.

use crate::field::{Field, MOST_PADDED_WORDS, MOST_WORDS};

/// Words from one line to the next.
pub const LINE: usize = MOST_PADDED_WORDS;
/// Cold lines between a sheet and one under it, more than air crosses in a step.
const GAP: usize = 4;

/// Where a sheet starts in the field.
#[derive(Clone, Copy)]
pub struct Sheet(usize);

impl Sheet {
    pub const HEAT: Self = Self(0);

    #[inline(always)]
    pub fn brightness(field: &Field) -> Self {
        Self(if field.shape.is_upright() {
            MOST_WORDS / 2 + 1
        } else {
            (crate::HEIGHT / 2 + GAP) * LINE
        })
    }

    /// How many lines each sheet has.
    #[inline(always)]
    pub fn lines(field: &Field) -> usize {
        field.shape.of_air().height() / 2
    }

    /// The word of the margin to the left of a line.
    #[inline(always)]
    pub fn line(self, line: usize) -> usize {
        self.0 + line * LINE
    }

    /// A line without its margins.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn row_mut(self, field: &mut Field, line: usize) -> &mut [u32] {
        let words = field.width() / 4;
        &mut field.words[self.line(line) + 1..][..words]
    }
}

/// Makes a first sheet out of a field that holds a line for each row, and clears the rest.
pub fn take_over(field: &mut Field) {
    let (words, lines, stride) = (field.width() / 4, Sheet::lines(field), field.line_words());
    // A narrow field's lines move apart, so they must go from the last to the first.
    let is_spread = 2 * stride < LINE;
    for index in 0..lines {
        let line = if is_spread { lines - 1 - index } else { index };
        let row = line * field.height() / lines * stride;
        for word in 0..words {
            let column = if is_spread { words - word } else { 1 + word };
            field.words[line * LINE + column] = field.words[row + column];
        }
    }
    let mut cleared = 0;
    for line in 0..lines {
        field.words[cleared..=line * LINE].fill(0);
        cleared = line * LINE + 1 + words;
    }
    field.words[cleared..].fill(0);
}
