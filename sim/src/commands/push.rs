//! `brazier push`: sends a look to the board.

use brazier_link::Ports;
use brazier_protocol::{Parts, Request};

use super::save::save;
use crate::args::{LookArgs, PortArgs};
use crate::evening;
use crate::terminal::say;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    port: PortArgs,
    /// Make it the look that the board starts with; without look flags, the one that it shows
    #[arg(long)]
    save: bool,
    #[command(flatten)]
    look: LookArgs,
}

pub fn run(args: &Args, ports: &mut dyn Ports) -> anyhow::Result<()> {
    let chosen = args.look.resolve()?;
    let mut client = args.port.connect(ports)?;
    let restart = args.look.seed.is_some();
    if args.save && !chosen.given {
        // What is to be saved is the look that shows, so a playlist must not move on from it.
        client.change(&Request::Stop)?;
    } else {
        client.set_look(&chosen.look, !restart)?;
    }
    client.change(&Request::TestCard(false))?;
    if restart {
        let seed = chosen.seed;
        client.change(&Request::Restart { seed, tick: 0 })?;
    }
    evening::tell_if_dark(&mut client)?;
    if args.save {
        return save(
            &mut client,
            Parts {
                look: true,
                ..Parts::NONE
            },
        );
    }
    say("The board shows the look until it restarts; `brazier push --save` keeps it.");
    Ok(())
}
