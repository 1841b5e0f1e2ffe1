//! The two-stage hardware watchdog.

use crate::Reason;
use crate::clock::{NEVER, Time};

pub const CONTROL: u32 = 0x6000_0900;
const FIRST_PERIOD: u32 = CONTROL + 0x04;
const SECOND_PERIOD: u32 = CONTROL + 0x08;
const COUNT: u32 = CONTROL + 0x0C;
pub const FEED: u32 = CONTROL + 0x14;

pub const ENABLED: u32 = 1;
/// Zero here means an interrupt first and then the reset.
const RESPONSE: u32 = 0b110;
const FOOD: u32 = 0x73;
/// Bus clocks in the shortest period: 0.82 ms at 80 MHz.
const SHORTEST: Time = 1 << 16;

/// What the end of a stage brings.
#[derive(PartialEq, Eq)]
pub enum Expiry {
    Interrupt,
    Reset,
}

#[derive(Default)]
pub struct Watchdog {
    control: u32,
    exponents: [u32; 2],
    stage: usize,
    stage_began: Time,
}

impl Watchdog {
    pub fn next_event(&self, bus_period: Time) -> Time {
        if self.control & ENABLED == 0 {
            return NEVER;
        }
        self.stage_began + (SHORTEST << self.exponents[self.stage]) * bus_period
    }

    pub fn advance(&mut self, now: Time, bus_period: Time) -> Option<Expiry> {
        if now < self.next_event(bus_period) {
            return None;
        }
        if self.stage == 1 || self.control & RESPONSE != 0 {
            return Some(Expiry::Reset);
        }
        (self.stage, self.stage_began) = (1, now);
        Some(Expiry::Interrupt)
    }

    pub fn read(&self, address: u32, now: Time, bus_period: Time) -> Result<u32, Reason> {
        Ok(match address {
            CONTROL => self.control,
            FIRST_PERIOD => self.exponents[0],
            SECOND_PERIOD => self.exponents[1],
            COUNT => (self.next_event(bus_period).saturating_sub(now) / bus_period) as u32,
            FEED => 0,
            _ => return Err(Reason::UnmodelledRegister(address)),
        })
    }

    pub fn write(&mut self, address: u32, value: u32, now: Time) -> Result<(), Reason> {
        let restarts = address == FEED && value == FOOD || self.control & ENABLED == 0;
        match address {
            CONTROL => self.control = value,
            FIRST_PERIOD => self.exponents[0] = value & 15,
            SECOND_PERIOD => self.exponents[1] = value & 15,
            FEED => {}
            _ => return Err(Reason::UnmodelledRegister(address)),
        }
        if restarts {
            (self.stage, self.stage_began) = (0, now);
        }
        Ok(())
    }
}
