//! From reset to the program's first instruction.

use super::{
    BootPhase, CPU_MHZ, FLASH_DESCRIPTOR, FLASH_DESCRIPTOR_POINTER, PROGRAM_RETURNED, Rom, START,
};
use crate::ImageError;
use crate::chip::Chip;
use crate::clock::Time;
use crate::cpu::USER_MODE;
use crate::cpu::special::{PS, VECBASE};
use crate::flash::{BLOCK, PAGE, SECTOR};
use crate::image::{Layout, checksum, overlays_in};
use crate::peripherals::system::ResetReason;

const STACK_TOP: u32 = 0x3FFF_FFF0;
/// The ROM's own data, which it sets up afresh at each boot.
const DATA: std::ops::Range<u32> = 0x3FFF_C000..0x3FFF_EB30;
/// Id, chip size, block, sector, page and status mask: constants, whatever chip is fitted.
const DEFAULT_DESCRIPTOR: [u32; 6] = [0x0016_40EF, 4 << 20, BLOCK, SECTOR, PAGE, 0xFFFF];
/// Bus clocks to read a byte of flash: a quarter of the bus clock, and taken as one bit at a time.
pub const FLASH_BYTE_CLOCKS: Time = 4 * 8;
/// Bus clocks to boot a byte. The ROM reads 16 at a time, and copies and sums each. Fitted to the
/// 116 ms that its own code takes for 60 KB on an interpreter, with a typical flash chip.
const BOOT_BYTE_CLOCKS: Time = 80;
/// GPIO2's mux register, and the function that copies UART0's TX to that pin.
const GPIO2_AS_TX: (u32, u32) = (0x6000_0838, 1 << 8);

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
        if self.peripherals.system.reset_cause == ResetReason::Watchdog {
            self.print(b"wdt reset\r\n");
        }
        self.write_register(GPIO2_AS_TX.0, GPIO2_AS_TX.1)
            .expect("the IO mux is modelled");
        self.peripherals.strip.hear_the_rom();
        if self.peripherals.pins.loader_strap {
            self.rom.phase = BootPhase::Loader(Default::default());
        } else {
            self.load_from_flash();
        }
    }

    /// Lets time pass, up to `horizon`, while the ROM and not a program is in charge.
    pub fn run_rom_phase(&mut self, horizon: Time) {
        let wake = match self.rom.phase {
            BootPhase::Loading { entry, until } if until <= self.now() => {
                return self.enter_program(entry);
            }
            BootPhase::Loading { until, .. } => until,
            BootPhase::InReset { until } if until <= self.now() => {
                return self.reset(ResetReason::Pin, self.modem_lines.pull_gpio0_low());
            }
            BootPhase::InReset { until } => until,
            BootPhase::Loader(_) => self.run_loader(),
            BootPhase::Stuck | BootPhase::Program => horizon,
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
        self.rom.overlays = overlays_in(self.peripherals.flash.bytes()).unwrap_or_default();
        let loaded = Layout::read(self.peripherals.flash.bytes()).map(|layout| {
            for &(address, data) in &layout.segments {
                self.memory.put(address, data);
            }
            (layout.entry, layout.length as Time, report(&layout))
        });
        match loaded {
            Ok((entry, length, report)) => {
                let until = self.print(report.as_bytes())
                    + length * BOOT_BYTE_CLOCKS * self.clock.bus_period();
                self.rom.phase = BootPhase::Loading { entry, until };
            }
            Err(error) => {
                self.print(if matches!(error, ImageError::Checksum) {
                    b"csum err\r\n"
                } else {
                    b"ets_main.c \r\n"
                });
                self.rom.phase = BootPhase::Stuck;
            }
        }
    }

    fn enter_program(&mut self, entry: u32) {
        self.rom.phase = BootPhase::Program;
        self.cpu.registers = std::array::from_fn(|_| self.peripherals.random.u32(..));
        self.cpu.registers[..2].copy_from_slice(&[PROGRAM_RETURNED, STACK_TOP]);
        self.cpu.stack.moved(STACK_TOP, true);
        self.cpu.pc = entry;
        self.cpu[PS] = USER_MODE;
        self.cpu[VECBASE] = START;
        self.cpu.set_ccount(self.options.ccount);
    }
}

/// What the ROM prints while it loads an image through its buffer of 16 bytes.
fn report(layout: &Layout<'_>) -> String {
    const HEADER: usize = 8;
    let mut lines = Vec::new();
    let mut offset = HEADER;
    let mut sum = 0;
    for (count, &(address, data)) in (1..).zip(&layout.segments) {
        let (length, room) = (data.len(), 16 - (offset + HEADER) % 16);
        offset += HEADER + length;
        let tail = if length < room { length } else { offset % 16 };
        sum = checksum(layout.segments[..count].iter().flat_map(|(_, data)| *data));
        lines.push(format!("load {address:#010x}, len {length}, room {room} "));
        lines.extend([format!("tail {tail}"), format!("chksum {sum:#04x}")]);
        // The next segment's header lies across the end of the buffer.
        let left = 16 - offset % 16;
        if left < HEADER && count < layout.segments.len() {
            lines.push(format!("ho {} tail {tail} room {left}", offset % 16 - tail));
        }
    }
    lines.push(format!("csum {sum:#04x}"));
    lines.join("\r\n") + "\r\n"
}
