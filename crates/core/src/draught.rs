//! The moving air around a fire: it cools in patches and pushes sideways in eddies.

use bytemuck::{must_cast_mut, must_cast_ref};

use crate::{
    Look, WIDTH,
    field::WORDS,
    lanes,
    noise::{
        Noise,
        ring::{Grain, Ring},
    },
    params::common::{EDDY_SIZE, SWIRL, WIND},
    random::Random,
};

/// Pixels that share one gust.
pub(crate) const GUST_WIDTH: usize = 8;
pub(crate) const GUSTS: usize = WIDTH / GUST_WIDTH;

type AirRing = Ring<3>;

#[derive(Clone, Copy)]
pub(crate) struct Draught {
    ring: AirRing,
    rows: [[u32; WORDS]; AirRing::ROWS],
}

/// The air along one row of the screen.
pub(crate) struct Air<'a> {
    upper: &'a [u32; WORDS],
    lower: &'a [u32; WORDS],
    share: i32,
}

impl Draught {
    pub const STILL: Self = Self {
        ring: AirRing::UNSTARTED,
        rows: [[0; WORDS]; AirRing::ROWS],
    };

    pub fn start(&mut self, look: &Look, random: &mut Random, noise: Noise) {
        self.ring = Ring::new(grain(look), random);
        self.rise(look, (AirRing::ROWS as i32 * 8) << 8, noise);
    }

    /// Moves the air up by `distance`, in 24.8 pixels.
    pub fn rise(&mut self, look: &Look, distance: i32, noise: Noise) {
        let rows: &mut [[u8; WIDTH]; AirRing::ROWS] = must_cast_mut(&mut self.rows);
        self.ring.scroll(rows, distance, &grain(look), 0, noise);
    }

    pub fn at(&self, y: usize) -> Air<'_> {
        let between = self.ring.at(y);
        Air {
            upper: &self.rows[between.upper],
            lower: &self.rows[between.lower],
            share: between.share,
        }
    }
}

fn grain(look: &Look) -> Grain {
    let step_x = (1 << 16) / look.value(EDDY_SIZE);
    Grain {
        step_x,
        step_y: step_x / 2,
        contrast: 300,
        detail: 190,
    }
}

impl Air<'_> {
    /// The noise in column `x`, from -128 to 127.
    #[inline(always)]
    pub fn sample(&self, x: usize) -> i32 {
        let column = |row: &[u32; WORDS]| i32::from(must_cast_ref::<_, [u8; WIDTH]>(row)[x]);
        let (upper, lower) = (column(self.upper), column(self.lower));
        upper - 128 + (((lower - upper) * self.share) >> 8)
    }

    /// How far the air moves to the right in a step, in 256ths of a pixel up to one either way.
    #[inline(never)]
    pub fn gusts(&self, look: &Look) -> [i32; GUSTS] {
        let (wind, swirl) = (look.fraction(WIND), look.fraction(SWIRL));
        let mut gusts = [wind; GUSTS];
        if swirl != 0 {
            // Mirrored, so that an eddy does not always sit on a cold patch.
            for (index, gust) in gusts.iter_mut().enumerate() {
                let eddy = self.sample(WIDTH - 1 - index * GUST_WIDTH);
                *gust = (wind + ((eddy * swirl) >> 7)).clamp(-256, 256);
            }
        }
        gusts
    }

    /// Takes up to `strength` eighths of a heat level from each cell, at most 240.
    #[inline(never)]
    pub fn cool(&self, words: &mut [u32; WORDS], strength: u32, random: &mut Random) {
        let lower_weight = (strength * self.share as u32) >> 8;
        let upper_weight = strength - lower_weight;
        let rounding = random.next() >> 21;
        for ((heat, &upper), &lower) in words.iter_mut().zip(self.upper).zip(self.lower) {
            if *heat != 0 {
                let eighths = lanes::mix(upper, upper_weight, lower, lower_weight, rounding);
                *heat = lanes::subtract(*heat, (eighths >> 3) & lanes::splat(31));
            }
        }
    }
}
