//! Writes a firmware image, and has the board prove that it holds it.

mod background;
mod stub;

use std::fmt;
use std::ops::Range;

use brazier_protocol::crc32;

pub use self::background::Flashing;
pub(crate) use self::background::open_when_free;
use self::stub::Stub;
use crate::client::Conversation;
use crate::loader::{Failure, MAGIC, into_firmware};
use crate::task::block_on;
use crate::wire::Line;
use crate::{Client, Error, Ports, Wire};

/// The stub changes nothing beyond this, which is far below the settings.
const LARGEST_IMAGE: usize = 256 * 1024;
/// Where every release keeps its saved settings.
const SETTINGS: Range<u32> = 0xE_0000..0xF_0000;

/// How often all is begun again, when repeating a request did not help.
const FRESH_STARTS: usize = 2;
const NOT_KEPT: &str = "the flash chip does not keep what is written";

/// How far flashing has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlashProgress {
    /// The board is being reset into its loader. After a failure this comes again.
    #[default]
    Resetting,
    /// The old firmware is being erased.
    Erasing,
    /// This per cent of the image is written.
    Writing(u8),
    /// The new firmware is starting.
    Starting,
}

impl FlashProgress {
    /// How much of the image is written, from 0 to 100.
    pub fn percent(self) -> u8 {
        match self {
            Self::Resetting | Self::Erasing => 0,
            Self::Writing(percent) => percent,
            Self::Starting => 100,
        }
    }
}

impl fmt::Display for FlashProgress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Resetting => "Resetting the board",
            Self::Erasing => "Erasing the old firmware",
            Self::Writing(_) => "Writing the firmware",
            Self::Starting => "Waiting for the firmware to answer",
        })
    }
}

/// Writes a boot image to the ESP8266 at the end of `wire`, restarts it, and greets it.
/// It succeeds only if the board shows by CRC-32 that its flash holds the image, and that its saved
/// settings are as they were. Messages call the wire `name`.
///
/// ```no_run
/// use brazier_link::{Ports, SystemPorts, flash};
///
/// let image = std::fs::read("firmware/released/brazier.bin")?;
/// let wire = SystemPorts.open("COM3")?;
/// let client = flash(wire, "COM3", &image, |progress| println!("{}%", progress.percent()))?;
/// println!("it runs {:?}", client.identity());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn flash(
    wire: Box<dyn Wire>,
    name: &str,
    image: &[u8],
    progress: impl FnMut(FlashProgress),
) -> Result<Client, Error> {
    block_on(flash_and_greet(Line::new(wire, name), image, progress)).map(Client)
}

/// Has another flasher `write` the image to the board on a port, and asks for the same proof as
/// [`flash`]. The port is closed while that flasher runs.
pub fn flash_with<E: From<Error>>(
    ports: &mut dyn Ports,
    path: &str,
    image: &[u8],
    write: impl FnOnce() -> Result<(), E>,
) -> Result<Client, E> {
    let image = in_whole_words(image)?;
    let mut open = || ports.open(path).map(|wire| Line::new(wire, path));
    let before = block_on(survey(&mut open()?, &image))?;
    let written = write();
    let surveyed = open().and_then(|mut line| Ok((block_on(survey(&mut line, &image))?, line)));
    // The other flasher's failure is the smaller news if it has also cost the settings.
    if let Ok((after, _)) = &surveyed {
        after.keeps(before.settings, path)?;
    }
    written?;
    let (after, line) = surveyed.map_err(|_| Error::Unproven(path.to_owned()))?;
    if !after.holds_image {
        return Err(Error::WrongContents(path.to_owned()).into());
    }
    Ok(Client(block_on(greet(line))?))
}

async fn flash_and_greet(
    mut line: Line,
    image: &[u8],
    mut progress: impl FnMut(FlashProgress),
) -> Result<Conversation, Error> {
    let image = in_whole_words(image)?;
    let written = write_with_retries(&mut line, &image, &mut progress).await;
    // Also after a failure, so that a board which was not touched goes back to its own program.
    let restarted = into_firmware(&mut line).await;
    written.and(restarted)?;
    progress(FlashProgress::Starting);
    greet(line).await
}

async fn greet(line: Line) -> Result<Conversation, Error> {
    Conversation::open(line)
        .await
        .map_err(Error::after_flashing)
}

/// The image as it will lie in the flash, if it is one.
fn in_whole_words(image: &[u8]) -> Result<Vec<u8>, Error> {
    if image.first() != Some(&MAGIC) || image.len() > LARGEST_IMAGE {
        return Err(Error::NotAnImage);
    }
    let mut padded = image.to_vec();
    padded.resize(image.len().next_multiple_of(4), 0xFF);
    Ok(padded)
}

/// What a board has shown of its flash.
struct Survey {
    holds_image: bool,
    /// The CRC of the saved settings.
    settings: u32,
}

impl Survey {
    async fn take(stub: &mut Stub<'_>, image: &[u8]) -> Result<Self, Failure> {
        Ok(Self {
            holds_image: stub.sum(0..image.len() as u32).await? == crc32(image),
            settings: stub.sum(SETTINGS).await?,
        })
    }

    fn keeps(&self, settings: u32, port: &str) -> Result<(), Error> {
        if self.settings == settings {
            return Ok(());
        }
        Err(Error::SettingsLost {
            port: port.to_owned(),
            holds_image: self.holds_image,
        })
    }
}

/// Looks at the flash without changing it, and restarts the board.
async fn survey(line: &mut Line, image: &[u8]) -> Result<Survey, Error> {
    let port = line.port.clone();
    let surveyed = async {
        let mut stub = Stub::start(line).await?;
        stub.attach().await?;
        let survey = Survey::take(&mut stub, image).await?;
        stub.leave().await;
        Ok(survey)
    }
    .await;
    let restarted = into_firmware(line).await;
    let survey = surveyed.map_err(|failure| untouched(failure, port))?;
    restarted.map(|()| survey)
}

async fn write_with_retries(
    line: &mut Line,
    image: &[u8],
    progress: &mut impl FnMut(FlashProgress),
) -> Result<(), Error> {
    let port = line.port.clone();
    let mut settings = None;
    let mut result = write(line, image, &mut settings, progress).await;
    for _ in 0..FRESH_STARTS {
        if let Err(Failure::Passing(_)) = result {
            match write(line, image, &mut settings, progress).await {
                // The first trouble says more than the loader's silence after it.
                Err(Failure::Final(Error::NoLoader(_) | Error::LoaderFailed { .. })) => break,
                again => result = again,
            }
        }
    }
    result.map_err(|failure| match failure {
        _ if settings.is_none() => untouched(failure, port),
        Failure::Passing(cause) => Error::FlashFailed { port, cause },
        Failure::Final(lost @ Error::SettingsLost { .. }) => lost,
        Failure::Final(Error::OtherReader(_)) => {
            let cause = "another program reads the port: close that";
            Error::FlashFailed { port, cause }
        }
        Failure::Final(_) => Error::FlashInterrupted(port),
    })
}

/// What a failure means while nothing has been erased.
fn untouched(failure: Failure, port: String) -> Error {
    match failure {
        Failure::Passing(cause) => Error::LoaderFailed { port, cause },
        Failure::Final(error) => error,
    }
}

/// One attempt. `settings` gets their CRC just before the first erase of all.
async fn write(
    line: &mut Line,
    image: &[u8],
    settings: &mut Option<u32>,
    progress: &mut impl FnMut(FlashProgress),
) -> Result<(), Failure> {
    let port = line.port.clone();
    progress(FlashProgress::Resetting);
    let mut stub = Stub::start(line).await?;
    stub.attach().await?;
    let before = *settings.get_or_insert(stub.sum(SETTINGS).await?);

    progress(FlashProgress::Erasing);
    stub.erase(image.len() as u32).await?;
    let show = |percent| progress(FlashProgress::Writing(percent));
    stub.write(image, show).await?;

    let after = Survey::take(&mut stub, image).await?;
    if !after.holds_image {
        // The ROM's own check could let it boot.
        stub.erase(1).await?;
    }
    stub.leave().await;
    after.keeps(before, &port)?;
    after
        .holds_image
        .then_some(())
        .ok_or(Failure::Passing(NOT_KEPT))
}
