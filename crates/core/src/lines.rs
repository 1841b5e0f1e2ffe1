//! A frame of any size, line by line.

use core::fmt;

use crate::{
    FrameSize,
    enlarge::{Enlarger, Scale},
    field::MOST_WORDS,
    layer::Layer,
    shape::Shape,
};

/// Draws the lines of one frame; see [`Engine::lines`](crate::Engine::lines).
///
/// It takes 2 KB, for the rows of heat that neighbouring lines share.
#[repr(C)]
pub struct Lines<'a> {
    size: FrameSize,
    /// `None` if the field has a cell for each pixel.
    scale: Option<Scale>,
    is_fading: bool,
    /// The front layer, then the back one.
    layers: [&'a Layer; 2],
    enlargers: [Enlarger; 2],
}

impl<'a> Lines<'a> {
    /// Inlined, so that it is built in its place and not copied there.
    #[inline(always)]
    pub(crate) fn new(size: FrameSize, layers: [&'a Layer; 2], is_fading: bool) -> Self {
        Self {
            size,
            scale: Scale::new(Shape::of(size), size),
            is_fading,
            layers,
            enlargers: [Enlarger::EMPTY; 2],
        }
    }

    /// The size of the frame.
    pub fn size(&self) -> FrameSize {
        self.size
    }

    /// Draws line `y` into the first [`FrameSize::line_words`] of `line`, as the panel wants it:
    /// RGB565, high byte first. An odd width ends in a black pixel.
    ///
    /// Lines may be drawn in any order, but from the top down is fastest. Panics if `y` is outside
    /// the frame, or `line` too short.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn draw(&mut self, y: usize, line: &mut [u32]) {
        assert!(y < self.size.height());
        let ([front, back], line) = (self.layers, &mut line[..self.size.line_words()]);
        if let Some(scale) = &self.scale {
            self.enlargers[0].paint(&self.layers, scale, y, line);
            return self.finish_enlarged(y, line);
        }
        let words = line.len() / 2;
        front.paint(back, y, &mut [0; MOST_WORDS][..words], line, false);
        if self.is_fading {
            back.paint(front, y, &mut [0; MOST_WORDS][..words], line, true);
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn finish_enlarged(&mut self, y: usize, line: &mut [u32]) {
        if let (true, Some(scale)) = (self.is_fading, &self.scale) {
            let [front, back] = self.layers;
            let light = &mut [0; FrameSize::MOST_LINE_WORDS][..line.len()];
            self.enlargers[1].paint(&[back, front], scale, y, light);
            add_light(line, light);
        }
        if let (1, Some(last)) = (self.size.width() % 2, line.last_mut()) {
            *last &= 0xFFFF;
        }
    }
}

/// Adds each channel of `light` to that of `line`. None may overflow.
fn add_light(line: &mut [u32], light: &[u32]) {
    const HIGH_BYTES: u32 = 0x00FF_00FF;
    for (word, &light) in line.iter_mut().zip(light) {
        // Green's low bits carry into the byte before them.
        let low = ((*word >> 8) & HIGH_BYTES) + ((light >> 8) & HIGH_BYTES);
        let high = (*word & HIGH_BYTES) + (light & HIGH_BYTES) + ((low >> 8) & HIGH_BYTES);
        *word = high | ((low & HIGH_BYTES) << 8);
    }
}

impl fmt::Debug for Lines<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Lines")
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}

/// The pixels of a line in reading order, red in the top five bits. An odd width gives one more.
///
/// ```
/// let line = [u32::from_le_bytes([0xF8, 0x00, 0x00, 0x1F])];
/// assert!(brazier_core::line_pixels(&line).eq([0xF800, 0x001F]));
/// ```
pub fn line_pixels(line: &[u32]) -> impl ExactSizeIterator<Item = u16> + Clone {
    let pixels: &[u16] = bytemuck::must_cast_slice(line);
    pixels.iter().map(|&pixel| u16::from_be(pixel))
}
