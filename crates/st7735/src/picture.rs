//! What the eye sees.

use std::fmt;

use crate::{HEIGHT, WIDTH};

/// The visible pixels as RGB565, red in the top five bits.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    width: usize,
    pub(crate) pixels: Box<[u16]>,
}

impl Picture {
    /// A backlight that is on all the time: see [`lit`](Self::lit).
    pub const FULL_LIGHT: u16 = 256;

    pub(crate) fn black(width: usize, height: usize) -> Self {
        let pixels = vec![0; width * height].into();
        Self { width, pixels }
    }

    /// A black picture of the same size, as when the backlight is off.
    #[must_use]
    pub fn unlit(&self) -> Self {
        Self::black(self.width, self.height())
    }

    /// The picture in front of a backlight that is on for `light` 256ths of the time.
    #[must_use]
    pub fn lit(mut self, light: u16) -> Self {
        const GAMMA: f32 = 2.2;
        if light < Self::FULL_LIGHT {
            let gain = (f32::from(light) / f32::from(Self::FULL_LIGHT)).powf(1.0 / GAMMA);
            let dim: [u16; 64] = std::array::from_fn(|level| (level as f32 * gain).round() as u16);
            for pixel in &mut self.pixels {
                let part = |shift, mask: u16| dim[usize::from(*pixel >> shift & mask)] << shift;
                *pixel = part(11, 31) | part(5, 63) | part(0, 31);
            }
        }
        self
    }

    /// Pixels in a row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Its rows.
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    /// Every pixel, rows top to bottom.
    pub fn as_slice(&self) -> &[u16] {
        &self.pixels
    }

    /// [`as_slice`](Self::as_slice) for the default panel. Of a larger picture, it is only the start.
    pub fn pixels(&self) -> &[u16; WIDTH * HEIGHT] {
        (self.pixels.first_chunk()).expect("no panel has fewer pixels than the default")
    }

    /// One pixel.
    ///
    /// # Panics
    ///
    /// If the position is off the glass.
    pub fn pixel(&self, x: usize, y: usize) -> u16 {
        self.pixels[y * self.width..][..self.width][x]
    }

    /// The picture as someone sees it who has turned the module anticlockwise by so many quarter
    /// turns. After an odd number, width and height have changed places.
    ///
    /// That is how a module stands whose driver turns the picture as far clockwise.
    #[must_use]
    pub fn turned(&self, quarter_turns: usize) -> Self {
        let mut seen = self.clone();
        if quarter_turns % 2 == 1 {
            seen.width = self.height();
            for (y, row) in seen.pixels.chunks_exact_mut(seen.width).enumerate() {
                for (x, pixel) in row.iter_mut().enumerate() {
                    *pixel = self.pixel(self.width - 1 - y, x);
                }
            }
        }
        if quarter_turns % 4 >= 2 {
            seen.pixels.reverse();
        }
        seen
    }

    /// The [`pixels`](Self::pixels) of the [`turned`](Self::turned) picture, for the default panel.
    pub fn seen_turned(&self, quarter_turns: usize) -> Box<[u16; WIDTH * HEIGHT]> {
        Box::new(*self.turned(quarter_turns).pixels())
    }

    /// Two bytes a pixel, high byte first: one frame of an `.rgb565` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0; 2 * self.pixels.len()];
        for (pair, pixel) in bytes.as_chunks_mut().0.iter_mut().zip(&self.pixels) {
            *pair = pixel.to_be_bytes();
        }
        bytes
    }
}

/// The default panel's, all black.
impl Default for Picture {
    fn default() -> Self {
        Self::black(WIDTH, HEIGHT)
    }
}

/// A digest, since thousands of numbers in a failed assertion help nobody.
impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digest = self.pixels.iter().fold(0u32, |sum, &pixel| {
            sum.wrapping_mul(31).wrapping_add(pixel.into())
        });
        write!(f, "Picture({digest:08x})")
    }
}
