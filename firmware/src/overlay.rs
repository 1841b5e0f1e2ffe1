//! Brings overlays from the flash into instruction RAM. overlay.S calls this.
//!
//! Their room is filled as a ring, so those that are in steady use soon lie side by side.

use core::cell::Cell;
use core::slice;

use crate::{flash, reset};

/// An overlay's home address is this plus its place in the flash.
const FLASH_WINDOW: u32 = 0x4020_0000;
const READ_ATTEMPTS: usize = 3;

/// A row of the table that `cargo xtask` writes.
#[repr(C)]
struct Overlay {
    /// Where it is less where its home is, or 0 if it is not loaded.
    shift: Cell<u32>,
    home: u32,
    length: u32,
    checksum: u32,
}

unsafe extern "C" {
    static mut overlays: Overlay;
    safe static overlay_count: usize;
    safe static overlay_room_start: [u32; 0];
    safe static overlay_room_end: [u32; 0];
}

/// How far into the room the overlay that was loaded last ends.
static mut FILLED: u32 = 0;

fn all() -> &'static [Overlay] {
    // SAFETY: the table has that many rows, and no interrupt handler changes it.
    unsafe { slice::from_raw_parts(&raw const overlays, overlay_count) }
}

fn room_start() -> u32 {
    overlay_room_start.as_ptr().addr() as u32
}

/// So that a badly written image fails at once, as it does when the ROM finds the fault.
pub fn check_all() {
    all().iter().for_each(|overlay| load_overlay(overlay));
}

/// The address that the listing has for the code which is now at `address`.
pub fn home_of(address: u32) -> u32 {
    let home_in = |overlay: &Overlay| {
        let home = address.wrapping_sub(overlay.shift.get());
        (home.wrapping_sub(overlay.home) < overlay.length).then_some(home)
    };
    all().iter().find_map(home_in).unwrap_or(address)
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn load_overlay(overlay: &Overlay) {
    // SAFETY: no interrupt handler gets here.
    let mut start = room_start() + unsafe { FILLED };
    if start + overlay.length > overlay_room_end.as_ptr().addr() as u32 {
        start = room_start();
    }
    restore_overlay(overlay, start.wrapping_sub(overlay.home));
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn restore_overlay(overlay: &Overlay, shift: u32) {
    let start = overlay.home.wrapping_add(shift);
    let end = start + overlay.length;
    for other in all() {
        let other_start = other.home.wrapping_add(other.shift.get());
        if other_start < end && start < other_start + other.length {
            other.shift.set(0);
        }
    }
    let (place, words) = (start as *mut u32, overlay.length as usize / 4);
    for _ in 0..READ_ATTEMPTS {
        // SAFETY: this is in the room, and whatever was there is now marked as not loaded.
        let code = unsafe {
            flash::read_words(overlay.home - FLASH_WINDOW, place, words);
            slice::from_raw_parts(place, words)
        };
        if checksum(code) == overlay.checksum {
            overlay.shift.set(shift);
            // SAFETY: as in `load_overlay`.
            unsafe { FILLED = end - room_start() };
            return;
        }
    }
    reset::crashed(reset::CAUSE_DAMAGED_OVERLAY, overlay.home);
}

include!("overlay_checksum.rs");
