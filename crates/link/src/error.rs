//! Why a board could not be reached, flashed or made to do as asked.
//!
//! A message names the cause, and what a person can do about it by hand. Which command or button
//! helps is for the program to say: see [`Error::remedy`].

use brazier_protocol::{BoardId, BoardName, Entry, PROTOCOL_VERSION, Refusal};

/// What to tell the user about a board that speaks our protocol but was built from other sources.
/// [`Remedy::Flash`] cures it.
pub const OTHER_BUILD: &str =
    "the board runs another build of Brazier, so its pixels may differ from this computer's";

/// Why a board could not be reached or did not do as asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No port has the USB id of a known bridge.
    #[error("no board found: plug it in with a cable that carries data")]
    NoBoard,
    /// These ports all have the USB id of a known bridge.
    #[error("several ports could be the board ({})", .0.join(", "))]
    Several(Vec<String>),
    /// The system would not list its ports.
    #[error("cannot list the serial ports ({0})")]
    Listing(String),
    /// Nothing has this path.
    #[error("there is no port {0}: plug the board in")]
    NotFound(String),
    /// The user may not open this port.
    #[error("no permission to open {0}")]
    Permission(String),
    /// Another program holds this port.
    #[error("{0} is busy: close the serial monitor or the other Brazier that has it open")]
    Busy(String),
    /// The path would not open as a serial port.
    #[error("cannot open {port} as a serial port ({cause})")]
    NotAPort {
        /// The path.
        port: String,
        /// The system's reason.
        cause: String,
    },
    /// Not one byte came from this port.
    #[error(
        "nothing answers on {0}: check that this is the board's port and press its reset \
         button; a new board has to be flashed first"
    )]
    Silent(String),
    /// Bytes came from this port, but no hello.
    #[error("the device on {0} runs other firmware, or none")]
    OtherFirmware(String),
    /// The board speaks another version of the protocol.
    #[error(
        "the board on {port} speaks protocol version {version} and this program version \
         {PROTOCOL_VERSION}"
    )]
    OtherProtocol {
        /// The path.
        port: String,
        /// The board's version.
        version: u8,
    },
    /// This port went away.
    #[error("lost the board on {0}: plug it in again")]
    Unplugged(String),
    /// The board on this port was answering, and no longer does.
    #[error("the board on {0} stopped answering: check the cable, or press its reset button")]
    StoppedAnswering(String),
    /// The board has restarted since the hello.
    #[error("the board restarted")]
    Reset,
    /// The board understood and said no.
    #[error("{}", explain(*.0))]
    Refused(Refusal),
    /// The board's answer does not fit the request.
    #[error("the board's answer makes no sense")]
    Unexpected,
    /// This computer paused for longer than the board waits or remembers.
    #[error("this computer fell seconds behind the board: try again when it is less busy")]
    FellBehind,
    /// A playlist entry's name is empty or too long.
    #[error("a playlist name takes 1 to {max} bytes, and {0:?} has {len}", max = Entry::MAX_NAME, len = .0.len())]
    BadName(String),
    /// The board's firmware is older than these settings, which are named in words.
    #[error("the board needs newer firmware for {}", .0.join(" and "))]
    NeedsNewerFirmware(Vec<String>),
    /// A board has answered that is not the session's own. Nothing was sent to it.
    #[error("{} is on {port} now, which is not the board that was there", board_label(*.id, .name))]
    #[non_exhaustive]
    AnotherBoard {
        /// The path.
        port: String,
        /// Its id, unless its firmware is too old to tell.
        id: Option<BoardId>,
        /// Its name.
        name: BoardName,
    },
    /// A save was given up before the board heard of it, for this reason.
    #[error("nothing was saved: {0}")]
    NotSaved(Box<Error>),
    /// The board went away between being asked to save and answering.
    #[error(
        "the board went away before it confirmed the save; see what it holds when it is back, and \
         save again"
    )]
    SaveUnconfirmed,
    /// A save would have taken in what was only being tried.
    #[error(
        "a calibration or a check was cut short on this board, and what it tried must not be \
         saved: press the board's reset button, which brings back its saved settings"
    )]
    UnfinishedTrial,
    /// What was to be flashed is no boot image, or is large enough to reach the saved settings.
    #[error("that is not a RAM-only ESP8266 boot image, so nothing was written")]
    NotAnImage,
    /// The ROM's serial loader did not answer on this port.
    #[error(
        "the board on {0} did not enter its serial loader, so nothing was written: check that the \
         cable carries data and that nothing pulls D8 high or D4 low; failing that, join D3 to \
         GND through 470 ohms, press the board's reset button, flash again, and then remove the \
         resistor"
    )]
    NoLoader(String),
    /// A serial loader answered on this port, but not an ESP8266's.
    #[error(
        "the chip on {0} is not an ESP8266, so nothing was written: Brazier needs the original \
         D1 mini, not one with an ESP32"
    )]
    OtherChip(String),
    /// This port went away while the image was being written.
    #[error(
        "lost the board on {0} while flashing, so its firmware is incomplete: plug it in and flash \
         again, which mends it and keeps its saved settings"
    )]
    FlashInterrupted(String),
    /// Every attempt to write the image failed.
    #[error(
        "flashing the board on {port} failed again and again ({cause}), so its firmware is \
         incomplete: try another cable, or a socket without a hub, and flash again"
    )]
    #[non_exhaustive]
    FlashFailed {
        /// The path.
        port: String,
        /// What went wrong the last time.
        cause: &'static str,
    },
    /// The image is in flash, but its hello did not come from this port.
    #[error(
        "the image was written, but no Brazier firmware answers on {0}: remove anything that joins \
         D3 to GND, and press the board's reset button; if it stays silent, unplug the panel's wire \
         from D8, which must be low at reset"
    )]
    NoHelloAfterFlashing(String),
    /// Another program reads this port.
    #[error(
        "another program is reading {0} and takes the board's answers: close the serial monitor \
         or whatever else has it open"
    )]
    OtherReader(String),
    /// The port is there, but will not open or stay open, and the system does not say why.
    #[error("cannot use {port}: {cause}")]
    Unusable {
        /// The path.
        port: String,
        /// The likely causes, and their cures.
        cause: String,
    },
    /// The ROM's serial loader answered, but the work failed before the flash was changed.
    #[error(
        "the board on {port} entered its serial loader, but {cause}, so nothing was written: try \
         another cable, or a socket without a hub"
    )]
    #[non_exhaustive]
    LoaderFailed {
        /// The path.
        port: String,
        /// What went wrong the last time.
        cause: &'static str,
    },
    /// Another flasher reported success, but the flash of the board on this port differs.
    #[error(
        "the board on {0} does not hold the image that was sent to it: try another cable, or a \
         socket without a hub, and flash again"
    )]
    WrongContents(String),
    /// Another flasher reported success, but the board on this port could not be asked for proof.
    #[error(
        "the image was sent, but the board on {0} could not then be asked what its flash holds: \
         check the cable, and flash again"
    )]
    Unproven(String),
    /// The flash that holds the board's saved settings changed while it was flashed.
    #[error(
        "flashing damaged the saved settings of the board on {port}{}: check its look, playlist \
         and calibration, and save them again",
        if *.holds_image { ", though the firmware is whole" } else { ", and must be done again" }
    )]
    #[non_exhaustive]
    SettingsLost {
        /// The path.
        port: String,
        /// Whether the image itself was proven.
        holds_image: bool,
    },
}

/// What a program can offer its user against an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Write this program's firmware to the board.
    Flash,
    /// Show the ports, for the user to choose the board's.
    ChoosePort,
    /// Show the board's status.
    ShowStatus,
    /// Show the board's playlist.
    ShowPlaylist,
    /// Have the [doctor](crate::doctor()) check the board.
    Doctor,
}

impl Error {
    /// What the program can offer, for it to put in its own words.
    pub fn remedy(&self) -> Option<Remedy> {
        use Refusal::{NoSuchEntry, OutOfRange, UnknownId, UnknownMessage};
        match self {
            Self::NoBoard
            | Self::Several(_)
            | Self::Listing(_)
            | Self::NotFound(_)
            | Self::NotAPort { .. } => Some(Remedy::ChoosePort),
            Self::Silent(_)
            | Self::OtherFirmware(_)
            | Self::OtherProtocol { .. }
            | Self::Unexpected
            | Self::NeedsNewerFirmware(_)
            | Self::Refused(UnknownMessage | UnknownId | OutOfRange) => Some(Remedy::Flash),
            Self::Reset | Self::StoppedAnswering(_) => Some(Remedy::ShowStatus),
            Self::Refused(NoSuchEntry) => Some(Remedy::ShowPlaylist),
            Self::NoHelloAfterFlashing(_) => Some(Remedy::Doctor),
            Self::NotSaved(reason) => reason.remedy(),
            _ => None,
        }
    }

    /// What a failed hello means when an image has just been written, by whatever flasher.
    pub fn after_flashing(self) -> Self {
        match self {
            Self::Silent(port) | Self::OtherFirmware(port) => Self::NoHelloAfterFlashing(port),
            other => other,
        }
    }

    /// What may lie behind it on this very computer: a group, a driver or a service.
    pub fn advice(&self) -> Option<String> {
        #[cfg(feature = "system")]
        return crate::system::advice(self);
        #[cfg(not(feature = "system"))]
        None
    }
}

/// What to call a board: `Kitchen (c0ffee)`, `board c0ffee`, or `a board with older firmware`.
pub fn board_label(id: Option<BoardId>, name: &BoardName) -> String {
    match (id, name.as_str()) {
        (None, _) => "a board with older firmware".to_owned(),
        (Some(id), "") => format!("board {id}"),
        (Some(id), name) => format!("{name} ({id})"),
    }
}

fn explain(refusal: Refusal) -> &'static str {
    match refusal {
        Refusal::NoSession | Refusal::Stale => {
            "another program is talking to the board: close it and try again"
        }
        Refusal::UnknownMessage | Refusal::UnknownId => {
            "the board's firmware does not know that setting"
        }
        Refusal::OutOfRange => "the board's firmware does not allow that value",
        Refusal::NoSuchEntry => "the playlist has no such entry",
        Refusal::PlaylistFull => "the board's playlist is full: remove an entry first",
        Refusal::Storage => {
            "the board could not write to its flash: power it off and on, then save again"
        }
    }
}
