//! A board's own settings, declared once. Commands, the window and the reference derive from this.

use crate::setup::{
    BACKLIGHT_ON_LOW, BURN_TIME, DIMMER, FULL_DIMMER, GAMMA, LEAST_GAMMA, LEDS, MIRRORED,
    MOST_GAMMA, NAME, PANEL, POWER, REST_TIME, ROTATION, SHUFFLE, TIME_ITEMS,
};
use crate::{BoardName, PanelKind, Pin, Refusal, Setup, SetupItems, Signal, Wiring, WiringError};

#[derive(Debug, PartialEq, Eq, Hash)]
struct Row {
    name: &'static str,
    help: &'static str,
    kind: BoardSettingKind,
    /// The number of its first item in the setup.
    item: u8,
}

static ROWS: &[Row] = &[
    Row {
        name: "name",
        help: "What the board is called, to tell it from others",
        kind: BoardSettingKind::Name,
        item: NAME,
    },
    Row {
        name: "panel",
        help: "The module's controller and size. Another one starts from its usual calibration.",
        kind: BoardSettingKind::Choice(PanelKind::NAMES),
        item: PANEL,
    },
    Row {
        name: "backlight-on",
        help: "The level at which the backlight's pin gives light",
        kind: BoardSettingKind::Choice(&["high", "low"]),
        item: BACKLIGHT_ON_LOW,
    },
    Row {
        name: "rotate",
        help: "How far the picture is turned clockwise, in degrees, to suit the mounting",
        kind: BoardSettingKind::Choice(&["0", "90", "180", "270"]),
        item: ROTATION,
    },
    Row {
        name: "mirror",
        help: "Swaps the picture's left and right",
        kind: BoardSettingKind::Toggle,
        item: MIRRORED,
    },
    Row {
        name: "power",
        help: "Off lets the fire die and the panel sleep. On lights it again.",
        kind: BoardSettingKind::Toggle,
        item: POWER,
    },
    Row {
        name: "dimmer",
        help: "Dims every look: by the backlight if that is on D1, D2 or D6, and else in the colours",
        kind: number(0, FULL_DIMMER, 0, "%"),
        item: DIMMER,
    },
    Row {
        name: "gamma",
        help: "Above 1 it deepens the middle tones, for glass whose reds look orange",
        kind: number(LEAST_GAMMA, MOST_GAMMA, 1, ""),
        item: GAMMA,
    },
    Row {
        name: "burn-time",
        help: "How long the fire takes to burn down and go out. The button puts a log on.",
        kind: BoardSettingKind::Time,
        item: BURN_TIME,
    },
    Row {
        name: "rest-time",
        help: "How long a fire that has burnt down stays dark before it lights itself again",
        kind: BoardSettingKind::Time,
        item: REST_TIME,
    },
    Row {
        name: "shuffle",
        help: "Plays the playlist in a random order, every entry once before any comes again",
        kind: BoardSettingKind::Toggle,
        item: SHUFFLE,
    },
    Row {
        name: "leds",
        help: "How many WS2812 LEDs on D4 take the colours of the flames",
        kind: number(0, Setup::MOST_LEDS, 0, ""),
        item: LEDS,
    },
];

const fn number(min: u8, max: u8, decimals: u8, unit: &'static str) -> BoardSettingKind {
    BoardSettingKind::Number {
        min: min as u32,
        max: max as u32,
        decimals,
        unit,
    }
}

/// Which values a [`BoardSetting`] takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BoardSettingKind {
    /// A [`BoardValue::Name`].
    Name,
    /// Off (0) or on (1).
    Toggle,
    /// One of these words; the value is its index.
    Choice(&'static [&'static str]),
    /// A number within a range.
    #[non_exhaustive]
    Number {
        /// The lowest value.
        min: u32,
        /// The highest value.
        max: u32,
        /// How many of a value's digits are shown after the point: with 1, the value 22 is 2.2.
        decimals: u8,
        /// What may follow it, such as `%`.
        unit: &'static str,
    },
    /// Seconds, up to [`Setup::MOST_SECONDS`]. Zero is off.
    Time,
}

/// The value of a [`BoardSetting`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BoardValue {
    /// For the kind of that name.
    Name(BoardName),
    /// For every other kind.
    Number(u32),
}

/// One of a board's own settings. It is part of the [`Setup`], so no preset or link holds it.
///
/// ```
/// use brazier_protocol::{BoardSetting, BoardValue, Setup};
///
/// let (mirror, mut setup) = (BoardSetting::from_name("mirror").unwrap(), Setup::DEFAULT);
/// mirror.set(&mut setup, BoardValue::Number(1)).unwrap();
/// assert!(setup.mirrored);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BoardSetting(&'static Row);

impl BoardSetting {
    /// Every setting, in the order in which they are listed.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        ROWS.iter().map(Self)
    }

    /// The setting with exactly this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|setting| setting.name() == name)
    }

    /// Its key, as in `KEY=VALUE`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// What it does, in a line.
    pub fn help(self) -> &'static str {
        self.0.help
    }

    /// Which values it takes.
    pub fn kind(self) -> BoardSettingKind {
        self.0.kind
    }

    /// Its value on a new board, which is also how firmware behaves that does not know it.
    pub fn default_value(self) -> BoardValue {
        self.get(&Setup::DEFAULT)
    }

    /// Its value in `setup`.
    pub fn get(self, setup: &Setup) -> BoardValue {
        match self.kind() {
            BoardSettingKind::Name => BoardValue::Name(setup.name),
            BoardSettingKind::Time => BoardValue::Number(setup.time(self.0.item)),
            _ if self.0.item == LEDS => BoardValue::Number(setup.led_count().into()),
            _ => BoardValue::Number(setup.item(self.0.item).into()),
        }
    }

    /// The wiring that this value needs: `wiring` itself, but that LEDs take their pin.
    pub fn wiring_for(self, value: BoardValue, wiring: Wiring) -> Result<Wiring, WiringError> {
        if self.0.item != LEDS || value == BoardValue::Number(0) {
            return Ok(wiring);
        }
        let wiring = wiring.with(Signal::Leds, Some(Pin::D4));
        wiring.check().map(|()| wiring)
    }

    /// Changes it in `setup`, unless it does not take that value or
    /// [the wiring](Self::wiring_for) does not allow it.
    pub fn set(self, setup: &mut Setup, value: BoardValue) -> Result<(), Refusal> {
        let wiring = (self.wiring_for(value, setup.wiring)).map_err(|_| Refusal::OutOfRange)?;
        match (self.kind(), value) {
            (BoardSettingKind::Name, BoardValue::Name(name)) => setup.name = name,
            (BoardSettingKind::Name, _) | (_, BoardValue::Name(_)) => Err(Refusal::OutOfRange)?,
            (BoardSettingKind::Time, BoardValue::Number(seconds @ ..=Setup::MOST_SECONDS)) => {
                for (item, byte) in
                    (self.0.item..self.0.item + TIME_ITEMS).zip(seconds.to_le_bytes())
                {
                    setup.set_item(item, byte)?;
                }
            }
            (_, BoardValue::Number(number)) => {
                let byte = number.try_into().map_err(|_| Refusal::OutOfRange)?;
                setup.set_item(self.0.item, byte)?;
            }
        }
        setup.wiring = wiring;
        Ok(())
    }

    /// Whether `items` give it a value. A board reports every setting that it knows.
    pub fn is_in(self, items: &SetupItems) -> bool {
        items.has(self.0.item)
    }
}
