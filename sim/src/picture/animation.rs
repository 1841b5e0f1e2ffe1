//! A looping GIF that plays at the fire's own speed, written as the frames come.

use std::io::Write;

use brazier_core::{HEIGHT, TICKS_PER_SECOND, WIDTH};

use super::{colors, enlarge};
use crate::panel::Frame;

/// Every second tick: an even pace, and half the size.
pub const DEFAULT_FPS: u32 = 30;
/// A GIF counts its delays in hundredths of a second.
const HUNDREDTHS: u64 = 100;
/// Browsers play a shorter delay as a tenth of a second.
const MIN_DELAY: u64 = 2;
/// The most frames a second that a browser plays as written.
pub const MAX_FPS: u32 = (HUNDREDTHS / MIN_DELAY) as u32;

pub struct Animation<W: Write> {
    encoder: gif::Encoder<W>,
    scale: usize,
    fps: u64,
    ticks: u64,
    frames: u64,
    /// The sum of the delays written. Each is reckoned from this, so rounding never adds up.
    elapsed: u64,
    /// The latest frame, which waits to learn how long it is shown, and the part that it redraws.
    pending: Option<(Box<Frame>, gif::Frame<'static>)>,
}

impl<W: Write> Animation<W> {
    pub fn new(output: W, scale: usize, fps: u32) -> anyhow::Result<Self> {
        let (width, height) = (
            u16::try_from(WIDTH * scale)?,
            u16::try_from(HEIGHT * scale)?,
        );
        let mut encoder = gif::Encoder::new(output, width, height, &[])?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        Ok(Self {
            encoder,
            scale,
            fps: fps.into(),
            ticks: 0,
            frames: 0,
            elapsed: 0,
            pending: None,
        })
    }

    /// Takes the frame of the next tick, and keeps it if a GIF frame is due.
    pub fn add(&mut self, frame: &Frame) -> anyhow::Result<()> {
        let due = self.ticks * self.fps >= self.frames * u64::from(TICKS_PER_SECOND);
        self.ticks += 1;
        if due {
            let previous = self.write_pending(self.frames, self.fps)?;
            self.pending = Some((Box::new(*frame), self.changes(previous.as_deref(), frame)));
            self.frames += 1;
        }
        Ok(())
    }

    pub fn finish(mut self) -> anyhow::Result<W> {
        self.write_pending(self.ticks, TICKS_PER_SECOND.into())?;
        Ok(self.encoder.into_inner()?)
    }

    /// Writes the waiting frame, shown until `steps / per_second` seconds from the start.
    fn write_pending(&mut self, steps: u64, per_second: u64) -> anyhow::Result<Option<Box<Frame>>> {
        let Some((frame, mut image)) = self.pending.take() else {
            return Ok(None);
        };
        let until = (steps * HUNDREDTHS + per_second / 2) / per_second;
        let delay = until.saturating_sub(self.elapsed).max(MIN_DELAY);
        self.elapsed += delay;
        image.delay = u16::try_from(delay)?;
        self.encoder.write_frame(&image)?;
        Ok(Some(frame))
    }

    /// What differs from the frame before. All else is transparent, which packs far better.
    fn changes(&self, previous: Option<&Frame>, frame: &Frame) -> gif::Frame<'static> {
        let changed = |at: &usize| previous.is_none_or(|previous| previous[*at] != frame[*at]);
        let places: Vec<usize> = (0..frame.len()).filter(changed).collect();
        let pixels: Vec<u16> = places.iter().map(|&at| frame[at]).collect();
        let (mut palette, entries) = colors::index(&pixels);
        let transparent = palette.len() as u8;
        palette.push([0; 3]);

        let mut indices = vec![transparent; frame.len()];
        places
            .iter()
            .zip(entries)
            .for_each(|(&at, entry)| indices[at] = entry);
        let top = places.first().map_or(HEIGHT - 1, |at| at / WIDTH);
        gif::Frame {
            top: (top * self.scale) as u16,
            width: (WIDTH * self.scale) as u16,
            height: ((HEIGHT - top) * self.scale) as u16,
            palette: Some(palette.into_flattened()),
            transparent: previous.map(|_| transparent),
            buffer: enlarge(&indices[top * WIDTH..], WIDTH, self.scale).into(),
            dispose: gif::DisposalMethod::Keep,
            ..gif::Frame::default()
        }
    }
}
