//! Picture files, in the format that their names ask for.

use std::io::{BufWriter, IntoInnerError};
use std::path::{Path, PathBuf};

use anyhow::Context;
use brazier_core::{FrameSize, HEIGHT, WIDTH};
use brazier_export::{Format, Options, Recorder};
use brazier_looks::AtomicFile;

use crate::exit;

/// Ten raw frames of the default panel to a system call.
const BUFFER_BYTES: usize = 10 * 2 * WIDTH * HEIGHT;

/// The format that a file's name asks for, if it can be written at this scale.
pub fn format_of(path: &Path, scale: u32) -> anyhow::Result<Format> {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    match Format::from_extension(&extension) {
        None => Err(exit::usage(format!(
            "cannot tell the format of '{}'; end its name in .png, .gif or .rgb565",
            path.display()
        ))),
        Some(Format::Raw) if scale != 1 => Err(exit::usage(
            "a .rgb565 frame is never scaled; leave out --scale, or write a .png or .gif",
        )),
        Some(format) => Ok(format),
    }
}

/// A picture file in the making. It appears under its name only when it is finished.
pub struct Recording {
    path: PathBuf,
    recorder: Recorder<BufWriter<AtomicFile>>,
}

impl Recording {
    pub fn create(path: &Path, format: Format, options: Options) -> anyhow::Result<Self> {
        let output = BufWriter::with_capacity(BUFFER_BYTES, AtomicFile::create(path)?);
        Ok(Self {
            path: path.to_owned(),
            recorder: Recorder::new(output, format, options).with_context(|| cannot_write(path))?,
        })
    }

    /// Adds the picture of the next tick.
    pub fn add(&mut self, pixels: &[u16]) -> anyhow::Result<()> {
        let written = self.recorder.add(pixels);
        written.with_context(|| cannot_write(&self.path))
    }

    pub fn finish(self) -> anyhow::Result<()> {
        let file = self
            .recorder
            .finish()
            .and_then(|output| output.into_inner().map_err(IntoInnerError::into_error));
        Ok(file.with_context(|| cannot_write(&self.path))?.commit()?)
    }
}

fn cannot_write(path: &Path) -> String {
    format!("{}: cannot write it", path.display())
}

/// Writes one picture.
pub fn save_still(path: &Path, pixels: &[u16], size: FrameSize, scale: u32) -> anyhow::Result<()> {
    let options = Options::new(size.width(), size.height()).scale(scale);
    let mut recording = Recording::create(path, format_of(path, scale)?, options)?;
    recording.add(pixels)?;
    recording.finish()
}
