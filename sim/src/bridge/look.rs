//! `push`, `pull` and `factory-reset`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::bail;
use brazier_looks::{preset_to_toml, save_preset};
use brazier_protocol::{Parts, Request};

use super::PortArgs;
use crate::args::LookArgs;
use crate::exit::Stdout;
use crate::terminal::{is_attended, pick, say};

#[derive(clap::Args)]
pub struct PushArgs {
    #[command(flatten)]
    port: PortArgs,
    /// Make it the look that the board starts with
    #[arg(long)]
    save: bool,
    #[command(flatten)]
    look: LookArgs,
}

pub fn push(args: &PushArgs) -> anyhow::Result<()> {
    let chosen = args.look.resolve()?;
    let mut client = args.port.connect()?;
    client.change(&Request::TestCard(false))?;
    let restart = args.look.seed.is_some();
    client.set_look(&chosen.look, !restart)?;
    if restart {
        let seed = chosen.seed;
        client.change(&Request::Restart { seed, tick: 0 })?;
    }
    if args.save {
        client.change(&Request::Save(Parts {
            look: true,
            ..Parts::NONE
        }))?;
        say("The board shows the look, and will start with it.");
    } else {
        say("The board shows the look until it restarts; --save keeps it.");
    }
    Ok(())
}

#[derive(clap::Args)]
pub struct PullArgs {
    #[command(flatten)]
    port: PortArgs,
    /// Preset file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn pull(args: &PullArgs) -> anyhow::Result<()> {
    let look = args.port.connect()?.settings()?.look;
    match &args.output {
        Some(path) => save_preset(path, &look)?,
        None => Stdout.write_all(preset_to_toml(&look).as_bytes())?,
    }
    Ok(())
}

#[derive(clap::Args)]
pub struct FactoryResetArgs {
    #[command(flatten)]
    port: PortArgs,
    /// Do not ask first
    #[arg(long)]
    yes: bool,
}

pub fn factory_reset(args: &FactoryResetArgs) -> anyhow::Result<()> {
    let mut client = args.port.connect()?;
    let question = "Erase the board's saved look, playlist and calibration?";
    if !args.yes && is_attended() && pick(question, &["Erase them", "Keep them"])? != 0 {
        bail!("nothing was erased");
    }
    client.change(&Request::FactoryReset)?;
    say("The board has its default look and driver settings again, and no playlist.");
    Ok(())
}
