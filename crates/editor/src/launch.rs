//! How the editor starts.

use std::fmt;
use std::path::PathBuf;

use brazier_core::Look;
use brazier_link::Port;
use brazier_protocol::{Calibration, DriverSettings, Setup};
use brazier_st7735::Glass;

use crate::host::Problem;

/// The seed of every thumbnail, and of the fire unless another is given.
pub const DEFAULT_SEED: u32 = 1;

/// Reads a watched preset file again.
pub type Reread = Box<dyn Fn() -> Result<Look, Problem>>;

/// Changes some of a calibration, and keeps the rest.
#[derive(Default)]
pub struct Overrides {
    driver: Option<Box<dyn Fn(DriverSettings) -> DriverSettings>>,
    setup: Option<Box<dyn Fn(Setup) -> Setup>>,
    whole: Option<Box<dyn Fn(Calibration) -> Calibration>>,
}

impl Overrides {
    /// The half turn is in both halves of a calibration, and they come out agreeing on it.
    pub fn apply(&self, calibration: Calibration) -> Calibration {
        let driver = calibration.driver;
        let driver = self.driver.as_ref().map_or(driver, |change| change(driver));
        let setup = calibration.with_driver(driver).setup;
        let setup = self.setup.as_ref().map_or(setup, |change| change(setup));
        // The driver settings stay even with another panel, since they were asked for.
        let halves = Calibration::new(driver, setup).with_setup(setup);
        self.whole.as_ref().map_or(halves, |change| change(halves))
    }
}

/// What an [`Editor`](crate::Editor) starts with. Left as it is, the editor resumes where the
/// user left off.
///
/// ```
/// use brazier_core::Preset;
/// use brazier_editor::Launch;
///
/// let candle = Preset::from_name("candle").unwrap();
/// let launch = Launch::new().look(candle.look(), None).seed(7);
/// ```
#[derive(Default)]
#[must_use]
pub struct Launch {
    pub(crate) look: Option<Look>,
    pub(crate) name: Option<String>,
    pub(crate) seed: Option<u32>,
    pub(crate) watched: Option<(PathBuf, Reread)>,
    pub(crate) glass: Option<Glass>,
    pub(crate) overrides: Overrides,
    pub(crate) test_card: bool,
    pub(crate) just_the_fire: bool,
    pub(crate) port: Option<Port>,
}

impl Launch {
    /// A start with nothing chosen.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts on `look`. Without a `name`, it is called after its preset or else its effect.
    pub fn look(mut self, look: Look, name: Option<String>) -> Self {
        (self.look, self.name) = (Some(look), name);
        self
    }

    /// Lights the fire from this seed.
    pub fn seed(mut self, seed: u32) -> Self {
        self.seed = Some(seed);
        self
    }

    /// Shows what `reread` gives each time that the file at `path` is saved.
    pub fn watch(
        mut self,
        path: PathBuf,
        reread: impl Fn() -> Result<Look, Problem> + 'static,
    ) -> Self {
        self.watched = Some((path, Box::new(reread)));
        self
    }

    /// Emulates a module with this glass.
    pub fn glass(mut self, glass: Glass) -> Self {
        self.glass = Some(glass);
        self
    }

    /// Passes the driver settings through `overrides`: those that match the glass, and those of
    /// the first board to answer on [`Self::port`].
    pub fn driver(
        mut self,
        overrides: impl Fn(DriverSettings) -> DriverSettings + 'static,
    ) -> Self {
        self.overrides.driver = Some(Box::new(overrides));
        self
    }

    /// The same for the mounting and the wiring.
    pub fn setup(mut self, overrides: impl Fn(Setup) -> Setup + 'static) -> Self {
        self.overrides.setup = Some(Box::new(overrides));
        self
    }

    /// The same for both together, after the other two. This is the way to choose a panel.
    pub fn calibration(mut self, overrides: impl Fn(Calibration) -> Calibration + 'static) -> Self {
        self.overrides.whole = Some(Box::new(overrides));
        self
    }

    /// Shows the test card in place of the fire.
    pub fn test_card(mut self, on: bool) -> Self {
        self.test_card = on;
        self
    }

    /// Starts in the view with nothing but the fire. Unless a look or a port is given, the playlist
    /// plays.
    pub fn just_the_fire(mut self, on: bool) -> Self {
        self.just_the_fire = on;
        self
    }

    /// Connects to the board on this port. [`VIRTUAL_PORT`](brazier_link::VIRTUAL_PORT) starts a
    /// virtual one.
    pub fn port(mut self, port: Port) -> Self {
        self.port = Some(port);
        self
    }
}

impl fmt::Debug for Launch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Launch")
            .field("name", &self.name)
            .field("seed", &self.seed)
            .field("glass", &self.glass)
            .field("port", &self.port)
            .finish_non_exhaustive()
    }
}
