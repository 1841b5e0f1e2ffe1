//! The flasher's other half, which the ROM's serial loader runs from RAM.
//!
//! The ROM's own requests have an 8-bit checksum or none, so one wrong bit can erase the saved
//! settings. Here each has a CRC-32, and none can change the flash beyond the largest image.
//! `docs/internals/flashing.md` specifies them.

#![no_std]

mod crc;
mod duties;
mod inflate;
mod line;
mod port;

use core::slice;

use crate::crc::Crc;
use crate::duties::{LEAVE, SUM_RAM, halt, restart, sum_ram};
use crate::inflate::inflate;
use crate::line::Line;

const ERASE: u8 = 2;
const STORE: u8 = 3;
const SUM_FLASH: u8 = 4;
const ATTACH: u8 = 5;
const WRITE: u8 = 6;

const LARGEST_IMAGE: u32 = 256 * 1024;
const SECTOR: u32 = 0x1000;
const BLOCK: u32 = 0x1_0000;
/// The most that one request writes.
const PART: usize = 32 * 1024;
/// The most that one request stores, and the four words around it.
const LONGEST_REQUEST: usize = 0x800 / 4 + 4;

/// A part of the image as it came, with room for one that packing made longer, and unpacked.
struct Part {
    packed: [u32; (PART + 1024) / 4],
    plain: [u32; PART / 4],
}

// In the mask ROM. Those that give a number give 0 unless they refuse.
unsafe extern "C" {
    safe fn spi_flash_attach();
    safe fn SPIUnlock() -> u32;
    safe fn SPIEraseSector(sector: u32) -> u32;
    safe fn SPIEraseBlock(block: u32) -> u32;
    fn SPIWrite(address: u32, from: *const u32, length: u32) -> u32;
    fn SPIRead(address: u32, into: *mut u32, length: u32) -> u32;
}

/// Called by start.S.
#[unsafe(no_mangle)]
extern "C" fn serve() -> ! {
    static mut BUFFERS: Part = Part {
        packed: [0; _],
        plain: [0; _],
    };
    let part = &raw mut BUFFERS;
    // SAFETY: this runs once, and nothing else can name it.
    let part = unsafe { &mut *part };
    let crc = Crc::new();
    let line = Line(&crc);
    let mut buffer = [0; LONGEST_REQUEST];
    loop {
        let (header, words) = line.receive(&mut buffer);
        let command = (header >> 8) as u8;
        line.reply(header, carry_out(&crc, part, command, words).as_slice());
        if command == LEAVE {
            port::drain();
            restart();
        }
    }
}

/// The answer, or `None` to refuse.
fn carry_out(crc: &Crc, part: &mut Part, command: u8, words: &[u32]) -> Option<u32> {
    let [address, length, ref data @ ..] = *words else {
        return None;
    };
    let is_in_image = address.checked_add(length)? <= LARGEST_IMAGE;
    let status = match command {
        SUM_RAM => return Some(sum_ram(crc, address, length)),
        SUM_FLASH => return sum_flash(crc, address, length),
        LEAVE => 0,
        // What the ROM does before it erases.
        ATTACH => {
            spi_flash_attach();
            SPIUnlock()
        }
        ERASE if is_in_image && length == BLOCK => SPIEraseBlock(address / BLOCK),
        ERASE if is_in_image && length == SECTOR => SPIEraseSector(address / SECTOR),
        STORE => {
            let place = part.packed.get_mut(address as usize / 4..)?;
            place.get_mut(..data.len())?.copy_from_slice(data);
            0
        }
        WRITE if is_in_image => {
            let unpacked = inflate(as_bytes(&mut part.packed), as_bytes(&mut part.plain));
            if unpacked != length as usize {
                return None;
            }
            // SAFETY: the ROM reads the bytes that were just unpacked.
            unsafe { SPIWrite(address, part.plain.as_ptr(), length) }
        }
        _ => return None,
    };
    (status == 0).then_some(0)
}

fn as_bytes(words: &mut [u32]) -> &mut [u8] {
    // SAFETY: any bytes make a word.
    unsafe { slice::from_raw_parts_mut(words.as_mut_ptr().cast(), size_of_val(words)) }
}

fn sum_flash(crc: &Crc, address: u32, length: u32) -> Option<u32> {
    let (mut sum, mut done) = (0, 0);
    let mut page = [0; 64];
    while done < length {
        let part = (length - done).min(size_of_val(&page) as u32);
        // SAFETY: the ROM stores whole words, and no more than `page` has.
        if unsafe { SPIRead(address + done, page.as_mut_ptr(), part) } != 0 {
            return None;
        }
        let words = page.iter().take(part as usize / 4);
        sum = words.fold(sum, |sum, &word| crc.add(sum, word));
        done += part;
    }
    Some(sum)
}

/// `cargo xtask` has panics call `abort` directly, but the language wants a handler all the same.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    halt()
}
