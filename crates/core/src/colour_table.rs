//! Turns heat into pixels.

use core::ops::Range;

use bytemuck::{must_cast_mut, must_cast_ref, must_cast_slice_mut};

use crate::{
    Stop,
    gamma::Gamma,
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

/// What a table is filled for, beside its colours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Lighting {
    /// A fraction of 256.
    pub brightness: u16,
    pub rounding: Rounding,
    /// The fraction of 256 that colours lose of their yellow.
    pub redness: u8,
    /// Whether it is dimmed or burning down, beyond a flicker or a fade. Faint colours then keep their hue.
    pub is_dimmed: bool,
}

impl Lighting {
    pub const NONE: Self = Self {
        brightness: 0,
        rounding: Rounding::Down,
        redness: 0,
        is_dimmed: false,
    };
}

/// The most heats over which a colour is blended straight, if there is a gamma.
const LONGEST_BENT_RAMP: usize = 48;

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

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn fill(&mut self, stops: &[Stop], lighting: Lighting, gamma: &Gamma) {
        let (mut heat, mut from) = (0, stops[0].rgb);
        let last = Stop {
            position: u8::MAX,
            ..stops[stops.len() - 1]
        };
        for index in 0..=stops.len() {
            let stop = stops.get(index).unwrap_or(&last);
            let end = usize::from(stop.position) + usize::from(index == stops.len());
            while heat < end {
                // A curve is followed in short straight pieces.
                let (mut next, mut to) = (end, stop.rgb);
                while next - heat > LONGEST_BENT_RAMP && !gamma.is_straight() {
                    next = heat.midpoint(next);
                    for (to, from) in to.iter_mut().zip(from) {
                        *to = to.midpoint(from);
                    }
                }
                self.ramp(heat..next, [from, to], lighting, gamma);
                (heat, from) = (next, to);
            }
            from = stop.rgb;
        }
    }

    /// Blends from one colour to another over some heats.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn ramp(
        &mut self,
        heats: Range<usize>,
        mut ends: [[u8; 3]; 2],
        lighting: Lighting,
        gamma: &Gamma,
    ) {
        // From 8 bits to levels in 16.16. Dithering scales 255 to the top level, so it cannot pass it.
        let (scales, thresholds): ([i32; 2], [i32; 4]) = match lighting.rounding {
            Rounding::Down => ([8192, 16384], [0; 4]),
            Rounding::Dither => ([7967, 16191], [0x2000, 0xA000, 0xE000, 0x6000]),
            Rounding::CounterDither => ([7967, 16191], [0xE000, 0x6000, 0x2000, 0xA000]),
        };
        let per_heat = (1 << 16) / heats.len() as i32;
        if lighting.redness != 0 || !gamma.is_straight() {
            ends.iter_mut().for_each(|rgb| adjust(rgb, lighting, gamma));
        }
        let [from, to] = ends.map(|rgb| rgb.map(i32::from));
        let (mut start, mut slope) = ([0; 3], [0; 3]);
        for channel in 0..3 {
            let scale = scales[channel % 2] * i32::from(lighting.brightness);
            let [from, to] = [(from[channel] * scale) >> 8, (to[channel] * scale) >> 8];
            // Rounded toward zero, so that the ramp never overshoots its end.
            (start[channel], slope[channel]) = (from, (to - from) / 256 * per_heat / 256);
        }
        for (place, threshold) in thresholds.iter().enumerate() {
            let [mut red, mut green, mut blue] = start.map(|level| level + threshold);
            for pair in &mut self.pixels[place / 2][heats.clone()] {
                must_cast_mut::<_, [[u8; 2]; 2]>(pair)[place % 2] = [
                    (((red >> 16) << 3) + (green >> 19)) as u8,
                    (((green >> 16) << 5) + (blue >> 16)) as u8,
                ];
                red += slope[0];
                green += slope[1];
                blue += slope[2];
            }
        }
        let (green, lead) = (from[1] + to[1], (from[0] + to[0]).max(from[2] + to[2]));
        if lighting.is_dimmed && green <= lead && lead != 0 {
            for line in &mut self.pixels {
                keep_hue(
                    must_cast_slice_mut(&mut line[heats.clone()]),
                    (green << 9) / lead,
                );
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

/// Makes a colour of the palette as red as the evening has, and then bends it for the glass.
#[cfg_attr(target_arch = "xtensa", inline(never))]
fn adjust(rgb: &mut [u8; 3], lighting: Lighting, gamma: &Gamma) {
    let yellow = rgb[0].min(rgb[1]).saturating_sub(rgb[2]);
    let lost = ((u32::from(yellow) * u32::from(lighting.redness)) >> 8) as u8;
    // Some blue goes too, or orange would turn pink.
    (rgb[1], rgb[2]) = (rgb[1] - lost, rgb[2].saturating_sub(lost / 2));
    for level in opaque(&mut rgb[..]) {
        *level = gamma.bend(*level) as u8;
    }
}

/// Green has finer levels than red and blue, so it would be all that is left of a dim colour. This
/// holds it to `green_per_level` 256ths for each level of the stronger of those two, where both are faint.
#[cfg_attr(target_arch = "xtensa", inline(never))]
fn keep_hue(pixels: &mut [u16], green_per_level: i32) {
    for wire in pixels {
        // With the bytes swapped, these are the bits of red and blue from level 4 up.
        if *wire & 0x1CE0 == 0 {
            let pixel = i32::from(u16::from_be(*wire));
            let (red, blue) = (pixel >> 11, pixel & 31);
            // What is white in it keeps its green.
            let most = ((red.max(blue) * green_per_level) >> 8).max(2 * red.min(blue));
            let green = ((pixel >> 5) & 63).min(most);
            *wire = (((pixel & 0xF81F) | (green << 5)) as u16).to_be();
        }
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

    fn filled(stops: &[Stop], brightness: u16, rounding: Rounding) -> ColourTable {
        let lighting = Lighting {
            brightness,
            rounding,
            redness: 0,
            is_dimmed: false,
        };
        let mut table = ColourTable::BLACK;
        table.fill(stops, lighting, &Gamma::STRAIGHT);
        table
    }

    fn channels(table: &ColourTable, heat: usize, place: usize) -> [i32; 3] {
        let pair: [u16; 2] = must_cast(table.pixels[place / 2][heat]);
        let pixel = i32::from(u16::from_be(pair[place % 2]));
        [pixel >> 11, (pixel >> 5) & 63, pixel & 31]
    }

    #[test]
    fn dithered_pixels_average_to_the_gradient() {
        for palette in NamedPalette::all() {
            let table = filled(palette.stops(), 256, Rounding::Dither);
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
        let table = filled(stops, 127, Rounding::Down);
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
        for share in 0..=256 {
            let front = filled(&white, share, Rounding::Dither);
            let back = filled(&white, 256 - share, Rounding::CounterDither);
            for place in 0..4 {
                let (a, b) = (channels(&front, 9, place), channels(&back, 9, place));
                assert!(a[0] + b[0] <= 31 && a[1] + b[1] <= 63, "share {share}");
            }
        }
    }
}
