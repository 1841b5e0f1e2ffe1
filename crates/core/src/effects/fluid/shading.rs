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
#[repr(C)]
pub struct Tones {
    words: [u32; 64],
    /// The `sheets` that they were worked out for.
    sheets: Option<u32>,
}

impl Tones {
    pub const DARK: Self = Self {
        words: [0; 64],
        sheets: None,
    };

    /// `sheets` is a fraction of 256.
    pub fn set(&mut self, sheets: u32) {
        if self.sheets.replace(sheets) == Some(sheets) {
            return;
        }
        for (word, &[plain, layered]) in self.words.iter_mut().zip(&CURVES) {
            *word = lanes::mix(plain, 256 - sheets, layered, sheets);
        }
    }

    /// Works out the sheet of brightness from that of heat, over a glow that follows the firelight.
    /// `glow` and the bed's `settling` are fractions of 256.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn shade(&self, field: &mut Field, light: &Firelight, glow: i32, settling: i32) {
        let (shown, words) = (Sheet::brightness(field), field.width() / 4);
        let lines = Sheet::lines(field);
        let per_line = (40 << 8) / lines;
        // The glow is brightest a third of the way up, and sinks with the bed.
        let (brightest, steepness) = (
            29 + (settling >> 5),
            76 + ((settling * (lines * lines) as i32) >> 12),
        );
        for line in 0..lines {
            let above = brightest - ((line * per_line) >> 8) as i32;
            let rest = (256 - ((above * above * steepness) >> 8)).max(0);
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
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn shade_line(&self, line: &[u32], light: &Firelight, glow: u32, shown: &mut [u32]) {
        let tones: &[u8; 256] = must_cast_ref(&self.words);
        let each_byte = opaque(lanes::splat(1));
        // Hidden, so that the bytes are loaded and not picked out of the words.
        let windows = opaque(line).array_windows::<3>();
        let cells = line[1..].iter().zip(windows);
        for ((&own, window), (word, &light)) in cells.zip(shown.iter_mut().zip(&light.0)) {
            let glow = (u32::from(light) * glow) >> 8;
            *word = glow * each_byte;
            if own != 0 {
                let (heat, pixels): (&[u8; 12], &mut [u8; 4]) =
                    (must_cast_ref(window), must_cast_mut(word));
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

/// Draws what lies `share` 256ths of the way from one line to the next: one, two or three quarters.
#[cfg_attr(target_arch = "xtensa", inline(never))]
pub fn draw_between(upper: &[u32], lower: &[u32], share: u32, shown: &mut [u32]) {
    let low_bits = opaque(lanes::splat(127));
    let lines = upper
        .as_chunks::<4>()
        .0
        .iter()
        .zip(lower.as_chunks::<4>().0);
    for (words, (upper, lower)) in shown.as_chunks_mut::<4>().0.iter_mut().zip(lines) {
        *words = unrolled!([0, 1, 2, 3], |index| lanes::mean(
            upper[index],
            lower[index],
            low_bits
        ));
    }
    if share != 128 {
        let nearer = if share < 128 { upper } else { lower };
        for (words, nearer) in shown
            .as_chunks_mut::<4>()
            .0
            .iter_mut()
            .zip(nearer.as_chunks::<4>().0)
        {
            *words = unrolled!([0, 1, 2, 3], |index| lanes::mean(
                words[index],
                nearer[index],
                low_bits
            ));
        }
    }
}
