//! Time, and the CPU and bus clocks that divide it.

use std::time::Duration;

/// The board's own time since it was made, in picoseconds. It lasts for 213 days.
pub type Time = u64;

/// A moment that never comes.
pub const NEVER: Time = Time::MAX;
pub const MICROSECOND: Time = 1_000_000;
pub const MILLISECOND: Time = 1_000 * MICROSECOND;
pub const SECOND: Time = 1_000 * MILLISECOND;

/// The bus runs at 26/40 of nominal until the PLL is told that the crystal is 26 MHz.
const BOOT_BUS_PERIOD: Time = SECOND / 52_000_000;
const BUS_PERIOD: Time = SECOND / 80_000_000;

pub fn duration(time: Time) -> Duration {
    Duration::from_nanos(time / 1000)
}

/// Converts between the CPU's cycle count and time, across changes of speed.
#[derive(Default)]
pub struct Clock {
    pll_corrected: bool,
    doubled: bool,
    changed_at: Time,
    changed_at_cycle: u64,
}

impl Clock {
    pub fn set_speed(&mut self, cycle: u64, pll_corrected: bool, doubled: bool) {
        *self = Self {
            pll_corrected,
            doubled,
            changed_at: self.time_of(cycle),
            changed_at_cycle: cycle,
        };
    }

    pub fn bus_period(&self) -> Time {
        if self.pll_corrected {
            BUS_PERIOD
        } else {
            BOOT_BUS_PERIOD
        }
    }

    pub fn cpu_period(&self) -> Time {
        self.bus_period() >> u32::from(self.doubled)
    }

    /// The CPU cycles that pass in so many bus clocks.
    pub fn cycles_in(&self, bus_clocks: u64) -> u64 {
        bus_clocks << u32::from(self.doubled)
    }

    pub fn time_of(&self, cycle: u64) -> Time {
        self.changed_at + (cycle - self.changed_at_cycle) * self.cpu_period()
    }

    /// The first cycle at or after `time`.
    pub fn cycle_at(&self, time: Time) -> u64 {
        self.changed_at_cycle
            + time
                .saturating_sub(self.changed_at)
                .div_ceil(self.cpu_period())
    }
}
