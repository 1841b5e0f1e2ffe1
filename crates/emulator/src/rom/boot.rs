//! From reset to the program's first instruction.

use std::fmt::Write;

use super::{
    CPU_MHZ, FLASH_DESCRIPTOR, FLASH_DESCRIPTOR_POINTER, PROGRAM_RETURNED, Rom, START, Stage,
};
use crate::ImageError;
use crate::chip::Chip;
use crate::clock::Time;
use crate::cpu::USER_MODE;
use crate::cpu::special::{PS, VECBASE};
use crate::flash::{BLOCK, PAGE, SECTOR};
use crate::image::{Layout, checksum};

const STACK_TOP: u32 = 0x3FFF_FFF0;
/// The ROM's own data, which it sets up afresh at each boot.
const DATA: std::ops::Range<u32> = 0x3FFF_C000..0x3FFF_EB30;
/// Id, chip size, block, sector, page and status mask: constants, whatever chip is fitted.
const DEFAULT_DESCRIPTOR: [u32; 6] = [0x0016_40EF, 4 << 20, BLOCK, SECTOR, PAGE, 0xFFFF];
/// Bus clocks to read a byte of flash: a quarter of the bus clock, and taken as one bit at a time.
pub const FLASH_BYTE_CLOCKS: Time = 4 * 8;

impl Chip {
    /// Prints the banner, and goes where the boot straps say.
    pub fn start_rom(&mut self) {
        self.rom = Rom::default();
        self.memory.put(DATA.start, &vec![0; DATA.len()]);
        self.memory.put(CPU_MHZ, &80u32.to_le_bytes());
        self.memory
            .put(FLASH_DESCRIPTOR_POINTER, &FLASH_DESCRIPTOR.to_le_bytes());
        self.memory.put(
            FLASH_DESCRIPTOR,
            DEFAULT_DESCRIPTOR.map(u32::to_le_bytes).as_flattened(),
        );

        let (cause, mode) = (
            self.peripherals.system.reset_cause as u32,
            self.peripherals.pins.boot_mode(),
        );
        self.print(
            format!("\r\n ets Jan  8 2013,rst cause:{cause}, boot mode:({mode},6)\r\n\r\n")
                .as_bytes(),
        );
        if self.peripherals.pins.loader_strap {
            self.rom.stage = Stage::Loader(Default::default());
        } else {
            self.load_from_flash();
        }
    }

    /// Lets time pass, up to `horizon`, while the ROM and not a program is in charge.
    pub fn run_rom_stage(&mut self, horizon: Time) {
        let wake = match self.rom.stage {
            Stage::Loading { entry, until } if until <= self.now() => {
                return self.enter_program(entry);
            }
            Stage::Loading { until, .. } => until,
            Stage::Loader(_) => self.run_loader(),
            Stage::Stuck | Stage::Program => horizon,
        };
        self.skip_to(
            self.clock
                .cycle_at(wake.min(horizon).min(self.peripherals.next_event())),
        );
    }

    /// Queues bytes for UART0, giving the time at which the last has left the FIFO.
    pub(super) fn print(&mut self, bytes: &[u8]) -> Time {
        let now = self.now();
        self.peripherals.uart.print(bytes, now);
        self.peripherals.uart.drained_at(now)
    }

    pub(super) fn load_from_flash(&mut self) {
        let mut report = String::new();
        let loaded = Layout::read(self.peripherals.flash.bytes()).map(|layout| {
            for &(address, data) in &layout.segments {
                self.memory.put(address, data);
                let (length, sum) = (data.len(), checksum(data));
                let tail = length % 16;
                let _ = write!(report, "load {address:#010x}, len {length}, room 16 \r\ntail {tail}\r\nchksum {sum:#04x}\r\n");
            }
            (layout.entry, layout.length as Time)
        });
        match loaded {
            Ok((entry, length)) => {
                let until = self.print(report.as_bytes())
                    + length * FLASH_BYTE_CLOCKS * self.clock.bus_period();
                self.rom.stage = Stage::Loading { entry, until };
            }
            Err(error) => {
                self.print(if matches!(error, ImageError::Checksum) {
                    b"csum err\r\n"
                } else {
                    b"ets_main.c \r\n"
                });
                self.rom.stage = Stage::Stuck;
            }
        }
    }

    fn enter_program(&mut self, entry: u32) {
        self.rom.stage = Stage::Program;
        self.cpu.registers = std::array::from_fn(|_| self.peripherals.random.u32(..));
        self.cpu.registers[..2].copy_from_slice(&[PROGRAM_RETURNED, STACK_TOP]);
        self.cpu.stack.moved(STACK_TOP, true);
        self.cpu.pc = entry;
        self.cpu[PS] = USER_MODE;
        self.cpu[VECBASE] = START;
        self.cpu.set_ccount(self.options.ccount);
    }
}
