//! The rules that a driver can break.

use std::{fmt, time::Duration};

use crate::settling::{LONG_WAIT, SHORT_WAIT};

/// The datasheets' limits for the clock of a read: high or low, and both together.
pub(crate) const SHORTEST_READ_PHASE: Duration = Duration::from_nanos(60);
pub(crate) const SHORTEST_READ_PERIOD: Duration = Duration::from_nanos(150);

/// Something a driver did that a real controller need not put up with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// A command came inside a delay that the datasheet requires.
    TooSoon {
        /// The command's code.
        command: u8,
        /// What started the delay.
        after: &'static str,
        /// How much of it had passed.
        waited: Duration,
    },
    /// 12-bit pixels came before RGBSET had loaded the colour table, which a reset leaves undefined.
    NoColorTable,
    /// A command came inside the short delay in which an ST7789 takes none at all.
    #[non_exhaustive]
    Busy {
        /// The command's code.
        command: u8,
        /// What started the delay.
        after: &'static str,
    },
    /// An answer was clocked out faster than the controller can give it.
    ReadTooFast,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooSoon {
                command,
                after,
                waited,
            } => write!(
                f,
                "panel command {command:#04x} came {waited:.1?} after {after}; the panel needs {LONG_WAIT:?}"
            ),
            Self::Busy { command, after } => write!(
                f,
                "panel command {command:#04x} came within {SHORT_WAIT:?} of {after}, while the panel takes none"
            ),
            Self::ReadTooFast => write!(
                f,
                "the panel was read too fast; it needs {SHORTEST_READ_PERIOD:?} a clock, and {SHORTEST_READ_PHASE:?} high or low"
            ),
            Self::NoColorTable => {
                f.write_str("12-bit pixels were sent before RGBSET loaded the colour table")
            }
        }
    }
}

impl std::error::Error for Violation {}
