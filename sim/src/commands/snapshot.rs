//! `brazier snapshot`: saves the frame that the board is drawing.

use std::path::PathBuf;

use brazier_link::Ports;
use brazier_looks::AtomicFile;
use brazier_protocol::SNAPSHOT_PART_PIXELS;

use crate::args::PortArgs;
use crate::picture::{format_of, save_still};
use crate::terminal::{progress, say};
use crate::{evening, interrupt};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    port: PortArgs,
    /// File to write: .png, .gif or .rgb565
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Pixels of the file to a pixel of the panel, each way
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=16))]
    scale: u32,
}

pub fn run(args: &Args, ports: &mut dyn Ports) -> anyhow::Result<()> {
    // First, so that a bad file name does not hold the fire still for nothing.
    format_of(&args.output, args.scale)?;
    interrupt::held_back(|_| Ok(AtomicFile::check(&args.output)?))?;
    let mut client = args.port.connect(ports)?;
    if !client.settings()?.test_card {
        evening::tell_if_dark(&mut client)?;
    }
    let size = client.setup()?.unwrap_or_default().frame_size();
    // The default panel's upright lines come two to an answer.
    let answers = match size == size.orientation().into() {
        true => size.pixels() / SNAPSHOT_PART_PIXELS,
        false => size.height() * size.width().div_ceil(SNAPSHOT_PART_PIXELS),
    };
    let bar = progress(answers as u64);
    let (tick, pixels) = client.snapshot(|| bar.inc(1))?;
    drop(bar);
    interrupt::held_back(|_| save_still(&args.output, &pixels, size, args.scale))?;
    say(format_args!("Saved the frame of tick {tick}."));
    Ok(())
}
