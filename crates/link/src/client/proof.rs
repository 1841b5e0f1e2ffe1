//! What a board really draws: one frame's pixels, or the checksums of many.

use std::time::Duration;

use brazier_core::{HEIGHT, Look, WIDTH};
use brazier_protocol::{MAX_CHECKSUMS, PanelKind, Reply, Request, SNAPSHOT_PART_PIXELS, UNDRAWN};

use super::Conversation;
use crate::mirror::Mirror;
use crate::{Error, Lockstep};

/// The pause between two requests for checksums while verifying: three frames.
const VERIFY_INTERVAL: Duration = Duration::from_millis(50);
/// A board that answers this many of them without drawing a frame has stopped.
const VERIFY_STALL: u32 = 100;

/// The result of [`Client::verify`](crate::Client::verify).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The checksum of every frame that the board drew agreed.
    Same,
    /// This is the first frame that did not.
    Differs {
        /// Its tick, from 0.
        tick: u32,
        /// The board's checksum.
        board: u32,
        /// This computer's.
        desktop: u32,
    },
}

impl Conversation {
    pub(crate) async fn snapshot(
        &mut self,
        mut progress: impl FnMut(),
    ) -> Result<(u32, Vec<u16>), Error> {
        // The board lets the fire go on if this computer stalls for a second, as a busy one may.
        match self.read_frame(&mut progress).await {
            Err(Error::FellBehind) => self.read_frame(&mut progress).await,
            result => result,
        }
    }

    async fn read_frame(&mut self, mut progress: impl FnMut()) -> Result<(u32, Vec<u16>), Error> {
        let (setup, _) = self.setup().await?.unwrap_or_default();
        let (size, is_default) = (setup.frame_size(), setup.panel == PanelKind::DEFAULT);
        let parts = size.width().div_ceil(SNAPSHOT_PART_PIXELS);
        let count = if is_default {
            HEIGHT
        } else {
            size.height() * parts
        };
        let mut pixels = Vec::with_capacity(size.pixels());
        let mut held_at = None;
        for index in 0..count {
            let bytes = match is_default {
                // Every firmware has this request.
                true => match self.ask(&Request::Snapshot { row: index as u8 }).await? {
                    Reply::Row(bytes) if bytes.len() == WIDTH * 2 => bytes.to_vec(),
                    _ => return Err(Error::Unexpected),
                },
                false => self.snapshot_line(index / parts, index % parts).await?,
            };
            pixels.extend(bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes));
            if *held_at.get_or_insert(self.stamp().tick) != self.stamp().tick {
                return Err(Error::FellBehind);
            }
            progress();
        }
        if pixels.len() != size.pixels() {
            return Err(Error::Unexpected);
        }
        let tick = self.stamp().tick.wrapping_sub(1);
        // Any other request lets the fire go on.
        self.status().await?;
        Ok((tick, pixels))
    }

    pub(crate) async fn verify(
        &mut self,
        look: &Look,
        seed: u32,
        frames: u32,
        mut goes_on: impl FnMut(u32) -> bool,
    ) -> Result<Verdict, Error> {
        self.set_look(look, false).await?;
        self.change(&Request::TestCard(false)).await?;
        let (setup, _) = self.setup().await?.unwrap_or_default();
        // Not 0 during a trial on old firmware.
        let start = self.change(&Request::Restart { seed, tick: 0 }).await?;
        let mut log = self.log();
        let evening = self
            .evening()
            .await?
            .map_or(0, |(_, at_restart)| at_restart);
        let mut mirror = Mirror::new(look, &setup, evening, seed, start);
        let mut stalls = 0;
        while mirror.unchecked() - start < frames {
            let from = mirror.unchecked();
            let limit = (frames - (from - start)).min(MAX_CHECKSUMS as u32) as u8;
            let (first, sums) = self.checksums(from, limit).await?;
            if first != from {
                return Err(Error::FellBehind);
            }
            stalls = if sums.is_empty() { stalls + 1 } else { 0 };
            if stalls == VERIFY_STALL || sums.len() > limit.into() {
                return Err(Error::Unexpected);
            }
            // A board never drops a fire's first frame, so one that draws none cannot pass.
            if from == start && sums.first() == Some(&UNDRAWN) {
                return Err(Error::Unexpected);
            }
            if let Some(new) = self.log().filter(|_| log != self.log()) {
                mirror.expect_log(log.replace(new), new)?;
            }
            mirror.run_to(from + sums.len() as u32, |_| {})?;
            mirror.compare(first, &sums);
            if let Lockstep::Mismatch {
                tick,
                board,
                desktop,
            } = mirror.lockstep()
            {
                return Ok(Verdict::Differs {
                    tick: tick - start,
                    board,
                    desktop,
                });
            }
            if !goes_on(mirror.unchecked() - start) {
                break;
            }
            if sums.len() < limit.into() {
                self.pause(VERIFY_INTERVAL).await?;
            }
        }
        Ok(Verdict::Same)
    }
}
