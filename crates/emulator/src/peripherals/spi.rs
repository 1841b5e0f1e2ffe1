//! The two SPI controllers: HSPI, which feeds the panel, and the one in front of the flash chip.

use crate::clock::{NEVER, SECOND, Time};
use crate::{Flash, Reason};

pub const HSPI_BASE: u32 = 0x6000_0100;
pub const FLASH_BASE: u32 = 0x6000_0200;
pub const FLASH_COMMAND: u32 = FLASH_BASE + 4 * CMD as u32;
pub const HSPI_PIN: u32 = HSPI_BASE + 4 * PIN as u32;
pub const SPAN: u32 = 0x80;

// Registers, as word numbers.
const CMD: usize = 0;
const CTRL: usize = 2;
const CLOCK: usize = 6;
const USER: usize = 7;
const USER1: usize = 8;
const USER2: usize = 9;
const PIN: usize = 11;
const SLAVE: usize = 12;
const W0: usize = 16;
const WORDS: usize = 32;

const START: u32 = 1 << 18;
const LSB_FIRST: u32 = 1 << 26;
const UNDIVIDED: u32 = 1 << 31;
const CS0_DISABLED: u32 = 1 << 0;
/// With [`LATE_EDGE`] clear, this makes mode 3 of mode 0.
const CLOCK_IDLES_HIGH: u32 = 1 << 29;

// USER.
const COMMAND_PHASE: u32 = 1 << 31;
const PHASES: u32 = 0x1F << 27;
const READ_PHASE: u32 = 1 << 28;
const WRITE_PHASE: u32 = 1 << 27;
const UPPER_HALF: u32 = 1 << 25;
const MANY_WIRES: u32 = 0x1F << 12;
const BIG_ENDIAN: u32 = 1 << 11;
const LATE_EDGE: u32 = 1 << 7;
const FLASH_MODE: u32 = 1 << 2;
const DUPLEX: u32 = 1 << 0;

// SLAVE.
const SLAVE_MODE: u32 = 1 << 30;
const DONE_ENABLED: u32 = 1 << 9;
const DONE: u32 = 1 << 4;

/// Bus clocks from the start bit to the first edge, and from the last edge to done; a guess, kept slow.
const OVERHEAD: Time = 4;

pub struct Spi {
    registers: [u32; WORDS],
    /// When the transfer under way ends.
    pub done_at: Time,
    /// The bytes of the latest transfer, in the order of the wire.
    pub wire: Vec<u8>,
    /// The clock that they are sent at.
    pub hz: u64,
}

impl Spi {
    pub fn hspi() -> Self {
        let mut registers = [0; WORDS];
        registers[USER] = COMMAND_PHASE;
        registers[SLAVE] = DONE_ENABLED;
        Self {
            registers,
            done_at: NEVER,
            wire: Vec::new(),
            hz: 0,
        }
    }

    /// The ROM has used this one, so its interrupt, which HSPI shares, is pending from the start.
    pub fn flash_controller() -> Self {
        let mut spi = Self::hspi();
        spi.raise_interrupt();
        spi
    }

    pub fn raise_interrupt(&mut self) {
        self.registers[SLAVE] |= DONE | DONE_ENABLED;
    }

    /// What a write comes to on a chip whose done flag cannot be cleared during a transfer.
    pub fn with_sticky_flag(&self, address: u32, value: u32) -> u32 {
        match index(address) {
            SLAVE if self.busy() => value | self.registers[SLAVE] & DONE,
            _ => value,
        }
    }

    pub fn busy(&self) -> bool {
        self.done_at != NEVER
    }

    pub fn interrupting(&self) -> bool {
        self.registers[SLAVE] & (DONE | DONE_ENABLED) == DONE | DONE_ENABLED
    }

    pub fn drives_chip_select(&self) -> bool {
        self.registers[PIN] & CS0_DISABLED == 0
    }

    pub fn clock_idles_high(&self) -> bool {
        self.registers[PIN] & CLOCK_IDLES_HIGH != 0
    }

    pub fn read(&self, address: u32) -> u32 {
        self.registers[index(address)]
    }

    /// Writes a register, and tells whether that asks for a transfer.
    pub fn write(&mut self, address: u32, value: u32) -> Result<bool, Reason> {
        let index = index(address);
        if self.busy()
            && index != SLAVE
            && (index == CMD || index >= W0 || value != self.registers[index])
        {
            return Err(Reason::Misuse(
                "an HSPI register or its buffer was written during a transfer",
            ));
        }
        if index == CMD && value & !START != 0 {
            return Err(Reason::Unmodelled(
                "an SPI controller's built-in flash command",
            ));
        }
        self.registers[index] = value;
        Ok(index == CMD && value == START)
    }

    /// Starts sending the buffer. `bus_clock_selected` is the IO mux's bit for the undivided clock.
    pub fn start(
        &mut self,
        now: Time,
        bus_period: Time,
        bus_clock_selected: bool,
    ) -> Result<(), Reason> {
        let [user, clock] = [USER, CLOCK].map(|index| self.registers[index]);
        let bits = (self.registers[USER1] >> 17 & 0x1FF) as usize + 1;
        let buffer = &self.registers[if user & UPPER_HALF != 0 { W0 + 8 } else { W0 }..];
        if user & (PHASES | MANY_WIRES | FLASH_MODE) != WRITE_PHASE
            || self.registers[SLAVE] & SLAVE_MODE != 0
        {
            return Err(Reason::Unmodelled(
                "an HSPI transfer other than a plain write as master",
            ));
        } else if !bits.is_multiple_of(8) {
            return Err(Reason::Unmodelled(
                "an HSPI transfer that ends inside a byte",
            ));
        } else if bits > 32 * buffer.len() {
            return Err(Reason::Misuse(
                "an HSPI transfer runs past the end of the buffer",
            ));
        } else if user & LATE_EDGE != 0 {
            return Err(Reason::Misuse(
                "HSPI changes its data on the rising edge, where the panel samples it",
            ));
        } else if bus_clock_selected != (clock & UNDIVIDED != 0) {
            return Err(Reason::Misuse(
                "HSPI's CLOCK and bit 9 of 0x60000800 disagree on dividing the clock",
            ));
        }

        self.wire.clear();
        for &word in buffer {
            self.wire.extend(if user & BIG_ENDIAN != 0 {
                word.to_be_bytes()
            } else {
                word.to_le_bytes()
            });
        }
        self.wire.truncate(bits / 8);
        if self.registers[CTRL] & LSB_FIRST != 0 {
            self.wire
                .iter_mut()
                .for_each(|byte| *byte = byte.reverse_bits());
        }
        let divider = if bus_clock_selected {
            1
        } else {
            ((clock >> 18 & 0x1FFF) + 1) * ((clock >> 12 & 0x3F) + 1)
        };
        self.hz = SECOND / (Time::from(divider) * bus_period);
        self.done_at = now + (bits as Time * Time::from(divider) + OVERHEAD) * bus_period;
        Ok(())
    }

    pub fn finish(&mut self) {
        self.done_at = NEVER;
        self.registers[CMD] = 0;
        self.registers[SLAVE] |= DONE;
        if self.registers[USER] & DUPLEX != 0 {
            // What comes in from the unwired MISO pin replaces what was sent.
            self.registers[W0..][..self.wire.len().div_ceil(4)].fill(0);
        }
    }

    /// Puts the command in USER2 to the flash chip, as esptool does to identify it.
    pub fn ask_flash(&mut self, flash: &Flash) -> Result<(), Reason> {
        let [user, user1, user2] = [USER, USER1, USER2].map(|index| self.registers[index]);
        // The top of USER2 is the command's length in bits, less one.
        if user & COMMAND_PHASE == 0 || user2 >> 28 != 7 {
            return Err(Reason::Misuse(
                "a transfer to the flash chip does not begin with a command of 8 bits",
            ));
        }
        let answer = match user2 as u8 {
            0x9F => flash.jedec_id(),
            // The status register's block-protect bits.
            0x05 if flash.locked => 0x1C,
            // Other status bytes, the parameter table that this chip lacks, and its soft reset.
            0x05 | 0x35 | 0x15 | 0x5A | 0x66 | 0x99 => 0,
            _ => return Err(Reason::Unmodelled("this direct command to the flash chip")),
        };
        if user & READ_PHASE != 0 {
            let bits = (user1 >> 8 & 0x1FF) + 1;
            self.registers[W0] = answer & u32::MAX >> 32u32.saturating_sub(bits);
        }
        self.finish();
        Ok(())
    }
}

fn index(address: u32) -> usize {
    (address % SPAN / 4) as usize
}
