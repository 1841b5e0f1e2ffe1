//! The table of panels.

use core::fmt;
use core::str::FromStr;

use crate::{AddressMode, Controller};

/// A controller with a size of glass. Its number is kept in a board's flash, and never reused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PanelKind {
    /// The 0.96" module.
    #[default]
    St7735Of160x80,
    /// The 1.8" module.
    St7735Of160x128,
    /// The 1.44" module.
    St7735Of128x128,
    /// The 1.14" module.
    St7789Of240x135,
    /// The 1.3" and 1.54" modules.
    St7789Of240x240,
    /// The 2.25" module.
    St7789Of284x76,
    /// The 1.47" module.
    St7789Of320x172,
    /// The 2.0" to 2.8" modules.
    St7789Of320x240,
}

/// Where a module's glass lies in its controller's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Placement {
    /// How much memory the controller is strapped to use.
    pub memory: (u16, u16),
    /// The addresses of the top left pixel in upright landscape.
    pub offset: (u16, u16),
}

/// What the driver needs of a panel.
#[derive(Clone, Copy)]
struct Facts {
    controller: Controller,
    size: (u16, u16),
    placement: Placement,
    other_placement: Option<Placement>,
    inverted: bool,
    bgr: bool,
}

struct Row {
    name: &'static str,
    help: &'static str,
    facts: Facts,
}

const fn at(offset: (u16, u16), memory: (u16, u16)) -> Placement {
    Placement { memory, offset }
}

/// Offsets, inversion and colour order are those of Adafruit's library and TFT_eSPI, and for the
/// 284x76 of Arduino_GFX.
#[rustfmt::skip]
const ROWS: [Row; PanelKind::ALL.len()] = {
    use Controller::{St7735, St7789};
    const fn row(name: &'static str, help: &'static str, facts: Facts) -> Row {
        Row { name, help, facts }
    }
    [
        row("st7735-160x80", "0.96 inch",
            Facts { controller: St7735, size: (160, 80), placement: at((0, 24), (160, 128)), inverted: false, bgr: true,
                other_placement: Some(at((1, 26), (162, 132))) }),
        row("st7735-160x128", "1.8 inch",
            Facts { controller: St7735, size: (160, 128), placement: at((0, 0), (160, 128)), inverted: false, bgr: false,
                other_placement: Some(at((1, 2), (162, 132))) }),
        row("st7735-128x128", "1.44 inch, square",
            Facts { controller: St7735, size: (128, 128), placement: at((1, 2), (132, 132)), inverted: false, bgr: true,
                other_placement: Some(at((0, 0), (160, 128))) }),
        row("st7789-240x135", "1.14 inch",
            Facts { controller: St7789, size: (240, 135), placement: at((40, 53), (320, 240)), inverted: true, bgr: false,
                other_placement: None }),
        row("st7789-240x240", "1.3 or 1.54 inch, square, often without CS",
            Facts { controller: St7789, size: (240, 240), placement: at((0, 0), (320, 240)), inverted: true, bgr: false,
                other_placement: None }),
        row("st7789-284x76", "2.25 inch, a narrow bar, whose backlight may be on when low",
            Facts { controller: St7789, size: (284, 76), placement: at((18, 82), (320, 240)), inverted: false, bgr: false,
                other_placement: None }),
        row("st7789-320x172", "1.47 inch, with round corners",
            Facts { controller: St7789, size: (320, 172), placement: at((0, 34), (320, 240)), inverted: true, bgr: false,
                other_placement: None }),
        row("st7789-320x240", "2.0 to 2.8 inch",
            Facts { controller: St7789, size: (320, 240), placement: at((0, 0), (320, 240)), inverted: true, bgr: false,
                other_placement: None }),
    ]
};

/// The rows without their words, for which the firmware has no room.
const FACTS: &[Facts; ROWS.len()] = &{
    let mut facts = [ROWS[0].facts; ROWS.len()];
    let mut index = 0;
    while index < ROWS.len() {
        facts[index] = ROWS[index].facts;
        index += 1;
    }
    facts
};

impl PanelKind {
    /// The 0.96" module, which is all that the first releases drive.
    pub const DEFAULT: Self = Self::St7735Of160x80;

    /// Every panel, in the order of their numbers.
    pub const ALL: &[Self] = &[
        Self::St7735Of160x80,
        Self::St7735Of160x128,
        Self::St7735Of128x128,
        Self::St7789Of240x135,
        Self::St7789Of240x240,
        Self::St7789Of284x76,
        Self::St7789Of320x172,
        Self::St7789Of320x240,
    ];

    /// The names of [`ALL`](Self::ALL).
    pub const NAMES: &[&str] = &{
        let mut names = [""; ROWS.len()];
        let mut index = 0;
        while index < ROWS.len() {
            names[index] = ROWS[index].name;
            index += 1;
        }
        names
    };

    /// Such as `st7789-240x240`.
    pub const fn name(self) -> &'static str {
        ROWS[self as usize].name
    }

    /// A few words by which to know the module.
    pub const fn help(self) -> &'static str {
        ROWS[self as usize].help
    }

    /// Its controller.
    pub const fn controller(self) -> Controller {
        self.facts().controller
    }

    /// The pixels of its glass.
    pub const fn size(self) -> (u16, u16) {
        self.facts().size
    }

    /// Where the glass usually lies.
    pub const fn placement(self) -> Placement {
        self.facts().placement
    }

    /// Every placement that such modules are known to have, the usual one first.
    pub fn placements(self) -> impl Iterator<Item = Placement> + Clone {
        core::iter::once(self.placement()).chain(self.other_placement())
    }

    /// The rarer of two placements, if such modules come with two.
    pub const fn other_placement(self) -> Option<Placement> {
        self.facts().other_placement
    }

    /// The largest offsets that keep the picture within the controller's whole memory.
    pub const fn max_offset(self) -> (u16, u16) {
        let (memory, size) = (self.controller().memory(), self.size());
        (memory.0 - size.0, memory.1 - size.1)
    }

    /// The offsets that a glass with this placement has in an address mode. Along a side that the
    /// mode reverses, they count from the memory's other end.
    pub const fn offset_in(self, placement: Placement, mode: AddressMode) -> (u16, u16) {
        const fn along(reversed: bool, memory: u16, size: u16, offset: u16) -> u16 {
            match reversed {
                true => memory.saturating_sub(size + offset),
                false => offset,
            }
        }
        let (Placement { memory, offset }, size) = (placement, self.size());
        let reverses = mode.reverses();
        (
            along(reverses.0, memory.0, size.0, offset.0),
            along(reverses.1, memory.1, size.1, offset.1),
        )
    }

    /// Whether its glass usually shows a negative unless it is sent INVON.
    pub const fn is_usually_inverted(self) -> bool {
        self.facts().inverted
    }

    /// Whether its glass usually swaps red and blue unless MADCTL's BGR bit is set.
    pub const fn is_usually_bgr(self) -> bool {
        self.facts().bgr
    }

    const fn facts(self) -> &'static Facts {
        &FACTS[self as usize]
    }
}

impl fmt::Display for PanelKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Takes its name, in any letter case.
impl FromStr for PanelKind {
    type Err = UnknownPanel;

    fn from_str(name: &str) -> Result<Self, UnknownPanel> {
        let named = |panel: &&Self| panel.name().eq_ignore_ascii_case(name);
        Self::ALL.iter().find(named).copied().ok_or(UnknownPanel)
    }
}

/// Text that is not the name of a [`PanelKind`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownPanel;

impl fmt::Display for UnknownPanel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut before = "the panel must be one of ";
        for name in PanelKind::NAMES {
            write!(f, "{before}{name}")?;
            before = ", ";
        }
        Ok(())
    }
}

impl core::error::Error for UnknownPanel {}
