//! The ROM's serial loader, which flashers talk to.

use super::BootPhase;
use super::boot::FLASH_BYTE_CLOCKS;
use crate::chip::Chip;
use crate::clock::{NEVER, Time};
use crate::flash::{BLOCK, SECTOR};
use crate::image::checksum;

// SLIP.
pub const END: u8 = 0xC0;
const ESCAPE: u8 = 0xDB;
const ESCAPED_END: u8 = 0xDC;
const ESCAPED_ESCAPE: u8 = 0xDD;

const FLASH_BEGIN: u8 = 0x02;
const FLASH_DATA: u8 = 0x03;
const FLASH_END: u8 = 0x04;
const RAM_BEGIN: u8 = 0x05;
const RAM_END: u8 = 0x06;
const RAM_DATA: u8 = 0x07;
const SYNC: u8 = 0x08;
const WRITE_WORD: u8 = 0x09;
const READ_WORD: u8 = 0x0A;

/// The error codes in a reply.
#[derive(Clone, Copy)]
enum LoaderError {
    Invalid = 5,
    Failed = 6,
    Checksum = 7,
    ReadBack = 8,
}

/// What the ROM takes any flash chip to hold.
const CHIP_SIZE: u64 = 4 << 20;
const LARGEST_PACKET: u32 = 0x1800;
/// The loader's buffer.
const LARGEST_FRAME: usize = 0x2000;
/// What the ROM puts in the value field of its replies to a sync; a stub puts zero.
const SYNC_VALUE: u32 = 0x2012_0707;

#[derive(Default)]
pub struct Loader {
    /// The frame being received, still escaped.
    frame: Option<Vec<u8>>,
    /// A reply held back until the flash chip has finished.
    reply: Option<(Vec<u8>, Time)>,
    download: Download,
}

/// What a begin command announced, and how much of it has come.
#[derive(Default)]
struct Download {
    size: u32,
    packets: u32,
    packet_size: u32,
    address: u32,
    packets_done: u32,
    bytes_done: u32,
}

/// What follows a reply.
enum Next {
    Listen,
    Wait(Time),
    BootFlash,
    Jump(u32),
}

impl Loader {
    /// Takes a byte from the wire, and gives the frame that it completes.
    fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        match (&mut self.frame, byte) {
            (Some(frame), END) if !frame.is_empty() => {
                return self.frame.take().map(|frame| unescape(&frame));
            }
            (_, END) => self.frame = Some(Vec::new()),
            (Some(frame), _) if frame.len() < 2 * LARGEST_FRAME => frame.push(byte),
            _ => self.frame = None,
        }
        None
    }
}

impl Chip {
    /// Serves what has arrived, and gives the time at which there will be more to do regardless.
    pub(super) fn run_loader(&mut self) -> Time {
        let BootPhase::Loader(mut loader) = std::mem::take(&mut self.rom.phase) else {
            return NEVER;
        };
        let now = self.now();
        if let Some((reply, _)) = loader.reply.take_if(|(_, ready)| *ready <= now) {
            self.print(&reply);
        }
        if self.peripherals.uart.drained_at(now) <= now {
            self.peripherals.uart.match_host_baud();
        }
        while loader.reply.is_none()
            && let Some(byte) = self.peripherals.uart.rx.pop_front()
        {
            let Some(frame) = loader.push(byte) else {
                continue;
            };
            let Some((&[0, command, low, high, sum, ..], payload)) = frame.split_first_chunk::<8>()
            else {
                continue;
            };
            let outcome = if usize::from(u16::from_le_bytes([low, high])) == payload.len() {
                self.serve(&mut loader.download, command, sum, payload)
            } else {
                Err(LoaderError::Invalid)
            };
            let reply = reply(
                command,
                outcome
                    .as_ref()
                    .map(|(value, _)| *value)
                    .map_err(|refusal| *refusal),
            );
            let next = match outcome {
                // The ROM leaves its loader even when it refuses the request.
                _ if command == FLASH_END => Next::BootFlash,
                Ok((_, next)) => next,
                Err(_) => Next::Listen,
            };
            match next {
                Next::Listen => {
                    loader.reply = Some((reply.repeat(if command == SYNC { 8 } else { 1 }), now))
                }
                Next::Wait(until) => loader.reply = Some((reply, until)),
                Next::BootFlash => {
                    self.print(&reply);
                    self.load_from_flash();
                    return now;
                }
                Next::Jump(entry) => {
                    self.rom.sent_to_ram = true;
                    self.rom.phase = BootPhase::Loading {
                        entry,
                        until: self.print(&reply),
                    };
                    return now;
                }
            }
        }
        let wake = loader.reply.as_ref().map_or(NEVER, |(_, ready)| *ready);
        self.rom.phase = BootPhase::Loader(loader);
        wake
    }

    /// Carries out a command, giving the reply's value.
    fn serve(
        &mut self,
        download: &mut Download,
        command: u8,
        sum: u8,
        payload: &[u8],
    ) -> Result<(u32, Next), LoaderError> {
        let words: Vec<u32> = payload
            .as_chunks()
            .0
            .iter()
            .take(4)
            .map(|word| u32::from_le_bytes(*word))
            .collect();
        let next = match (command, words.as_slice()) {
            (SYNC, _) => return Ok((SYNC_VALUE, Next::Listen)),
            (READ_WORD, &[address]) => {
                return self
                    .load(address, 4)
                    .map(|word| (word, Next::Listen))
                    .map_err(|_| LoaderError::Failed);
            }
            (WRITE_WORD, &[address, value, mask, _delay]) => {
                let old = if mask == u32::MAX {
                    Ok(0)
                } else {
                    self.load(address, 4)
                };
                let stored = old.and_then(|old| self.store(address, 4, old & !mask | value & mask));
                stored
                    .map(|()| Next::Listen)
                    .map_err(|_| LoaderError::Failed)
            }
            (
                FLASH_BEGIN | RAM_BEGIN,
                &[size, packets, packet_size @ ..=LARGEST_PACKET, address],
            ) => {
                *download = Download {
                    size,
                    packets,
                    packet_size,
                    address,
                    ..Download::default()
                };
                if command == FLASH_BEGIN {
                    self.attach_flash();
                    self.erase_area(address, size)
                } else {
                    Ok(Next::Listen)
                }
            }
            (FLASH_DATA | RAM_DATA, &[length, sequence, _, _]) => {
                let data = &payload[16..];
                let fits = length <= download.packet_size && length.is_multiple_of(4);
                if data.len() != length as usize || !fits || sequence != download.packets_done {
                    return Err(LoaderError::Invalid);
                }
                // Counted before it is checked, so a damaged packet cannot be sent again.
                download.packets_done += 1;
                if checksum(data) != sum {
                    return Err(LoaderError::Checksum);
                }
                self.accept_packet(download, command, data)
            }
            (FLASH_END, &[_]) => {
                let done = (download.packets_done, download.bytes_done);
                if done != (download.packets, download.size) {
                    return Err(LoaderError::Failed);
                }
                self.peripherals.flash.write_status(true);
                Ok(Next::BootFlash)
            }
            (RAM_END, &[0, entry]) => Ok(Next::Jump(entry)),
            (RAM_END, &[_, _]) => Ok(Next::Listen),
            _ => Err(LoaderError::Invalid),
        };
        next.map(|next| (0, next))
    }

    fn accept_packet(
        &mut self,
        download: &mut Download,
        command: u8,
        data: &[u8],
    ) -> Result<Next, LoaderError> {
        let address = download.address.wrapping_add(download.bytes_done);
        download.bytes_done = download.bytes_done.wrapping_add(data.len() as u32);
        if command == RAM_DATA {
            return self
                .memory
                .put(address, data)
                .map(|()| Next::Listen)
                .ok_or(LoaderError::Failed);
        }
        if u64::from(address) + data.len() as u64 > CHIP_SIZE {
            // The ROM's routines refuse, and it then compares the packet with itself.
            return Ok(Next::Listen);
        }
        let now = self.now();
        let flash = &mut self.peripherals.flash;
        let written = flash.program(address, data, now);
        // The ROM compares only the checksum of what it reads back.
        if checksum(&flash.read(address, data.len())) != checksum(data) {
            return Err(LoaderError::ReadBack);
        }
        let reading = data.len() as Time * FLASH_BYTE_CLOCKS * self.clock.bus_period();
        Ok(Next::Wait(written + reading))
    }

    /// The ROM erases up to the next block boundary, forgets that it has, and erases the full count too.
    fn erase_area(&mut self, offset: u32, size: u32) -> Result<Next, LoaderError> {
        const SECTORS_IN_BLOCK: u32 = BLOCK / SECTOR;
        if !offset.is_multiple_of(SECTOR) || u64::from(offset) + u64::from(size) > CHIP_SIZE {
            return Err(LoaderError::Failed);
        }
        let (first, count) = (offset / SECTOR, size.div_ceil(SECTOR));
        let head = count.min(SECTORS_IN_BLOCK - first % SECTORS_IN_BLOCK);
        let mut done = self.now();
        let flash = &mut self.peripherals.flash;
        flash.write_status(false);
        for sector in first..first + head + count {
            done = flash.erase(sector * SECTOR, SECTOR, done);
        }
        Ok(Next::Wait(done))
    }
}

fn reply(command: u8, outcome: Result<u32, LoaderError>) -> Vec<u8> {
    let (value, status) =
        outcome.map_or_else(|refusal| (0, [1, refusal as u8]), |value| (value, [0, 0]));
    let mut frame = vec![END];
    for byte in [1, command, 2, 0]
        .into_iter()
        .chain(value.to_le_bytes())
        .chain(status)
    {
        match byte {
            END => frame.extend([ESCAPE, ESCAPED_END]),
            ESCAPE => frame.extend([ESCAPE, ESCAPED_ESCAPE]),
            _ => frame.push(byte),
        }
    }
    frame.push(END);
    frame
}

fn unescape(frame: &[u8]) -> Vec<u8> {
    let mut bytes = frame.iter().copied();
    std::iter::from_fn(|| match bytes.next()? {
        ESCAPE => bytes
            .next()
            .map(|code| if code == ESCAPED_END { END } else { ESCAPE }),
        byte => Some(byte),
    })
    .collect()
}
