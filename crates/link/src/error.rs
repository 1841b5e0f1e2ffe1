//! What can go wrong on a desk, each with its own message and remedy.

use brazier_protocol::{Entry, PROTOCOL_VERSION, Refusal};

/// What to tell the user about a board that speaks our protocol but was built from other sources.
pub const OTHER_BUILD: &str = "the board runs another build of Brazier, so its pixels may differ \
     from this computer's; run `brazier flash` to update it";

/// Why a board could not be reached or did not do as asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No port has the USB id of a known bridge.
    #[error(
        "no board found: plug it in with a cable that carries data, or name its port with \
         --port (`brazier list ports` shows them; `brazier board` starts a virtual one)"
    )]
    NoBoard,
    /// These ports all have the USB id of a known bridge.
    #[error("several ports could be the board ({}): choose one with --port", .0.join(", "))]
    Several(Vec<String>),
    /// The system would not list its ports.
    #[error("cannot list the serial ports ({0}): name the board's with --port")]
    Listing(String),
    /// Nothing has this path.
    #[error("there is no port {0}: plug the board in, and see `brazier list ports` for its name")]
    NotFound(String),
    /// The user may not open this port.
    #[error(
        "no permission to open {0}: join the dialout group (uucp on some systems) with \
         `sudo usermod -aG dialout $USER`, then log in again"
    )]
    Permission(String),
    /// Another program holds this port.
    #[error("{0} is busy: close the serial monitor or the other Brazier that has it open")]
    Busy(String),
    /// The path would not open as a serial port.
    #[error("cannot open {port} as a serial port ({cause}): see `brazier list ports`")]
    NotAPort {
        /// The path.
        port: String,
        /// The system's reason.
        cause: String,
    },
    /// Not one byte came from this port.
    #[error(
        "nothing answers on {0}: check that this is the board's port and press its reset \
         button; a new board needs `brazier flash` first"
    )]
    Silent(String),
    /// Bytes came from this port, but no hello.
    #[error("the device on {0} runs other firmware: if it is your board, run `brazier flash`")]
    OtherFirmware(String),
    /// The board speaks another version of the protocol.
    #[error(
        "the board on {port} speaks protocol version {version} and this program version \
         {PROTOCOL_VERSION}: run `brazier flash` to give it the matching firmware"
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
    #[error("the board restarted: `brazier status` tells why")]
    Reset,
    /// The board understood and said no.
    #[error("{}", explain(*.0))]
    Refused(Refusal),
    /// The board's answer does not fit the request.
    #[error("the board's answer makes no sense: run `brazier flash` to update it")]
    Unexpected,
    /// This computer paused for longer than the board waits or remembers.
    #[error("this computer fell seconds behind the board: try again when it is less busy")]
    FellBehind,
    /// A playlist entry's name is empty or too long.
    #[error("a playlist name takes 1 to {max} bytes, and {0:?} has {len}", max = Entry::MAX_NAME, len = .0.len())]
    BadName(String),
}

fn explain(refusal: Refusal) -> &'static str {
    match refusal {
        Refusal::NoSession | Refusal::Stale => {
            "another program is talking to the board: close it and try again"
        }
        Refusal::UnknownMessage | Refusal::UnknownId => {
            "the board's firmware does not know that setting: run `brazier flash` to update it"
        }
        Refusal::OutOfRange => {
            "the board's firmware does not allow that value: run `brazier flash` to update it"
        }
        Refusal::NoSuchEntry => "the playlist has no such entry: see `brazier playlist list`",
        Refusal::PlaylistFull => "the board's playlist is full: remove an entry first",
        Refusal::Storage => {
            "the board could not write to its flash: power it off and on, then save again"
        }
    }
}
