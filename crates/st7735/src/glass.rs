//! What a module physically is, whatever its driver assumes.

use std::{fmt, str::FromStr};

use brazier_panels::{AddressMode, PanelKind, Placement};

/// How a module is built: a panel with one of four common profiles, perhaps mirrored or off centre.
///
/// ```
/// use brazier_st7735::{Glass, PanelKind};
///
/// let odd = Glass::default().with_mirror(true).with_offset(1, 24).unwrap();
/// assert_eq!("bgr+mirrored+1/24".parse(), Ok(odd));
///
/// let square = Glass::usual_for(PanelKind::St7789Of240x240);
/// assert_eq!("st7789-240x240+inverted-rgb".parse(), Ok(square));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Glass {
    panel: PanelKind,
    inverted: bool,
    bgr: bool,
    mirrored: bool,
    /// Where it lies in the controller's memory, if not where its profile has it.
    offset: Option<(u16, u16)>,
}

impl Glass {
    /// Every profile of the default panel, the usual one first.
    pub const ALL: [Self; 4] = [
        Self::profile(false, true),
        Self::profile(false, false),
        Self::profile(true, true),
        Self::profile(true, false),
    ];

    const fn profile(inverted: bool, bgr: bool) -> Self {
        Self {
            panel: PanelKind::DEFAULT,
            inverted,
            bgr,
            mirrored: false,
            offset: None,
        }
    }

    /// The glass that a panel's usual driver settings suit.
    pub const fn usual_for(panel: PanelKind) -> Self {
        Self::profile(panel.is_usually_inverted(), panel.is_usually_bgr()).with_panel(panel)
    }

    /// The same profile and mirroring on another panel. Offsets of its own stay if they fit there.
    #[must_use]
    pub const fn with_panel(self, panel: PanelKind) -> Self {
        let offset = None;
        let moved = Self {
            panel,
            offset,
            ..self
        };
        match self.offset {
            Some((x, y)) if moved.with_offset(x, y).is_some() => Self { panel, ..self },
            _ => moved,
        }
    }

    /// Reads what [`FromStr`] does, for this panel unless the text names another.
    pub fn parse_for(panel: PanelKind, text: &str) -> Result<Self, UnknownGlass> {
        let mut words = text.split('+').peekable();
        let named = words.peek().and_then(|word| word.parse().ok());
        let panel = named.unwrap_or(panel);
        let unknown = || UnknownGlass(text.to_owned(), panel);
        words.next_if(|_| named.is_some());
        let profile = words.peek().copied().and_then(Self::from_name);
        words.next_if(|_| profile.is_some());
        let plain = match profile {
            Some(profile) => profile.with_panel(panel),
            None if named.is_some() => Self::usual_for(panel),
            None => return Err(unknown()),
        };
        let vary = |glass: Self, word: &str| match word.split_once('/') {
            Some((x, y)) => glass.with_offset(x.parse().ok()?, y.parse().ok()?),
            None => (word.eq_ignore_ascii_case("mirrored")).then(|| glass.with_mirror(true)),
        };
        words.try_fold(plain, vary).ok_or_else(unknown)
    }

    /// The panel that it is part of.
    pub const fn panel(self) -> PanelKind {
        self.panel
    }

    /// Its width and height in landscape.
    pub const fn size(self) -> (usize, usize) {
        let (width, height) = self.panel.size();
        (width as usize, height as usize)
    }

    /// The same glass, bonded so that the landscape picture has left and right swapped, or not.
    #[must_use]
    pub const fn with_mirror(self, mirrored: bool) -> Self {
        Self { mirrored, ..self }
    }

    /// The same glass at another [`offset`](Self::offset) in the controller's whole memory, if it fits.
    pub const fn with_offset(self, x: u16, y: u16) -> Option<Self> {
        let most = self.panel.max_offset();
        if x > most.0 || y > most.1 {
            return None;
        }
        let offset = Some((x, y));
        Some(Self { offset, ..self })
    }

    /// The profile with this [`name`](Self::name), in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|glass| glass.name().eq_ignore_ascii_case(name))
    }

    /// The name of its profile.
    pub const fn name(self) -> &'static str {
        match (self.inverted, self.bgr) {
            (false, true) => "bgr",
            (false, false) => "rgb",
            (true, true) => "inverted-bgr",
            (true, false) => "inverted-rgb",
        }
    }

    /// One line that describes its profile.
    pub const fn help(self) -> &'static str {
        if !matches!(self.panel, PanelKind::DEFAULT) {
            return match (self.inverted, self.bgr) {
                (false, true) => "Not inverted, red and blue swapped",
                (false, false) => "Not inverted, RGB order",
                (true, true) => "Inverted, red and blue swapped",
                (true, false) => "Inverted, RGB order",
            };
        }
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
    /// Off centre, they count from the opposite edge along any axis that MADCTL reverses.
    pub const fn offset(self) -> (u16, u16) {
        match self.offset {
            Some(offset) => offset,
            None => self.placement_of_profile().offset,
        }
    }

    /// The offsets that a driver needs for it in this address mode.
    pub fn offset_in(self, mode: AddressMode) -> (u16, u16) {
        let (width, height) = self.memory_size();
        let mut placement = self.placement_of_profile();
        (placement.offset, placement.memory) = (self.offset(), (width as u16, height as u16));
        self.panel.offset_in(placement, mode)
    }

    /// The width and height of the frame memory in landscape.
    pub(crate) fn memory_size(self) -> (usize, usize) {
        let whole = self.panel.controller().memory();
        let (width, height) = match self.offset {
            None => self.placement_of_profile().memory,
            Some(_) if self.panel == PanelKind::DEFAULT => whole,
            Some(offset) => (self.panel.placements())
                .find(|known| known.offset == offset)
                .map_or(whole, |known| known.memory),
        };
        (width.into(), height.into())
    }

    /// Inverted 0.96" modules have the rarer placement.
    const fn placement_of_profile(self) -> Placement {
        match (self.panel, self.panel.other_placement()) {
            (PanelKind::DEFAULT, Some(other)) if self.inverted => other,
            _ => self.panel.placement(),
        }
    }

    /// Whether it shows a mirror image unless the driver mirrors the picture too.
    pub const fn mirrored(self) -> bool {
        self.mirrored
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
        let mut name = match self.panel {
            PanelKind::DEFAULT => self.name().to_owned(),
            panel => format!("{panel}+{}", self.name()),
        };
        if self.mirrored {
            name += "+mirrored";
        }
        if let Some((x, y)) = self.offset {
            name += &format!("+{x}/{y}");
        }
        f.pad(&name)
    }
}

/// Takes a profile's name, and after it perhaps `+mirrored` and offsets such as `+1/24`. A
/// panel's name may come before the profile's, or in its place.
impl FromStr for Glass {
    type Err = UnknownGlass;

    fn from_str(name: &str) -> Result<Self, UnknownGlass> {
        Self::parse_for(PanelKind::DEFAULT, name)
    }
}

/// A name that no glass profile has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownGlass(String, PanelKind);

impl fmt::Display for UnknownGlass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Glass::ALL.map(Glass::name).join(", ");
        let (x, y) = self.1.max_offset();
        write!(
            f,
            "no glass profile is called `{}`; choose from {names}, \
             and add +mirrored or offsets from +0/0 to +{x}/{y} if need be",
            self.0
        )
    }
}

impl std::error::Error for UnknownGlass {}
