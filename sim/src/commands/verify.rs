//! `brazier verify`: checks that the board draws what this computer does.

use std::io::Write;

use anyhow::bail;
use brazier_link::{Ports, Verdict};

use crate::args::{LookArgs, ModuleArgs, PortArgs, without_default};
use crate::exit::Stdout;
use crate::terminal::progress;
use crate::trial::{self, Afterwards};
use crate::{calibration, evening};

#[derive(clap::Args)]
#[command(mut_args = without_default)]
pub struct Args {
    #[command(flatten)]
    port: PortArgs,
    /// How many frames to compare, at 60 a second
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    #[command(flatten)]
    look: LookArgs,
    #[command(flatten)]
    module: ModuleArgs,
}

pub fn run(args: &Args, ports: &mut dyn Ports) -> anyhow::Result<()> {
    let chosen = args.look.resolve_with_board()?;
    let mut client = args.port.connect(ports)?;
    let own = calibration::read(&mut client)?;
    // Black frames would agree on any board, so the fire is lit for the time of the check.
    let lit = evening::lit_for(args.frames, args.module.applied_to(own).setup);
    let tried = chosen.applied_to(lit)?;
    let verdict = trial::run(&mut client, Afterwards::Undo, |client, interrupt| {
        if tried != own.setup {
            client.set_setup(tried)?;
        }
        if tried.burn_seconds() != 0 {
            client.set_evening(0)?;
        }
        let bar = progress(args.frames.into());
        let goes_on = |agreed: u32| {
            bar.set_position(agreed.into());
            interrupt.check().is_ok()
        };
        Ok(client.verify_while(&chosen.look, chosen.seed, args.frames, goes_on)?)
    })?;
    match verdict {
        Verdict::Same => Ok(writeln!(
            Stdout,
            "in step: board and desktop agree on {0} of {0} frames",
            args.frames
        )?),
        Verdict::Differs { .. } if client.is_other_build() => {
            bail!("cannot compare: another build may rightly draw other pixels, and this one does")
        }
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
