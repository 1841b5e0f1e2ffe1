//! Why the board stopped.

use std::time::Duration;

use brazier_st7735::Violation;

use crate::LedViolation;

/// The program did something that would fail on a real board, or that is not modelled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}, at {address:#010x}{} after {time:.3?}", symbol.as_ref().map(|name| format!(" ({name})")).unwrap_or_default())]
#[non_exhaustive]
pub struct Stop {
    /// What went wrong.
    pub reason: Reason,
    /// The instruction responsible; for a ROM routine, the one after the call.
    pub address: u32,
    /// That address as `function+offset`, if the image has symbols.
    pub symbol: Option<String>,
    /// When it happened.
    pub time: Duration,
}

/// The cause of a [`Stop`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// An access to this address, where no register or memory is modelled.
    #[error("access to the unmodelled register {0:#010x}")]
    UnmodelledRegister(u32),
    /// A jump to this address in the mask ROM.
    #[error("call to the unmodelled ROM routine {0:#010x}")]
    UnmodelledRomCall(u32),
    /// Use of a feature that is not modelled.
    #[error("{0} is not modelled")]
    Unmodelled(&'static str),
    /// An exception reached the ROM's handler, which would repeat it for ever.
    #[error("unhandled exception {cause} ({}; EXCVADDR {address:#010x})", cause_name(*cause))]
    Exception {
        /// EXCCAUSE.
        cause: u32,
        /// EXCVADDR: the address of the last access that faulted.
        address: u32,
    },
    /// Hardware or a ROM routine was used against its rules.
    #[error("{0}")]
    Misuse(&'static str),
    /// One of the panel's wires changed while bits were on their way.
    #[error("{0} during an SPI transfer")]
    Glitch(&'static str),
    /// The panel was driven against its rules.
    #[error(transparent)]
    Panel(Violation),
    /// The flash file could not be written.
    #[error("cannot write the flash file: {0}")]
    FlashFile(String),
    /// The program ended itself with this status, through [semihosting](crate::Options::semihosting).
    #[error("the program exited with status {0}")]
    Exited(u32),
    /// The LEDs were driven against their rules.
    #[error(transparent)]
    Leds(LedViolation),
}

fn cause_name(cause: u32) -> &'static str {
    match cause {
        0 => "illegal instruction",
        1 => "system call",
        2 | 20 => "no code at this address",
        3 => "load or store error: IRAM takes only whole words",
        4 => "interrupt without a handler",
        9 => "unaligned access",
        28 => "forbidden load",
        29 => "forbidden store",
        _ => "unknown cause",
    }
}
