//! The waits that the datasheets ask for after either kind of reset, SLPIN and SLPOUT.

use std::time::Duration;

use brazier_panels::Controller;
use brazier_panels::dcs::{SLPIN, SLPOUT};

use crate::Violation;

/// An ST7735 takes no command for this long, and an ST7789 neither SLPIN nor SLPOUT.
pub(crate) const LONG_WAIT: Duration = Duration::from_millis(120);
/// An ST7789 takes no command for this long.
pub(crate) const SHORT_WAIT: Duration = Duration::from_millis(5);

/// What the controller is recovering from, and since when.
#[derive(Clone)]
pub(crate) struct Settling {
    pub now: Option<Duration>,
    cause: &'static str,
    since: Duration,
}

impl Settling {
    pub fn new() -> Self {
        Self {
            now: None,
            cause: "power-on",
            since: Duration::ZERO,
        }
    }

    pub fn begin(&mut self, cause: &'static str) {
        (self.cause, self.since) = (cause, self.now.unwrap_or_default());
    }

    /// The rule that this command would break now.
    pub fn check(&self, controller: Controller, command: u8) -> Option<Violation> {
        let (after, waited) = (self.cause, self.now?.saturating_sub(self.since));
        if controller == Controller::St7789 && !matches!(command, SLPIN | SLPOUT) {
            return (waited < SHORT_WAIT).then_some(Violation::Busy { command, after });
        }
        (waited < LONG_WAIT).then_some(Violation::TooSoon {
            command,
            after,
            waited,
        })
    }
}
