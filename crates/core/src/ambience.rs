//! The settings that hold for every look.

use core::ops::RangeInclusive;

/// How the fire is lived with, whatever its look. A value outside its range counts as the nearest
/// one inside.
///
/// ```
/// use brazier_core::{Ambience, Engine, Look};
///
/// let mut ambience = Ambience::NEUTRAL;
/// (ambience.burn_time, ambience.rest_time) = (6 * 3600, 18 * 3600);
///
/// let mut engine = Engine::new();
/// engine.set_ambience(ambience);
/// engine.restart(&Look::fireplace(), 1);
/// engine.set_evening(ambience.burn_ticks());
/// engine.advance();
/// assert!(engine.is_dark());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambience {
    /// Off lets the fire die within two seconds. On lights a fresh one, and a new evening.
    pub power: bool,
    /// The percentage that the colours are dimmed to. Leave it at 100 if a backlight does the dimming.
    pub dimmer: u8,
    /// The power that each channel of the palette is raised to, in hundredths. More than 100 deepens
    /// the reds.
    pub gamma: u16,
    /// The seconds from lighting to dark, or 0 to burn for ever. A change starts a new evening.
    pub burn_time: u32,
    /// The seconds of dark before it lights again, or 0 to stay dark. It does nothing without a
    /// `burn_time`. After a change, the dark so far counts toward it.
    pub rest_time: u32,
}

impl Ambience {
    /// Leaves every look as it is.
    pub const NEUTRAL: Self = Self {
        power: true,
        dimmer: 100,
        gamma: 100,
        burn_time: 0,
        rest_time: 0,
    };
    /// The range of `gamma`.
    pub const GAMMAS: RangeInclusive<u16> = 50..=300;
    /// The most seconds that `burn_time` or `rest_time` can have: a day.
    pub const LONGEST_TIME: u32 = 24 * 60 * 60;

    /// The [`Engine::evening`](crate::Engine::evening) at which it goes dark, or 0 if it never does.
    pub fn burn_ticks(&self) -> u32 {
        ticks(self.burn_time)
    }

    /// The ticks for which it then stays dark, or 0 if it does not light again.
    pub fn rest_ticks(&self) -> u32 {
        ticks(self.rest_time * u32::from(self.burn_time != 0))
    }
}

fn ticks(seconds: u32) -> u32 {
    seconds.min(Ambience::LONGEST_TIME) * crate::TICKS_PER_SECOND
}

impl Default for Ambience {
    fn default() -> Self {
        Self::NEUTRAL
    }
}
