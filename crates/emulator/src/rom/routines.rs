//! The ROM routines that drive hardware. Addresses are those of `eagle.rom.addr.v6.ld`.

use super::boot::FLASH_BYTE_CLOCKS;
use super::{
    BLOCKED, CPU_MHZ, FLASH_DESCRIPTOR_POINTER, HANDLER_RETURNED, PROGRAM_RETURNED, START,
};
use crate::bus::Trap;
use crate::chip::Chip;
use crate::clock::Time;
use crate::cpu::special::INTENABLE;
use crate::cpu::{DOUBLE_VECTOR, KERNEL_VECTOR, USER_VECTOR};
use crate::flash::{BLOCK, SECTOR};
use crate::peripherals::{system, watchdog};
use crate::{Reason, cost};

const ETS_INTR_LOCK: u32 = 0x4000_0F74;
const ETS_INTR_UNLOCK: u32 = 0x4000_0F80;
const ETS_ISR_ATTACH: u32 = 0x4000_0F88;
const ETS_ISR_MASK: u32 = 0x4000_0F98;
const ETS_ISR_UNMASK: u32 = 0x4000_0FA8;
const RTC_GET_RESET_REASON: u32 = 0x4000_25E0;
const SOFTWARE_RESET: u32 = 0x4000_264C;
const ETS_DELAY_US: u32 = 0x4000_2ECC;
const ETS_UPDATE_CPU_FREQUENCY: u32 = 0x4000_2F04;
const ETS_WDT_DISABLE: u32 = 0x4000_30F0;
const UART_DIV_MODIFY: u32 = 0x4000_39D8;
const UART_TX_ONE_CHAR: u32 = 0x4000_3B30;
const SELECT_SPI_FUNCTION: u32 = 0x4000_3F58;
const WAIT_SPI_IDLE: u32 = 0x4000_448C;
/// The second step of `spi_flash_attach`, which has no name in the linker script.
const SPI_INIT: u32 = 0x4000_4568;
const SPI_FLASH_ATTACH: u32 = 0x4000_4644;
const CACHE_READ_ENABLE: u32 = 0x4000_4678;
const CACHE_READ_DISABLE: u32 = 0x4000_47F0;
const SPI_UNLOCK: u32 = 0x4000_4878;
const SPI_LOCK: u32 = 0x4000_48A8;
const SPI_ERASE_BLOCK: u32 = 0x4000_49B4;
const SPI_ERASE_SECTOR: u32 = 0x4000_4A00;
const SPI_WRITE: u32 = 0x4000_4A4C;
const SPI_READ: u32 = 0x4000_4B1C;
const SPI_PARAM_CFG: u32 = 0x4000_4C2C;
const ROM_I2C_READ_REG: u32 = 0x4000_7268;
const ROM_I2C_WRITE_REG: u32 = 0x4000_72D8;

/// The analogue bus that the PLL is on.
const PLL_HOST: u32 = 4;

/// What a routine comes back with.
pub struct Outcome {
    /// For a2, with the high half for a3.
    result: u64,
    /// Work that nothing interrupts. Half as many instructions are counted.
    cycles: u64,
    /// It then polls until this time.
    until: Time,
}

impl Outcome {
    const SUCCESS: Self = Self::after(cost::ROM_CALL, 0);
    const FAILURE: Self = Self::after(cost::ROM_CALL, 1);

    pub const fn after(cycles: u64, result: u64) -> Self {
        Self {
            result,
            cycles,
            until: 0,
        }
    }

    const fn success_at(until: Time) -> Self {
        Self {
            until,
            ..Self::SUCCESS
        }
    }
}

impl Chip {
    /// Does what the ROM would at the program counter, waiting no further than cycle `limit`.
    pub fn run_rom_routine(&mut self, limit: u64) -> Result<(), Trap> {
        let pc = self.cpu.pc;
        match (pc, pc - START) {
            (_, USER_VECTOR) => self.dispatch()?,
            (_, KERNEL_VECTOR | DOUBLE_VECTOR) => return Err(self.unhandled_exception().into()),
            (HANDLER_RETURNED, _) => self.resume_interrupted()?,
            (PROGRAM_RETURNED, _) => {
                return Err(Reason::Misuse("the program returned from its entry point").into());
            }
            (BLOCKED, _) => self.wait_in_rom(limit),
            _ => {
                let Outcome {
                    result,
                    cycles,
                    until,
                } = self.call_routine(pc)?;
                // Callers may count on nothing in a2 to a11.
                self.cpu.registers[2..12].fill(0xDEAD_C0DE);
                let halves = [result, until].map(|value| [value as u32, (value >> 32) as u32]);
                self.cpu.registers[2..6].copy_from_slice(halves.as_flattened());
                self.cpu.cycles += cycles;
                self.cpu.instructions += cycles / 2;
                if let Some(recorder) = &mut self.recorder {
                    recorder.charge(pc, cycles / 2, cycles);
                }
                self.cpu.pc = BLOCKED;
                self.wait_in_rom(limit);
            }
        }
        Ok(())
    }

    fn wait_in_rom(&mut self, limit: u64) {
        let [return_address, _, _, _, low, high, ..] = self.cpu.registers;
        let done = self
            .clock
            .cycle_at(Time::from(high) << 32 | Time::from(low));
        // The routine may itself have given a peripheral something to do sooner.
        self.skip_to(
            done.min(limit)
                .min(self.clock.cycle_at(self.peripherals.next_event())),
        );
        if self.cpu.cycles >= done {
            self.cpu.pc = return_address;
            if let Some(recorder) = &mut self.recorder {
                recorder.returned(return_address);
            }
        }
    }

    fn call_routine(&mut self, address: u32) -> Result<Outcome, Trap> {
        let [_, _, a, b, c, d, ..] = self.cpu.registers;
        let value = |result: u32| Ok(Outcome::after(cost::ROM_CALL, result.into()));
        match address {
            ETS_INTR_LOCK => return value(self.cpu.set_level(3)),
            ETS_INTR_UNLOCK => return value(self.cpu.set_level(0)),
            ETS_ISR_ATTACH => self.rom.dispatcher.attach(a, b, c),
            ETS_ISR_MASK => self.cpu[INTENABLE] &= !a,
            ETS_ISR_UNMASK => self.cpu[INTENABLE] |= a,
            RTC_GET_RESET_REASON => return value(self.peripherals.system.reset_cause as u32),
            SOFTWARE_RESET => self.write_register(system::RTC_CONTROL, system::SOFTWARE_RESET)?,
            ETS_DELAY_US => {
                let cycles = a.wrapping_mul(self.load(CPU_MHZ, 4)?);
                return Ok(Outcome::success_at(
                    self.clock.time_of(self.cpu.cycles + u64::from(cycles)),
                ));
            }
            ETS_UPDATE_CPU_FREQUENCY => self.store(CPU_MHZ, 4, a)?,
            ETS_WDT_DISABLE => {
                let control = self.read_register(watchdog::CONTROL)?;
                self.write_register(watchdog::CONTROL, control & !watchdog::ENABLED)?;
            }
            UART_DIV_MODIFY if a == 0 => {
                self.peripherals.uart.divisor = b & 0xF_FFFF;
                self.peripherals.uart.clear_fifos();
            }
            UART_TX_ONE_CHAR => return Ok(Outcome::success_at(self.print(&[a as u8]))),
            ROM_I2C_READ_REG if b == PLL_HOST => {
                self.write_register(system::PLL_BUS, a & 0xFF | (c & 0xFF) << 8)?;
                return value(self.read_register(system::PLL_BUS)? >> 16 & 0xFF);
            }
            ROM_I2C_WRITE_REG if b == PLL_HOST => {
                let word = u32::from_le_bytes([a as u8, c as u8, d as u8, 0]);
                self.write_register(system::PLL_BUS, word | system::PLL_WRITE)?;
            }
            // The first two arguments choose the megabyte to map, and the third the cache's size.
            CACHE_READ_ENABLE if a == 0 && b == 0 => {
                self.write_register(system::CACHE_BANKS, if c == 0 { 0x08 } else { 0x18 })?;
                self.peripherals.system.cache_on = true;
            }
            CACHE_READ_DISABLE => self.peripherals.system.cache_on = false,
            WAIT_SPI_IDLE => {}
            SELECT_SPI_FUNCTION => self.rom.flash_has_pins = true,
            // The read mode and the clock's divider, as `spi_flash_attach` gives them.
            SPI_INIT if (a, b) == (5, 4) => self.rom.flash_attached = self.rom.flash_has_pins,
            SPI_FLASH_ATTACH => self.attach_flash(),
            SPI_UNLOCK | SPI_LOCK => self.peripherals.flash.write_status(address == SPI_LOCK),
            SPI_PARAM_CFG => {
                let descriptor = self.flash_descriptor()?;
                for (index, field) in (0..).zip(self.cpu.registers[2..8].to_vec()) {
                    self.store(descriptor.wrapping_add(4 * index), 4, field)?;
                }
            }
            SPI_ERASE_SECTOR => return self.erase_flash(a, SECTOR),
            SPI_ERASE_BLOCK => return self.erase_flash(a, BLOCK),
            SPI_WRITE => return self.write_flash(a, b, c),
            SPI_READ => return self.read_flash(a, b, c),
            _ => return self.call_library(address),
        }
        Ok(Outcome::SUCCESS)
    }

    fn flash_descriptor(&mut self) -> Result<u32, Trap> {
        self.load(FLASH_DESCRIPTOR_POINTER, 4)
    }

    /// Whether a range lies inside the chip size that the descriptor gives.
    fn within_flash(&mut self, offset: u64, length: u32) -> Result<bool, Trap> {
        if self.peripherals.system.cache_on {
            return Err(
                Reason::Misuse("a ROM flash routine was called with the flash cache on").into(),
            );
        }
        self.check_flash_is_attached()?;
        self.peripherals.flash_controller.finish();
        let size_field = self.flash_descriptor()?.wrapping_add(4);
        Ok(offset + u64::from(length) <= self.load(size_field, 4)?.into())
    }

    fn erase_flash(&mut self, number: u32, size: u32) -> Result<Outcome, Trap> {
        if !self.within_flash(u64::from(number) * u64::from(size), size)? {
            return Ok(Outcome::FAILURE);
        }
        let now = self.now();
        Ok(Outcome::success_at(self.peripherals.flash.erase(
            number * size,
            size,
            now,
        )))
    }

    fn write_flash(&mut self, offset: u32, source: u32, length: u32) -> Result<Outcome, Trap> {
        if !(offset | length).is_multiple_of(4) || length >= BLOCK {
            return Err(
                Reason::Misuse("SPIWrite needs whole words, and less than 64 KiB of them").into(),
            );
        }
        if !self.within_flash(offset.into(), length)? {
            return Ok(Outcome::FAILURE);
        }
        let mut data = Vec::new();
        for index in (0..length).step_by(4) {
            data.extend(self.load(source.wrapping_add(index), 4)?.to_le_bytes());
        }
        let now = self.now();
        Ok(Outcome::success_at(
            self.peripherals.flash.program(offset, &data, now),
        ))
    }

    /// It stores whole words, so an uneven length overruns as on the chip.
    fn read_flash(&mut self, offset: u32, destination: u32, length: u32) -> Result<Outcome, Trap> {
        if !self.within_flash(offset.into(), length)? {
            return Ok(Outcome::FAILURE);
        }
        let until = self.now() + Time::from(length) * FLASH_BYTE_CLOCKS * self.clock.bus_period();
        for index in (0..length).step_by(4) {
            let word = self.peripherals.flash.read(offset + index, 4);
            self.store(
                destination.wrapping_add(index),
                4,
                u32::from_le_bytes([word[0], word[1], word[2], word[3]]),
            )?;
        }
        if self.rom.overlays.contains(&(offset as usize)) {
            let place = destination..destination.saturating_add(length);
            self.rom.homes.note(place, offset);
            if let Some(recorder) = &mut self.recorder {
                recorder.follow(&self.rom.homes);
            }
        }
        Ok(Outcome::success_at(until))
    }
}
