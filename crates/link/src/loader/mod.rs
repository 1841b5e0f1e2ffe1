//! The serial loader in the ESP8266's ROM, and the programs that it runs from RAM for us.

mod program;
mod reset;
mod rom;
mod slip;

use std::time::Duration;

pub use self::program::{MAGIC, RamProgram, SUM_RAM};
pub use self::reset::into_firmware;
use crate::Error;
use crate::wire::Line;

/// As many as esptool makes.
const RESETS: usize = 7;
const SYNCS_AFTER_A_RESET: usize = 5;
/// How long the answer to a request that is little work may take.
pub const REPLY_TIME: Duration = Duration::from_secs(1);

/// Why a request was not carried out.
pub enum Failure {
    /// Beginning again may help.
    Passing(&'static str),
    /// It will not.
    Final(Error),
}

impl Failure {
    const DAMAGED: Self = Self::Passing("packets are damaged on the way");
    const SILENT: Self = Self::Passing("the board stops answering");
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}

/// Resets the board into its loader, and makes sure that it is an ESP8266.
pub async fn enter(line: &mut Line) -> Result<(), Error> {
    for attempt in 0..RESETS {
        reset::into_loader(line, attempt).await?;
        for _ in 0..SYNCS_AFTER_A_RESET {
            match identify(line).await {
                Ok(true) => return Ok(()),
                Ok(false) => return Err(Error::OtherChip(line.port.clone())),
                Err(Failure::Passing(_)) => {}
                Err(Failure::Final(error)) => return Err(error),
            }
        }
    }
    Err(Error::NoLoader(line.port.clone()))
}

/// Whether the loader that answers is an ESP8266's.
async fn identify(line: &mut Line) -> Result<bool, Failure> {
    rom::sync(line).await?;
    // Replies carry no checksum, so one damaged on the way must not condemn the chip.
    Ok(rom::is_esp8266(line).await? || rom::is_esp8266(line).await?)
}

/// Reads words through a loader that has just started, without a reset.
pub async fn read_words<const COUNT: usize>(
    line: &mut Line,
    addresses: [u32; COUNT],
) -> Result<[u32; COUNT], Failure> {
    for _ in 0..SYNCS_AFTER_A_RESET {
        if !matches!(rom::sync(line).await, Err(Failure::Passing(_))) {
            break;
        }
    }
    let mut words = addresses;
    for word in &mut words {
        *word = rom::read_word(line, *word).await?;
    }
    Ok(words)
}
