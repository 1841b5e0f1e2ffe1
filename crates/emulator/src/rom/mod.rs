//! The mask ROM, modelled by what it does: none of its code is here.

mod boot;
mod dispatch;
mod library;
mod loader;
mod routines;

use std::ops::Range;

use crate::Reason;
use crate::chip::Chip;
use crate::clock::Time;
use crate::cpu::special::{DEPC, EPC1};
use crate::cpu::{DOUBLE_VECTOR, KERNEL_VECTOR, USER_VECTOR};
use crate::homes::Homes;

#[cfg(unix)]
pub use loader::END as SLIP_END;

pub const START: u32 = 0x4000_0000;
const SIZE: u32 = 64 * 1024;

// Places inside the ROM that it hands to the program as return addresses. They lie past its code.
const PROGRAM_RETURNED: u32 = START + 0xFFF0;
const HANDLER_RETURNED: u32 = START + 0xFFF4;
/// A routine waiting for the time in a4 and a5. Interrupts come and go meanwhile.
const BLOCKED: u32 = START + 0xFFF8;

// The ROM's variables in DRAM, which a stray stack can overwrite as on the chip.
const CPU_MHZ: u32 = 0x3FFF_C704;
const FLASH_DESCRIPTOR_POINTER: u32 = 0x3FFF_C714;
const FLASH_DESCRIPTOR: u32 = 0x3FFF_C718;

pub fn contains(address: u32) -> bool {
    address.wrapping_sub(START) < SIZE
}

/// The one word of ROM that can be read: esptool tells chips apart by it.
pub fn word(address: u32) -> Option<u32> {
    (address == 0x4000_1000).then_some(0xFFF0_C101)
}

/// What the chip is busy with.
#[derive(Default)]
pub enum BootPhase {
    /// RST is low, or still rising. The chip starts at this time.
    InReset {
        until: Time,
    },
    /// Reading the image; the program is entered at this time.
    Loading {
        entry: u32,
        until: Time,
    },
    /// Spinning after a complaint about the image.
    #[default]
    Stuck,
    Loader(loader::Loader),
    Program,
}

#[derive(Default)]
pub struct Rom {
    pub phase: BootPhase,
    /// The program came through the serial loader, and is not the one in flash.
    pub sent_to_ram: bool,
    /// The serial loader sets the flash's pins and controller up only when it is asked to erase.
    flash_has_pins: bool,
    /// The controller has its clock, and has woken the chip over those pins.
    flash_attached: bool,
    /// Where in the flash that program has its overlays.
    overlays: Range<usize>,
    pub homes: Homes,
    dispatcher: dispatch::Dispatcher,
}

impl Chip {
    /// `spi_flash_attach`. It sets the read mode too, for which it writes the status register.
    fn attach_flash(&mut self) {
        (self.rom.flash_has_pins, self.rom.flash_attached) = (true, true);
        let flash = &mut self.peripherals.flash;
        flash.write_status(flash.locked);
    }

    pub fn check_flash_is_attached(&self) -> Result<(), Reason> {
        if self.rom.sent_to_ram && !self.rom.flash_attached {
            let mistake = "a program sent to RAM used the flash before spi_flash_attach";
            return Err(Reason::Misuse(mistake));
        }
        Ok(())
    }

    /// The program's instruction that led to where the core is now.
    pub fn responsible_address(&self) -> u32 {
        let blame = |address: u32| {
            self.rom.homes.of(if contains(address) {
                self.cpu.registers[0]
            } else {
                address
            })
        };
        blame(match self.cpu.pc.wrapping_sub(START) {
            KERNEL_VECTOR | USER_VECTOR => self.cpu[EPC1],
            DOUBLE_VECTOR => self.cpu[DEPC],
            _ => self.cpu.pc,
        })
    }
}
