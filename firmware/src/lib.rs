//! Brazier on a Wemos D1 mini. Only registers are handled here; the program is `brazier-device`.
//!
//! Addresses and bits are those of `esp8266_peri.h` in the ESP8266 Arduino core, unless a comment
//! names another source.

#![no_std]

mod clock;
mod cpu;
mod flash;
mod hspi;
mod leds;
mod overlay;
mod pins;
mod register;
mod reset;
mod uart;

use brazier_device::{Device, Hardware, Memory};
use brazier_protocol::{BoardId, ResetCause};
use brazier_runtime as _;

use crate::register::Register;

/// The first of the words that are burnt in at the factory, as esptool reads them.
const EFUSES: Register = Register::at(0x3FF0_0050);
/// What Arduino's `random` reads. With the radio off it may be only pseudo-random.
const RANDOM_WORD: Register = Register::at(0x3FF2_0E44);

struct D1Mini {
    reset_cause: ResetCause,
}

impl Hardware for D1Mini {
    fn cycles(&self) -> u32 {
        cpu::cycle_count()
    }

    fn sleep_until(&mut self, deadline: u32) {
        cpu::sleep_until(deadline, uart::take_activity);
    }

    fn receive(&mut self) -> Option<u8> {
        uart::receive()
    }

    fn send(&mut self, bytes: &[u8]) {
        uart::send(bytes);
    }

    fn send_room(&self) -> usize {
        uart::send_room()
    }

    fn overruns(&self) -> u32 {
        uart::overruns()
    }

    fn feed_watchdog(&mut self) {
        reset::feed_watchdog();
    }

    fn button_is_down(&self) -> bool {
        pins::button_is_down()
    }

    fn send_leds(&mut self, levels: &[[u8; 3]]) {
        leds::send(levels);
    }

    fn shortest_boot_us(&self) -> u32 {
        // The ROM's own code takes at least 96 ms to load 60 KB, and it loads over 40 KB of this image.
        48_000
    }

    fn id(&self) -> Option<BoardId> {
        Some(BoardId::from_efuses(EFUSES.read(), EFUSES.offset(1).read()))
    }

    fn random_word(&self) -> u32 {
        RANDOM_WORD.read()
    }

    fn reset_cause(&self) -> ResetCause {
        self.reset_cause
    }
}

/// Called by start.S, with interrupts masked.
#[unsafe(no_mangle)]
extern "C" fn run() -> ! {
    let reset_cause = reset::take_cause();
    reset::start_watchdog();
    // The ROM's banner would change its baud rate in mid-word.
    uart::wait_for_rom_banner();
    clock::run_at_160_mhz();
    pins::init_uart();
    uart::init();
    let bus = hspi::Hspi::init();
    cpu::start_interrupts();
    overlay::check_all();

    static mut MEMORY: Memory = Memory::new();
    let memory = &raw mut MEMORY;
    // SAFETY: this runs once, and nothing else can name the static.
    let memory = unsafe { &mut *memory };
    let mut device = Device::start(D1Mini { reset_cause }, bus, memory);
    loop {
        device.step();
    }
}

/// Called by start.S with the pending interrupts.
#[unsafe(no_mangle)]
extern "C" fn on_interrupt(pending: u32) {
    // The panel's bus stands idle until it is served. Whatever else is pending interrupts again.
    if pending & cpu::SPI_INTERRUPT != 0 {
        hspi::on_interrupt();
    } else {
        on_other_interrupt(pending);
    }
}

#[cold]
#[inline(never)]
fn on_other_interrupt(pending: u32) {
    if pending & cpu::UART_INTERRUPT != 0 {
        // The two UARTs share it.
        leds::on_interrupt();
        uart::on_interrupt();
    } else {
        cpu::on_alarm();
    }
}

/// `cargo xtask` has panics call `abort` directly, but the language wants a handler all the same.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    cpu::abort()
}
