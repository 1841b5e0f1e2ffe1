//! `cargo xtask`: builds for the ESP8266.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;
use xtask::qemu::{self, Scene};
use xtask::{image, release, stub};

/// Builds for the ESP8266. Each program's assembly (.s) and listing (.lst) are left in
/// target/firmware.
#[derive(Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
enum Task {
    /// Build target/firmware/brazier.bin, brazier.elf, stub.bin and probe.bin, and print the firmware's memory use
    Firmware,
    /// Build the firmware, and make it the image in firmware/released
    ReleaseImage,
    /// Fail unless the image in firmware/released is of the sources as they are
    CheckImage {
        /// Let the image in target/firmware do as well, and print nothing
        #[arg(long)]
        or_own: bool,
    },
    /// Count the core's instructions a frame on QEMU, and compare its frames with this computer's
    Instructions {
        /// Only the scenes whose name contains one of these: presets, and random-1 to random-4,
        /// each also with -portrait. A whole name may end in a panel's size: fireplace-240x240
        names: Vec<String>,
        /// Frames to play of each scene
        #[arg(long, default_value_t = 300)]
        frames: u32,
    },
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Firmware => firmware(),
        Task::ReleaseImage => firmware().and_then(|()| release::release_own_build()),
        Task::CheckImage { or_own: true } if !release::has_current_image() => {
            return ExitCode::FAILURE;
        }
        Task::CheckImage { or_own: true } => Ok(()),
        Task::CheckImage { or_own: false } => check_image(),
        Task::Instructions { names, frames } => instructions(&names, frames),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn firmware() -> Result<()> {
    let image = image::build(|sizes| Ok(writeln!(io::stdout(), "{sizes}")?))?;
    stub::build()?;
    release::stamp_own_build()?;
    Ok(writeln!(io::stdout(), "{}", image.display())?)
}

fn check_image() -> Result<()> {
    ensure!(
        release::is_current(),
        "the image in firmware/released is older than its sources: run `./bootstrap release-image`, \
         and commit that folder"
    );
    Ok(())
}

fn instructions(names: &[String], frames: u32) -> Result<()> {
    let all = || Scene::presets().chain(Scene::scripts(4));
    let sized = all().flat_map(Scene::at_other_sizes);
    let scenes: Vec<Scene> = all()
        .filter(|scene| names.is_empty() || names.iter().any(|name| scene.name.contains(name)))
        .chain(sized.filter(|scene| names.contains(&scene.name)))
        .collect();
    ensure!(
        !scenes.is_empty(),
        "no scene has such a name; `brazier list presets` lists them"
    );
    let elf = qemu::build()?;
    let mut out = io::stdout();
    writeln!(out, "{:28} {:>9} {:>9}", "scene", "mean", "peak")?;
    for scene in &scenes {
        let played = qemu::play(&elf, scene, frames)?;
        let mean = played.mean_instructions();
        let peak = played.instructions.iter().max().unwrap_or(&0);
        writeln!(out, "{:28} {mean:9} {peak:9}", scene.name)?;
        played.compare_with_host(scene)?;
    }
    Ok(())
}
