//! A board's own settings, declared once. Commands, the window and the reference derive from this.

use crate::setup::{BACKLIGHT_ON_LOW, MIRRORED, NAME, PANEL, ROTATION};
use crate::{BoardName, PanelKind, Refusal, Setup, SetupItems};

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
];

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
            _ => BoardValue::Number(setup.item(self.0.item).into()),
        }
    }

    /// Changes it in `setup`, unless it does not take that value.
    pub fn set(self, setup: &mut Setup, value: BoardValue) -> Result<(), Refusal> {
        match (self.kind(), value) {
            (BoardSettingKind::Name, BoardValue::Name(name)) => setup.name = name,
            (BoardSettingKind::Name, _) | (_, BoardValue::Name(_)) => Err(Refusal::OutOfRange)?,
            (_, BoardValue::Number(number)) => {
                let byte = number.try_into().map_err(|_| Refusal::OutOfRange)?;
                setup.set_item(self.0.item, byte)?;
            }
        }
        Ok(())
    }

    /// Whether `items` give it a value. A board reports every setting that it knows.
    pub fn is_in(self, items: &SetupItems) -> bool {
        items.has(self.0.item)
    }
}
