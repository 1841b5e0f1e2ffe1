//! Making a look's GIF a little at a time, for a program that has no thread to spare.

use std::{fmt, io};

use brazier_core::{Engine, FrameSize, Look, Orientation, TICKS_PER_SECOND};

use crate::{Format, Options, Recorder, SeamlessLoop};

/// The ticks that any fire takes to catch.
pub const WARM_UP_TICKS: u32 = 2 * TICKS_PER_SECOND;

/// A GIF of a look that loops without a jump, made one tick at a time.
///
/// ```
/// use brazier_core::{Look, Orientation};
/// use brazier_export::LoopJob;
///
/// let mut job = LoopJob::new(&Look::default(), 1, Orientation::Portrait, 30, 1)?;
/// while !job.step()? {
///     let (done, total) = job.progress();
///     assert!(done < total);
/// }
/// assert!(job.finish()?.starts_with(b"GIF89a"));
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct LoopJob {
    engine: Box<Engine>,
    seamless: SeamlessLoop,
    recorder: Recorder<Vec<u8>>,
    done: u64,
}

impl LoopJob {
    /// For a loop of `ticks`, at 60 a second, in which a pixel is `scale` pixels a side.
    pub fn new(
        look: &Look,
        seed: u32,
        orientation: Orientation,
        ticks: u32,
        scale: u32,
    ) -> io::Result<Self> {
        Self::with_size(look, seed, orientation.into(), ticks, scale)
    }

    /// The same for a frame of any size.
    pub fn with_size(
        look: &Look,
        seed: u32,
        size: FrameSize,
        ticks: u32,
        scale: u32,
    ) -> io::Result<Self> {
        let options = Options::new(size.width(), size.height()).scale(scale);
        let mut engine = Box::new(Engine::new());
        engine.set_frame_size(size);
        engine.restart(look, seed);
        Ok(Self {
            engine,
            seamless: SeamlessLoop::new(size.width(), ticks.max(1)),
            recorder: Recorder::new(Vec::new(), Format::Gif, options)?,
            done: 0,
        })
    }

    /// The steps that are done, and how many there are in all.
    pub fn progress(&self) -> (u64, u64) {
        (
            self.done,
            u64::from(WARM_UP_TICKS) + self.seamless.pictures_needed(),
        )
    }

    /// Does one tick's work, and tells whether all is done.
    pub fn step(&mut self) -> io::Result<bool> {
        let (done, total) = self.progress();
        if done == total {
            return Ok(true);
        }
        self.engine.advance();
        if done >= WARM_UP_TICKS.into()
            && let Some(pixels) = self.seamless.add(&frame_of(&self.engine))
        {
            self.recorder.add(pixels)?;
        }
        self.done += 1;
        Ok(self.done == total)
    }

    /// Does the steps that are left, and gives the GIF file.
    pub fn finish(mut self) -> io::Result<Vec<u8>> {
        while !self.step()? {}
        self.recorder.finish()
    }
}

impl fmt::Debug for LoopJob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LoopJob")
            .field("progress", &self.progress())
            .finish_non_exhaustive()
    }
}

fn frame_of(engine: &Engine) -> Vec<u16> {
    let mut pixels = vec![0; engine.frame_size().pixels()];
    engine.draw_frame(&mut pixels);
    pixels
}
