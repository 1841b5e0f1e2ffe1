//! A kept playlist as a file: each entry is a heading line, then its look as a preset.

use brazier_link::PlaylistEntry;
use brazier_looks::{parse_preset, preset_to_toml};

use crate::host::Problem;

const HEADER: &str = "# Brazier playlist, version 1";
/// Ends the first line while no board has saved this playlist.
const ONLY_HERE: &str = ", on no board";
/// Starts an entry. Its seconds and its name follow.
const ENTRY: &str = "\n# entry ";

/// The playlist that the window keeps between runs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct KeptPlaylist {
    pub entries: Vec<PlaylistEntry>,
    /// Whether this is the only lasting copy. If not, a board's own playlist may replace it.
    pub only_here: bool,
}

impl KeptPlaylist {
    pub fn parse(contents: &[u8]) -> Result<Self, Problem> {
        let text = std::str::from_utf8(contents)?.replace("\r\n", "\n");
        let mut parts = text.split(ENTRY);
        let only_here = match parts
            .next()
            .and_then(|line| line.trim().strip_prefix(HEADER))
        {
            Some("") => false,
            Some(ONLY_HERE) => true,
            _ => return Err("it is not a playlist of this version of Brazier".into()),
        };
        let numbered = parts.zip(1..).map(|(part, number)| {
            parse_entry(part).map_err(|problem| format!("entry {number}: {problem}"))
        });
        Ok(Self {
            entries: numbered.collect::<Result<_, _>>()?,
            only_here,
        })
    }

    pub fn to_text(&self) -> String {
        let mut text = format!("{HEADER}{}\n", if self.only_here { ONLY_HERE } else { "" });
        for PlaylistEntry {
            name,
            seconds,
            look,
        } in &self.entries
        {
            let name = name.replace(['\n', '\r'], " ");
            text += &format!("{ENTRY}{seconds} {name}\n{}", preset_to_toml(look));
        }
        text
    }
}

fn parse_entry(part: &str) -> Result<PlaylistEntry, Problem> {
    let (heading, preset) = part.split_once('\n').ok_or("it has no look")?;
    let (seconds, name) = heading.split_once(' ').ok_or("it has no name")?;
    let seconds = seconds.parse().ok().filter(|&seconds| seconds > 0);
    Ok(PlaylistEntry {
        name: PlaylistEntry::fit_name(name).to_owned(),
        seconds: seconds.ok_or("its seconds are not a number from 1 to 65535")?,
        look: parse_preset(preset.as_bytes())?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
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
        assert_eq!(
            KeptPlaylist::parse(kept.to_text().as_bytes()).unwrap(),
            kept
        );
    }
}
