//! The driver settings and the setup, read together.
//!
//! [`DriverSettings`] has room for the default panel's offsets and for four clocks, and cannot
//! grow. So other panels keep their offsets in the setup, as a nudge from their usual ones, and
//! the fastest [`SpiClock`] stands for the controller's usual clock unless the setup forbids 40 MHz.
//! A program that knows neither can still slow the clock, and never sees a value that it would refuse.

use core::fmt;

use brazier_panels::{AddressMode, BusClock, PanelKind};

use crate::{ColorOrder, DriverSettings, Setup, SpiClock};

/// No nudge is as large as this, which stands for the panel's other placement. That lies in a
/// memory of another size, so no one nudge would lead to it in every mounting.
const OTHER_PLACEMENT: [i8; 2] = [i8::MIN; 2];

/// All that the driver assumes of a panel. Use it for offsets and the clock, whichever the panel.
///
/// ```
/// use brazier_protocol::{BusClock, Calibration, PanelKind};
///
/// let mut calibration = Calibration::DEFAULT.with_panel(PanelKind::St7789Of240x135);
/// assert_eq!((calibration.offsets(), calibration.clock()), ((40, 53), BusClock::Mhz40));
/// calibration.set_offsets(40, 52)?;
/// calibration.set_clock(BusClock::Mhz27)?;
/// // Send `calibration.setup` first: a board that changes its panel takes the usual driver settings.
/// # Ok::<(), brazier_protocol::CalibrationError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Calibration {
    /// Its offsets count for the default panel only.
    pub driver: DriverSettings,
    /// It names the panel.
    pub setup: Setup,
}

impl Calibration {
    /// That of a new board.
    pub const DEFAULT: Self = Self::new(DriverSettings::DEFAULT, Setup::DEFAULT);

    /// The two as they are.
    pub const fn new(driver: DriverSettings, setup: Setup) -> Self {
        Self { driver, setup }
    }

    /// With this setup, as a board takes it: another panel brings its usual driver settings, and
    /// their `flipped` follows the rotation.
    #[must_use]
    pub fn with_setup(self, setup: Setup) -> Self {
        let mut driver = self.with_panel(setup.panel).driver;
        driver.flipped = setup.rotation.is_flipped();
        Self { driver, setup }
    }

    /// With these driver settings, as a board takes them: the rotation follows their `flipped`.
    #[must_use]
    pub const fn with_driver(mut self, driver: DriverSettings) -> Self {
        self.setup.rotation = self.setup.rotation.with_flipped(driver.flipped);
        self.driver = driver;
        self
    }

    /// With this panel and its usual settings, unless it has that panel already. The mounting and
    /// the wiring stay.
    #[must_use]
    pub fn with_panel(mut self, panel: PanelKind) -> Self {
        if panel != self.setup.panel {
            self.setup.set_panel(panel);
            self.driver = DriverSettings {
                flipped: self.driver.flipped,
                ..DriverSettings::usual_for(panel)
            };
        }
        self
    }

    /// How the picture is turned and mirrored in the controller's memory.
    pub fn address_mode(&self) -> AddressMode {
        AddressMode::new(self.setup.rotation.quarter_turns(), self.setup.mirrored)
    }

    /// What is added to addresses along the long side and the short side, in this mounting.
    pub fn offsets(&self) -> (u16, u16) {
        if self.setup.panel == PanelKind::DEFAULT {
            return (self.driver.x_offset.into(), self.driver.y_offset.into());
        }
        if let (OTHER_PLACEMENT, Some(offsets)) = (self.setup.nudge, self.other_offsets()) {
            return offsets;
        }
        let (usual, most) = (self.usual_offsets(), self.setup.panel.max_offset());
        let nudged = |usual: u16, nudge: i8| usual.saturating_add_signed(nudge.into());
        let [x, y] = self.as_mounted(self.setup.nudge);
        (
            nudged(usual.0, x).min(most.0),
            nudged(usual.1, y).min(most.1),
        )
    }

    /// Sets what [`offsets`](Self::offsets) gives. Set the mounting first: a later one keeps the
    /// picture on the glass, which takes other offsets if that is off centre.
    pub fn set_offsets(&mut self, x: u16, y: u16) -> Result<(), CalibrationError> {
        let (panel, usual) = (self.setup.panel, self.usual_offsets());
        let most = panel.max_offset();
        let nudge = |offset: u16, usual: u16, most: u16| {
            let nudge = i8::try_from(i32::from(offset) - i32::from(usual)).ok();
            (nudge.filter(|_| offset <= most)).ok_or(CalibrationError::Offsets(panel))
        };
        let nudge = [nudge(x, usual.0, most.0)?, nudge(y, usual.1, most.1)?];
        match panel {
            PanelKind::DEFAULT => (self.driver.x_offset, self.driver.y_offset) = (x as u8, y as u8),
            _ if self.other_offsets() == Some((x, y)) => self.setup.nudge = OTHER_PLACEMENT,
            _ => self.setup.nudge = self.as_mounted(nudge),
        }
        Ok(())
    }

    /// The offsets of the panel's usual glass, in this mounting.
    pub fn usual_offsets(&self) -> (u16, u16) {
        let panel = self.setup.panel;
        panel.offset_in(panel.placement(), self.address_mode())
    }

    fn other_offsets(&self) -> Option<(u16, u16)> {
        let panel = self.setup.panel;
        Some(panel.offset_in(panel.other_placement()?, self.address_mode()))
    }

    /// Turns a nudge in upright landscape into one in this mounting, or back.
    fn as_mounted(&self, [x, y]: [i8; 2]) -> [i8; 2] {
        let along = |nudge: i8, reversed| match reversed {
            true => nudge.wrapping_neg(),
            false => nudge,
        };
        let reverses = self.address_mode().reverses();
        [along(x, reverses.0), along(y, reverses.1)]
    }

    /// The clock for pixels.
    pub fn clock(&self) -> BusClock {
        match self.driver.spi_clock {
            SpiClock::Mhz27 if !self.setup.below_40_mhz => {
                self.setup.panel.controller().usual_clock()
            }
            clock => clock.into(),
        }
    }

    /// Sets what [`clock`](Self::clock) gives, to the controller's usual clock at most.
    pub fn set_clock(&mut self, clock: BusClock) -> Result<(), CalibrationError> {
        let usual = self.setup.panel.controller().usual_clock();
        if clock.at_most(usual) != clock {
            return Err(CalibrationError::TooFast(self.setup.panel));
        }
        self.driver.spi_clock = SpiClock::at_most(clock);
        self.setup.below_40_mhz = usual == BusClock::Mhz40 && clock != usual;
        Ok(())
    }

    /// The clocks that [`set_clock`](Self::set_clock) takes, fastest first.
    pub fn clocks(&self) -> impl Iterator<Item = BusClock> + Clone + use<> {
        let usual = self.setup.panel.controller().usual_clock();
        (BusClock::ALL.iter().copied()).skip_while(move |&clock| clock != usual)
    }
}

impl DriverSettings {
    /// The settings that suit most modules with this panel.
    pub const fn usual_for(panel: PanelKind) -> Self {
        Self {
            color_order: match panel.is_usually_bgr() {
                true => ColorOrder::Bgr,
                false => ColorOrder::Rgb,
            },
            inverted: panel.is_usually_inverted(),
            ..Self::DEFAULT
        }
    }
}

impl SpiClock {
    /// The fastest that is no faster than `clock`.
    pub const fn at_most(clock: BusClock) -> Self {
        Self::ALL[(clock as usize).saturating_sub(1) % Self::ALL.len()]
    }
}

impl From<SpiClock> for BusClock {
    fn from(clock: SpiClock) -> Self {
        match clock {
            SpiClock::Mhz27 => Self::Mhz27,
            SpiClock::Mhz20 => Self::Mhz20,
            SpiClock::Mhz16 => Self::Mhz16,
            SpiClock::Mhz13 => Self::Mhz13,
        }
    }
}

/// A value that does not suit the panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CalibrationError {
    /// Part of the picture would lie outside the controller's memory.
    Offsets(PanelKind),
    /// The clock is above the controller's usual one.
    TooFast(PanelKind),
}

impl fmt::Display for CalibrationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Offsets(panel) => {
                let (x, y) = panel.max_offset();
                write!(
                    f,
                    "on the {panel}, the x offset must be 0 to {x} and the y offset 0 to {y}"
                )
            }
            Self::TooFast(panel) => write!(
                f,
                "the {panel} takes {} MHz at most; choose that, or a panel with an ST7789",
                panel.controller().usual_clock()
            ),
        }
    }
}

impl core::error::Error for CalibrationError {}
