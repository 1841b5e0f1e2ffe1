//! What every program that runs from RAM must serve. The probe uses this file too.

use crate::crc::Crc;

pub const SUM_RAM: u8 = 0;
pub const LEAVE: u8 = 1;

pub fn sum_ram(crc: &Crc, address: u32, length: u32) -> u32 {
    // SAFETY: the computer asks only for what it has loaded, which is whole words.
    let word = |index| unsafe { (address as *const u32).add(index).read_volatile() };
    (0..length as usize / 4).fold(0, |sum, index| crc.add(sum, word(index)))
}

/// By the watchdog, as the firmware does after a crash. The straps are not read again, so the ROM
/// goes back to its loader.
pub fn restart() -> ! {
    const WATCHDOG: *mut u32 = 0x6000_0900 as _;
    // Both stages short, then the longest reset pulse, then on, then fed.
    for (register, value) in [(1, 1), (2, 1), (0, 0x38), (0, 0x39), (5, 0x73)] {
        // SAFETY: these are the watchdog's registers.
        unsafe { WATCHDOG.add(register).write_volatile(value) };
    }
    halt()
}

pub fn halt() -> ! {
    loop {
        core::hint::spin_loop();
    }
}
