//! Turns heat into pixels.

use bytemuck::{must_cast_mut, must_cast_ref};

use crate::{
    Stop,
    lanes::{opaque, unrolled},
};

/// How a colour is cut to 5, 6 and 5 bits.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Rounding {
    /// Drops the low bits, as the originals do.
    Down,
    /// Rounds by a 2x2 ordered pattern.
    Dither,
    /// The opposite pattern, so that the two halves of a fade never both round past full.
    CounterDither,
}

/// For each heat, the pixel of an even column and that of an odd one.
pub(crate) type LineColours = [u32; 256];

/// A pixel, ready for the wire, for each heat and each place in the dither pattern.
#[derive(Clone, Copy)]
pub(crate) struct ColourTable {
    /// For even lines and for odd ones.
    pixels: [LineColours; 2],
}

impl ColourTable {
    pub const BLACK: Self = Self {
        pixels: [[0; 256]; 2],
    };

    /// `brightness` is a fraction of 256.
    pub fn fill(&mut self, stops: &[Stop], brightness: i32, rounding: Rounding) {
        // From 8 bits to levels in 16.16. Dithering scales 255 to the top level, so it cannot pass it.
        let (scales, thresholds): ([i32; 3], [i32; 4]) = match rounding {
            Rounding::Down => ([8192, 16384, 8192], [0; 4]),
            Rounding::Dither => ([7967, 16191, 7967], [0x2000, 0xA000, 0xE000, 0x6000]),
            Rounding::CounterDither => ([7967, 16191, 7967], [0xE000, 0x6000, 0x2000, 0xA000]),
        };
        let levels = |stop: &Stop| -> [i32; 3] {
            core::array::from_fn(|channel| {
                (i32::from(stop.rgb[channel]) * scales[channel] * brightness) >> 8
            })
        };

        let mut heat = 0;
        let mut from = levels(&stops[0]);
        for stop in stops {
            let (to, end) = (levels(stop), usize::from(stop.position));
            if end > heat {
                let per_heat = (1 << 16) / (end - heat) as i32;
                // Rounded toward zero, so that the ramp never overshoots its end.
                let slope = core::array::from_fn(|channel| {
                    (to[channel] - from[channel]) / 256 * per_heat / 256
                });
                self.ramp(heat..end, from, slope, &thresholds);
            }
            (heat, from) = (end, to);
        }
        self.ramp(heat..256, from, [0; 3], &thresholds);
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn ramp(
        &mut self,
        heats: core::ops::Range<usize>,
        from: [i32; 3],
        slope: [i32; 3],
        thresholds: &[i32; 4],
    ) {
        for (place, threshold) in thresholds.iter().enumerate() {
            let [mut red, mut green, mut blue] = from.map(|level| level + threshold);
            for pair in &mut self.pixels[place / 2][heats.clone()] {
                let pixel = ((red >> 16) << 11) | ((green >> 16) << 5) | (blue >> 16);
                must_cast_mut::<_, [u16; 2]>(pair)[place % 2] = (pixel as u16).to_be();
                red += slope[0];
                green += slope[1];
                blue += slope[2];
            }
        }
    }

    #[inline(always)]
    pub fn of_line(&self, y: usize) -> &LineColours {
        &self.pixels[y % 2]
    }

    /// Colours row `y`.
    #[inline(always)]
    pub fn paint(&self, y: usize, heat: &[u32], row: &mut [u32]) {
        let (cold, pixels) = (self.of_line(y)[0], self.singles(y));
        for (out, heat, bytes) in spans(row, heat) {
            unrolled!([0, 1], |half| {
                if heat[half][0] == 0 && heat[half][1] == 0 {
                    out[half] = [cold; 4];
                } else {
                    let out: &mut [u16; 8] = must_cast_mut(&mut out[half]);
                    for x in 0..8 {
                        out[x] = pixels[usize::from(bytes[8 * half + x])][x % 2];
                    }
                }
            });
        }
    }

    /// Adds the colours of row `y` to what `row` holds. No channel may overflow.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn paint_over(&self, y: usize, heat: &[u32], row: &mut [u32]) {
        let (cold, pixels) = (self.of_line(y)[0], self.singles(y));
        for (out, heat, bytes) in spans(row, heat) {
            unrolled!([0, 1], |half| {
                if heat[half][0] != 0 || heat[half][1] != 0 || cold != 0 {
                    let out: &mut [u16; 8] = must_cast_mut(&mut out[half]);
                    for x in 0..8 {
                        let light = pixels[usize::from(bytes[8 * half + x])][x % 2];
                        let sum = u32::from(out[x]) + u32::from(light);
                        // With the bytes swapped, green's low bits are on top and carry into the bottom.
                        out[x] = (sum + (sum >> 16)) as u16;
                    }
                }
            });
        }
    }

    #[inline(always)]
    fn singles(&self, y: usize) -> &[[u16; 2]; 256] {
        must_cast_ref(self.of_line(y))
    }
}

/// Twice eight pixels at a time, with their heat as words and as bytes.
#[inline(always)]
fn spans<'a>(
    row: &'a mut [u32],
    heat: &'a [u32],
) -> impl Iterator<Item = (&'a mut [[u32; 4]; 2], &'a [[u32; 2]; 2], &'a [u8; 16])> {
    let words: &[[u32; 4]] = heat.as_chunks().0;
    // Hidden, so that the bytes are loaded and not picked out of the words.
    let spans = words.iter().zip(opaque(words));
    let row = row.as_chunks_mut::<8>().0.iter_mut();
    row.zip(spans).map(|(out, (words, bytes))| {
        (
            must_cast_mut(out),
            must_cast_ref(words),
            must_cast_ref(bytes),
        )
    })
}

#[cfg(test)]
mod tests {
    use bytemuck::must_cast;

    use super::*;
    use crate::{NamedPalette, Row};

    fn channels(table: &ColourTable, heat: usize, place: usize) -> [i32; 3] {
        let pair: [u16; 2] = must_cast(table.pixels[place / 2][heat]);
        let pixel = i32::from(u16::from_be(pair[place % 2]));
        [pixel >> 11, (pixel >> 5) & 63, pixel & 31]
    }

    #[test]
    fn dithered_pixels_average_to_the_gradient() {
        for palette in NamedPalette::all() {
            let mut table = ColourTable::BLACK;
            table.fill(palette.stops(), 256, Rounding::Dither);
            for heat in 0..256 {
                let wanted = palette.gradient().color_at(heat as u8);
                for (channel, top) in [31.0, 63.0, 31.0].into_iter().enumerate() {
                    let sum: i32 = (0..4)
                        .map(|place| channels(&table, heat, place)[channel])
                        .sum();
                    let error = f64::from(sum) / 4.0 * 255.0 / top - f64::from(wanted[channel]);
                    assert!(error.abs() < 3.0, "{palette:?} at {heat} is off by {error}");
                }
            }
        }
    }

    #[test]
    fn painting_over_adds_each_channel() {
        let stops = NamedPalette::named("rainbow").stops();
        let mut table = ColourTable::BLACK;
        table.fill(stops, 127, Rounding::Down);
        let heat: [u32; 40] = must_cast(core::array::from_fn::<_, 160, _>(|x| (x * 8 / 5) as u8));
        let mut once = Row::new();
        table.paint(0, &heat, once.words_mut());
        let mut twice = once.clone();
        table.paint_over(0, &heat, twice.words_mut());
        assert!((0..160).all(|x| twice.pixel(x) == 2 * once.pixel(x)));
    }

    #[test]
    fn the_halves_of_a_fade_never_overflow() {
        let white = [0, 255].map(|position| Stop {
            position,
            rgb: [255; 3],
        });
        let (mut front, mut back) = (ColourTable::BLACK, ColourTable::BLACK);
        for share in 0..=256 {
            front.fill(&white, share, Rounding::Dither);
            back.fill(&white, 256 - share, Rounding::CounterDither);
            for place in 0..4 {
                let (a, b) = (channels(&front, 9, place), channels(&back, 9, place));
                assert!(a[0] + b[0] <= 31 && a[1] + b[1] <= 63, "share {share}");
            }
        }
    }
}
