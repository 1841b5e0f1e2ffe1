//! A kept playlist as a file. Each entry has a name, its seconds, and its look as a preset.

use std::path::Path;

use brazier_link::PlaylistEntry;
use brazier_looks::{parse_preset, preset_to_toml};
use toml::Value;

use crate::host::{Host, Problem};
use crate::state::stored::Stored;

const ONLY_HERE: &str = "only-here";
const ENTRIES: &str = "entry";

/// The playlist that the window keeps between runs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct KeptPlaylist {
    pub entries: Vec<PlaylistEntry>,
    /// Whether this is the only lasting copy. If not, a board's own playlist may replace it.
    pub only_here: bool,
}

impl KeptPlaylist {
    pub fn read(host: &dyn Host, path: &Path) -> Result<Self, Problem> {
        let stored = Stored::read(host, path, from_second_release);
        let only_here = stored.get(ONLY_HERE);
        let numbered = stored.list(ENTRIES).iter().zip(1..).map(|(entry, number)| {
            read_entry(entry).map_err(|problem| format!("entry {number}: {problem}"))
        });
        Ok(Self {
            only_here: only_here.ok_or("it is not a playlist of this version of Brazier")?,
            entries: numbered.collect::<Result<_, _>>()?,
        })
    }

    pub fn write(&self, host: &dyn Host, path: &Path) -> Result<(), Problem> {
        let entries = self.entries.iter();
        let entries = entries.map(|it| entry(&it.name, it.seconds, &preset_to_toml(&it.look)));
        let stored = match *self == Self::default() {
            true => Stored::default(),
            false => playlist(self.only_here, entries),
        };
        stored.write(host, path)
    }
}

fn playlist(only_here: bool, entries: impl Iterator<Item = Value>) -> Stored {
    let stored = Stored::default().with(ONLY_HERE, only_here);
    stored.with(ENTRIES, entries.collect::<Vec<_>>())
}

fn entry(name: &str, seconds: u16, look: &str) -> Value {
    let entry = Stored::default().with("name", name).with("look", look);
    entry.with("seconds", u32::from(seconds)).0.into()
}

fn read_entry(entry: &Value) -> Result<PlaylistEntry, Problem> {
    let entry = Stored(entry.as_table().cloned().unwrap_or_default());
    let name: String = entry.get("name").ok_or("it has no name")?;
    let look: String = entry.get("look").ok_or("it has no look")?;
    let seconds = entry.get("seconds").filter(|&seconds| seconds > 0);
    Ok(PlaylistEntry {
        name: PlaylistEntry::fit_name(&name).to_owned(),
        seconds: seconds.ok_or("its seconds are not a number from 1 to 65535")?,
        look: parse_preset(look.as_bytes())?,
    })
}

/// It wrote a title, and for each entry a line `# entry SECONDS NAME` and a preset.
fn from_second_release(text: &str) -> Stored {
    let mut parts = text.split("\n# entry ");
    let only_here = match parts.next().map(str::trim) {
        Some("# Brazier playlist, version 1") => false,
        Some("# Brazier playlist, version 1, on no board") => true,
        _ => return Stored::default(),
    };
    let entries = parts.map(|part| {
        let (heading, look) = part.split_once('\n').unwrap_or_default();
        let (seconds, name) = heading.split_once(' ').unwrap_or_default();
        entry(name, seconds.parse().unwrap_or(0), look)
    });
    playlist(only_here, entries)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::host::TestHost;
    use brazier_core::{Preset, Text};

    #[test]
    fn every_look_and_an_awkward_name_or_text_come_back() {
        let entry = |preset: Preset| {
            let mut look = preset.look();
            look.text = Text::new("# entry 5 x").unwrap();
            PlaylistEntry {
                name: "# entry 1 é".to_owned(),
                seconds: u16::MAX,
                look,
            }
        };
        let kept = KeptPlaylist {
            entries: Preset::all().map(entry).collect(),
            only_here: true,
        };
        let (host, path) = (TestHost::default(), Path::new("playlist"));
        kept.write(&host, path).unwrap();
        assert_eq!(KeptPlaylist::read(&host, path).unwrap(), kept);
    }
}
