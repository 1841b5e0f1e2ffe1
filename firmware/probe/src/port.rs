//! The serial line: as the ROM's loader left it at first, and then through the firmware's driver.

use crate::commands::TIMED_BYTES;
use crate::register::Shared;
use crate::{cpu, polled, uart};

static USES_INTERRUPTS: Shared<bool> = Shared::new(false);
/// The room in the driver's queue while it is empty.
static ALL_ROOM: Shared<usize> = Shared::new(0);

pub fn use_interrupts() {
    ALL_ROOM.set(uart::send_room());
    USES_INTERRUPTS.set(true);
}

pub fn read_byte() -> u8 {
    if !USES_INTERRUPTS.get() {
        return polled::read_byte();
    }
    loop {
        match uart::receive() {
            Some(byte) => return byte,
            None => cpu::wait_for(uart::take_activity),
        }
    }
}

pub fn write_byte(byte: u8) {
    if !USES_INTERRUPTS.get() {
        return polled::write_byte(byte);
    }
    cpu::wait_for(|| uart::send_room() > 0);
    uart::send(&[byte]);
}

/// Waits until all that was written has left the FIFO.
pub fn drain() {
    while uart::send_room() < ALL_ROOM.get() {}
    polled::drain();
}

/// The cycles that [`TIMED_BYTES`] take on the line.
pub fn time_bytes() -> u32 {
    /// It ends a frame, and so says nothing.
    const FILLER: u8 = 0xC0;
    let cycle_at = |unsent| {
        while polled::bytes_unsent() > unsent {}
        cpu::cycle_count()
    };
    let mut cycles = 0;
    drain();
    cpu::without_interrupts(|| {
        (0..TIMED_BYTES + 4).for_each(|_| polled::write_byte(FILLER));
        let start = cycle_at(TIMED_BYTES + 1);
        cycles = cycle_at(1).wrapping_sub(start);
    });
    cycles
}
