//! Things that are plainly wrong with a board, planted so that a diagnosis can be tested.

use std::str::FromStr;

const MEGAHERTZ: u64 = 1_000_000;

/// A fault to [plant](crate::Board::plant).
///
/// ```
/// use brazier_emulator::Fault;
///
/// assert_eq!("spi-limit=20".parse(), Ok(Fault::SpiLimit { hz: 20_000_000 }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// `no-panel`: nothing is on the panel's wires, and the picture is black.
    NoPanel,
    /// `unreadable-panel`: the module draws, but a buffer keeps its answers off the data wire.
    UnreadablePanel,
    /// `no-spi-interrupt`: HSPI sets its done flag, but neither the interrupt nor its source bit comes.
    NoSpiInterrupt,
    /// `spi-limit=MHZ`: pixels that are sent faster are garbled. Commands and their parameters are not.
    SpiLimit {
        /// The fastest clean clock. 13 MHz admits the 13.33 that goes by that name.
        hz: u32,
    },
}

/// Why a text names no [`Fault`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UnknownFault {
    /// No fault has this name.
    #[error(
        "`{0}` is not one of the faults no-panel, unreadable-panel, no-spi-interrupt and spi-limit=MHZ"
    )]
    Name(String),
    /// The limit is missing, or is no clock that HSPI has.
    #[error("spi-limit needs a clock from 1 to 80 MHz, as in spi-limit=20")]
    Limit,
}

impl FromStr for Fault {
    type Err = UnknownFault;

    fn from_str(text: &str) -> Result<Self, UnknownFault> {
        let lower = text.to_ascii_lowercase();
        match (lower.as_str(), lower.split_once('=')) {
            ("no-panel", _) => Ok(Self::NoPanel),
            ("unreadable-panel", _) => Ok(Self::UnreadablePanel),
            ("no-spi-interrupt", _) => Ok(Self::NoSpiInterrupt),
            ("spi-limit", _) => Err(UnknownFault::Limit),
            (_, Some(("spi-limit", mhz))) => match mhz.parse::<f64>() {
                Ok(mhz @ 1.0..=80.0) => Ok(Self::SpiLimit {
                    hz: (mhz * MEGAHERTZ as f64).round() as u32,
                }),
                _ => Err(UnknownFault::Limit),
            },
            _ => Err(UnknownFault::Name(text.to_owned())),
        }
    }
}

/// All that have been planted.
#[derive(Default)]
pub(crate) struct Faults {
    pub no_panel: bool,
    pub unreadable_panel: bool,
    pub no_spi_interrupt: bool,
    spi_limit_hz: Option<u64>,
}

impl Faults {
    pub fn plant(&mut self, fault: Fault) {
        match fault {
            Fault::NoPanel => self.no_panel = true,
            Fault::UnreadablePanel => self.unreadable_panel = true,
            Fault::NoSpiInterrupt => self.no_spi_interrupt = true,
            Fault::SpiLimit { hz } => {
                self.spi_limit_hz = Some(self.spi_limit_hz.unwrap_or(u64::MAX).min(hz.into()))
            }
        }
    }

    pub fn garbles_pixels_at(&self, hz: u64) -> bool {
        self.spi_limit_hz.is_some_and(|limit| {
            let named = (hz + MEGAHERTZ / 2) / MEGAHERTZ * MEGAHERTZ;
            hz.min(named) > limit
        })
    }
}
