//! Writing frames as PNG, GIF or raw RGB565.

mod animation;
mod colors;

use std::io::{BufWriter, IntoInnerError, Write};
use std::iter;
use std::path::{Path, PathBuf};

use anyhow::Context;
use brazier_core::{HEIGHT, WIDTH};
use brazier_looks::AtomicFile;

use crate::exit;
use crate::panel::{Frame, rgb888};
use animation::Animation;
pub use animation::{DEFAULT_FPS, MAX_FPS};

/// Ten raw frames to a system call.
const BUFFER_BYTES: usize = 10 * size_of::<Frame>();

/// The kinds of file that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Gif,
    Raw,
}

impl Format {
    /// The format that a file's name asks for.
    pub fn of(path: &Path) -> anyhow::Result<Self> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("png") => Ok(Self::Png),
            Some("gif") => Ok(Self::Gif),
            Some("rgb565") => Ok(Self::Raw),
            _ => Err(exit::usage(format!(
                "cannot tell the format of '{}'; end its name in .png, .gif or .rgb565",
                path.display()
            ))),
        }
    }
}

type Output = BufWriter<AtomicFile>;

enum Encoder {
    /// Holds the latest frame, which is the one that a still shows.
    Png(Output, Box<Frame>),
    Gif(Animation<Output>),
    Raw(Output),
}

/// A picture file in the making. It appears under its name only when it is finished.
pub struct Recording {
    path: PathBuf,
    scale: usize,
    encoder: Encoder,
}

impl Recording {
    /// `gif_fps` is how many of each second's frames a GIF keeps.
    pub fn create(path: &Path, scale: u32, gif_fps: u32) -> anyhow::Result<Self> {
        let format = Format::of(path)?;
        if format == Format::Raw && scale != 1 {
            return Err(exit::usage(
                "a .rgb565 frame is always 160x80; leave out --scale, or write a .png or .gif",
            ));
        }
        let scale = scale as usize;
        let output = BufWriter::with_capacity(BUFFER_BYTES, AtomicFile::create(path)?);
        let encoder = match format {
            Format::Png => Encoder::Png(output, Box::new([0; WIDTH * HEIGHT])),
            Format::Gif => Encoder::Gif(Animation::new(output, scale, gif_fps)?),
            Format::Raw => Encoder::Raw(output),
        };
        Ok(Self {
            path: path.to_owned(),
            scale,
            encoder,
        })
    }

    /// Adds the frame of the next tick.
    pub fn add(&mut self, frame: &Frame) -> anyhow::Result<()> {
        let written = match &mut self.encoder {
            Encoder::Png(_, latest) => {
                latest.copy_from_slice(frame);
                Ok(())
            }
            Encoder::Gif(animation) => animation.add(frame),
            Encoder::Raw(output) => write_raw(output, frame),
        };
        written.with_context(|| cannot_write(&self.path))
    }

    pub fn finish(self) -> anyhow::Result<()> {
        let output = match self.encoder {
            Encoder::Png(mut output, frame) => {
                write_png(&mut output, &frame, self.scale).map(|()| output)
            }
            Encoder::Gif(animation) => animation.finish(),
            Encoder::Raw(output) => Ok(output),
        };
        let file = output
            .and_then(|output| Ok(output.into_inner().map_err(IntoInnerError::into_error)?));
        Ok(file.with_context(|| cannot_write(&self.path))?.commit()?)
    }
}

fn cannot_write(path: &Path) -> String {
    format!("{}: cannot write it", path.display())
}

/// Writes one frame, in the format that the file's name asks for.
pub fn save_still(path: &Path, frame: &Frame, scale: u32) -> anyhow::Result<()> {
    let mut recording = Recording::create(path, scale, DEFAULT_FPS)?;
    recording.add(frame)?;
    recording.finish()
}

fn write_raw(output: &mut Output, frame: &Frame) -> anyhow::Result<()> {
    Ok(output.write_all(frame.map(u16::to_be_bytes).as_flattened())?)
}

fn write_png(output: &mut Output, frame: &Frame, scale: usize) -> anyhow::Result<()> {
    let mut encoder = png::Encoder::new(output, (WIDTH * scale) as u32, (HEIGHT * scale) as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(enlarge(&frame.map(rgb888), WIDTH, scale).as_flattened())?;
    Ok(writer.finish()?)
}

/// Makes each pixel a square of `scale` pixels a side.
fn enlarge<T: Copy>(pixels: &[T], width: usize, scale: usize) -> Vec<T> {
    let mut large = Vec::with_capacity(pixels.len() * scale * scale);
    for row in pixels.chunks_exact(width) {
        let start = large.len();
        large.extend(row.iter().flat_map(|&pixel| iter::repeat_n(pixel, scale)));
        for _ in 1..scale {
            large.extend_from_within(start..start + width * scale);
        }
    }
    large
}
