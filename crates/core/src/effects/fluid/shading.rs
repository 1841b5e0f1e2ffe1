//! From the heat in the air to the brightness of a flame.

use bytemuck::{must_cast_mut, must_cast_ref};

use super::sheet::Sheet;
use crate::{
    field::{Field, extend_edges},
    firelight::Firelight,
    lanes::{self, opaque, unrolled},
    tables::table,
};

/// A flame has a sharp edge because the first few levels of heat already show.
const fn body(heat: usize) -> usize {
    let foot = if heat < 20 { heat * 42 / 20 } else { 42 };
    foot + heat * 213 / 255
}

/// Three sudden rises, each fading again, which look like sheets of flame behind one another.
const fn layered(heat: usize) -> usize {
    let along = heat % 70 * 256 / 70;
    let tooth = if along < 51 { 4 * along } else { 256 - along };
    let tone = body(heat) * 7 / 8 + tooth * 100 / 256;
    if tone < 255 { tone } else { 255 }
}

const fn packed(word: usize, is_layered: bool) -> u32 {
    u32::from_le_bytes(table!(4, |byte| {
        let heat = 4 * word + byte;
        (if is_layered {
            layered(heat)
        } else {
            body(heat)
        }) as u8
    }))
}

static CURVES: [[u32; 2]; 64] = table!(64, |word| [packed(word, false), packed(word, true)]);

/// The brightness of each heat.
#[derive(Clone, Copy)]
pub struct Tones([u32; 64]);

impl Tones {
    pub const DARK: Self = Self([0; 64]);

    /// `sheets` is a fraction of 256.
    pub fn set(&mut self, sheets: u32) {
        for (word, &[plain, layered]) in self.0.iter_mut().zip(&CURVES) {
            *word = lanes::mix(plain, 256 - sheets, layered, sheets);
        }
    }

    /// Works out the sheet of brightness from that of heat, over a glow that follows the firelight.
    /// `glow` is a fraction of 256.
    #[inline(never)]
    pub fn shade(&self, field: &mut Field, light: &Firelight, glow: i32) {
        let (shown, words) = (Sheet::brightness(field), field.width() / 4);
        let lines = Sheet::lines(field);
        let per_line = (40 << 8) / lines;
        for line in 0..lines {
            // The glow is brightest a third of the way up.
            let above = 29 - ((line * per_line) >> 8) as i32;
            let rest = 256 - ((above * above * 76) >> 8);
            let glow = (3 * rest * rest * glow) as u32 >> 19;
            let (heat, shown) = field.words.split_at_mut(shown.line(line) + 1);
            let heat = &mut heat[Sheet::HEAT.line(line)..][..words + 2];
            // Or the sides of the frame would be sharpened like the edge of a flame.
            extend_edges(heat);
            self.shade_line(heat, light, glow, &mut shown[..words]);
            (heat[0], heat[words + 1]) = (0, 0);
        }
    }

    /// `line` starts with its margin.
    ///
    /// Carrying blurs the heat a little in every step. Sharpening it sideways brings back the thin,
    /// bright streaks that a sheet of flame shows when it is seen edge-on.
    #[inline(never)]
    fn shade_line(&self, line: &[u32], light: &Firelight, glow: u32, shown: &mut [u32]) {
        let tones: &[u8; 256] = must_cast_ref(&self.0);
        let each_byte = opaque(lanes::splat(1));
        for (window, (word, &light)) in line
            .array_windows::<3>()
            .zip(shown.iter_mut().zip(&light.0))
        {
            let glow = (u32::from(light) * glow) >> 8;
            *word = glow * each_byte;
            if window[1] != 0 {
                let (heat, pixels): (&[u8; 12], &mut [u8; 4]) =
                    (opaque(must_cast_ref(window)), must_cast_mut(word));
                let heat = unrolled!([3, 4, 5, 6, 7, 8], |x| i32::from(heat[x]));
                unrolled!([0, 1, 2, 3], |x| {
                    let sharp = (8 * heat[x + 1] - 3 * (heat[x] + heat[x + 2])) >> 1;
                    if let Some(&tone) = tones.get(sharp as usize) {
                        if u32::from(tone) > glow {
                            pixels[x] = tone;
                        }
                    } else if sharp > 0 {
                        pixels[x] = u8::MAX;
                    }
                });
            }
        }
    }
}

/// Draws what lies `share` 256ths of the way from one line to the next.
#[inline(never)]
pub fn draw_between(upper: &[u32], lower: &[u32], share: u32, shown: &mut [u32]) {
    if share != 128 {
        for (word, (&upper, &lower)) in shown.iter_mut().zip(upper.iter().zip(lower)) {
            *word = upper;
            if upper != lower {
                *word = lanes::mix(upper, 256 - share, lower, share);
            }
        }
        return;
    }
    let low_bits = opaque(lanes::splat(127));
    let lines = upper
        .as_chunks::<2>()
        .0
        .iter()
        .zip(lower.as_chunks::<2>().0);
    for (words, (upper, lower)) in shown.as_chunks_mut::<2>().0.iter_mut().zip(lines) {
        *words = unrolled!([0, 1], |index| lanes::mean(
            upper[index],
            lower[index],
            low_bits
        ));
    }
}
