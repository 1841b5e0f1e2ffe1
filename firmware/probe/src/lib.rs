//! The doctor's hands, which the ROM's serial loader runs from RAM.
//!
//! It judges nothing, and has no code that writes to the flash. It is built from the firmware's own
//! start-up and register code, so that it tests what is shipped.

#![no_std]

mod chip;
#[allow(dead_code, reason = "some of it is for the computer")]
mod commands;
mod panel;
mod port;

#[path = "../../src/clock.rs"]
mod clock;
#[path = "../../src/cpu.rs"]
mod cpu;
#[path = "../../src/hspi.rs"]
mod hspi;
#[path = "../../src/leds.rs"]
#[allow(dead_code, reason = "the probe's wirings have no LEDs")]
mod leds;
#[path = "../../src/pins.rs"]
#[allow(dead_code, reason = "the probe has no button")]
mod pins;
#[path = "../../src/register.rs"]
mod register;
#[path = "../../src/uart.rs"]
#[allow(dead_code, reason = "the probe counts no overruns")]
mod uart;

#[path = "../../stub/src/crc.rs"]
mod crc;
#[path = "../../stub/src/duties.rs"]
mod duties;
#[path = "../../stub/src/line.rs"]
mod line;
#[path = "../../stub/src/port.rs"]
mod polled;

use brazier_runtime as _;

use crate::commands::*;
use crate::crc::Crc;
use crate::duties::{LEAVE, SUM_RAM};
use crate::hspi::Hspi;
use crate::line::Line;
use crate::register::Register;

/// The pixels, and the four words around them.
const LONGEST_REQUEST: usize = MOST_PIXELS / 2 + 4;
/// Three bytes a pixel, and what may come before the first.
const LONGEST_ANSWER: usize = MOST_PIXELS * 3 / 4 + 2;

/// Called by start.S, with interrupts masked.
#[unsafe(no_mangle)]
extern "C" fn run() -> ! {
    let crc = Crc::new();
    let line = Line(&crc);
    let (mut request, mut answer) = ([0; LONGEST_REQUEST], [0; LONGEST_ANSWER]);
    let (mut answered, mut length) = (0, 0);
    let mut bus = None;
    loop {
        let (header, words) = line.receive(&mut request);
        let command = (header >> 8) as u8;
        // A request is repeated if its reply was lost, but the panel must not hear it twice.
        if header != answered {
            length = carry_out(&crc, &mut bus, command, words, &mut answer).unwrap_or(0);
            answered = header;
        }
        line.reply(header, &answer[..length]);
        if command == LEAVE {
            port::drain();
            Register::at(FAREWELL.0 as usize).write(FAREWELL.1);
            duties::restart();
        }
    }
}

/// Gives the answer's length, or `None` to refuse.
fn carry_out(
    crc: &Crc,
    bus: &mut Option<Hspi>,
    command: u8,
    words: &[u32],
    answer: &mut [u32; LONGEST_ANSWER],
) -> Option<usize> {
    let [first, second, ref data @ ..] = *words else {
        return None;
    };
    answer[0] = 0;
    match (command, bus) {
        (SUM_RAM, _) => answer[0] = duties::sum_ram(crc, first, second),
        (LEAVE, _) => {}
        (READ_WORD, _) => answer[0] = Register::at(first as usize).read(),
        (ASK_FLASH, None) => answer[0] = chip::ask_flash(first as u8),
        (FILL, _) => chip::fill(first, second, *data.first()?),
        (RUN_AT, _) => answer[0] = chip::run_at(first),
        (START, bus @ None) => *bus = Some(start()),
        (TIME_UART, Some(_)) => answer[0] = port::time_bytes(),
        (TIME, Some(_)) => answer[0] = chip::time(first, second)?,
        (TRY_INTERRUPT, Some(bus)) => {
            [answer[0], answer[1]] = panel::try_interrupt(bus);
            return Some(2);
        }
        (DRIVE, Some(_)) => panel::drive(first, second),
        (EXCHANGE, Some(_)) => return panel::exchange(first, second, data, answer),
        (WRITE_PIXELS, Some(bus)) => panel::write_pixels(bus, first, second, data)?,
        _ => return None,
    }
    Some(1)
}

/// The firmware's first steps, in its order.
fn start() -> Hspi {
    uart::wait_for_rom_banner();
    clock::run_at_160_mhz();
    pins::init_uart();
    uart::init();
    let mut bus = Hspi::init();
    cpu::start_interrupts();
    port::use_interrupts();
    panel::start(&mut bus);
    bus
}

/// Called by start.S with the pending interrupts.
#[unsafe(no_mangle)]
extern "C" fn on_interrupt(pending: u32) {
    if pending & cpu::SPI_INTERRUPT != 0 && panel::admits_interrupt() {
        hspi::on_interrupt();
    } else if pending & cpu::UART_INTERRUPT != 0 {
        uart::on_interrupt();
    } else {
        cpu::on_alarm();
    }
}

/// Called by start.S. The computer hears nothing more, and knows what it last asked for.
#[unsafe(no_mangle)]
extern "C" fn crashed(_cause: u32, _address: u32) -> ! {
    duties::restart()
}

/// `cargo xtask` has panics call `abort` directly, but the language wants a handler all the same.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    cpu::abort()
}
