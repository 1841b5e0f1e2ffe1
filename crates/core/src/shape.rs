//! How many cells the field has each way, and how the effects suit themselves to that.

use crate::{FrameSize, HEIGHT, WIDTH};

/// The sides of the two shapes that the effects are tuned on: wide is 160x80, and tall 80x160.
pub(crate) const LONG_SIDE: usize = WIDTH;
pub(crate) const SHORT_SIDE: usize = HEIGHT;
const MOST_CELLS: usize = LONG_SIDE * SHORT_SIDE;
/// Inner loops take this many cells at a time.
const WIDTH_STEP: usize = 16;
/// Any less has no room for a bed, or for five candles.
const LEAST_WIDTH: usize = 48;
const LEAST_HEIGHT: usize = 40;

/// The size of the field in cells. Where the effects speak of pixels, they mean these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    width: u8,
    height: u8,
    /// The rows of [`Shape::of_air`] that go to one of the field, in 256ths.
    air_rows: u16,
}

impl Shape {
    pub const NONE: Self = Self {
        width: 0,
        height: 0,
        air_rows: 0,
    };

    /// The largest field with about the frame's proportions, and no finer than the frame.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn of(frame: FrameSize) -> Self {
        let mut width = (frame.width() / WIDTH_STEP * WIDTH_STEP).clamp(LEAST_WIDTH, LONG_SIDE);
        let height = loop {
            // To the nearest whole cell of air.
            let height = (width * frame.height() / frame.width() + 2) / 4 * 4;
            if width == LEAST_WIDTH || (height <= LONG_SIDE && width * height <= MOST_CELLS) {
                break height.clamp(LEAST_HEIGHT, LONG_SIDE);
            }
            width -= WIDTH_STEP;
        };
        let mut shape = Self {
            width: width as u8,
            height: height as u8,
            air_rows: 0,
        };
        shape.air_rows = ((shape.of_air().height() << 8) / height) as u16;
        shape
    }

    #[inline(always)]
    pub fn width(self) -> usize {
        self.width.into()
    }

    #[inline(always)]
    pub fn height(self) -> usize {
        self.height.into()
    }

    /// Whether it fits into the tall shape, and not into the wide one.
    #[inline(always)]
    pub fn is_upright(self) -> bool {
        self.width() <= SHORT_SIDE && self.height() > SHORT_SIDE
    }

    /// The shape on which air and the heat in it are simulated. Their inner loops have fixed
    /// strides, so it fits into the wide shape or the tall one. A field that fits neither shows it
    /// drawn out upward, which suits flames.
    #[inline(always)]
    pub fn of_air(self) -> Self {
        let is_drawn_out = self.width() > SHORT_SIDE && self.height() > SHORT_SIDE;
        Self {
            width: self.width,
            height: if is_drawn_out {
                SHORT_SIDE as u8
            } else {
                self.height
            },
            air_rows: 256,
        }
    }

    /// Turns a height in the field into one in the air.
    #[inline(always)]
    pub fn to_air(self, rows: usize) -> usize {
        (rows * usize::from(self.air_rows)) >> 8
    }

    /// `wide` in a field up to 80 high, `tall` in one 160 high, and in proportion between.
    pub fn by_height(self, wide: i32, tall: i32) -> i32 {
        between(wide, tall, self.height())
    }

    /// `wide` in a field 160 wide, `tall` in one up to 80 wide, and in proportion between.
    pub fn by_width(self, wide: i32, tall: i32) -> i32 {
        between(tall, wide, self.width())
    }

    /// Shrinks a height with a field that is lower than the wide shape.
    pub fn lowered(self, length: i32) -> i32 {
        between(0, length, self.height().min(SHORT_SIDE) + SHORT_SIDE)
    }

    /// Shrinks a width with a field that is narrower than the tall shape.
    pub fn narrowed(self, length: i32) -> i32 {
        between(0, length, self.width().min(SHORT_SIDE) + SHORT_SIDE)
    }
}

#[cfg_attr(target_arch = "xtensa", inline(never))]
fn between(short: i32, long: i32, side: usize) -> i32 {
    // In 256ths, without a division.
    let share = (side.saturating_sub(SHORT_SIDE) * (1_usize << 18).div_ceil(SHORT_SIDE)) >> 10;
    short + (((long - short) * share as i32 + 128) >> 8)
}

#[cfg(test)]
impl Shape {
    /// Every shape that some frame gives.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        let sides = || 1..=FrameSize::LONGEST_SIDE;
        let frames = sides().flat_map(|width| sides().map(move |height| (width, height)));
        let mut shapes: std::vec::Vec<_> = frames
            .map(|(width, height)| Self::for_frame(width, height))
            .collect();
        shapes.sort_by_key(|shape| (shape.width, shape.height));
        shapes.dedup();
        shapes.into_iter()
    }

    pub fn for_frame(width: usize, height: usize) -> Self {
        Self::of(FrameSize::new(width, height).unwrap())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_about_square_on_common_panels() {
        let long_sides = [160, 160, 128, 240, 240, 284, 320, 320];
        for (long, short) in long_sides
            .into_iter()
            .zip([80, 128, 128, 135, 240, 76, 172, 240])
        {
            for (width, height) in [(long, short), (short, long)] {
                let shape = Shape::for_frame(width, height);
                let stretch = (height * shape.width()) as f64 / (width * shape.height()) as f64;
                let most = if width == 76 { 1.13 } else { 1.04 };
                assert!((0.96..most).contains(&stretch), "{shape:?}: {stretch}");
            }
        }
    }

    #[test]
    fn the_tuned_shapes_get_their_own_values() {
        let [wide, tall] = [Shape::for_frame(160, 80), Shape::for_frame(80, 160)];
        for (a, b) in [(3, 1000), (1000, 3), (-7, 7)] {
            assert_eq!([wide.by_height(a, b), wide.by_width(a, b)], [a; 2]);
            assert_eq!([tall.by_height(a, b), tall.by_width(a, b)], [b; 2]);
            assert_eq!([wide.lowered(a), tall.narrowed(a)], [a; 2]);
        }
    }
}
