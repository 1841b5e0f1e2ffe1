//! `brazier save`, and the one way in which every command saves.

use brazier_core::{Look, Preset};
use brazier_link::{Client, Ports};
use brazier_protocol::{AtPowerOn, Parts};

use crate::args::PortArgs;
use crate::terminal::say;

pub fn run(port: &PortArgs, ports: &mut dyn Ports) -> anyhow::Result<()> {
    let mut client = port.connect(ports)?;
    let unsaved = client.status()?.unsaved;
    if unsaved.any() {
        return save(&mut client, unsaved);
    }
    say("The board has nothing unsaved.");
    tell_power_on(&mut client)
}

/// Saves these parts and no others. Once the board has confirmed that, says what it starts with.
pub fn save(client: &mut Client, parts: Parts) -> anyhow::Result<()> {
    client.save(parts)?;
    say(format_args!(
        "Saved to the board: {}.",
        parts_in_words(parts)
    ));
    tell_power_on(client)
}

fn tell_power_on(client: &mut Client) -> anyhow::Result<()> {
    if let Some(start) = Start::of(client)? {
        say(format_args!("At power-on it shows {}.", start.in_words()));
    }
    if client.setup()?.is_some_and(|setup| !setup.power) && !client.status()?.unsaved.driver {
        say(
            "note: power=off is saved, so it starts dark; `brazier set power=on --save` changes that",
        );
    }
    Ok(())
}

/// The parts, for a person. A board keeps its own settings and its calibration as one.
pub fn parts_in_words(parts: Parts) -> String {
    let names = part_names(parts).join(", ");
    names.replace("calibration", "calibration and settings")
}

/// The parts, for a script.
pub fn part_names(parts: Parts) -> Vec<&'static str> {
    [
        parts.look.then_some("look"),
        parts.driver.then_some("calibration"),
        parts.playlist.then_some("playlist"),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// The name of the built-in preset that a look is, or else its effect's.
pub fn name_of(look: &Look) -> &'static str {
    let built_in = Preset::all().find(|preset| preset.look() == *look);
    built_in.map_or(look.effect.name(), Preset::name)
}

/// What a board shows at power-on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// The saved look, by [`name_of`].
    Look(&'static str),
    Playlist,
}

impl Start {
    /// The first firmware does not tell, so there it is known only while the board shows just that.
    pub fn of(client: &mut Client) -> anyhow::Result<Option<Self>> {
        if let Some(power_on) = client.power_on()? {
            return Ok(Some(match power_on.shows {
                AtPowerOn::Playlist => Self::Playlist,
                _ => Self::Look(name_of(&power_on.look)),
            }));
        }
        let status = client.status()?;
        Ok(match (status.unsaved.look, status.playing) {
            (true, _) => None,
            (false, Some(_)) => Some(Self::Playlist),
            (false, None) => Some(Self::Look(name_of(&client.settings()?.look))),
        })
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Look(name) => format!("its saved look ({name})"),
            Self::Playlist => "its saved playlist".to_owned(),
        }
    }
}
