//! The rates of the panel's bus.

use core::fmt;
use core::str::FromStr;

/// A clock of the SPI bus: the ESP8266's 80 MHz over a whole number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BusClock {
    /// 40 MHz.
    Mhz40,
    /// 26.67 MHz.
    Mhz27,
    /// 20 MHz.
    Mhz20,
    /// 16 MHz.
    Mhz16,
    /// 13.33 MHz, which is within every controller's rating.
    Mhz13,
}

impl BusClock {
    /// Every clock, fastest first.
    pub const ALL: &[Self] = {
        use BusClock::*;
        &[Mhz40, Mhz27, Mhz20, Mhz16, Mhz13]
    };

    /// What 80 MHz is divided by.
    pub const fn divider(self) -> u32 {
        self as u32 + 2
    }

    /// The rate, rounded down.
    pub const fn hz(self) -> u32 {
        80_000_000 / self.divider()
    }

    /// The rate in MHz, as people write it.
    pub const fn name(self) -> &'static str {
        ["40", "26.67", "20", "16", "13.33"][self as usize]
    }

    /// This clock or the other, whichever is slower.
    #[must_use]
    pub const fn at_most(self, other: Self) -> Self {
        match self.divider() < other.divider() {
            true => other,
            false => self,
        }
    }
}

impl fmt::Display for BusClock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Takes a rate in MHz that rounds to a clock's, such as `26.67` or `27`.
impl FromStr for BusClock {
    type Err = UnknownClock;

    fn from_str(mhz: &str) -> Result<Self, UnknownClock> {
        let mhz: f64 = mhz.parse().map_err(|_| UnknownClock)?;
        let is_near = |clock: &&Self| (f64::from(clock.hz()) / 1e6 - mhz).abs() < 0.5;
        Self::ALL.iter().find(is_near).copied().ok_or(UnknownClock)
    }
}

/// Text that is not the rate of a [`BusClock`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownClock;

impl fmt::Display for UnknownClock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the clock must be 40, 26.67, 20, 16 or 13.33 MHz")
    }
}

impl core::error::Error for UnknownClock {}
