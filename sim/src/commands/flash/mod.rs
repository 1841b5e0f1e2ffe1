//! `brazier flash`: writes the firmware, has the board prove it, and asks for its hello.

mod esptool;

use std::io::Write;

use anyhow::Result;
use brazier_link::{FlashProgress, Ports};
use indicatif::ProgressBar;

use super::status::version;
use crate::args::{ImageArgs, PortArgs, path_in};
use crate::exit::Stdout;
use crate::terminal::{progress, say};

/// The flags of `brazier flash`.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    port: PortArgs,
    #[command(flatten)]
    image: ImageArgs,
}

pub fn run(args: &Args, ports: &mut dyn Ports) -> Result<()> {
    let image = args.image.load_to_flash(brazier_image::ORIGIN)?;
    let port = args.port.path(ports)?;
    let wire = ports.open(&port)?;
    say(format_args!(
        "Writing {} bytes to the board on {port}...",
        image.bytes().len()
    ));
    let mut gauge = Gauge::new();
    let mut client = match path_in("ESPTOOL") {
        None => brazier_link::flash(wire, &port, image.bytes(), |step| gauge.follow(step))?,
        Some(program) => {
            drop(wire);
            brazier_link::flash_with(ports, &port, image.bytes(), || {
                let show = |percent| gauge.show(percent);
                let written = esptool::write(&program, &port, image.bytes(), show);
                gauge.finish("Checking what the flash holds");
                written
            })?
        }
    };
    say("The board's CRC-32 shows that it holds these bytes, and that what it had saved is kept.");
    if client.is_other_build() {
        say(
            "warning: this image is from another build than this program, so its pixels may differ from the window's",
        );
    }
    let version = version(&client);
    writeln!(Stdout, "Brazier {version} is running on {port}")?;
    say(
        "If the panel is dark, run `brazier doctor`; if its picture is wrong, `brazier calibrate`.",
    );
    // The flashing has succeeded, whatever becomes of this question.
    crate::evening::tell_if_dark(&mut client).unwrap_or_default();
    Ok(())
}

/// Progress: a bar on a terminal, and elsewhere a line for each quarter.
struct Gauge {
    bar: ProgressBar,
    percent: u8,
}

impl Gauge {
    fn new() -> Self {
        let bar = progress(100);
        Self { bar, percent: 0 }
    }

    fn follow(&mut self, step: FlashProgress) {
        match step {
            FlashProgress::Resetting if self.percent > 0 => {
                self.bar
                    .suspend(|| say("That went wrong; starting again..."));
            }
            FlashProgress::Starting => return self.finish(&step.to_string()),
            _ => {}
        }
        self.show(step.percent());
    }

    fn finish(&self, next: &str) {
        self.bar.finish_and_clear();
        say(format_args!("{next}..."));
    }

    fn show(&mut self, percent: u8) {
        if self.bar.is_hidden() && percent / 25 > self.percent / 25 {
            say(format_args!("{percent}%"));
        }
        self.bar.set_position(percent.into());
        self.percent = percent;
    }
}
