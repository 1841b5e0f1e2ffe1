//! The light that the fire throws into the room.

use crate::{Gradient, field::MOST_WORDS};

/// A zone is eight cells wide.
const MOST_ZONES: usize = MOST_WORDS / 2;
/// The rows that are looked at, one in each tick, in 256ths of the way down.
const ROWS: [u8; 4] = [246, 128, 190, 60];
/// The heats from one of a palette's [`Tints`] to the next. Only the lower two thirds of a palette
/// are used, as the light of a fire is deeper than its core.
const TINT_STEP: u8 = 42;

/// The most levels that are added to a change, or taken from it.
const MOST_STRESS: i32 = 40;

/// The colours that a palette gives to the room, from dark to fully lit.
#[derive(Clone, Copy)]
pub(crate) struct Tints([[u8; 3]; 5]);

impl Tints {
    pub const BLACK: Self = Self([[0; 3]; 5]);

    pub fn of(gradient: &Gradient) -> Self {
        let mut tints = Self::BLACK;
        for (step, tint) in (0..).zip(&mut tints.0) {
            *tint = gradient.color_at(step * TINT_STEP);
        }
        tints
    }
}

/// A strip of the frame from top to bottom.
#[derive(Clone, Copy)]
struct Zone {
    /// The latest heat in each of `ROWS`.
    samples: [u8; ROWS.len()],
    /// Their light over the last half second, in 8.8. As bytes it needs no padding.
    usual: [u8; 2],
    /// How brightly it lights the room.
    level: u8,
}

impl Zone {
    /// Goes a quarter of the way to the light of its samples, and tells the new level.
    fn follow(&mut self) -> u8 {
        let sum: i32 = self.samples.iter().map(|&sample| i32::from(sample)).sum();
        // It rises steeply at first, so that embers are seen.
        let lack = 1023 - sum;
        let light = (255 << 8) - ((((lack * lack) >> 10) * lack) >> 4).min(255 << 8);
        let change = light - i32::from(u16::from_le_bytes(self.usual));
        self.usual = ((light - change + (change >> 5)) as u16).to_le_bytes();
        // Sums of many flames are steadier than the eye finds any of them, so changes count more.
        let stress = (change >> 6).clamp(-MOST_STRESS, MOST_STRESS);
        let wanted = ((light >> 8) + ((stress * light) >> 16)).clamp(0, 255);
        self.level = ((3 * i32::from(self.level) + wanted) >> 2) as u8;
        self.level
    }
}

/// How brightly the fire burns in each zone, from left to right.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    /// Which of `ROWS` is next.
    turn: u8,
    last_zone: u8,
    /// The level of the brightest zone, some of which reaches the whole room.
    peak: u8,
    zones: [Zone; MOST_ZONES],
}

impl Room {
    pub const DARK: Self = Self {
        turn: 0,
        last_zone: 0,
        peak: 0,
        zones: [Zone {
            samples: [0; ROWS.len()],
            usual: [0; 2],
            level: 0,
        }; MOST_ZONES],
    };

    /// The row that [`Room::follow`] wants next, in a field of this height.
    pub fn next_row(&self, height: usize) -> usize {
        (height * usize::from(ROWS[usize::from(self.turn) % ROWS.len()])) >> 8
    }

    /// Takes that row's heat.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn follow(&mut self, heat: &[u32]) {
        let (turn, pairs) = (usize::from(self.turn) % ROWS.len(), heat.as_chunks::<2>().0);
        let mut peak = 0;
        for (&[left, right], zone) in pairs.iter().zip(&mut self.zones) {
            let fours = (left & 0x00FF_00FF) + (right & 0x00FF_00FF);
            zone.samples[turn] = (fours.wrapping_mul(0x1_0001) >> 18) as u8;
            peak = peak.max(zone.follow());
        }
        (self.turn, self.last_zone, self.peak) = (turn as u8 + 1, pairs.len() as u8 - 1, peak);
    }

    /// Adds `strength` 256ths of the light to lamps that stand evenly from left to right.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn shine(&self, tints: &Tints, strength: u32, lamps: &mut [[u8; 3]]) {
        // Places are in 256ths of a zone, from the middle of the first to that of the last.
        let step = (usize::from(self.last_zone) << 8) / lamps.len().max(1);
        let mut place = step / 2;
        for lamp in lamps {
            let zone = (place >> 8).min(MOST_ZONES - 2);
            let own = between(
                self.zones[zone].level,
                self.zones[zone + 1].level,
                place as u32 & 255,
            );
            let level = (5 * own + 3 * u32::from(self.peak)) >> 1;
            let tint = (level >> 8) as usize % 4;
            for (channel, light) in lamp.iter_mut().enumerate() {
                let full = between(
                    tints.0[tint][channel],
                    tints.0[tint + 1][channel],
                    level & 255,
                );
                *light += ((full * strength) >> 8) as u8;
            }
            place += step;
        }
    }
}

#[inline(always)]
fn between(from: u8, to: u8, share: u32) -> u32 {
    (u32::from(from) * (256 - share) + u32::from(to) * share) >> 8
}
