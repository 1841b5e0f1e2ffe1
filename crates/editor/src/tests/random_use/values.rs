//! What a window, a board or a flash holds, in words that a failure can print.

use std::collections::BTreeMap;

use brazier_core::Look;
use brazier_protocol::{BoardSetting, Setup, crc32};

/// Something that changes as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aspect {
    Look,
    /// The number of the entry that plays.
    Playing,
    Playlist,
    Rotation,
    Mirror,
    Name,
    Wiring,
    Driver,
    /// One of [`SETTINGS`].
    Setting(&'static str),
    /// The look in the file of that name.
    Preset(&'static str),
}

/// The value of an aspect that has none: nothing plays, the playlist is empty, there is no file.
pub const NONE: &str = "none";

pub const PRESETS: [&str; 2] = ["anna", "ben"];

/// One board setting of each kind that only today's firmware knows, and its control.
pub const SETTINGS: [(&str, &str); 3] = [
    ("power", "Power"),
    ("dimmer", "Dimmer"),
    ("burn-time", "Burn time"),
];

/// A board setting's value in `setup`, as its control shows it.
pub fn setting(name: &str, setup: &Setup) -> String {
    let setting = BoardSetting::from_name(name).unwrap();
    brazier_looks::format_board_value(setting, setting.get(setup))
}

impl Aspect {
    /// What saving a wiring or a calibration writes.
    pub const CALIBRATION: [Self; 8] = [
        Self::Rotation,
        Self::Mirror,
        Self::Name,
        Self::Wiring,
        Self::Driver,
        Self::Setting(SETTINGS[0].0),
        Self::Setting(SETTINGS[1].0),
        Self::Setting(SETTINGS[2].0),
    ];

    /// What belongs to one board, and never goes to another unasked.
    pub fn own() -> impl Iterator<Item = Self> {
        [Self::Playlist].into_iter().chain(Self::CALIBRATION)
    }

    pub fn of_a_board() -> impl Iterator<Item = Self> {
        [Self::Look, Self::Playing].into_iter().chain(Self::own())
    }
}

pub type Values = BTreeMap<Aspect, String>;

/// Gives `to` what `from` has for these aspects.
pub fn copy(from: &Values, to: &mut Values, aspects: impl IntoIterator<Item = Aspect>) {
    to.extend((aspects.into_iter()).map(|aspect| (aspect, from[&aspect].clone())));
}

pub fn look(look: &Look) -> String {
    let checksum = crc32(brazier_looks::preset_to_toml(look).as_bytes());
    format!("{} #{:06x}", look.effect.name(), checksum >> 8)
}

pub fn playing(index: Option<usize>) -> String {
    index.map_or(NONE.to_owned(), |index| (index + 1).to_string())
}

/// From each entry's name and seconds.
pub fn playlist<'a>(entries: impl Iterator<Item = (&'a str, String)>) -> String {
    let entries: Vec<_> = entries
        .map(|(name, seconds)| format!("{name}={seconds}s"))
        .collect();
    match entries.is_empty() {
        true => NONE.to_owned(),
        false => entries.join(", "),
    }
}

/// The names of a playlist's entries.
pub fn entry_names(playlist: &str) -> Vec<&str> {
    let entries = playlist.split(", ");
    entries
        .filter_map(|entry| Some(entry.split_once('=')?.0))
        .collect()
}

/// The offsets are left out: they follow the mounting.
pub fn driver(bgr: bool, inverted: bool, clock: &str) -> String {
    let order = if bgr { "BGR" } else { "RGB" };
    let inverted = if inverted { " inverted" } else { "" };
    format!("{order}{inverted} at {clock} MHz")
}
