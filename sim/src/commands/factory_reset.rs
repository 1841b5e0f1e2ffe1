//! `brazier factory-reset`: erases what the board has saved.

use std::io::{self, IsTerminal};

use anyhow::bail;
use brazier_link::Ports;
use brazier_protocol::{Calibration, Request};

use crate::args::PortArgs;
use crate::calibration;
use crate::terminal::{pick, say};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    port: PortArgs,
    /// Do not ask first
    #[arg(long)]
    yes: bool,
}

pub fn run(args: &Args, ports: &mut dyn Ports) -> anyhow::Result<()> {
    let mut client = args.port.connect(ports)?;
    let question = "Erase the board's saved look, playlist, calibration and settings?";
    // A script is not asked. A person is, even when the output goes through a pipe.
    if !args.yes && io::stdin().is_terminal() && pick(question, &["Erase them", "Keep them"])? != 0
    {
        bail!("nothing was erased");
    }
    let erased = calibration::as_flags(&calibration::read(&mut client)?);
    client.change(&Request::FactoryReset)?;
    say(
        "The board has the look `fireplace` and the default calibration and settings again, and no playlist.",
    );
    // With another panel or wiring, the glass is now dark or garbled.
    if erased != calibration::as_flags(&Calibration::DEFAULT) {
        say(format_args!(
            "If its module is still the same, this brings the picture back:\n  \
             brazier calibrate {erased} --save"
        ));
    }
    Ok(())
}
