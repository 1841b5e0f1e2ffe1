//! Saved settings. `docs/internals/firmware.md` specifies the format.
//!
//! Each save writes all parts as one record into the next sector of a ring, and the newest
//! record with a good CRC counts. So a save cut short leaves the one before it in force.

use core::ops::Range;

use brazier_protocol::{BoardName, crc32};

use crate::{Flash, PanelBus, SECTOR_SIZE};

/// Where in flash the settings are kept: within the smallest chip, and far above what flashing
/// erases, even with the ROM loader erasing twice what it is asked to.
pub const SETTINGS_AREA: Range<u32> = 0xE_0000..0xF_0000;

const SECTORS: usize = (SETTINGS_AREA.end - SETTINGS_AREA.start) as usize / SECTOR_SIZE;
/// How many sectors a save tries before it gives up on the chip.
const ATTEMPTS: usize = 3;

const MAGIC: u32 = u32::from_le_bytes(*b"BRZS");
const VERSION: u8 = 1;

// The header, which is the same in every version. The CRC covers all after itself.
const MAGIC_AT: usize = 0;
const CRC_AT: usize = 4;
const GENERATION_AT: usize = 8;
const LENGTH_AT: usize = 12;
const VERSION_AT: usize = 14;
const HEADER_LEN: usize = 16;
/// Not zero if the playlist plays at power-on.
const AUTOPLAY_AT: usize = 15;

/// A place in the record that holds a 16-bit length and so many bytes. Empty means the default.
#[derive(Clone, Copy)]
pub(crate) struct RecordField {
    at: usize,
    pub room: usize,
}

impl RecordField {
    pub const DRIVER: Self = Self { at: 16, room: 14 };
    pub const LOOK: Self = Self { at: 32, room: 422 };
    /// Earlier releases kept the next two places for the look, but none of their looks reached them.
    pub const NAME: Self = Self {
        at: 456,
        room: BoardName::MAX_LEN,
    };
    /// Every item but the name's.
    pub const SETUP: Self = Self { at: 482, room: 62 };
    pub const PLAYLIST: Self = Self {
        at: 546,
        room: PLAYLIST_ROOM,
    };
}

/// The rest of the sector.
pub(crate) const PLAYLIST_ROOM: usize = SECTOR_SIZE - 548;

/// The chip's routines move whole words.
#[repr(align(4))]
struct Aligned<const LEN: usize>([u8; LEN]);

/// A sector's contents. All zero, it is a record in which every part has its default.
pub(crate) struct Record<'a>(&'a mut [u8; SECTOR_SIZE]);

/// Gives `work` a record of any contents, in the bus's buffer or else on the stack.
#[inline(always)]
pub(crate) fn with_record<T>(
    bus: &mut impl PanelBus,
    work: impl FnOnce(&mut Record<'_>) -> T,
) -> T {
    let mut on_stack;
    work(&mut Record(match bus.lend_buffer() {
        Some(buffer) => buffer,
        None => {
            on_stack = Aligned([0; SECTOR_SIZE]);
            &mut on_stack.0
        }
    }))
}

impl Record<'_> {
    #[inline(never)]
    pub fn get(&self, field: RecordField) -> &[u8] {
        let length = self.half_word(field.at).min(field.room);
        &self.0[field.at + 2..][..length]
    }

    #[inline(never)]
    pub fn set(&mut self, field: RecordField, content: &[u8]) {
        self.0[field.at..][..2 + field.room].fill(0);
        self.set_start(field, content);
    }

    /// Replaces the start of a field, and keeps whatever a later release has put after that.
    #[inline(never)]
    pub fn set_start(&mut self, field: RecordField, content: &[u8]) {
        let length = self.get(field).len().max(content.len());
        self.0[field.at + 2..][..field.room][..content.len()].copy_from_slice(content);
        self.put(field.at, &(length as u16).to_le_bytes());
    }

    /// Whether the playlist plays at power-on. One without entries never does.
    pub fn autoplay(&self) -> bool {
        self.0[AUTOPLAY_AT] != 0 && self.half_word(RecordField::PLAYLIST.at) != 0
    }

    pub fn set_autoplay(&mut self, autoplay: bool) {
        self.0[AUTOPLAY_AT] = autoplay.into();
    }

    /// Clears the flag that a playlist without entries may have kept.
    pub fn end_autoplay_if_empty(&mut self) {
        self.set_autoplay(self.autoplay());
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    /// Reads a sector, and says whether it holds a whole record of any version.
    fn read(&mut self, flash: &mut impl Flash, sector: usize) -> bool {
        flash.read(address(sector), self.0);
        let checked = self.0.get(GENERATION_AT..self.half_word(LENGTH_AT));
        checked.is_some_and(|checked| {
            checked.len() >= HEADER_LEN - GENERATION_AT && crc32(checked) == word(self.0, CRC_AT)
        })
    }

    /// Fills in the header, and returns the bytes to write.
    fn seal(&mut self, generation: u32) -> &[u8] {
        let end = RecordField::PLAYLIST.at + 2 + self.get(RecordField::PLAYLIST).len();
        let length = end.next_multiple_of(4);
        self.put(MAGIC_AT, &MAGIC.to_le_bytes());
        self.put(GENERATION_AT, &generation.to_le_bytes());
        self.put(LENGTH_AT, &(length as u16).to_le_bytes());
        self.put(VERSION_AT, &[VERSION]);
        let crc = crc32(&self.0[GENERATION_AT..length]);
        self.put(CRC_AT, &crc.to_le_bytes());
        &self.0[..length]
    }

    fn half_word(&self, at: usize) -> usize {
        u16::from_le_bytes([self.0[at], self.0[at + 1]]).into()
    }

    fn put(&mut self, at: usize, bytes: &[u8]) {
        self.0[at..][..bytes.len()].copy_from_slice(bytes);
    }
}

/// Where the newest record lies.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    sector: usize,
    generation: u32,
}

/// Reads the newest record into `record`, which is left empty if there is none that this version
/// understands.
pub(crate) fn load(flash: &mut impl Flash, record: &mut Record<'_>) -> Position {
    // Generations count from one, so zero stands for a sector not worth reading.
    let mut generations = [0; SECTORS];
    for (sector, generation) in generations.iter_mut().enumerate() {
        let mut header = Aligned([0; HEADER_LEN]);
        flash.read(address(sector), &mut header.0);
        if word(&header.0, MAGIC_AT) == MAGIC {
            *generation = word(&header.0, GENERATION_AT);
        }
    }
    loop {
        // With nothing saved this is the last sector, so that the first save goes to the first.
        let sector = (0..SECTORS)
            .max_by_key(|&sector| generations[sector])
            .unwrap_or(0);
        let generation = core::mem::take(&mut generations[sector]);
        if generation == 0 || record.read(flash, sector) {
            if generation == 0 || record.0[VERSION_AT] != VERSION {
                record.clear();
            }
            return Position { sector, generation };
        }
    }
}

/// Writes the record that follows the one at `newest`. Returns whether it reads back.
pub(crate) fn store(flash: &mut impl Flash, newest: Position, record: &mut Record<'_>) -> bool {
    // A chip wears out long before this could overflow.
    let Some(generation) = newest.generation.checked_add(1) else {
        return false;
    };
    let bytes = record.seal(generation);
    (1..=ATTEMPTS).any(|attempt| {
        // The ROM loader may have left the chip protected. Unlocking rewrites its status
        // register, so that is done only when a write has failed.
        if attempt == 2 {
            flash.unlock();
        }
        let address = address((newest.sector + attempt) % SECTORS);
        flash.erase(address);
        flash.program(address, bytes);
        reads_back(flash, address, bytes)
    })
}

fn reads_back(flash: &mut impl Flash, address: u32, bytes: &[u8]) -> bool {
    const STEP: usize = 64;
    let mut room = Aligned([0; STEP]);
    bytes.chunks(STEP).enumerate().all(|(index, written)| {
        let read = &mut room.0[..written.len()];
        flash.read(address + (index * STEP) as u32, read);
        read == written
    })
}

fn address(sector: usize) -> u32 {
    SETTINGS_AREA.start + (sector * SECTOR_SIZE) as u32
}

fn word(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}
