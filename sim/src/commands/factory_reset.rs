//! `brazier factory-reset`: erases what the board has saved.

use std::io::{self, IsTerminal};

use anyhow::bail;
use brazier_link::Ports;
use brazier_protocol::Request;

use crate::args::PortArgs;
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
    client.change(&Request::FactoryReset)?;
    say(
        "The board has the look `fireplace` and the default calibration and settings again, and no playlist.",
    );
    Ok(())
}
