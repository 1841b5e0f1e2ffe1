//! Brings overlays from the flash into instruction RAM. overlay.S calls this.
//!
//! Their room has two banks, which fill from its two ends. When neither has space, one starts
//! again. A bank holds any overlay, so a caller and its callee never drive each other out.

use core::cell::Cell;
use core::ops::Range;
use core::slice;

use crate::register::Shared;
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
    /// The bytes that a bank holds, unless it has the largest overlay alone.
    safe static overlay_bank_size: u32;
    safe static overlay_room_start: [u32; 0];
    safe static overlay_room_end: [u32; 0];
}

/// The bytes that are taken in the lower bank and in the upper.
static FILLED: [Shared<u32>; 2] = [const { Shared::new(0) }; 2];
/// The bank that started again last.
static NEWER_BANK: Shared<usize> = Shared::new(0);

impl Overlay {
    fn start(&self) -> u32 {
        self.home.wrapping_add(self.shift.get())
    }

    /// Its bank, and how far from that end of the room it reaches.
    fn place(&self) -> (usize, u32) {
        let from_start = self.start() + self.length - room().start;
        let from_end = room().end - self.start();
        (usize::from(from_end < from_start), from_start.min(from_end))
    }
}

fn all() -> &'static [Overlay] {
    // SAFETY: the table has that many rows, and no interrupt handler changes it.
    unsafe { slice::from_raw_parts(&raw const overlays, overlay_count) }
}

fn room() -> Range<u32> {
    overlay_room_start.as_ptr().addr() as u32..overlay_room_end.as_ptr().addr() as u32
}

/// So that a badly written image fails at once, as it does when the ROM finds the fault.
pub fn check_all() {
    all().iter().for_each(|overlay| load_overlay(overlay, None));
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
extern "C" fn load_overlay(overlay: &Overlay, caller: Option<&Overlay>) {
    let has_space = |&bank: &usize| FILLED[bank].get() + overlay.length <= overlay_bank_size;
    let bank = (0..2).find(has_space).unwrap_or_else(|| {
        let kept = caller.map_or(NEWER_BANK.get(), |caller| caller.place().0);
        let bank = usize::from(kept == 0);
        NEWER_BANK.set(bank);
        FILLED[bank].set(0);
        bank
    });
    let start = match bank {
        0 => room().start + FILLED[0].get(),
        _ => room().end - FILLED[1].get() - overlay.length,
    };
    restore_overlay(overlay, start.wrapping_sub(overlay.home));
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn restore_overlay(overlay: &Overlay, shift: u32) {
    let start = overlay.home.wrapping_add(shift);
    let end = start + overlay.length;
    for other in all() {
        if other.start() < end && start < other.start() + other.length {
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
            let (bank, reach) = overlay.place();
            FILLED[bank].set(reach);
            return;
        }
    }
    reset::crashed(reset::CAUSE_DAMAGED_OVERLAY, overlay.home);
}

include!("overlay_checksum.rs");
