//! Fetches, loads and stores that are not plain hits in RAM, and the faults among them.

use crate::chip::Chip;
use crate::cpu::{self, Cause, Op};
use crate::{Reason, cost, rom};

pub const FLASH_WINDOW: std::ops::Range<u32> = 0x4020_0000..0x4030_0000;
/// W0 to W15.
const HSPI_BUFFER: std::ops::Range<u32> = 0x6000_0140..0x6000_0180;
/// Everything below this is left unmapped, so that null pointers fault.
const LOWEST_MAPPED: u32 = 0x2000_0000;

/// Why an instruction did not complete.
pub enum Trap {
    /// The CPU takes an exception, with this address in EXCVADDR if there is one.
    Exception(Cause, Option<u32>),
    /// The board stops.
    Stop(Reason),
}

impl From<Reason> for Trap {
    fn from(reason: Reason) -> Self {
        Self::Stop(reason)
    }
}

fn fault(cause: Cause, address: u32) -> Trap {
    Trap::Exception(cause, Some(address))
}

fn is_register(address: u32) -> bool {
    matches!(address, 0x3FF0_0000..0x3FF3_0000 | 0x6000_0000..0x6001_0000)
}

impl Chip {
    /// Decodes the instruction at the program counter, and remembers it if it is in IRAM.
    pub fn fetch(&mut self) -> Result<Op, Trap> {
        let pc = self.cpu.pc;
        let first = self.code_byte(pc)?;
        let mut word = u32::from(first);
        for index in 1..u32::from(cpu::length(first)) {
            word |= u32::from(self.code_byte(pc + index)?) << (8 * index);
        }
        let op = cpu::decode(word, pc);
        if let Some(offset) = self.memory.iram_offset(pc) {
            self.memory.ops[offset] = op;
        }
        Ok(op)
    }

    /// Loads 1, 2 or 4 bytes, and lets the time that takes pass.
    pub fn load(&mut self, address: u32, size: u32) -> Result<u32, Trap> {
        // Arduino's SPI library reads this buffer a byte at a time.
        if size == 1 && HSPI_BUFFER.contains(&address) {
            return Ok(self.load(address & !3, 4)? >> (8 * (address & 3)) & 0xFF);
        }
        self.check_access(address, size, Cause::LoadProhibited)?;
        if is_register(address) {
            self.cpu.cycles += self.clock.cycles_in(cost::PERIPHERAL_READ);
            return Ok(self.read_register(address)?);
        }
        if let Some(bytes) = self.memory.bytes(address, size as usize) {
            self.cpu.cycles += cost::IRAM_DATA;
            return Ok(little_endian(bytes));
        }
        if let Some(bytes) = self.flash_window(address, 4) {
            self.cpu.cycles += cost::FLASH_WINDOW;
            return Ok(little_endian(&bytes));
        }
        Ok(rom::word(address).ok_or(Reason::UnmodelledRegister(address))?)
    }

    /// Stores the low 1, 2 or 4 bytes of a value, and lets the time that takes pass.
    pub fn store(&mut self, address: u32, size: u32, value: u32) -> Result<(), Trap> {
        self.check_access(address, size, Cause::StoreProhibited)?;
        if is_register(address) {
            self.cpu.cycles += self.clock.cycles_in(cost::PERIPHERAL_WRITE);
            return Ok(self.write_register(address, value)?);
        }
        self.cpu.cycles += cost::IRAM_DATA;
        match self
            .memory
            .put(address, &value.to_le_bytes()[..size as usize])
        {
            Some(()) => Ok(()),
            None if rom::contains(address) || FLASH_WINDOW.contains(&address) => {
                Err(fault(Cause::LoadStore, address))
            }
            None => Err(Reason::UnmodelledRegister(address).into()),
        }
    }

    fn check_access(&self, address: u32, size: u32, prohibited: Cause) -> Result<(), Trap> {
        let instruction_side = (rom::START..FLASH_WINDOW.end).contains(&address);
        if address & (size - 1) != 0 {
            Err(fault(Cause::Unaligned, address))
        } else if address < LOWEST_MAPPED {
            Err(fault(prohibited, address))
        } else if size < 4 && instruction_side {
            Err(fault(Cause::LoadStore, address))
        } else if size < 4 && is_register(address) {
            Err(Reason::Misuse("a register was accessed by less than a whole word").into())
        } else if instruction_side && !rom::contains(address) && self.code_byte(address).is_err() {
            Err(fault(Cause::LoadStore, address))
        } else {
            Ok(())
        }
    }

    fn code_byte(&self, address: u32) -> Result<u8, Trap> {
        let in_iram = self
            .memory
            .iram_offset(address)
            .and(self.memory.bytes(address, 1))
            .map(|bytes| bytes[0]);
        in_iram
            .or_else(|| Some(self.flash_window(address, 1)?[0]))
            .ok_or_else(|| {
                fault(
                    if address < LOWEST_MAPPED {
                        Cause::FetchProhibited
                    } else {
                        Cause::Fetch
                    },
                    address,
                )
            })
    }

    fn flash_window(&self, address: u32, length: usize) -> Option<Vec<u8>> {
        (FLASH_WINDOW.contains(&address) && self.peripherals.system.cache_on).then(|| {
            self.peripherals
                .flash
                .read(address - FLASH_WINDOW.start, length)
        })
    }
}

fn little_endian(bytes: &[u8]) -> u32 {
    bytes
        .iter()
        .rev()
        .fold(0, |value, &byte| value << 8 | u32::from(byte))
}
