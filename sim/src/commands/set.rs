//! `brazier set`: changes some settings of the board or of its look, and no others.

use std::io::Write;

use brazier_core::Look;
use brazier_link::{Client, Error, Ports};
use brazier_looks::Adjustment;
use brazier_protocol::{Calibration, Parts};

use super::save::save;
use crate::args::{PortArgs, note_surprises, parse_adjustments};
use crate::exit::Stdout;
use crate::terminal::say;
use crate::{calibration, evening};

#[derive(clap::Args)]
pub struct Args {
    /// What to change, as in wind=30 or name=Porch; wind+=10 and wind-=10 step. `brazier list
    /// params` and `brazier list settings` show the keys
    #[arg(required = true, value_name = "KEY=VALUE")]
    settings: Vec<String>,
    #[command(flatten)]
    port: PortArgs,
    /// Keep them over a restart: the look if one is of the look, and the calibration and settings
    /// if one is the board's
    #[arg(long)]
    save: bool,
}

/// All that `set` can change.
#[derive(Clone, Copy)]
struct Values {
    look: Look,
    calibration: Calibration,
}

impl Values {
    fn read(client: &mut Client) -> anyhow::Result<Self> {
        let calibration = calibration::read(client)?;
        let look = client.settings()?.look;
        Ok(Self { look, calibration })
    }

    fn of(&self, adjustment: &Adjustment) -> String {
        adjustment.value_in(&self.look, &self.calibration.setup)
    }
}

pub fn run(args: &Args, ports: &mut dyn Ports) -> anyhow::Result<()> {
    let adjustments = parse_adjustments(&args.settings)?;
    let mut client = args.port.connect(ports)?;
    if args.save && client.has_abandoned_trial() {
        return Err(Error::UnfinishedTrial.into());
    }
    let was_playing = client.status()?.playing.is_some();
    let before = Values::read(&mut client)?;
    let (mut wanted, mut touched) = (before, Parts::NONE);
    for adjustment in &adjustments {
        adjustment.try_apply(&mut wanted.look, &mut wanted.calibration.setup)?;
        touched.look |= adjustment.board_setting().is_none();
        touched.driver |= adjustment.board_setting().is_some();
    }
    send(&mut client, &before, &wanted, touched.look)?;
    let setup = wanted.calibration.setup;
    if setup.power && adjustments.iter().any(evening::asks_for_light) && client.evening()?.is_some()
    {
        client.light()?;
    }
    let asks_for_dark = |adjustment: &Adjustment| match adjustment.name() {
        "power" => !setup.power,
        "dimmer" => setup.dimmer() == 0,
        _ => false,
    };
    if !adjustments.iter().any(asks_for_dark) {
        evening::tell_if_dark(&mut client)?;
    }
    if setup.rest_seconds() != before.calibration.setup.rest_seconds()
        && setup.rest_seconds() != 0
        && setup.burn_seconds() == 0
    {
        say("note: rest-time does nothing until there is a burn-time");
    }
    note_surprises(&adjustments, &wanted.look, "");
    if was_playing && touched.look {
        say("note: the playlist has stopped at this look; `brazier playlist play` starts it again");
    }
    let held = Values::read(&mut client)?;
    // Before the results, as a reader that goes away ends the command with success.
    if args.save {
        save(&mut client, touched)?;
    } else {
        say("This lasts until the board restarts; --save keeps it.");
    }
    print(&adjustments, &wanted, &held)
}

/// Makes both changes, or neither if the board refuses one.
fn send(
    client: &mut Client,
    before: &Values,
    wanted: &Values,
    sets_look: bool,
) -> anyhow::Result<()> {
    // The setup goes first because it can be put back exactly. A new look also stops a playlist.
    let sets_setup = wanted.calibration.setup != before.calibration.setup;
    if sets_setup {
        client.set_setup(wanted.calibration.setup)?;
    }
    if !sets_look {
        return Ok(());
    }
    let fade = wanted.look.effect != before.look.effect;
    let sent = client.edit_look(&before.look, &wanted.look, fade);
    if sets_setup && matches!(sent, Err(Error::Refused(_) | Error::NeedsNewerFirmware(_))) {
        calibration::send(client, &before.calibration)?;
    }
    Ok(sent.map(drop)?)
}

/// Each key once, with the value that the board now reports.
fn print(adjustments: &[Adjustment], wanted: &Values, held: &Values) -> anyhow::Result<()> {
    let mut printed = Vec::new();
    for adjustment in adjustments {
        let (key, value) = (adjustment.name(), held.of(adjustment));
        if printed.contains(&key) {
            continue;
        }
        printed.push(key);
        writeln!(Stdout, "{key}={value}")?;
        let is_idle = |param: brazier_core::Param| !param.matters_to(&wanted.look);
        if value != wanted.of(adjustment) && adjustment.param().is_some_and(is_idle) {
            say(format_args!(
                "note: {key} needs newer firmware, but this look does not use it"
            ));
        }
    }
    Ok(())
}
