//! The fire's time from lighting to dark, and the stage that it has reached.

use crate::{Ambience, lanes::opaque};

/// The `ebb` and `wear` of a fire that has gone dark.
pub(crate) const OUT: i32 = 1 << 12;
/// How long a log that is put on throws sparks.
const SHOWER_TICKS: u8 = 100;

/// The fields of [`Stage`] from `vigour` to `light`, in 128ths, at each 16th of the evening.
#[rustfmt::skip]
static CURVES: [[u8; 18]; 6] = [
    [128, 128, 128, 128, 128, 126, 122, 116, 108,  99,  90,  81,  72,  60,  60,  60,  60, 0],
    [  0,   0,   0,   0,   0,   2,   8,  18,  34,  54,  76,  98, 118, 128, 128, 128, 128, 0],
    [128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 126, 122, 108,   0,   0,   0,   0, 0],
    [128, 128, 128, 128, 128, 128, 128, 128, 130, 133, 136, 136, 136, 136, 120,  86,  40, 0],
    [  0,   0,   0,   0,   0,   0,   0,   2,   6,  12,  20,  29,  38,  48,  56,  62,  66, 0],
    [128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 128, 126, 100,   0, 0],
];
/// So many of them, from the first on, are the flames'.
const FLAME_CURVES: usize = 3;

/// How far the fire has burnt down, as the effects see it. Fractions are of 256.
#[derive(Clone, Copy)]
pub(crate) struct Stage {
    /// How far the flames have died, up to [`OUT`].
    pub ebb: i16,
    /// The fraction of the logs or the wax that is used up. Power that goes off leaves it alone.
    pub wear: i16,
    /// The fraction of their height that the flames reach.
    pub vigour: i32,
    /// How patchy the fuel has become, which leaves fewer flames.
    pub scarcity: i32,
    /// The fraction of its heat that the fuel gives.
    pub fuel: i32,
    /// The same for embers, which glow a little more for a while.
    pub embers: i32,
    /// The fraction of their yellow that the colours have lost, as embers do.
    pub redness: u8,
    /// The ticks for which a new log still throws sparks.
    pub shower: u8,
    /// The fraction of every colour that is left, so that any palette and text end in black.
    pub light: u16,
}

impl Stage {
    pub const UNLIT: Self = Self {
        ebb: 0,
        wear: 0,
        vigour: 0,
        scarcity: 0,
        fuel: 0,
        embers: 0,
        redness: 0,
        shower: 0,
        light: 0,
    };

    /// The fraction of the way that a bed has sunk. It begins when the flames begin to shrink.
    pub fn settling(&self) -> i32 {
        (2 * i32::from(self.wear) - 144).clamp(0, 256)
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
    shower: u8,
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
        // It dies and catches most slowly among the embers.
        let left = OUT - self.ebb;
        let ebb = match (self.is_off, core::mem::take(&mut self.has_jumped)) {
            (true, true) => OUT,
            (false, true) => due,
            (true, false) => self.ebb + (left >> 5) + 6,
            (false, false) => self.ebb - (left >> 8) - 24,
        };
        self.ebb = ebb.max(due).min(OUT);
        self.wear = self.wear.min(self.ebb).max(due);
        self.shower = self.shower.saturating_sub(1);
    }

    /// A fire without embers keeps its flames through most of the time that those would glow.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn stage(&self, has_embers: bool) -> Stage {
        let mut levels = [0; CURVES.len()];
        for (index, (level, curve)) in levels.iter_mut().zip(opaque(&CURVES)).enumerate() {
            let is_drawn_out = index < FLAME_CURVES && !has_embers;
            let place = (self.ebb - i32::from(is_drawn_out) * (self.ebb >> 3)) as usize;
            let point = (place >> 8).min(16);
            let (from, to) = (i32::from(curve[point]), i32::from(curve[point + 1]));
            *level = 2 * from + (((to - from) * (place & 255) as i32) >> 7);
        }
        let [vigour, scarcity, fuel, embers, redness, light] = levels;
        Stage {
            ebb: self.ebb as i16,
            wear: (self.wear >> 4) as i16,
            // A new log makes the flames leap.
            vigour: vigour
                + ((i32::from(self.shower) * i32::from(SHOWER_TICKS - self.shower)) >> 5),
            scarcity,
            fuel,
            embers,
            redness: redness as u8 * u8::from(has_embers),
            shower: self.shower,
            light: light as u16,
        }
    }
}
