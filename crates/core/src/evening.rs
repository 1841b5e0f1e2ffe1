//! The fire's time from lighting to dark, and the stage that it has reached.

use crate::Ambience;

/// The `ebb` and `wear` of a fire that has gone dark.
pub(crate) const OUT: i32 = 1 << 12;
/// How long a log that is put on throws sparks.
const SHOWER_TICKS: i32 = 64;

/// The fields of [`Stage`] from `vigour` to `light`, in 128ths, at each 16th of the evening.
#[rustfmt::skip]
static CURVES: [[u8; 18]; 5] = [
    [128, 128, 128, 128, 127, 122, 113, 102,  89,  76,  63,  52,  42,  34,  30,  30, 30, 0],
    [  0,   0,   0,   0,   0,   4,  12,  24,  40,  58,  78, 100, 120, 128, 128, 128, 128, 0],
    [128, 128, 128, 128, 128, 128, 128, 128, 128, 126, 122, 114,  92,   0,   0,   0,  0, 0],
    [128, 128, 128, 128, 128, 128, 128, 128, 130, 133, 136, 136, 136, 130, 108,  72, 30, 0],
    [128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 122,  88,  0, 0],
];

/// How far the fire has burnt down, as the effects see it. Fractions are of 256.
#[derive(Clone, Copy)]
pub(crate) struct Stage {
    /// How far the flames have died, up to [`OUT`].
    pub ebb: i32,
    /// The fraction of the logs or the wax that is used up. Power that goes off leaves it alone.
    pub wear: i32,
    /// The ticks for which a new log still throws sparks.
    pub shower: i32,
    /// The fraction of their height that the flames reach.
    pub vigour: i32,
    /// How patchy the fuel has become, which leaves fewer flames.
    pub scarcity: i32,
    /// The fraction of its heat that the fuel gives.
    pub fuel: i32,
    /// The same for embers.
    pub embers: i32,
    /// The fraction of every colour that is left, so that any palette and text end in black.
    pub light: i32,
}

impl Stage {
    pub const UNLIT: Self = Self {
        ebb: 0,
        wear: 0,
        shower: 0,
        vigour: 0,
        scarcity: 0,
        fuel: 0,
        embers: 0,
        light: 0,
    };

    /// The fraction of the way that a bed has sunk. It begins when the flames begin to shrink.
    pub fn settling(&self) -> i32 {
        (2 * self.wear - 128).clamp(0, 256)
    }
}

/// All zero bytes are a fire that burns for ever.
#[derive(Clone, Copy)]
pub(crate) struct Evening {
    /// Since lighting. It stands still without power, and in a dark that has no end.
    ticks: u32,
    burn_ticks: u32,
    rest_ticks: u32,
    /// These two follow `ticks`, but take a second or two over what would be a jump.
    ebb: i32,
    wear: i32,
    shower: i32,
    is_off: bool,
    /// Whether the next tick is to show `ticks` at once.
    has_jumped: bool,
}

impl Evening {
    pub const ENDLESS: Self = Self {
        ticks: 0,
        burn_ticks: 0,
        rest_ticks: 0,
        ebb: 0,
        wear: 0,
        shower: 0,
        is_off: false,
        has_jumped: false,
    };

    pub fn set(&mut self, ambience: &Ambience) {
        if (self.is_off && ambience.power) || self.burn_ticks != ambience.burn_ticks() {
            self.ticks = 0;
        }
        self.is_off = !ambience.power;
        (self.burn_ticks, self.rest_ticks) = (ambience.burn_ticks(), ambience.rest_ticks());
        self.ticks = self.ticks.min(self.last_tick());
    }

    pub fn ticks(&self) -> u32 {
        self.ticks
    }

    pub fn jump_to(&mut self, ticks: u32) {
        self.ticks = match self.rest_ticks {
            0 => ticks.min(self.burn_ticks),
            rest_ticks => ticks % (self.burn_ticks + rest_ticks),
        };
        self.has_jumped = true;
    }

    pub fn put_log_on(&mut self) {
        if !self.is_off {
            (self.ticks, self.shower) = (0, SHOWER_TICKS);
        }
    }

    pub fn is_burning_down(&self) -> bool {
        !self.is_off && self.ticks < self.burn_ticks
    }

    pub fn is_dark(&self) -> bool {
        self.ebb == OUT
    }

    /// Forgets all but the settings and the time.
    pub fn restart(&mut self) {
        (self.has_jumped, self.shower) = (true, 0);
        self.follow();
    }

    /// Counts a tick.
    pub fn count(&mut self) {
        if self.is_off {
            return;
        }
        if self.ticks < self.last_tick() {
            self.ticks += 1;
        } else if self.rest_ticks != 0 {
            self.ticks = 0;
        }
    }

    fn last_tick(&self) -> u32 {
        self.burn_ticks + self.rest_ticks.saturating_sub(1)
    }

    /// Moves the stage a tick's way toward what the time and the power ask for.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn follow(&mut self) {
        // A day of ticks times `OUT` would not fit.
        let shift = if self.burn_ticks < 1 << 19 { 0 } else { 4 };
        let due = match self.ticks {
            0 => 0,
            ticks if ticks >= self.burn_ticks => OUT,
            ticks => ((ticks >> shift) * OUT as u32 / ((self.burn_ticks >> shift) + 1)) as i32,
        };
        if self.is_dark() || self.has_jumped {
            self.wear = due;
        }
        // Both ways it is slowest among the embers.
        let left = OUT - self.ebb;
        let ebb = match (self.is_off, core::mem::take(&mut self.has_jumped)) {
            (true, true) => OUT,
            (false, true) => due,
            (true, false) => self.ebb + (left >> 5) + 6,
            (false, false) => self.ebb - (left >> 6) - 14,
        };
        self.ebb = ebb.max(due).min(OUT);
        self.wear = self.wear.min(self.ebb).max(due);
        self.shower = (self.shower - 1).max(0);
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn stage(&self) -> Stage {
        let (point, along) = (self.ebb.min(OUT) as usize >> 8, self.ebb & 255);
        let mut levels = [0; 5];
        for (level, curve) in levels.iter_mut().zip(&CURVES) {
            let (from, to) = (i32::from(curve[point]), i32::from(curve[point + 1]));
            *level = 2 * from + (((to - from) * along) >> 7);
        }
        let [vigour, scarcity, fuel, embers, light] = levels;
        Stage {
            ebb: self.ebb,
            wear: self.wear >> 4,
            shower: self.shower,
            // A new log makes the flames leap.
            vigour: vigour + ((self.shower * (SHOWER_TICKS - self.shower)) >> 4),
            scarcity,
            fuel,
            embers,
            light,
        }
    }
}
