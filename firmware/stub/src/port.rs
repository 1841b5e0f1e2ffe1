//! UART0 as the ROM's loader leaves it, polled. The probe uses this file too.

const FIFO: *mut u32 = 0x6000_0000 as _;
/// Counts the bytes that have come in its lowest byte, and those still to go in its third.
const STATUS: *const u32 = 0x6000_001C as _;

pub fn read_byte() -> u8 {
    while status() & 0xFF == 0 {}
    // SAFETY: it is a register of the UART.
    unsafe { FIFO.read_volatile() as u8 }
}

/// Does not wait for room, so a reply must be shorter than the FIFO.
pub fn write_byte(byte: u8) {
    // SAFETY: it is a register of the UART.
    unsafe { FIFO.write_volatile(byte.into()) }
}

/// Waits until all that was written has left the FIFO.
pub fn drain() {
    while bytes_unsent() != 0 {}
}

pub fn bytes_unsent() -> u32 {
    status() >> 16 & 0xFF
}

fn status() -> u32 {
    // SAFETY: it is a register of the UART.
    unsafe { STATUS.read_volatile() }
}
