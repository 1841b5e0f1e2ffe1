//! `snapshot` and `verify`: what the board really draws.

use std::io::Write;
use std::path::PathBuf;

use anyhow::bail;
use brazier_core::HEIGHT;
use brazier_link::Verdict;

use super::PortArgs;
use crate::args::LookArgs;
use crate::exit::Stdout;
use crate::picture::{DEFAULT_FPS, Recording};
use crate::terminal::{progress, say};

#[derive(clap::Args)]
pub struct SnapshotArgs {
    #[command(flatten)]
    port: PortArgs,
    /// File to write: .png, .gif or .rgb565
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Pixels of the file to a pixel of the panel, each way
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=16))]
    scale: u32,
}

pub fn snapshot(args: &SnapshotArgs) -> anyhow::Result<()> {
    // First, so that a bad file name does not hold the fire still for nothing.
    let mut recording = Recording::create(&args.output, args.scale, DEFAULT_FPS)?;
    let mut client = args.port.connect()?;
    let bar = progress(HEIGHT as u64);
    let (tick, pixels) = client.snapshot(|| bar.inc(1))?;
    drop(bar);
    recording.add(pixels.as_slice().try_into()?)?;
    recording.finish()?;
    say(format_args!("Saved the frame of tick {tick}."));
    Ok(())
}

#[derive(clap::Args)]
pub struct VerifyArgs {
    #[command(flatten)]
    port: PortArgs,
    /// How many frames to compare, at 60 a second
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    #[command(flatten)]
    look: LookArgs,
}

pub fn verify(args: &VerifyArgs) -> anyhow::Result<()> {
    let chosen = args.look.resolve()?;
    let mut client = args.port.connect()?;
    let bar = progress(args.frames.into());
    let show = |agreed: u32| bar.set_position(agreed.into());
    let verdict = client.verify(&chosen.look, chosen.seed, args.frames, show)?;
    drop(bar);
    match verdict {
        Verdict::Same => Ok(writeln!(
            Stdout,
            "in step: board and desktop agree on {0} of {0} frames",
            args.frames
        )?),
        Verdict::Differs {
            tick,
            board,
            desktop,
        } => bail!(
            "mismatch at tick {tick}: the board's checksum is {board:08x} and the desktop's \
             {desktop:08x}; run `brazier flash` to give the board this build's firmware"
        ),
    }
}
