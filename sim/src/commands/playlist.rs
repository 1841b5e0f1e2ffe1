//! `playlist`: the looks that the board cycles through on its own.

use std::io::Write;

use anyhow::bail;
use brazier_link::{Client, Error, PlaylistEntry, Ports};
use brazier_looks::nearest;
use brazier_protocol::{AtPowerOn, Parts, Request};
use serde_json::{Value, json};

use super::save::{Start, name_of, save};
use crate::args::PortArgs;
use crate::args::{Chosen, LookArgs};
use crate::evening;
use crate::exit::{self, Stdout};
use crate::terminal::say;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Option<Action>,
    #[command(flatten)]
    port: PortArgs,
    /// Afterwards, save as `playlist save` does
    #[arg(long, global = true)]
    save: bool,
    /// Print the playlist as JSON
    #[arg(long, global = true)]
    json: bool,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Show the entries, and which is playing (the default)
    List,
    /// Append a look; without look flags, the one that the board shows
    Add {
        /// What to call it [default: the preset's or the effect's name]
        #[arg(value_parser = parse_name)]
        name: Option<String>,
        /// How long it shows
        #[arg(long, value_name = "N", default_value_t = 60, value_parser = clap::value_parser!(u16).range(1..))]
        seconds: u16,
        #[command(flatten)]
        look: LookArgs,
    },
    /// Change an entry's name or duration
    #[command(group = clap::ArgGroup::new("change").required(true).multiple(true))]
    Edit {
        /// The entry's number or name
        entry: String,
        /// Its new name
        #[arg(long, group = "change", value_parser = parse_name)]
        name: Option<String>,
        /// How long it shows
        #[arg(long, group = "change", value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
        seconds: Option<u16>,
    },
    /// Give an entry another look; without look flags, the one that the board shows
    Replace {
        /// The entry's number or name
        entry: String,
        #[command(flatten)]
        look: LookArgs,
    },
    /// Remove an entry
    Remove {
        /// The entry's number or name
        entry: String,
    },
    /// Move an entry to another place
    #[command(visible_alias = "move")]
    Reorder {
        /// The entry's number or name
        entry: String,
        /// The number that it is to have
        place: usize,
    },
    /// Start cycling
    Play {
        /// The number or name of the entry to start with [default: the first]
        entry: Option<String>,
    },
    /// Take the entries in a random order, as the board setting `shuffle` does
    Shuffle {
        /// Off goes back to the listed order
        #[arg(value_name = "on|off", default_value = "on", action = clap::ArgAction::Set, value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
        on: bool,
    },
    /// Stop at the look that is showing
    Stop,
    /// Keep the entries over a restart; if they are playing, the board will start by playing them
    Save,
}

fn parse_name(name: &str) -> Result<String, Error> {
    let name = name.trim();
    if name.is_empty() || PlaylistEntry::fit_name(name) != name {
        return Err(Error::BadName(name.to_owned()));
    }
    Ok(name.to_owned())
}

pub fn run(args: Args, ports: &mut dyn Ports) -> anyhow::Result<()> {
    let action = args.action.unwrap_or(Action::List);
    let chosen = match &action {
        Action::Add { look, .. } | Action::Replace { look, .. } => {
            Some(look.resolve()?).filter(|chosen| chosen.given)
        }
        _ => None,
    };
    let mut client = args.port.connect(ports)?;
    let was_playing = client.status()?.playing.is_some();
    act(&mut client, &action, chosen)?;
    let status = client.status()?;
    let stops = matches!(action, Action::Stop);
    let sets_shuffle = matches!(action, Action::Shuffle { .. });
    if matches!(action, Action::Play { .. }) {
        evening::tell_if_dark(&mut client)?;
    }
    // The look part says what the board starts with. It is this command's to save only if the
    // playlist plays, or has just stopped at the look that shows.
    let decides_start = status.playing.is_some() || (stops && was_playing);
    if args.save || matches!(action, Action::Save) {
        if stops && !was_playing {
            start_with_saved_look(&mut client)?;
        }
        let parts = Parts {
            look: decides_start,
            playlist: true,
            driver: sets_shuffle,
        };
        save(&mut client, parts)?;
        if status.unsaved.driver && !sets_shuffle && client.setup()?.is_some_and(|it| it.shuffle) {
            say(
                "note: shuffle is among the board's settings, which have unsaved changes; \
                 `brazier playlist shuffle --save` keeps them",
            );
        }
        if status.playing.is_none()
            && status.playlist_len > 0
            && !stops
            && Start::of(&mut client)? != Some(Start::Playlist)
        {
            say("For it to start with the playlist, run `brazier playlist play --save`.");
        }
    } else if sets_shuffle {
        say("This lasts until the board restarts; --save keeps it.");
    } else if stops && was_playing && status.unsaved.look {
        say(
            "This lasts until the board restarts; `brazier push --save` keeps the look that shows.",
        );
    } else if status.unsaved.playlist || (decides_start && status.unsaved.look) {
        say(
            "This lasts until the board restarts; `brazier playlist save` keeps it, as --save would have.",
        );
    }
    print(&client.playlist()?, status.playing, args.json)
}

/// Has the board no longer start with its playlist, and leaves its saved look as it is.
fn start_with_saved_look(client: &mut Client) -> anyhow::Result<()> {
    match client.save_power_on(AtPowerOn::Look) {
        Err(Error::NeedsNewerFirmware(_)) if Start::of(client)?.is_none() => say(
            "note: this firmware changes what it starts with only along with its look: \
             `brazier push --save` does that",
        ),
        Err(Error::NeedsNewerFirmware(_)) => {}
        result => result?,
    }
    Ok(())
}

fn act(client: &mut Client, action: &Action, chosen: Option<Chosen>) -> anyhow::Result<()> {
    if matches!(action, Action::List | Action::Save) {
        return Ok(());
    }
    let entries = client.playlist()?;
    let request = match action {
        Action::List | Action::Save => return Ok(()),
        Action::Add { name, seconds, .. } => {
            let (look, preset_name) = match chosen {
                Some(chosen) => (chosen.look, chosen.preset_name),
                None => (client.settings()?.look, None),
            };
            let name = name
                .as_deref()
                .or(preset_name.as_deref())
                .unwrap_or(name_of(&look));
            let entry = PlaylistEntry {
                name: PlaylistEntry::fit_name(name).to_owned(),
                seconds: *seconds,
                look,
            };
            return Ok(client.put_entry(entries.len() as u8, &entry)?);
        }
        Action::Edit {
            entry,
            name,
            seconds,
        } => {
            let index = find(&entries, entry)?;
            let mut entry = entries[usize::from(index)].clone();
            entry.name = name.clone().unwrap_or(entry.name);
            entry.seconds = seconds.unwrap_or(entry.seconds);
            return Ok(client.put_entry(index, &entry)?);
        }
        Action::Replace { entry, .. } => {
            let index = find(&entries, entry)?;
            let mut entry = entries[usize::from(index)].clone();
            entry.look = match chosen {
                Some(chosen) => chosen.look,
                None => client.settings()?.look,
            };
            return Ok(client.put_entry(index, &entry)?);
        }
        Action::Shuffle { on } => {
            let mut setup = crate::calibration::read(client)?.setup;
            setup.shuffle = *on;
            return Ok(client.set_setup(setup)?);
        }
        Action::Remove { entry } => Request::RemoveEntry {
            index: find(&entries, entry)?,
        },
        Action::Reorder { entry, place } => Request::MoveEntry {
            from: find(&entries, entry)?,
            to: numbered(&entries, *place)?,
        },
        Action::Play { entry } => Request::Play {
            index: find(&entries, entry.as_deref().unwrap_or("1"))?,
        },
        Action::Stop => Request::Stop,
    };
    client.change(&request)?;
    Ok(())
}

fn numbered(entries: &[PlaylistEntry], number: usize) -> anyhow::Result<u8> {
    if !(1..=entries.len()).contains(&number) {
        let problem = format!(
            "the playlist has no place {number}; give 1 to {}",
            entries.len()
        );
        return Err(exit::usage(problem));
    }
    Ok(number as u8 - 1)
}

fn find(entries: &[PlaylistEntry], wanted: &str) -> anyhow::Result<u8> {
    if entries.is_empty() {
        bail!("the board's playlist is empty; fill it with `brazier playlist add`");
    }
    let folded = wanted.trim().to_lowercase();
    let names = entries.iter().map(|entry| entry.name.as_str());
    let named: Vec<u8> = (0..)
        .zip(names.clone())
        .filter_map(|(index, name)| (name.to_lowercase() == folded).then_some(index))
        .collect();
    let problem = match (folded.parse(), named.as_slice()) {
        (Ok(number), _) if named.is_empty() || number <= entries.len() => {
            return numbered(entries, number);
        }
        (_, [index]) => return Ok(*index),
        (_, []) => match nearest(wanted, names) {
            Some(near) => format!("no entry is called '{wanted}'; did you mean '{near}'?"),
            None => format!("no entry is called '{wanted}'; see `brazier playlist list`"),
        },
        _ => format!("several entries are called '{wanted}'; give the number of one"),
    };
    Err(exit::usage(problem))
}

fn print(entries: &[PlaylistEntry], playing: Option<u8>, json: bool) -> anyhow::Result<()> {
    let rows = (0..)
        .zip(entries)
        .map(|(index, entry)| (index + 1, entry, playing == Some(index)));
    if json {
        let to_json = |(number, entry, playing): (u8, &PlaylistEntry, bool)| {
            json!({
                "number": number,
                "name": entry.name,
                "seconds": entry.seconds,
                "effect": entry.look.effect.name(),
                "playing": playing,
            })
        };
        return Ok(writeln!(
            Stdout,
            "{:#}",
            rows.map(to_json).collect::<Value>()
        )?);
    }
    if entries.is_empty() {
        say("The playlist is empty; `brazier playlist add` fills it.");
    }
    let widths = entries.iter().map(|entry| entry.name.chars().count());
    let width = widths.max().unwrap_or(0);
    for (number, entry, playing) in rows {
        writeln!(
            Stdout,
            "{number:2}  {:width$}  {:5} s  {}{}",
            entry.name,
            entry.seconds,
            entry.look.effect.name(),
            if playing { "  (playing)" } else { "" }
        )?;
    }
    Ok(())
}
