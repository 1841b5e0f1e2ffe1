//! One thing that the user has chosen for a board, apart from its look.

use brazier_looks::{format_board_value, parse_board_value};
use brazier_protocol::{BoardSetting, BoardValue, DriverSettings, Wiring};
use toml::Value;

use crate::state::wanted::{Entries, Wanted};

#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Playlist(Entries),
    /// Never flipped, since that belongs to the rotation.
    Driver(DriverSettings),
    Wiring(Wiring),
    Setting(BoardSetting, BoardValue),
}

impl Choice {
    /// Every choice that `wanted` is made of.
    pub fn all_in(wanted: &Wanted) -> impl Iterator<Item = Self> + use<> {
        let (mut driver, setup) = wanted.calibration;
        driver.flipped = false;
        let settings = BoardSetting::all().map(move |it| Self::Setting(it, it.get(&setup)));
        settings.chain([
            Self::Driver(driver),
            Self::Wiring(setup.wiring),
            Self::Playlist(wanted.playlist.clone()),
        ])
    }

    /// What it is a choice of.
    pub fn aspect(&self) -> &'static str {
        match self {
            Self::Playlist(_) => "playlist",
            Self::Driver(_) => "driver",
            Self::Wiring(_) => "wiring",
            Self::Setting(setting, _) => setting.name(),
        }
    }

    pub fn is_playlist(&self) -> bool {
        matches!(self, Self::Playlist(_))
    }

    /// Whether a new board has it.
    pub fn is_default(&self) -> bool {
        match self {
            Self::Playlist(entries) => entries.is_empty(),
            Self::Driver(driver) => *driver == DriverSettings::DEFAULT,
            Self::Wiring(wiring) => *wiring == Wiring::DEFAULT,
            Self::Setting(setting, value) => *value == setting.default_value(),
        }
    }

    /// What `wanted` has in its place, if that is something else.
    pub fn rival_in(&self, wanted: &Wanted) -> Option<Self> {
        Self::all_in(wanted).find(|other| other.aspect() == self.aspect() && other != self)
    }

    pub fn apply(&self, wanted: &mut Wanted) {
        let (driver, setup) = &mut wanted.calibration;
        match self {
            Self::Playlist(entries) => wanted.playlist = entries.clone(),
            Self::Driver(chosen) => *driver = *chosen,
            Self::Wiring(wiring) => setup.wiring = *wiring,
            // The value came from a setup, or was checked when it was read.
            Self::Setting(setting, value) => setting.set(setup, *value).unwrap_or_default(),
        }
        driver.flipped = setup.rotation.is_flipped();
    }

    /// Its value in a file of choices. A playlist has a file of its own.
    pub fn to_toml(&self) -> Option<Value> {
        match self {
            Self::Playlist(_) => None,
            Self::Driver(driver) => Value::try_from(driver).ok(),
            Self::Wiring(wiring) => Some(wiring.to_string().into()),
            Self::Setting(setting, value) => Some(format_board_value(*setting, *value).into()),
        }
    }

    pub fn from_toml(aspect: &str, value: Value) -> Option<Self> {
        Some(match aspect {
            "driver" => {
                let driver: DriverSettings = value.try_into().ok()?;
                driver.validate().ok()?;
                Self::Driver(driver)
            }
            "wiring" => Self::Wiring(value.as_str()?.parse().ok()?),
            _ => {
                let setting = BoardSetting::from_name(aspect)?;
                // In quotes, so that a name which has quotes of its own keeps them.
                let text = format!("\"{}\"", value.as_str()?);
                Self::Setting(setting, parse_board_value(setting, &text).ok()?)
            }
        })
    }
}
