//! The light that the flames cast on what is around them.

use crate::field::MOST_WORDS;

/// How bright it is in each column of four pixels, from 0 to 255.
#[derive(Clone, Copy)]
pub(crate) struct Firelight(pub [u8; MOST_WORDS]);

impl Firelight {
    pub const DARK: Self = Self([0; MOST_WORDS]);

    /// Goes a quarter of the way to the light of one row of flames, spread to both sides.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn follow(&mut self, heat: &[u32]) {
        let mut spread = [0; MOST_WORDS];
        let mut light = 0;
        for (spread, word) in spread.iter_mut().zip(heat) {
            light += (((word >> 24) << 4) as i32 - light) >> 2;
            *spread = light;
        }
        light >>= 1;
        for column in (0..heat.len().min(MOST_WORDS)).rev() {
            light += (spread[column] - light) >> 2;
            let level = &mut self.0[column];
            *level = ((3 * i32::from(*level) + (light >> 4)) >> 2) as u8;
        }
    }
}
