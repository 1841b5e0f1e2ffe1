//! Frame rate, load, the look's cost and uptime.

use crate::CYCLES_PER_SECOND;

const PERIOD: u32 = CYCLES_PER_SECOND / 2;

/// The figures of one finished period.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reading {
    pub centi_fps: u16,
    pub load_permille: u16,
    pub look_cycles: u32,
}

#[derive(Default)]
pub(crate) struct Meter {
    pub reading: Reading,
    pub uptime_seconds: u32,
    second_began: u32,
    period_began: u32,
    frames: u32,
    idle_cycles: u32,
    look_cycles: u32,
}

impl Meter {
    pub fn new(started: u32, now: u32) -> Self {
        Self {
            second_began: started,
            period_began: now,
            ..Self::default()
        }
    }

    pub fn add_idle(&mut self, cycles: u32) {
        self.idle_cycles += cycles;
    }

    pub fn add_look(&mut self, cycles: u32) {
        self.look_cycles += cycles;
    }

    pub fn add_frame(&mut self) {
        self.frames += 1;
    }

    /// Call this as a frame begins or would begin, so that a period holds whole frames.
    pub fn update(&mut self, now: u32) {
        while now.wrapping_sub(self.second_began) >= CYCLES_PER_SECOND {
            self.second_began = self.second_began.wrapping_add(CYCLES_PER_SECOND);
            self.uptime_seconds = self.uptime_seconds.wrapping_add(1);
        }
        let elapsed = now.wrapping_sub(self.period_began);
        if elapsed < PERIOD {
            return;
        }
        // Scaled so that all fits 32 bits: 64-bit division would cost half a kilobyte of code.
        let sixteenths_of_ms = elapsed / (CYCLES_PER_SECOND / 16_000);
        self.reading = Reading {
            centi_fps: rounded(self.frames.saturating_mul(1_600_000), sixteenths_of_ms),
            load_permille: rounded(elapsed.saturating_sub(self.idle_cycles), elapsed / 1000),
            look_cycles: self.look_cycles.checked_div(self.frames).unwrap_or(0),
        };
        self.period_began = now;
        (self.frames, self.idle_cycles, self.look_cycles) = (0, 0, 0);
    }
}

fn rounded(dividend: u32, divisor: u32) -> u16 {
    let quotient = dividend.saturating_add(divisor / 2) / divisor;
    quotient.try_into().unwrap_or(u16::MAX)
}
