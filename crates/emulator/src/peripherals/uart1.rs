//! UART1, which only sends. GPIO2 is the one pin that it can have.

use std::collections::VecDeque;

use crate::Reason;
use crate::clock::{NEVER, Time};

pub const BASE: u32 = 0x6000_0F00;
const FIFO: u32 = BASE;
const INT_RAW: u32 = BASE + 0x04;
const INT_ST: u32 = BASE + 0x08;
const INT_ENA: u32 = BASE + 0x0C;
const INT_CLR: u32 = BASE + 0x10;
const CLKDIV: u32 = BASE + 0x14;
const STATUS: u32 = BASE + 0x1C;
const CONF0: u32 = BASE + 0x20;
pub const CONF1: u32 = BASE + 0x24;

const BELOW_THRESHOLD: u32 = 1 << 1;

// CONF0.
const DATA_BITS: u32 = 3 << 2;
const STOP_BITS: u32 = 3 << 4;
const ONE_STOP_BIT: u32 = 1 << 4;
const RX_RESET: u32 = 1 << 17;
const TX_RESET: u32 = 1 << 18;
const INVERTED: u32 = 1 << 22;

const FIFO_SIZE: usize = 128;

/// A character on the wire.
#[derive(Clone, Copy)]
pub struct Character {
    began: Time,
    bit_time: Time,
    /// From the start bit, in bit 0, to the stop bit.
    levels: u32,
    bits: u32,
}

impl Character {
    /// When each bit began, and whether it was high.
    pub fn bits(self) -> impl Iterator<Item = (Time, bool)> {
        (0..self.bits).map(move |bit| {
            let began = self.began + Time::from(bit) * self.bit_time;
            (began, self.levels >> bit & 1 == 1)
        })
    }

    fn end(self) -> Time {
        self.began + Time::from(self.bits) * self.bit_time
    }
}

#[derive(Default)]
pub struct Uart1 {
    pub bus_period: Time,
    fifo: VecDeque<u8>,
    sending: Option<Character>,
    divisor: u32,
    flags: u32,
    enabled: u32,
    conf0: u32,
    conf1: u32,
}

impl Uart1 {
    pub fn is_sending(&self) -> bool {
        self.sending.is_some()
    }

    pub fn idles_high(&self) -> bool {
        self.conf0 & INVERTED == 0
    }

    pub fn interrupting(&self) -> bool {
        self.flags & self.enabled != 0
    }

    pub fn next_event(&self) -> Time {
        self.sending.map_or(NEVER, Character::end)
    }

    /// The next character that has left by `now`.
    pub fn take_sent(&mut self, now: Time) -> Option<Character> {
        let sent = self.sending.take_if(|sending| sending.end() <= now)?;
        self.carry_on(sent.end());
        Some(sent)
    }

    pub fn read(&self, address: u32) -> Result<u32, Reason> {
        Ok(match address {
            INT_RAW => self.flags,
            INT_ST => self.flags & self.enabled,
            INT_ENA => self.enabled,
            INT_CLR => 0,
            CLKDIV => self.divisor,
            STATUS => (self.fifo.len() as u32) << 16,
            CONF0 => self.conf0,
            CONF1 => self.conf1,
            _ => return Err(Reason::UnmodelledRegister(address)),
        })
    }

    pub fn write(&mut self, address: u32, value: u32, now: Time) -> Result<(), Reason> {
        match address {
            FIFO if self.fifo.len() == FIFO_SIZE => {
                return Err(Reason::Misuse("UART1's full FIFO was written"));
            }
            FIFO if self.divisor == 0 || self.conf0 & STOP_BITS != ONE_STOP_BIT => {
                return Err(Reason::Unmodelled(
                    "UART1 without a divider of the program's own and one stop bit",
                ));
            }
            FIFO => self.fifo.push_back(value as u8),
            INT_ENA => self.enabled = value,
            INT_CLR => self.flags &= !value,
            CLKDIV | CONF0 if self.is_sending() => {
                return Err(Reason::Misuse("UART1 was set up while it was sending"));
            }
            CLKDIV => self.divisor = value & 0xF_FFFF,
            CONF0 if value & !(DATA_BITS | STOP_BITS | RX_RESET | TX_RESET | INVERTED) != 0 => {
                return Err(Reason::Unmodelled(
                    "parity, loopback or flow control on UART1",
                ));
            }
            CONF0 => self.conf0 = value,
            CONF1 => self.conf1 = value,
            _ => return Err(Reason::UnmodelledRegister(address)),
        }
        if self.conf0 & TX_RESET != 0 {
            self.fifo.clear();
        }
        self.carry_on(now);
        Ok(())
    }

    /// Starts the next character if the wire is free, and keeps the threshold's flag up to date.
    fn carry_on(&mut self, now: Time) {
        if self.sending.is_none() {
            self.sending = self.fifo.pop_front().map(|byte| self.character(byte, now));
        }
        if (self.fifo.len() as u32) < self.conf1 >> 8 & 0x7F {
            self.flags |= BELOW_THRESHOLD;
        }
    }

    fn character(&self, byte: u8, began: Time) -> Character {
        let data_bits = 5 + ((self.conf0 & DATA_BITS) >> 2);
        let levels = (u32::from(byte) | u32::MAX << data_bits) << 1;
        Character {
            began,
            bit_time: Time::from(self.divisor) * self.bus_period,
            levels: if self.idles_high() { levels } else { !levels },
            bits: data_bits + 2,
        }
    }
}
