//! A program that the ROM's loader runs from RAM, and the requests to it.
//!
//! `docs/internals/flashing.md` specifies the frames, and `firmware/stub` and `firmware/probe` are such programs.

use std::time::Duration;

use brazier_protocol::crc32;

use super::slip::{self, Deframer};
use super::{Failure, REPLY_TIME, enter, rom};
use crate::Error;
use crate::wire::{BYTE_TIME, Line};

/// The first byte of a boot image.
pub const MAGIC: u8 = 0xE9;

/// The first byte of a request, and of a reply. The ROM refuses all that does not start with 0.
const REQUEST: u8 = 0x5A;
const REPLY: u8 = 0xA5;

// Every such program serves these two.
pub const SUM_RAM: u8 = 0;
const LEAVE: u8 = 1;
/// In place of the command, in the reply to a frame that is no request.
const DAMAGED: u8 = 0xFF;

const LOADS: usize = 4;
/// How often a request is sent while it is damaged, and while nothing comes back.
const TRIES_IF_DAMAGED: usize = 10;
const TRIES_IF_SILENT: usize = 3;
/// Damage can cut one frame into several, so the complaints about all of them are waited out.
const SETTLING_TIME: Duration = Duration::from_millis(50);

/// A program that runs on the board, and has shown that it arrived whole.
pub struct RamProgram<'a> {
    line: &'a mut Line,
    /// Tells a request's reply from a late one to the request before.
    number: u16,
}

impl<'a> RamProgram<'a> {
    /// Resets the board into its loader, and has that run a boot image, which must leave
    /// 0x3FFFA000 and above alone until it runs. Whatever comes of it, end with
    /// [`into_firmware`](super::into_firmware).
    pub async fn start(line: &'a mut Line, image: &[u8]) -> Result<Self, Error> {
        let layout = Layout::of(image).ok_or(Error::NotAnImage)?;
        enter(line).await?;
        let mut program = Self { line, number: 0 };
        let mut loads_left = LOADS;
        loop {
            let cause = match program.load(&layout).await {
                Ok(()) => return Ok(program),
                Err(Failure::Final(error)) => return Err(error),
                Err(Failure::Passing(cause)) => cause,
            };
            loads_left -= 1;
            let port = program.line.port.clone();
            let failed = Error::LoaderFailed { port, cause };
            if loads_left == 0 {
                return Err(failed);
            }
            enter(program.line).await.map_err(|error| match error {
                Error::NoLoader(_) => failed,
                other => other,
            })?;
        }
    }

    /// Makes a request that may take `time`, and gives the bytes of its answer. It is repeated
    /// until it is answered, so carrying it out twice must do no harm. `data` is whole words.
    pub async fn ask(
        &mut self,
        command: u8,
        arguments: [u32; 2],
        data: &[u8],
        time: Duration,
    ) -> Result<Vec<u8>, Failure> {
        self.number = self.number.wrapping_add(1);
        let [low, high] = self.number.to_le_bytes();
        let mut request = vec![REQUEST, command, low, high];
        request.extend(arguments.map(u32::to_le_bytes).as_flattened());
        request.extend(data);
        request.extend(crc32(&request).to_le_bytes());
        let frame = slip::frame(&request);

        let mut silences = 0;
        for _ in 0..TRIES_IF_DAMAGED {
            self.line.send(&frame)?;
            let arrival = self.line.now() + BYTE_TIME * frame.len() as u32;
            let (mut deadline, mut is_damaged) = (arrival + time, false);
            let mut deframer = Deframer::default();
            while let Some(bytes) = self.line.receive(deadline).await? {
                for reply in bytes.into_iter().filter_map(|byte| deframer.push(byte)) {
                    match checked(&reply).and_then(<[u8]>::split_first_chunk) {
                        Some((&header, answer)) if header == [REPLY, command, low, high] => {
                            return Ok(answer.to_vec());
                        }
                        Some((&[REPLY, DAMAGED, _, _], _)) => {
                            deadline = arrival.max(self.line.now()) + SETTLING_TIME;
                            deadline = deadline.min(arrival + time);
                            is_damaged = true;
                        }
                        _ => {}
                    }
                }
            }
            silences += usize::from(!is_damaged);
            if silences == TRIES_IF_SILENT {
                return Err(Failure::SILENT);
            }
        }
        Err(Failure::DAMAGED)
    }

    pub fn line(&mut self) -> &mut Line {
        self.line
    }

    /// Has the program restart the chip, which brings the loader back. A board without DTR and RTS
    /// is then as it was found.
    pub async fn leave(mut self) {
        // The reset that follows ends a program which did not hear this.
        let _ = self.ask(LEAVE, [0, 0], &[], REPLY_TIME).await;
    }

    async fn load(&mut self, layout: &Layout<'_>) -> Result<(), Failure> {
        for &(address, data) in &layout.segments {
            rom::load(self.line, address, data).await?;
        }
        rom::jump(self.line, layout.entry).await?;
        for &(address, data) in &layout.segments {
            let range = [address, data.len() as u32];
            if self.ask(SUM_RAM, range, &[], REPLY_TIME).await? != crc32(data).to_le_bytes() {
                return Err(Failure::DAMAGED);
            }
        }
        Ok(())
    }
}

/// What comes before a frame's CRC, if that is right.
fn checked(frame: &[u8]) -> Option<&[u8]> {
    let (body, stated) = frame.split_last_chunk()?;
    (crc32(body).to_le_bytes() == *stated).then_some(body)
}

/// Where a boot image's parts go, and where it starts.
struct Layout<'a> {
    entry: u32,
    segments: Vec<(u32, &'a [u8])>,
}

impl<'a> Layout<'a> {
    fn of(image: &'a [u8]) -> Option<Self> {
        let word = |bytes: &'a [u8]| {
            let (word, rest) = bytes.split_first_chunk()?;
            Some((u32::from_le_bytes(*word), rest))
        };
        let &[MAGIC, count, _, _, ref rest @ ..] = image else {
            return None;
        };
        let (entry, mut rest) = word(rest)?;
        let mut segments = Vec::new();
        for _ in 0..count {
            let (address, after) = word(rest)?;
            let (length, after) = word(after)?;
            let (data, after) = after.split_at_checked(length as usize)?;
            segments.push((address, data));
            rest = after;
        }
        Some(Self { entry, segments })
    }
}
