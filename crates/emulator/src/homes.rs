//! Code from an overlay runs wherever it was put, but is known by its home: the address at which
//! the flash cache would show it. That is where the program's symbols have it.

use std::ops::Range;

use crate::bus::FLASH_WINDOW;

/// What the program has copied from the flash into IRAM.
#[derive(Clone, Default)]
pub struct Homes(Vec<(Range<u32>, u32)>);

impl Homes {
    /// Notes that `place` now holds what the flash has at `offset`.
    pub fn note(&mut self, place: Range<u32>, offset: u32) {
        let overlaps = |other: &Range<u32>| other.start < place.end && place.start < other.end;
        self.0.retain(|(other, _)| !overlaps(other));
        self.0.push((place, FLASH_WINDOW.start + offset));
    }

    /// The home of the code at `address`. Other code is at home where it is.
    pub fn of(&self, address: u32) -> u32 {
        let copy = self.0.iter().find(|(place, _)| place.contains(&address));
        copy.map_or(address, |(place, home)| home + (address - place.start))
    }
}
