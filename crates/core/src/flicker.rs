//! Candlelight over time, by midpoint displacement (after Adafruit's Circuit Playground candle).

use crate::random::Random;

/// An interval is halved this often, which gives 64 samples.
const LEVELS: usize = 6;

/// A brightness that wanders about 128.
///
/// Midpoints are drawn only when they are next needed, so one value a level is all that is kept.
#[derive(Clone, Copy)]
pub(crate) struct Flicker {
    /// The right-hand end of the span of 2^n samples that the curve is in. The first is the next sample.
    ends: [u8; LEVELS + 1],
    last: u8,
    index: u8,
    /// The way from the last sample to the next, in 256ths.
    phase: u8,
}

impl Flicker {
    pub const DARK: Self = Self {
        ends: [0; LEVELS + 1],
        last: 0,
        index: 0,
        phase: 0,
    };
    pub const STEADY: Self = Self {
        ends: [128; LEVELS + 1],
        last: 128,
        index: 0,
        phase: 0,
    };

    /// Moves on by `pace` 256ths of a sample.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn advance(&mut self, pace: i32, random: &mut Random) {
        let phase = i32::from(self.phase) + pace;
        for _ in 0..phase >> 8 {
            self.next_sample(random);
        }
        self.phase = phase as u8;
    }

    /// The brightness now, from 0 to 255.
    pub fn value(&self) -> i32 {
        self.fine_value() >> 4
    }

    /// The same in 16ths.
    pub fn fine_value(&self) -> i32 {
        let (last, next) = (i32::from(self.last), i32::from(self.ends[0]));
        (last << 4) + (((next - last) * i32::from(self.phase)) >> 4)
    }

    /// A triangle wave from -64 to 64 that takes eight samples, and so never stands still.
    pub fn tremor(&self) -> i32 {
        let time = i32::from(self.index % 8) << 8 | i32::from(self.phase);
        ((time - 1024).abs() - 512) >> 3
    }

    fn next_sample(&mut self, random: &mut Random) {
        self.last = self.ends[0];
        // Every span up to this level has just ended; the new one runs to the end of its parent.
        let level = (self.index | 1 << LEVELS).trailing_zeros() as usize;
        self.ends[level] = match self.ends.get(level + 1) {
            Some(&parent_end) => parent_end,
            None => (128 + random.within(64)) as u8,
        };
        for half in (0..level).rev() {
            let middle = (i32::from(self.last) + i32::from(self.ends[half + 1])) / 2;
            self.ends[half] = (middle + random.within(1 << half)) as u8;
        }
        self.index = (self.index + 1) % (1 << LEVELS);
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    #[test]
    fn midpoints_move_by_at_most_half_their_span() {
        let (mut flicker, mut random) = (Flicker::STEADY, Random::new(3));
        let samples: Vec<i32> = (0..=64 * 500)
            .map(|_| {
                flicker.advance(256, &mut random);
                flicker.value()
            })
            .collect();

        let ends = samples.iter().step_by(64).map(|end| (end - 128).abs());
        assert_eq!(ends.max(), Some(64));
        for reach in [32, 16, 8, 4, 2, 1] {
            let moves = (reach..samples.len())
                .step_by(2 * reach)
                .map(|at| (samples[at] - (samples[at - reach] + samples[at + reach]) / 2).abs());
            assert_eq!(moves.max(), Some(reach as i32));
        }
    }
}
