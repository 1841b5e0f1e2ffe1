//! The test card as it looks on a panel that has one fault or another.

use std::fmt;

use brazier_core::{FrameSize, draw_test_card_line, line_pixels};

/// A picture of what someone may be seeing, to show beside an [`Answer`](super::Answer).
#[derive(Clone, PartialEq, Eq)]
pub struct Sketch {
    width: usize,
    pixels: Vec<u16>,
}

impl Sketch {
    /// That of the panel that it shows, as the viewer has it.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Likewise.
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    /// RGB565, row by row.
    pub fn pixels(&self) -> &[u16] {
        &self.pixels
    }

    pub(super) fn card(size: FrameSize) -> Self {
        let (width, mut pixels) = (size.width(), Vec::with_capacity(size.pixels()));
        let mut line = [0; FrameSize::MOST_LINE_WORDS];
        for y in 0..size.height() {
            draw_test_card_line(size, y, &mut line);
            pixels.extend(line_pixels(&line).take(width));
        }
        Self { width, pixels }
    }

    /// A smaller panel's card, in the corner of memory that was never written.
    pub(super) fn too_small(&self) -> Self {
        let size = FrameSize::new(self.width * 3 / 4, self.height() * 3 / 4);
        let small = Self::card(size.unwrap_or_default());
        self.recoloured(|at, _| small.pixel_or_noise(at % self.width, at / self.width, at))
    }

    /// A close-up of the red bar and its label, with nothing around them.
    pub(super) fn red_bar_alone(&self) -> Self {
        const RED: u16 = 0xF800;
        /// The side of the square that is shown, and how much of it lies under the bar.
        const SIDE: usize = 32;
        const LABEL: usize = 15;
        // Some background must show around it.
        let zoom = self.width.min(self.height()) * 7 / 8 / SIDE;
        let mut bar = (0..self.pixels.len()).filter(|&at| self.pixels[at] == RED);
        let (first, last) = (bar.next().unwrap_or(0), bar.next_back().unwrap_or(0));
        let left = ((first % self.width + last % self.width) / 2).saturating_sub(SIDE / 2);
        let top = (last / self.width + 1 + LABEL).saturating_sub(SIDE);
        let within = |place: usize, length: usize| {
            let place = (place + zoom * SIDE / 2).checked_sub(length / 2)? / zoom;
            (place < SIDE).then_some(place)
        };
        self.recoloured(|at, _| {
            let x = within(at % self.width, self.width);
            let place = x.zip(within(at / self.width, self.height()));
            place.map_or(0, |(x, y)| self.pixels[(top + y) * self.width + left + x])
        })
    }

    pub(super) fn with_grey_bars(&self) -> Self {
        const DARK_GREY: u16 = 0x39E7;
        self.recoloured(|_, pixel| match pixel {
            0xF800 | 0x07E0 | 0x001F => DARK_GREY,
            other => other,
        })
    }

    pub(super) fn with_red_for_blue(&self) -> Self {
        self.recoloured(|_, pixel| pixel << 11 | pixel & 0x07E0 | pixel >> 11)
    }

    pub(super) fn negative(&self) -> Self {
        self.recoloured(|_, pixel| !pixel)
    }

    pub(super) fn blank(&self) -> Self {
        self.recoloured(|_, _| 0)
    }

    pub(super) fn speckled(&self) -> Self {
        let is_speck = |at: usize| noise(at + self.pixels.len()).is_multiple_of(40);
        self.recoloured(|at, pixel| if is_speck(at) { noise(at) } else { pixel })
    }

    pub(super) fn mirrored(&self) -> Self {
        self.rearranged(self.width, |x, y| (self.width - 1 - x, y))
    }

    pub(super) fn turned_clockwise(&self, quarter_turns: usize) -> Self {
        (0..quarter_turns).fold(self.clone(), |sketch, _| {
            let height = sketch.height();
            sketch.rearranged(height, |x, y| (y, height - 1 - x))
        })
    }

    /// Moved so far to the right and down. What it uncovers was never written, and holds noise.
    pub(super) fn shifted(&self, right: isize, down: isize) -> Self {
        self.rearranged(self.width, |x, y| {
            (x.wrapping_add_signed(-right), y.wrapping_add_signed(-down))
        })
    }

    fn pixel_or_noise(&self, x: usize, y: usize, seed: usize) -> u16 {
        match x < self.width && y < self.height() {
            true => self.pixels[y * self.width + x],
            false => noise(seed),
        }
    }

    fn recoloured(&self, colour: impl Fn(usize, u16) -> u16) -> Self {
        let pixels = self.pixels.iter().enumerate();
        Self {
            width: self.width,
            pixels: pixels.map(|(at, &pixel)| colour(at, pixel)).collect(),
        }
    }

    /// A sketch of this width, whose every pixel comes from where `source` says.
    fn rearranged(&self, width: usize, source: impl Fn(usize, usize) -> (usize, usize)) -> Self {
        let pixel = |at: usize| {
            let (x, y) = source(at % width, at / width);
            self.pixel_or_noise(x, y, at)
        };
        let pixels = (0..self.pixels.len()).map(pixel).collect();
        Self { width, pixels }
    }
}

impl fmt::Debug for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sketch({}x{})", self.width, self.height())
    }
}

/// Any fixed scramble will do; the factor is 2³² over the golden ratio.
fn noise(at: usize) -> u16 {
    let once = (at as u32).wrapping_mul(0x9E37_79B9);
    ((once ^ once >> 15).wrapping_mul(0x9E37_79B9) >> 16) as u16
}
