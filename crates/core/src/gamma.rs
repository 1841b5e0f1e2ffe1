//! Raises colours to a power, for glass that shows them too pale or too deep.

use crate::Ambience;

/// Levels from one point of the curve to the next.
const STEP: usize = 8;
const POINTS: usize = 256 / STEP + 1;

/// A power curve. All zero bytes are the straight one.
#[derive(Clone, Copy)]
pub(crate) struct Gamma {
    /// The exponent's hundredths above 1.
    excess: i16,
    /// What the curve adds to each `STEP`th level.
    bends: [i8; POINTS],
}

impl Gamma {
    pub const STRAIGHT: Self = Self {
        excess: 0,
        bends: [0; POINTS],
    };

    /// Takes an exponent in hundredths, and tells whether that changed the curve.
    pub fn set(&mut self, exponent: u16) -> bool {
        let exponent = exponent.clamp(*Ambience::GAMMAS.start(), *Ambience::GAMMAS.end());
        let excess = exponent as i16 - 100;
        if core::mem::replace(&mut self.excess, excess) == excess {
            return false;
        }
        for point in 1..POINTS - 1 {
            let level = (point * STEP) as u32;
            let raised = power(level << 8, (u32::from(exponent) << 8) / 100);
            self.bends[point] = (((raised + 128) >> 8) as i32 - level as i32) as i8;
        }
        true
    }

    pub fn is_straight(&self) -> bool {
        self.excess == 0
    }

    #[inline(always)]
    pub fn bend(&self, level: u8) -> i32 {
        let (point, along) = (usize::from(level) / STEP, i32::from(level) % STEP as i32);
        let (from, to) = (self.bends[point], self.bends[point + 1]);
        let bend = i32::from(from) * (STEP as i32 - along) + i32::from(to) * along;
        i32::from(level) + bend / STEP as i32
    }
}

/// `base` (0.16) to the power of `exponent` (24.8). Each bit after the point stands for a root.
fn power(base: u32, exponent: u32) -> u32 {
    let (mut raised, mut root) = (0xFFFF, base);
    for _ in 0..exponent >> 8 {
        raised = (raised * base) >> 16;
    }
    for bit in (0..8).rev() {
        root = square_root(root << 16);
        if exponent >> bit & 1 != 0 {
            raised = (raised * root) >> 16;
        }
    }
    raised
}

/// `u32::isqrt` would bring a table of 512 bytes into the board's RAM.
fn square_root(square: u32) -> u32 {
    (0..16).rev().fold(0, |root, bit| {
        let tried = root | 1 << bit;
        if tried * tried <= square { tried } else { root }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_the_power_and_never_falls() {
        for exponent in Ambience::GAMMAS {
            let mut gamma = Gamma::STRAIGHT;
            gamma.set(exponent);
            assert_eq!(gamma.bend(0), 0);
            assert!((0..=255).map(|level| gamma.bend(level)).is_sorted());
            assert!(gamma.bend(255) <= 255);
            for level in 8..=255 {
                let exact = 255.0 * (f64::from(level) / 255.0).powf(f64::from(exponent) / 100.0);
                let error = f64::from(gamma.bend(level)) - exact;
                assert!(error.abs() < 2.5, "{level} at {exponent} is off by {error}");
            }
        }
    }
}
