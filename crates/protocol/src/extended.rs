//! The messages that continue [`Request`](crate::Request) and [`Reply`], which cannot grow
//! without breaking the programs that match on them.
//!
//! They share the framing, the sequence numbers and the stamp. Their numbers follow the others'.

use brazier_core::Stir;
use serde::{Serialize, Serializer};

use crate::frame::{FROM_BOARD, split_header};
use crate::{BoardId, Changes, Reply, Response, SetupItems, Stamp, Unreadable};

const READ_POWER_ON: u8 = 0x13;
const SAVE_POWER_ON: u8 = 0x14;
const READ_SETUP: u8 = 0x15;
const SET_SETUP: u8 = 0x16;
const STIR: u8 = 0x17;
const READ_ID: u8 = 0x18;
const TRIAL: u8 = 0x19;
const SNAPSHOT_LINE: u8 = 0x1A;

const POWER_ON_REPLY: u8 = 0x08;
const SETUP_REPLY: u8 = 0x09;
const ID_REPLY: u8 = 0x0A;

/// What a board shows when it starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AtPowerOn {
    /// The saved look.
    #[default]
    Look,
    /// The saved playlist, from its first entry.
    Playlist,
}

impl AtPowerOn {
    fn from_number(number: u8) -> Option<Self> {
        [Self::Look, Self::Playlist]
            .get(usize::from(number))
            .copied()
    }
}

/// A request beyond those in [`Request`](crate::Request), under the same rules.
///
/// Firmware that does not know one refuses it as
/// [`Refusal::UnknownMessage`](crate::Refusal::UnknownMessage), even before a hello, and does not
/// count its sequence number. So remember that refusal: after 32,767 of them in a row, the next
/// request would look stale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExtendedRequest {
    /// Answered by [`ExtendedReply::PowerOn`].
    ReadPowerOn,
    /// Saves this choice alone. The saved look, the saved entries and what the board shows all
    /// stay. Refused as [`Refusal::NoSuchEntry`](crate::Refusal::NoSuchEntry) if it is the
    /// playlist and no entry is saved, or as [`Refusal::Storage`](crate::Refusal::Storage).
    SavePowerOn(AtPowerOn),
    /// Answered by [`ExtendedReply::Setup`].
    ReadSetup,
    /// Changes the setup, without saving; what is not mentioned stays. Refused as by
    /// [`SetupItems::apply_to`]. The setup is saved with [`Parts::driver`](crate::Parts::driver).
    /// `Engine::set_frame_size` is called with the new setup's. Another panel brings its
    /// [usual driver settings](crate::DriverSettings::usual_for).
    SetSetup(SetupItems),
    /// `Engine::stir`. A playlist plays on, and nothing becomes unsaved.
    Stir(Stir),
    /// Answered by [`ExtendedReply::Id`].
    ReadId,
    /// Begins a trial, or ends it and lets its changes stand. A hello during a trial ends it too,
    /// and puts back the look, the playing entry, the calibration and the test card from before it.
    /// Until it ends, a save of the look or the calibration is refused as
    /// [`Refusal::OutOfRange`](crate::Refusal::OutOfRange).
    Trial(bool),
    /// As [`Request::Snapshot`](crate::Request::Snapshot), for any panel.
    SnapshotLine {
        /// The line of the picture, from the top.
        line: u16,
        /// Which [`SNAPSHOT_PART_PIXELS`](crate::SNAPSHOT_PART_PIXELS) of it, from the left.
        part: u8,
    },
}

impl ExtendedRequest {
    /// Reads a request's body. Bytes beyond the known fields are ignored.
    pub(crate) fn decode(body: &[u8]) -> Option<Self> {
        Some(match *body {
            [READ_POWER_ON, ..] => Self::ReadPowerOn,
            [SAVE_POWER_ON, choice, ..] => Self::SavePowerOn(AtPowerOn::from_number(choice)?),
            [READ_SETUP, ..] => Self::ReadSetup,
            [SET_SETUP, len, ref rest @ ..] => {
                let bytes = rest.get(..len.into())?;
                let items = SetupItems::from_bytes(bytes);
                (items.bytes().len() == bytes.len()).then_some(Self::SetSetup(items))?
            }
            [STIR, x, y, right, down, ..] => Self::Stir(Stir::from_bytes([x, y, right, down])),
            [READ_ID, ..] => Self::ReadId,
            [TRIAL, on @ (0 | 1), ..] => Self::Trial(on == 1),
            [SNAPSHOT_LINE, low, high, part, ..] => Self::SnapshotLine {
                line: u16::from_le_bytes([low, high]),
                part,
            },
            _ => return None,
        })
    }

    /// Whether carrying it out twice is as good as once.
    pub(crate) const fn only_reads(&self) -> bool {
        matches!(
            self,
            Self::ReadPowerOn | Self::ReadSetup | Self::ReadId | Self::SnapshotLine { .. }
        )
    }
}

impl Serialize for ExtendedRequest {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::ReadPowerOn => READ_POWER_ON.serialize(serializer),
            Self::SavePowerOn(choice) => (SAVE_POWER_ON, *choice as u8).serialize(serializer),
            Self::ReadSetup => READ_SETUP.serialize(serializer),
            Self::SetSetup(items) => (SET_SETUP, items.bytes()).serialize(serializer),
            Self::Stir(stir) => (STIR, stir.to_bytes()).serialize(serializer),
            Self::ReadId => READ_ID.serialize(serializer),
            Self::Trial(on) => (TRIAL, on).serialize(serializer),
            Self::SnapshotLine { line, part } => {
                (SNAPSHOT_LINE, line.to_le_bytes(), part).serialize(serializer)
            }
        }
    }
}

/// Any answer, to a request of either kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExtendedReply<'a> {
    /// One that a [`Reply`] can express, such as "done" or a refusal.
    Basic(Reply<'a>),
    /// What the board would start with.
    PowerOn {
        /// The playlist only if an entry is saved.
        shows: AtPowerOn,
        /// [`Changes::whole`] of the saved look, whichever it shows.
        look: Changes<'a>,
    },
    /// The setup in force.
    Setup {
        /// Whether the button has put the panel to sleep. The fire burns on unseen.
        asleep: bool,
        /// Every item that the board knows.
        items: SetupItems,
    },
    /// Which board it is.
    Id(BoardId),
}

impl Serialize for ExtendedReply<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = match self {
            Self::Basic(reply) => return reply.serialize(serializer),
            Self::Id(id) => return (ID_REPLY, id.number()).serialize(serializer),
            Self::PowerOn { shows, look } => (POWER_ON_REPLY, *shows as u8, look.bytes()),
            Self::Setup { asleep, items } => (SETUP_REPLY, u8::from(*asleep), items.bytes()),
        };
        fields.serialize(serializer)
    }
}

/// A [`Response`] that can hold any answer.
///
/// ```
/// use brazier_protocol::{ExtendedReply, ExtendedResponse, Refusal, Reply};
///
/// let response = ExtendedResponse::decode(&[b'!', 7, 0, 2, 2, 60, 0]).unwrap();
/// assert_eq!((response.seq, response.stamp.tick), (7, 60));
/// assert_eq!(response.reply, ExtendedReply::Basic(Reply::Refused(Refusal::UnknownMessage)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExtendedResponse<'a> {
    /// The request's sequence number.
    pub seq: u16,
    /// Where the board stood once it had carried the request out.
    pub stamp: Stamp,
    /// The answer proper.
    pub reply: ExtendedReply<'a>,
}

impl<'a> ExtendedResponse<'a> {
    /// Reads the payload of a frame. Bytes beyond the known fields are ignored.
    pub fn decode(payload: &'a [u8]) -> Result<Self, Unreadable> {
        match Response::decode(payload) {
            Err(Unreadable::Foreign) => Self::decode_extended(payload).ok_or(Unreadable::Foreign),
            basic => basic.map(Self::from),
        }
    }

    fn decode_extended(payload: &'a [u8]) -> Option<Self> {
        let (seq, body) = split_header(payload, FROM_BOARD)?;
        if let Ok((ID_REPLY, number, stamp)) = postcard::from_bytes(body) {
            let reply = ExtendedReply::Id(BoardId::new(number));
            return Some(Self { seq, stamp, reply });
        }
        let (number, flag, bytes, stamp): (u8, u8, &[u8], _) = postcard::from_bytes(body).ok()?;
        let reply = match number {
            POWER_ON_REPLY => ExtendedReply::PowerOn {
                shows: AtPowerOn::from_number(flag)?,
                look: Changes::from_bytes(bytes),
            },
            SETUP_REPLY => ExtendedReply::Setup {
                asleep: flag != 0,
                items: SetupItems::from_bytes(bytes),
            },
            _ => return None,
        };
        Some(Self { seq, stamp, reply })
    }
}

impl<'a> From<Response<'a>> for ExtendedResponse<'a> {
    fn from(Response { seq, stamp, reply }: Response<'a>) -> Self {
        let reply = ExtendedReply::Basic(reply);
        Self { seq, stamp, reply }
    }
}
