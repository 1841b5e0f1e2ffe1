//! What a module physically is, whatever its driver assumes.

use std::{fmt, str::FromStr};

/// One of the four ways in which 0.96" modules are built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Glass {
    inverted: bool,
    bgr: bool,
}

impl Glass {
    /// Every profile, the default first.
    pub const ALL: [Self; 4] = [
        Self {
            inverted: false,
            bgr: true,
        },
        Self {
            inverted: false,
            bgr: false,
        },
        Self {
            inverted: true,
            bgr: true,
        },
        Self {
            inverted: true,
            bgr: false,
        },
    ];

    /// The profile with this [`name`](Self::name), in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|glass| glass.name().eq_ignore_ascii_case(name))
    }

    /// The name that `--glass` takes.
    pub const fn name(self) -> &'static str {
        match (self.inverted, self.bgr) {
            (false, true) => "bgr",
            (false, false) => "rgb",
            (true, true) => "inverted-bgr",
            (true, false) => "inverted-rgb",
        }
    }

    /// One line that describes the module.
    pub const fn help(self) -> &'static str {
        match (self.inverted, self.bgr) {
            (false, true) => "Offsets 0/24, not inverted, red and blue swapped",
            (false, false) => "Offsets 0/24, not inverted, RGB order (Adafruit's MINI160x80)",
            (true, true) => {
                "Offsets 1/26, inverted, red and blue swapped (Adafruit's MINI160x80_PLUGIN)"
            }
            (true, false) => "Offsets 1/26, inverted, RGB order",
        }
    }

    /// The CASET and RASET addresses of the top left pixel in landscape.
    ///
    /// They centre the glass in a frame memory strapped as 160x128 or as 162x132.
    pub const fn offset(self) -> (u16, u16) {
        if self.inverted { (1, 26) } else { (0, 24) }
    }

    /// Whether the picture is a negative unless the driver sends INVON.
    pub const fn inverted(self) -> bool {
        self.inverted
    }

    /// Whether red and blue swap unless the driver sets MADCTL's BGR bit.
    pub const fn bgr(self) -> bool {
        self.bgr
    }
}

impl Default for Glass {
    fn default() -> Self {
        Self::ALL[0]
    }
}

impl fmt::Display for Glass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Glass {
    type Err = UnknownGlass;

    fn from_str(name: &str) -> Result<Self, UnknownGlass> {
        Self::from_name(name).ok_or_else(|| UnknownGlass(name.to_owned()))
    }
}

/// A name that no glass profile has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownGlass(String);

impl fmt::Display for UnknownGlass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Glass::ALL.map(Glass::name).join(", ");
        write!(
            f,
            "no glass profile is called `{}`; choose from {names}",
            self.0
        )
    }
}

impl std::error::Error for UnknownGlass {}
