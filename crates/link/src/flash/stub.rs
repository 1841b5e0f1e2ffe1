//! Requests to `firmware/stub`, which does to the flash what it is asked.

use std::ops::Range;
use std::time::Duration;

use miniz_oxide::deflate::compress_to_vec;

use crate::Error;
use crate::loader::{Failure, REPLY_TIME, RamProgram};
use crate::wire::Line;

/// The most that one request writes.
const PART: usize = 32 * 1024;
/// The most that one request carries, and so what one damaged byte costs.
const PACKET: usize = 0x800;
/// The packer's greatest effort.
const TIGHTEST: u8 = 10;
const SECTOR: u32 = 0x1000;
const BLOCK: u32 = 0x1_0000;

const ERASE: u8 = 2;
const STORE: u8 = 3;
const SUM_FLASH: u8 = 4;
const ATTACH: u8 = 5;
const WRITE: u8 = 6;

/// Over the worst case of a flash chip, which is ten times the usual one.
const FLASH_TIME: Duration = Duration::from_secs(3);

pub struct Stub<'a>(RamProgram<'a>);

impl<'a> Stub<'a> {
    pub async fn start(line: &'a mut Line) -> Result<Self, Error> {
        RamProgram::start(line, brazier_image::STUB).await.map(Self)
    }

    /// Wakes the flash chip and lifts its write protection. This comes before all else.
    pub async fn attach(&mut self) -> Result<(), Failure> {
        self.ask(ATTACH, 0..0, &[], REPLY_TIME).await.map(drop)
    }

    /// Erases the sectors that the first `length` bytes lie in.
    pub async fn erase(&mut self, length: u32) -> Result<(), Failure> {
        let (mut start, end) = (0, length.next_multiple_of(SECTOR));
        while start < end {
            // A block takes as long as three or four of its sixteen sectors.
            let size = if end - start >= BLOCK { BLOCK } else { SECTOR };
            let range = start..start + size;
            self.ask(ERASE, range, &[], FLASH_TIME).await?;
            start += size;
        }
        Ok(())
    }

    /// Writes whole words to erased flash, and tells `progress` the per cent done.
    pub async fn write(
        &mut self,
        image: &[u8],
        mut progress: impl FnMut(u8),
    ) -> Result<(), Failure> {
        let pack = |(start, plain): (u32, &[u8])| {
            let mut packed = compress_to_vec(plain, TIGHTEST);
            packed.resize(packed.len().next_multiple_of(4), 0);
            (start..start + plain.len() as u32, packed)
        };
        let mut parts = Vec::from_iter((0..).step_by(PART).zip(image.chunks(PART)).map(pack));
        // The header goes last, since the ROM would boot an image that lacks only its overlays.
        parts.rotate_left(1);
        let total: usize = parts.iter().map(|(_, packed)| packed.len()).sum();
        let mut sent = 0;
        for (place, packed) in parts {
            for (start, packet) in (0..).step_by(PACKET).zip(packed.chunks(PACKET)) {
                let range = start..start + packet.len() as u32;
                self.ask(STORE, range, packet, REPLY_TIME).await?;
                sent += packet.len();
                progress((100 * sent / total) as u8);
            }
            self.ask(WRITE, place, &[], FLASH_TIME).await?;
        }
        Ok(())
    }

    /// The CRC-32 of whole words of the flash.
    pub async fn sum(&mut self, range: Range<u32>) -> Result<u32, Failure> {
        self.ask(SUM_FLASH, range, &[], REPLY_TIME).await
    }

    pub async fn leave(self) {
        self.0.leave().await;
    }

    async fn ask(
        &mut self,
        command: u8,
        range: Range<u32>,
        data: &[u8],
        time: Duration,
    ) -> Result<u32, Failure> {
        let arguments = [range.start, range.end - range.start];
        let answer = self.0.ask(command, arguments, data, time).await?;
        (answer.try_into().map(u32::from_le_bytes))
            .map_err(|_| Failure::Passing("the flash chip does not respond"))
    }
}
