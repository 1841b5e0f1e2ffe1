//! The checks, in the order of the report.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Step {
    #[default]
    Firmware,
    Chip,
    Crystal,
    Flash,
    InstructionRam,
    Clock,
    Timings,
    SpiInterrupt,
    Panel,
    Wiring,
    SpiClock,
    Watchdog,
    Restart,
}

/// Each check's name, and what the doctor is doing meanwhile.
pub(super) const STEPS: [(&str, &str); 13] = [
    ("firmware", "Asking the firmware what it holds"),
    ("chip", "Loading the probe"),
    ("crystal", "Measuring the crystal"),
    ("flash", "Asking the flash chip for its id"),
    ("instruction-ram", "Testing instruction RAM"),
    ("clock", "Setting the clock"),
    ("timings", "Timing instructions"),
    ("spi-interrupt", "Trying the SPI interrupt"),
    ("panel", "Asking the panel for its id"),
    ("wiring", "Checking the wiring"),
    ("spi-clock", "Reading back a pattern at each SPI clock"),
    ("watchdog", "Trying the watchdog"),
    ("restart", "Restarting the board"),
];

impl Step {
    pub(super) fn activity(self) -> &'static str {
        STEPS[self as usize].1
    }

    /// What to do if the probe dies in this check.
    pub(super) fn advice_if_fatal(self) -> &'static str {
        match self {
            Self::Panel | Self::Wiring | Self::SpiClock => {
                "Remove any link between D0 and RST, look for a short among the panel's wires, and \
                 check again"
            }
            _ => {
                "Try another cable, or a socket without a hub. If it dies here again, please send \
                 in this report"
            }
        }
    }
}
