//! A 25-series NOR flash chip, optionally kept in a file.

use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::{ops::Range, path::Path};

use crate::Image;
use crate::clock::{MICROSECOND, MILLISECOND, Time};

/// What a genuine D1 mini carries.
const DEFAULT_SIZE: usize = 4 << 20;
pub(crate) const SECTOR: u32 = 4096;
pub(crate) const BLOCK: u32 = 65536;
pub(crate) const PAGE: u32 = 256;
pub(crate) const ERASED: u8 = 0xFF;

// The slow end of the typical times for such parts.
const PAGE_TIME: Time = 800 * MICROSECOND;
const SECTOR_TIME: Time = 45 * MILLISECOND;
const BLOCK_TIME: Time = 150 * MILLISECOND;

/// The board's flash chip. Programming only clears bits; erasing sets them.
pub struct Flash {
    bytes: Vec<u8>,
    file: Option<File>,
    /// The block-protect bits, under which erasing and programming quietly do nothing.
    pub(crate) locked: bool,
    /// The latest change, so that a power cut can take back the part not yet done.
    change: Option<Change>,
    file_error: Option<io::Error>,
    writes: u64,
    status_writes: u64,
}

impl std::fmt::Debug for Flash {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Flash")
            .field("file", &self.file)
            .field("locked", &self.locked)
            .finish_non_exhaustive()
    }
}

struct Change {
    offset: usize,
    before: Vec<u8>,
    time: Range<Time>,
}

/// Why a file cannot serve as flash.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FlashError {
    /// It could not be read or written.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It has this many bytes, which no chip has. It is left untouched.
    #[error(
        "it has {0} bytes, so it is no flash dump (512 KiB, 1, 2, 4, 8 or 16 MiB); name a new file to start blank"
    )]
    Size(u64),
    /// Another board has it open.
    #[error("another virtual board is using it")]
    InUse,
}

impl Flash {
    /// An erased 4 MiB chip that lives in memory.
    pub fn blank() -> Self {
        Self {
            bytes: vec![ERASED; DEFAULT_SIZE],
            file: None,
            locked: false,
            change: None,
            file_error: None,
            writes: 0,
            status_writes: 0,
        }
    }

    /// A chip whose every change goes to this file. A new or empty file starts erased.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FlashError> {
        let mut file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)?;
        file.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => FlashError::InUse,
            TryLockError::Error(error) => error.into(),
        })?;
        let mut flash = Self::blank();
        match file.metadata()?.len() {
            0 => file.write_all(&flash.bytes)?,
            size if size.is_power_of_two() && (512 << 10..=16 << 20).contains(&size) => {
                flash.bytes.resize(size as usize, ERASED);
                file.read_exact(&mut flash.bytes)?;
            }
            size => return Err(FlashError::Size(size)),
        }
        flash.file = Some(file);
        Ok(flash)
    }

    /// The whole contents.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How often the board has asked it to erase or to program, whether or not that changed a byte.
    pub fn writes(&self) -> u64 {
        self.writes
    }

    /// How often a program or the serial loader has had its status register written: by attaching,
    /// locking or unlocking it. The write that the ROM makes at every boot is left out.
    pub fn status_writes(&self) -> u64 {
        self.status_writes
    }

    /// Puts an image at offset 0 as a programmer would, erasing only the sectors that it needs.
    pub fn install(&mut self, image: &Image) {
        let mut sectors = image.bytes().to_vec();
        sectors.resize(sectors.len().next_multiple_of(SECTOR as usize), ERASED);
        self.overwrite(0, &sectors);
    }

    /// Replaces bytes outside the rules of NOR flash. What lies beyond the chip is dropped.
    pub fn overwrite(&mut self, offset: usize, bytes: &[u8]) {
        let offset = offset.min(self.bytes.len());
        let bytes = &bytes[..bytes.len().min(self.bytes.len() - offset)];
        self.bytes[offset..][..bytes.len()].copy_from_slice(bytes);
        if let Some(file) = &mut self.file
            && let Err(error) = file
                .seek(SeekFrom::Start(offset as u64))
                .and_then(|_| file.write_all(bytes))
        {
            self.file_error = Some(error);
        }
    }

    /// The answer to command 0x9F: Winbond, 25Q series, and the size as a power of two.
    pub(crate) fn jedec_id(&self) -> u32 {
        self.bytes.len().ilog2() << 16 | 0x40EF
    }

    /// Writes the status register, with or without the block-protect bits.
    pub(crate) fn write_status(&mut self, locked: bool) {
        self.locked = locked;
        self.status_writes += 1;
    }

    /// Reads on from an offset. A chip ignores the address bits that it lacks.
    pub(crate) fn read(&self, offset: u32, length: usize) -> Vec<u8> {
        (0..length)
            .map(|index| self.bytes[(offset as usize + index) % self.bytes.len()])
            .collect()
    }

    /// Erases the [`SECTOR`] or [`BLOCK`] at `offset`, giving the time at which that is done.
    pub(crate) fn erase(&mut self, offset: u32, size: u32, now: Time) -> Time {
        let duration = if size == BLOCK {
            BLOCK_TIME
        } else {
            SECTOR_TIME
        };
        self.apply(offset, &vec![ERASED; size as usize], now..now + duration)
    }

    /// Programs bytes, giving the time at which that is done.
    pub(crate) fn program(&mut self, offset: u32, data: &[u8], now: Time) -> Time {
        let mut merged = self.read(offset, data.len());
        merged
            .iter_mut()
            .zip(data)
            .for_each(|(old, new)| *old &= new);
        let pages = (offset % PAGE + data.len() as u32).div_ceil(PAGE);
        self.apply(offset, &merged, now..now + Time::from(pages) * PAGE_TIME)
    }

    /// Cuts the power: an erase or write that is under way stays part done.
    pub(crate) fn cut_power(&mut self, now: Time) {
        if let Some(Change {
            offset,
            before,
            time,
        }) = self.change.take().filter(|change| now < change.time.end)
        {
            let done =
                before.len() as u64 * now.saturating_sub(time.start) / (time.end - time.start);
            self.overwrite(offset + done as usize, &before[done as usize..]);
        }
    }

    pub(crate) fn take_file_error(&mut self) -> Option<io::Error> {
        self.file_error.take()
    }

    fn apply(&mut self, offset: u32, after: &[u8], time: Range<Time>) -> Time {
        self.writes += 1;
        if self.locked || after.is_empty() {
            return time.start;
        }
        let before = self.read(offset, after.len());
        let (offset, end) = (offset as usize % self.bytes.len(), time.end);
        self.overwrite(offset, after);
        self.change = Some(Change {
            offset,
            before,
            time,
        });
        end
    }
}
