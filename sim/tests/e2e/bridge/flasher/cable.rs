//! The way from the flasher to an emulated board, and what can go wrong on it.

use std::io;
use std::time::Duration;

use brazier_emulator::{Board, Flash, Options};
use brazier_image::BOOT_IMAGE;
use brazier_link::{Client, Error, flash};

use crate::support::Rig;

pub const MS: Duration = Duration::from_millis(1);
pub const PORT: &str = "COM3";

/// How the requests start that carry the image, and those that write a part of it.
pub const STORE: [u8; 3] = [0xC0, 0x5A, 3];
pub const WRITE: [u8; 3] = [0xC0, 0x5A, 6];
/// Quick to flash, and too random to pack. It does not boot, so at best it ends with no hello.
pub const SCRAP: &[u8] = &{
    let (mut bytes, mut at, mut state) = ([0xE9; 2500], 1, 1_u32);
    while at < bytes.len() {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        bytes[at] = (state >> 24) as u8;
        at += 1;
    }
    bytes
};

/// Tampers with the requests that start so, and tells each one's number among those.
pub fn bad(
    rig: &Rig,
    start: [u8; 3],
    mut tamper: impl FnMut(usize, &mut Vec<u8>) -> io::Result<()> + 'static,
) -> Rig {
    let mut numbers = 0..;
    rig.on_send(move |bytes| match bytes.starts_with(&start) {
        true => tamper(numbers.next().unwrap(), bytes),
        false => Ok(()),
    })
}

/// Spoils the first request that starts so.
pub fn bad_once(rig: &Rig, start: [u8; 3], spoil: impl Fn(&mut Vec<u8>) + 'static) -> Rig {
    bad(rig, start, move |number, bytes| {
        if number == 0 {
            spoil(bytes);
        }
        Ok(())
    })
}

pub fn flash_firmware(rig: &Rig) -> Result<Client, Error> {
    flash_image(rig, BOOT_IMAGE)
}

pub fn flash_scrap(rig: &Rig) -> Error {
    flash_image(rig, SCRAP).unwrap_err()
}

fn flash_image(rig: &Rig, image: &[u8]) -> Result<Client, Error> {
    // A damaged stub may crash the board.
    flash(Box::new(rig.outlasting_stops()), PORT, image, drop)
}

pub fn blank() -> Rig {
    Rig::new(Board::new(Flash::blank(), Options::default()))
}
