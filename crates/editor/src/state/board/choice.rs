//! One thing that the user has chosen for a board, apart from its look.

use brazier_looks::{format_board_value, parse_board_value};
use brazier_protocol::{
    BoardSetting, BoardValue, Calibration, DriverSettings, SetupItems, Signal, Wiring,
};
use toml::Value;

use crate::state::wanted::{Entries, Wanted};

/// The setting that is chosen together with the driver's, since those are of no use on another panel.
pub const PANEL: &str = "panel";
pub const LEDS: &str = "leds";

#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Playlist(Entries),
    /// The panel and how it is driven. All else in it has its default.
    Driver(Calibration),
    /// The pin of the LEDs is no part of it, but comes with their count.
    Wiring(Wiring),
    Setting(BoardSetting, BoardValue),
}

impl Choice {
    /// Every choice that `wanted` is made of.
    pub fn all_in(wanted: &Wanted) -> impl Iterator<Item = Self> + use<> {
        let (driver, setup) = (
            driven_as(wanted.calibration, Calibration::DEFAULT),
            wanted.calibration.setup,
        );
        let settings = settings_apart().map(move |it| Self::Setting(it, it.get(&setup)));
        settings.chain([
            Self::Driver(driver),
            Self::Wiring(setup.wiring.with(Signal::Leds, None)),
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
            Self::Driver(driver) => *driver == Calibration::DEFAULT,
            Self::Wiring(wiring) => *wiring == Wiring::DEFAULT,
            Self::Setting(setting, value) => *value == setting.default_value(),
        }
    }

    /// What `wanted` has in its place, if that is something else.
    pub fn rival_in(&self, wanted: &Wanted) -> Option<Self> {
        Self::all_in(wanted).find(|other| other.aspect() == self.aspect() && other != self)
    }

    pub fn apply(&self, wanted: &mut Wanted) {
        let calibration = &mut wanted.calibration;
        match self {
            Self::Playlist(entries) => wanted.playlist = entries.clone(),
            Self::Driver(chosen) => *calibration = driven_as(*chosen, *calibration),
            Self::Wiring(wiring) => {
                let with_leds =
                    wiring.with(Signal::Leds, calibration.setup.wiring.pin(Signal::Leds));
                calibration.setup.wiring = with_leds.check().map_or(*wiring, |()| with_leds);
            }
            // The value came from a setup, or was checked when it was read.
            Self::Setting(setting, value) => setting
                .set(&mut calibration.setup, *value)
                .unwrap_or_default(),
        }
        *calibration = calibration.with_setup(calibration.setup);
    }

    /// Its value in a file of choices. A playlist has a file of its own.
    pub fn to_toml(&self) -> Option<Value> {
        match self {
            Self::Playlist(_) => None,
            Self::Driver(calibration) => {
                let mut table = toml::Table::try_from(calibration.driver).ok()?;
                let items = SetupItems::from(calibration.setup);
                table.insert("setup".to_owned(), items.bytes().to_vec().into());
                Some(table.into())
            }
            Self::Wiring(wiring) => Some(wiring.to_string().into()),
            Self::Setting(setting, value) => Some(format_board_value(*setting, *value).into()),
        }
    }

    pub fn from_toml(aspect: &str, value: Value) -> Option<Self> {
        Some(match aspect {
            "driver" => {
                let items: Vec<u8> = value.get("setup")?.clone().try_into().ok()?;
                let driver: DriverSettings = value.try_into().ok()?;
                driver.validate().ok()?;
                Self::Driver(Calibration::new(
                    driver,
                    SetupItems::from_bytes(&items).to_setup_leniently(),
                ))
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

fn settings_apart() -> impl Iterator<Item = BoardSetting> {
    BoardSetting::all().filter(|setting| setting.name() != PANEL)
}

/// The panel and the driver of `driven`, with the mounting, the wiring and the settings of `rest`.
fn driven_as(mut driven: Calibration, rest: Calibration) -> Calibration {
    for setting in settings_apart() {
        setting
            .set(&mut driven.setup, setting.get(&rest.setup))
            .unwrap_or_default();
    }
    driven.setup.wiring = rest.setup.wiring;
    driven.with_setup(driven.setup)
}
