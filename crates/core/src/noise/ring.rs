//! Rows of noise that scroll upward, kept in a ring so that a frame computes only the new ones.

use super::Noise;
use crate::random::Random;

/// (sqrt 3 - 1) / 2 in 0.16, which skews a step onto the lattice.
const SKEW: u32 = 23_988;

pub(crate) const MOST_OVERLAP: usize = 16;

/// What the noise looks like.
#[derive(Clone, Copy)]
pub(crate) struct Grain {
    /// Noise units a pixel, in 16.16.
    pub step_x: i32,
    pub step_y: i32,
    /// Fractions of 256: the gain, and the share of a second octave.
    pub contrast: i32,
    pub detail: i32,
}

/// Where the rows of a ring lie on the screen.
#[derive(Clone, Copy)]
pub(crate) struct Ring {
    /// The lattice point in the middle of the newest row.
    centre: [u32; 2],
    grain: Grain,
    rows: usize,
    /// The pixels from one row to the next, and the inverse of that in 16.16.
    spacing: i32,
    per_pixel: usize,
    /// The oldest row, which lies at or above the top of the screen.
    top: usize,
    /// How far above, in 24.8 pixels.
    offset: i32,
}

/// The two rows between which a screen row lies, and the lower one's share in 256ths.
pub(crate) struct Between {
    pub upper: usize,
    pub lower: usize,
    pub share: i32,
}

impl Ring {
    pub const UNSTARTED: Self = Self {
        centre: [0; 2],
        grain: Grain {
            step_x: 0,
            step_y: 0,
            contrast: 0,
            detail: 0,
        },
        rows: 0,
        spacing: 0,
        per_pixel: 0,
        top: 0,
        offset: 0,
    };

    /// The rows that cover `height` pixels, `spacing` pixels apart, however far they have scrolled.
    pub const fn rows(height: usize, spacing: usize) -> usize {
        (height + spacing - 2) / spacing + 2
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn new(height: usize, spacing: usize, grain: Grain, random: &mut Random) -> Self {
        Self {
            centre: [random.next(), random.place_before_wrap()],
            grain,
            rows: Self::rows(height, spacing),
            spacing: spacing as i32,
            per_pixel: (1 << 16) / spacing,
            ..Self::UNSTARTED
        }
    }

    /// How far it must scroll for every row to be new, in 24.8 pixels.
    pub fn length(&self) -> i32 {
        (self.rows as i32 * self.spacing) << 8
    }

    /// Scrolls by `distance` (24.8 pixels), computing the rows of `width` samples that come in from
    /// below. The last `overlap` samples of each blend into its first, so that it is a closed loop.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn scroll(
        &mut self,
        samples: &mut [u8],
        width: usize,
        distance: i32,
        wanted: &Grain,
        overlap: usize,
        noise: Noise,
    ) {
        self.offset += distance;
        while self.offset >= 256 * self.spacing {
            self.offset -= 256 * self.spacing;
            self.grain.approach(wanted, 16 * self.spacing);
            let down = (self.grain.step_y * self.spacing) as u32;
            let skew = (down * SKEW) >> 16;
            self.centre = [
                self.centre[0].wrapping_add(skew),
                self.centre[1].wrapping_add(down + skew),
            ];
            let row = &mut samples[self.top * width..][..width];
            fill(row, self.centre, &self.grain, overlap, noise);
            self.top = self.wrap(self.top + 1);
        }
    }

    #[inline(always)]
    pub fn at(&self, y: usize) -> Between {
        let position = (((y << 8) + self.offset as usize) * self.per_pixel) >> 16;
        let upper = self.wrap(self.top + (position >> 8));
        Between {
            upper,
            lower: self.wrap(upper + 1),
            share: (position & 255) as i32,
        }
    }

    #[inline(always)]
    fn wrap(&self, row: usize) -> usize {
        if row < self.rows {
            row
        } else {
            row - self.rows
        }
    }
}

impl Grain {
    /// Goes `rate` 256ths of the way. A sudden change would leave a seam across the fire.
    fn approach(&mut self, wanted: &Self, rate: i32) {
        #[cfg_attr(target_arch = "xtensa", inline(never))]
        fn approach(value: &mut i32, wanted: i32, rate: i32) {
            let gap = wanted - *value;
            *value += gap.signum() * ((gap.abs() * rate + 255) >> 8);
        }
        approach(&mut self.step_x, wanted.step_x, rate);
        approach(&mut self.step_y, wanted.step_y, rate);
        approach(&mut self.contrast, wanted.contrast, rate);
        approach(&mut self.detail, wanted.detail, rate);
    }
}

#[cfg_attr(target_arch = "xtensa", inline(never))]
fn fill(row: &mut [u8], centre: [u32; 2], grain: &Grain, overlap: usize, noise: Noise) {
    let step_v = (grain.step_x as u32 * SKEW) >> 16;
    let step_u = grain.step_x as u32 + step_v;
    let fine = (grain.contrast * grain.detail) >> 9;
    let coarse = grain.contrast - fine / 2;
    let back = (row.len() / 2 + overlap) as u32;
    let mut u = centre[0].wrapping_sub(step_u * back);
    let mut v = centre[1].wrapping_sub(step_v * back);
    let mut last = None;
    let mut next_pair = || {
        let level = |sum: i32| ((sum >> 15) + 128).clamp(0, 255);
        let (first_u, first_v) = (u.wrapping_add(step_u), v.wrapping_add(step_v));
        (u, v) = (first_u.wrapping_add(step_u), first_v.wrapping_add(step_v));
        let sum = noise(u, v) * coarse;
        if fine == 0 {
            return [level(noise(first_u, first_v) * coarse), level(sum)];
        }
        // Two octaves are taken at every second sample only, so that a row never costs more.
        let second = level(sum + noise((u << 1) ^ (1 << 31), v << 1) * fine);
        [
            (last.replace(second).unwrap_or(second) + second) >> 1,
            second,
        ]
    };

    // The samples that lead up to the row's start are kept, to be blended into its end.
    let mut lead_in = [[0; 2]; MOST_OVERLAP / 2];
    let (lead_in, pairs) = (&mut lead_in[..overlap / 2], row.as_chunks_mut::<2>().0);
    for pair in lead_in.iter_mut().chain(pairs) {
        let [first, second] = next_pair();
        *pair = [first as u8, second as u8];
    }
    let (per_sample, tail) = (256 / (overlap as i32 + 1), row.len() - overlap);
    let mut share = 0;
    for (sample, &lead) in row[tail..].iter_mut().zip(lead_in.as_flattened()) {
        share += per_sample;
        *sample = ((i32::from(*sample) * (256 - share) + i32::from(lead) * share) >> 8) as u8;
    }
}
