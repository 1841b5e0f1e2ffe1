//! What the board answers. It never speaks unasked.

use serde::{Deserialize, Serialize};

use crate::frame::{FROM_BOARD, split_header};
use crate::{BUILD_VERSION, Changes, DriverSettings, Entry, PROTOCOL_VERSION, Parts};

/// The answer to one request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Response<'a> {
    /// The request's sequence number.
    pub seq: u16,
    /// Where the board stood once it had carried the request out.
    pub stamp: Stamp,
    /// The answer proper.
    pub reply: Reply<'a>,
}

/// Why a payload with a good CRC is not a [`Response`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreadable {
    /// It is the hello of a board that speaks this other protocol version.
    OtherProtocol(u8),
    /// It is anything else, such as the echo of a request.
    Foreign,
}

impl<'a> Response<'a> {
    /// Reads the payload of a frame. Bytes beyond the known fields are ignored.
    pub fn decode(payload: &'a [u8]) -> Result<Self, Unreadable> {
        let (seq, body) = split_header(payload, FROM_BOARD).ok_or(Unreadable::Foreign)?;
        // Every version's hello is reply 0 and starts with the version.
        if let [0, version, ..] = *body
            && version != PROTOCOL_VERSION
        {
            return Err(Unreadable::OtherProtocol(version));
        }
        let (reply, stamp) = postcard::from_bytes(body).map_err(|_| Unreadable::Foreign)?;
        Ok(Self { seq, stamp, reply })
    }
}

/// The board's place in time, sent with every answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stamp {
    /// The number of the next frame, whose `advance` is still to come: the first that shows
    /// an acknowledged change. It goes up by one with each `advance` and wraps; a board that
    /// is late skips no tick.
    pub tick: u32,
    /// The playlist's latest step on its own since power-on, even if it has stopped since.
    pub switch: Option<Switch>,
}

/// The playlist's step to its next entry (after the last, the first, unless it shuffles): `Engine::fade_to` that
/// entry's look, between two frames, once the playing entry has had its ticks. A press of the
/// board's button is such a step too, and also starts a playlist that was stopped, unless it is a
/// [`Log`](crate::Log).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Switch {
    /// 1 for the first step after power-on, then one more each time, wrapping.
    pub count: u8,
    /// The number of the first frame after the step.
    pub tick: u32,
    /// The entry's place in the playlist at that time.
    pub index: u8,
}

/// An answer. A variant's place in this list is its number on the wire. The list is closed:
/// [`AnyReply`](crate::AnyReply) continues it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reply<'a> {
    /// Who the board is: [`Identity::OURS`].
    Hello(Identity),
    /// The change was made.
    Done,
    /// Nothing was changed.
    Refused(Refusal),
    /// The settings in force.
    Settings {
        /// [`Changes::whole`] of the engine's look.
        #[serde(borrow)]
        look: Changes<'a>,
        /// The driver settings.
        driver: DriverSettings,
        /// Whether the test card shows.
        test_card: bool,
    },
    /// How the board is doing.
    Status(Status),
    /// The checksums of consecutive finished frames: the core's `Checksum` of all 80 rows as
    /// drawn, before any byte swap and whether or not they were sent to the panel.
    Checksums {
        /// The tick asked for if it is kept or is the next to be drawn, else the oldest kept.
        first: u32,
        /// Four bytes a frame, low byte first. Empty if there are none yet.
        sums: &'a [u8],
    },
    /// The 320 bytes of one row of the latest frame, high byte first, before any byte swap.
    Row(&'a [u8]),
    /// One entry of the playlist.
    Entry(#[serde(borrow)] Entry<'a>),
}

/// What a board runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    /// Its [`PROTOCOL_VERSION`].
    pub protocol: u8,
    /// Its [`BUILD_VERSION`].
    pub build: u32,
    /// Its release: major, minor and patch.
    pub release: [u8; 3],
}

impl Identity {
    /// The identity of this very build.
    pub const OURS: Self = Self {
        protocol: PROTOCOL_VERSION,
        build: BUILD_VERSION,
        release: [
            release_part(env!("CARGO_PKG_VERSION_MAJOR")),
            release_part(env!("CARGO_PKG_VERSION_MINOR")),
            release_part(env!("CARGO_PKG_VERSION_PATCH")),
        ],
    };
}

const fn release_part(digits: &str) -> u8 {
    match u8::from_str_radix(digits, 10) {
        Ok(number) => number,
        Err(_) => panic!("each part of the package version must fit in a byte"),
    }
}

/// Why a request changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Refusal {
    /// No hello since the board started: this is how a computer learns of a reset.
    NoSession,
    /// The sequence number is older than one already seen.
    Stale,
    /// The request is of an unknown kind, or its fields cannot be read.
    UnknownMessage,
    /// No effect, palette or parameter has that id.
    UnknownId,
    /// A value is outside its range, or a gradient or text is not valid.
    OutOfRange,
    /// The playlist has no such place.
    NoSuchEntry,
    /// The playlist has no room.
    PlaylistFull,
    /// The flash did not take what was written.
    Storage,
}

/// Why the board last started.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ResetCause {
    /// Power came on.
    PowerOn,
    /// The button or the USB bridge pulled RST.
    ResetPin,
    /// The program hung.
    Watchdog,
    /// The program panicked.
    Panic,
    /// The CPU raised an exception.
    Exception {
        /// EXCCAUSE.
        cause: u8,
        /// EPC1, the address of the instruction.
        address: u32,
    },
    /// Any other reason, as the ROM numbers it.
    Other(u8),
}

/// How the board is doing. Rates and costs cover the latest finished period of about half
/// a second, and are 0 before the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Status {
    /// Frames in a hundred seconds: 6000 at full rate.
    pub centi_fps: u16,
    /// Thousandths of the time spent other than waiting for the next tick.
    pub load_permille: u16,
    /// The look's cost: mean CPU cycles a frame in `advance` and `draw_row`, at 160 MHz.
    pub look_cycles: u32,
    /// Seconds since the board started.
    pub uptime_seconds: u32,
    /// Why it started.
    pub reset_cause: ResetCause,
    /// Each [`BadFrame`](crate::BadFrame) since it started, wrapping.
    pub bad_frames: u32,
    /// The times that received bytes were lost for want of room, wrapping.
    pub overruns: u32,
    /// The parts that differ from what the board would start with.
    pub unsaved: Parts,
    /// The number of entries in the playlist.
    pub playlist_len: u8,
    /// The most entries it can hold, at least 8.
    pub playlist_capacity: u8,
    /// The entry that is playing, if any.
    pub playing: Option<u8>,
}
