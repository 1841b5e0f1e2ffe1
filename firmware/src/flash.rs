//! The flash chip, through the mask ROM. Its routines leave interrupts on, so the UART is served
//! all through an erase.

use brazier_device::{Flash, SECTOR_SIZE};

use crate::D1Mini;

// In the mask ROM; see rom.ld. What they return says nothing of whether the chip obeyed.
unsafe extern "C" {
    fn SPIRead(address: u32, into: *mut u32, length: usize) -> u32;
    fn SPIWrite(address: u32, from: *const u32, length: usize) -> u32;
    safe fn SPIEraseSector(sector: u32) -> u32;
    safe fn SPIUnlock() -> u32;
}

impl Flash for D1Mini {
    fn read(&mut self, address: u32, bytes: &mut [u8]) {
        assert!(is_whole_words(bytes));
        // SAFETY: `bytes` is made of that many words.
        unsafe { read_words(address, bytes.as_mut_ptr().cast(), bytes.len() / 4) };
    }

    fn program(&mut self, address: u32, bytes: &[u8]) {
        assert!(is_whole_words(bytes));
        // SAFETY: the ROM loads whole words, and `bytes` is made of them.
        unsafe { SPIWrite(address, bytes.as_ptr().cast(), bytes.len()) };
    }

    fn erase(&mut self, address: u32) {
        SPIEraseSector(address / SECTOR_SIZE as u32);
    }

    fn unlock(&mut self) {
        SPIUnlock();
    }
}

/// Waits until the chip is not busy. It stores whole words, so it can fill instruction RAM.
///
/// # Safety
///
/// `into` must be free to take that many words.
pub unsafe fn read_words(address: u32, into: *mut u32, words: usize) {
    // SAFETY: the caller's promise.
    unsafe { SPIRead(address, into, 4 * words) };
}

fn is_whole_words(bytes: &[u8]) -> bool {
    (bytes.as_ptr().addr() | bytes.len()).is_multiple_of(4)
}
