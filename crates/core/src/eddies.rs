//! The moving air around a fire: it cools in patches and pushes sideways in eddies.

use crate::{
    Look,
    field::{bytes, bytes_mut},
    firebox::Firebox,
    lanes::{self, opaque, unrolled},
    noise::{
        Noise,
        ring::{Grain, Ring},
    },
    params::common::{EDDY_SIZE, SWIRL},
    random::Random,
    shape::{LONG_SIDE, SHORT_SIDE, Shape},
};

/// Pixels that share one gust.
pub(crate) const GUST_WIDTH: usize = 8;
pub(crate) const MOST_GUSTS: usize = LONG_SIDE / GUST_WIDTH;
/// The gusts of a row of the tall shape, and half of the wide one's. Loops of a fixed length are faster.
pub(crate) const PART_GUSTS: usize = MOST_GUSTS / 2;
/// Pixels from one row of noise to the next.
const SPACING: usize = 8;

/// The wide shape needs the most.
const WORDS: usize = Ring::rows(SHORT_SIDE, SPACING) * LONG_SIDE / 4;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Eddies {
    ring: Ring,
    row_words: usize,
    shape: Shape,
    words: [u32; WORDS],
}

/// The eddies along one row of the screen.
pub(crate) struct EddyRow<'a> {
    upper: &'a [u8],
    lower: &'a [u8],
    share: i32,
}

impl Eddies {
    pub const STILL: Self = Self {
        ring: Ring::UNSTARTED,
        row_words: 0,
        shape: Shape::NONE,
        words: [0; WORDS],
    };

    pub fn start(&mut self, look: &Look, shape: Shape, random: &mut Random, noise: Noise) {
        self.ring = Ring::new(shape.height(), SPACING, grain(look, shape), random);
        self.shape = shape;
        self.row_words = shape.width() / 4;
        self.rise(look, self.ring.length(), noise);
    }

    /// Moves the eddies up by `distance`, in 24.8 pixels.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn rise(&mut self, look: &Look, distance: i32, noise: Noise) {
        let samples = bytes_mut(&mut self.words);
        self.ring.scroll(
            samples,
            4 * self.row_words,
            distance,
            &grain(look, self.shape),
            0,
            noise,
        );
    }

    #[inline(always)]
    fn row(&self, index: usize) -> &[u32] {
        let start = index * self.row_words;
        &self.words[start..start + self.row_words]
    }

    #[inline(always)]
    pub fn at(&self, y: usize) -> EddyRow<'_> {
        let between = self.ring.at(y);
        EddyRow {
            upper: bytes(self.row(between.upper)),
            lower: bytes(self.row(between.lower)),
            share: between.share,
        }
    }

    /// One of the two rows of noise around row `y`, the nearer being the likelier. Heat sums many
    /// steps, so this does as well as blending them.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn pick(&self, y: usize, chance: u8) -> &[u32] {
        let between = self.ring.at(y);
        self.row(if i32::from(chance) < between.share {
            between.lower
        } else {
            between.upper
        })
    }
}

#[cfg_attr(target_arch = "xtensa", inline(never))]
fn grain(look: &Look, shape: Shape) -> Grain {
    let step_x = (1 << 16) / look.value(EDDY_SIZE);
    // Flames of twice the height get somewhat taller eddies.
    let flatness = shape.by_height(256, 192);
    Grain {
        step_x,
        // Twice as tall as wide, and never so flat that the ring's rows show as bands.
        step_y: (step_x / 2).min((1 << 16) / 48) * flatness / 256,
        contrast: 300,
        detail: 190,
    }
}

impl EddyRow<'_> {
    /// Notes the noise at each edge of a gust, from 0 to 255.
    #[inline(always)]
    pub fn at_edges(&self, edges: &mut [u8; MOST_GUSTS + 1]) {
        let (mut upper, mut lower, mut rest) = (self.upper, self.lower, &mut edges[..]);
        while let (Some(above), Some(below), Some(part)) = (
            upper.split_first_chunk::<{ PART_GUSTS * GUST_WIDTH }>(),
            lower.split_first_chunk::<{ PART_GUSTS * GUST_WIDTH }>(),
            rest.first_chunk_mut::<{ PART_GUSTS + 1 }>(),
        ) {
            let row = EddyRow {
                upper: above.0,
                lower: below.0,
                share: self.share,
            };
            unrolled!([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], |edge| {
                part[edge] = row.sample((edge * GUST_WIDTH).min(above.0.len() - 1)) as u8;
            });
            (upper, lower, rest) = (above.1, below.1, &mut rest[PART_GUSTS..]);
        }
        if !upper.is_empty() {
            let share = self.share;
            EddyRow {
                upper,
                lower,
                share,
            }
            .at_last_edges(rest);
        }
    }

    /// The same for what is left of a row after its whole parts.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn at_last_edges(&self, edges: &mut [u8]) {
        for (edge, x) in edges
            .iter_mut()
            .zip((0..self.upper.len() + 1).step_by(GUST_WIDTH))
        {
            *edge = self.sample(x.min(self.upper.len() - 1)) as u8;
        }
    }

    /// The noise in column `x`, from 0 to 255.
    #[inline(always)]
    pub fn sample(&self, x: usize) -> i32 {
        let lower = &self.lower[..self.upper.len()];
        let (upper, lower) = (i32::from(self.upper[x]), i32::from(lower[x]));
        upper + (((lower - upper) * self.share) >> 8)
    }
}

/// Turns noise into sideways movement.
#[derive(Clone, Copy)]
pub(crate) struct Breeze {
    gain: i32,
    base: i32,
}

impl Breeze {
    /// A full gust moves heat `reach` units to the right. Wind and swirl together never exceed one.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn new(firebox: &Firebox, reach: i32) -> Self {
        let look = &firebox.look;
        let wind = firebox.wind() * 3 / 4;
        let swirl = look.fraction(SWIRL).min(256 - wind.abs());
        let gain = (swirl * reach) >> 7;
        Self {
            gain,
            base: wind * reach - 128 * gain,
        }
    }

    /// Adds `push` 256ths of a unit everywhere.
    #[inline(always)]
    pub fn pushed(self, push: i32) -> Self {
        Self {
            base: self.base + push,
            ..self
        }
    }

    /// The movement of gust number `index` in a row with these eddies, rounded down.
    #[inline(always)]
    pub fn gust(self, eddies: &[u32], index: usize) -> i32 {
        // Mirrored, so that an eddy does not always sit on a cold patch.
        let (gusts, _) = eddies.as_chunks::<2>();
        let eddy = gusts[gusts.len() - 1 - index][1] >> 24;
        (eddy as i32 * self.gain + self.base) >> 8
    }
}

/// Takes heat from every cell: `even` from all, and up to `patchy` more as the eddies say.
/// Both are in 24.8 heat.
#[cfg_attr(target_arch = "xtensa", inline(never))]
pub(crate) fn cool(heat: &mut [u32], eddies: &[u32], even: i32, patchy: i32, chance: u32) {
    // Four bits of noise times four of strength, so that all four bytes fit one multiplication.
    let [_, first, second, third] = chance.to_le_bytes().map(i32::from);
    let strength = ((patchy + first) >> 8).min(16) as u32;
    let rounding = lanes::splat((second >> 4) as u8);
    let even = lanes::splat(((even + third) >> 8).min(100) as u8);
    // Hidden, so that they stay in registers.
    let [nibbles, top_bits] = opaque([lanes::splat(15), lanes::splat(128)]);
    for (heat, eddies) in heat
        .as_chunks_mut::<4>()
        .0
        .iter_mut()
        .zip(eddies.as_chunks::<4>().0)
    {
        for (heat, noise) in heat.iter_mut().zip(eddies) {
            if *heat != 0 {
                let sixteenths = ((noise >> 4) & nibbles) * strength + rounding;
                *heat = lanes::subtract(*heat, ((sixteenths >> 4) & nibbles) + even, top_bits);
            }
        }
    }
}
