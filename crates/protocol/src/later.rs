//! The messages that continue [`Request`] and [`Reply`], which cannot grow
//! without breaking the programs that match on them.
//!
//! They share the framing, the sequence numbers and the stamp. Their numbers follow the others'.

use brazier_core::Stir;
use serde::{Deserialize, Serialize, Serializer};

use crate::frame::{FROM_BOARD, split_header};
use crate::{BoardId, Changes, Reply, Request, Response, SetupItems, Stamp, Unreadable};

const READ_POWER_ON: u8 = 0x13;
const SAVE_POWER_ON: u8 = 0x14;
const READ_SETUP: u8 = 0x15;
const SET_SETUP: u8 = 0x16;
const STIR: u8 = 0x17;
const READ_ID: u8 = 0x18;
const TRIAL: u8 = 0x19;
const SNAPSHOT_LINE: u8 = 0x1A;
const READ_EVENING: u8 = 0x1B;
const SET_EVENING: u8 = 0x1C;
const PUT_LOG_ON: u8 = 0x1D;

const POWER_ON_REPLY: u8 = 0x08;
const SETUP_REPLY: u8 = 0x09;
const ID_REPLY: u8 = 0x0A;
const EVENING_REPLY: u8 = 0x0B;

/// Opens the [`Log`] that may follow a stamp.
const LOG_MARK: u8 = b'L';

/// The button's latest log: the board did as for [`LaterRequest::PutLogOn`], between two frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Log {
    /// 1 for the first after power-on, then one more each time, wrapping.
    pub count: u8,
    /// The number of the first frame after it.
    pub tick: u32,
}

impl Log {
    /// The one that follows `last`, before the frame `tick`.
    pub fn after(last: Option<Self>, tick: u32) -> Self {
        let count = last.map_or(0, |last| last.count).wrapping_add(1);
        Self { count, tick }
    }

    pub(crate) fn to_bytes(self) -> [u8; 6] {
        let [a, b, c, d] = self.tick.to_le_bytes();
        [LOG_MARK, self.count, a, b, c, d]
    }

    fn decode(after_stamp: &[u8]) -> Option<Self> {
        let [LOG_MARK, count, ref tick @ ..] = *after_stamp else {
            return None;
        };
        let tick = u32::from_le_bytes(*tick.first_chunk()?);
        Some(Self { count, tick })
    }
}

/// A request of either kind, for code that treats them alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnyRequest<'a> {
    /// One that every firmware knows.
    Basic(&'a Request<'a>),
    /// One that came later.
    Later(&'a LaterRequest),
}

impl AnyRequest<'_> {
    /// Whether it holds the fire still.
    pub const fn is_snapshot(self) -> bool {
        matches!(
            self,
            Self::Basic(Request::Snapshot { .. }) | Self::Later(LaterRequest::SnapshotLine { .. })
        )
    }

    /// Whether its answer waits for the flash to be written.
    pub const fn writes_flash(self) -> bool {
        matches!(
            self,
            Self::Basic(Request::Save(_) | Request::FactoryReset)
                | Self::Later(LaterRequest::SavePowerOn(_))
        )
    }
}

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

/// A request beyond those in [`Request`], under the same rules.
///
/// Firmware that does not know one refuses it as
/// [`Refusal::UnknownMessage`](crate::Refusal::UnknownMessage), even before a hello, and does not
/// count its sequence number. So remember that refusal: after 32,767 of them in a row, the next
/// request would look stale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LaterRequest {
    /// Answered by [`AnyReply::PowerOn`].
    ReadPowerOn,
    /// Saves this choice alone. The saved look, the saved entries and what the board shows all
    /// stay. Refused as [`Refusal::NoSuchEntry`](crate::Refusal::NoSuchEntry) if it is the
    /// playlist and no entry is saved, or as [`Refusal::Storage`](crate::Refusal::Storage).
    SavePowerOn(AtPowerOn),
    /// Answered by [`AnyReply::Setup`].
    ReadSetup,
    /// Changes the setup, without saving; what is not mentioned stays. Refused as by
    /// [`SetupItems::apply_to`]. The setup is saved with [`Parts::driver`](crate::Parts::driver).
    /// `Engine::set_ambience` and then `set_frame_size` get the new setup's. Another panel brings its
    /// [usual driver settings](crate::DriverSettings::usual_for).
    SetSetup(SetupItems),
    /// `Engine::stir`. A playlist plays on, and nothing becomes unsaved.
    Stir(Stir),
    /// Answered by [`AnyReply::Id`].
    ReadId,
    /// Begins a trial, or ends it and lets its changes stand. A hello during a trial ends it too,
    /// and puts back the look, the playing entry, the calibration, the evening and the test card from before it.
    /// Until it ends, a save of the look or the calibration is refused as
    /// [`Refusal::OutOfRange`](crate::Refusal::OutOfRange).
    Trial(bool),
    /// As [`Request::Snapshot`], for any panel.
    SnapshotLine {
        /// The line of the picture, from the top.
        line: u16,
        /// Which [`SNAPSHOT_PART_PIXELS`](crate::SNAPSHOT_PART_PIXELS) of it, from the left.
        part: u8,
    },
    /// Answered by [`AnyReply::Evening`].
    ReadEvening,
    /// `Engine::set_evening`, to so many ticks after lighting.
    SetEvening(u32),
    /// Lights the fire whyever it is dark, and starts its evening again: the setup's `power` goes
    /// on, then `Engine::set_ambience` and `Engine::put_log_on`. The panel wakes.
    PutLogOn,
}

impl LaterRequest {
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
            [READ_EVENING, ..] => Self::ReadEvening,
            [SET_EVENING, a, b, c, d, ..] => Self::SetEvening(u32::from_le_bytes([a, b, c, d])),
            [PUT_LOG_ON, ..] => Self::PutLogOn,
            _ => return None,
        })
    }

    /// Whether carrying it out twice is as good as once.
    pub(crate) const fn only_reads(&self) -> bool {
        matches!(
            self,
            Self::ReadPowerOn
                | Self::ReadSetup
                | Self::ReadId
                | Self::SnapshotLine { .. }
                | Self::ReadEvening
        )
    }
}

impl Serialize for LaterRequest {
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
            Self::ReadEvening => READ_EVENING.serialize(serializer),
            Self::SetEvening(ticks) => (SET_EVENING, ticks.to_le_bytes()).serialize(serializer),
            Self::PutLogOn => PUT_LOG_ON.serialize(serializer),
        }
    }
}

/// Any answer, to a request of either kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnyReply<'a> {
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
        /// Whether the panel sleeps: the fire is out, or the button has it burn on unseen.
        asleep: bool,
        /// Every item that the board knows.
        items: SetupItems,
    },
    /// Which board it is.
    Id(BoardId),
    /// Where the evening stands, as `Engine::evening` tells.
    Evening {
        /// At the stamp's tick.
        ticks: u32,
        /// At the latest [`Request::Restart`], which leaves the evening alone.
        at_restart: u32,
    },
}

impl Serialize for AnyReply<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = match self {
            Self::Basic(reply) => return reply.serialize(serializer),
            Self::Id(id) => return (ID_REPLY, id.number()).serialize(serializer),
            Self::Evening { ticks, at_restart } => {
                return (EVENING_REPLY, ticks, at_restart).serialize(serializer);
            }
            Self::PowerOn { shows, look } => (POWER_ON_REPLY, *shows as u8, look.bytes()),
            Self::Setup { asleep, items } => (SETUP_REPLY, u8::from(*asleep), items.bytes()),
        };
        fields.serialize(serializer)
    }
}

/// A [`Response`] that can hold any answer.
///
/// ```
/// use brazier_protocol::{AnyReply, AnyResponse, Refusal, Reply};
///
/// let response = AnyResponse::decode(&[b'!', 7, 0, 2, 2, 60, 0]).unwrap();
/// assert_eq!((response.seq, response.stamp.tick), (7, 60));
/// assert_eq!(response.reply, AnyReply::Basic(Reply::Refused(Refusal::UnknownMessage)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnyResponse<'a> {
    /// The request's sequence number.
    pub seq: u16,
    /// Where the board stood once it had carried the request out.
    pub stamp: Stamp,
    /// The answer proper.
    pub reply: AnyReply<'a>,
    /// The button's latest log since power-on. The answer to a repeated change leaves it out.
    pub log: Option<Log>,
}

impl<'a> AnyResponse<'a> {
    /// Reads the payload of a frame. Bytes beyond the known fields are ignored.
    pub fn decode(payload: &'a [u8]) -> Result<Self, Unreadable> {
        if let Err(error @ Unreadable::OtherProtocol(_)) = Response::decode(payload) {
            return Err(error);
        }
        Self::decode_ours(payload).ok_or(Unreadable::Foreign)
    }

    fn decode_ours(payload: &'a [u8]) -> Option<Self> {
        let (seq, body) = split_header(payload, FROM_BOARD)?;
        let (reply, rest) = AnyReply::take_from(body)?;
        let (stamp, rest) = take(rest)?;
        let log = Log::decode(rest);
        Some(Self {
            seq,
            stamp,
            reply,
            log,
        })
    }
}

impl<'a> AnyReply<'a> {
    /// The reply that `body` starts with, and what follows it.
    fn take_from(body: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let (&number, fields) = body.split_first()?;
        match number {
            POWER_ON_REPLY => take(fields).and_then(|((shows, look), rest)| {
                let (shows, look) = (AtPowerOn::from_number(shows)?, Changes::from_bytes(look));
                Some((Self::PowerOn { shows, look }, rest))
            }),
            SETUP_REPLY => take::<(u8, _)>(fields).map(|((asleep, items), rest)| {
                let (asleep, items) = (asleep != 0, SetupItems::from_bytes(items));
                (Self::Setup { asleep, items }, rest)
            }),
            ID_REPLY => take(fields).map(|(id, rest)| (Self::Id(BoardId::new(id)), rest)),
            EVENING_REPLY => take(fields)
                .map(|((ticks, at_restart), rest)| (Self::Evening { ticks, at_restart }, rest)),
            _ => take(body).map(|(reply, rest)| (Self::Basic(reply), rest)),
        }
    }
}

fn take<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Option<(T, &'a [u8])> {
    postcard::take_from_bytes(bytes).ok()
}

impl<'a> From<Response<'a>> for AnyResponse<'a> {
    fn from(Response { seq, stamp, reply }: Response<'a>) -> Self {
        let reply = AnyReply::Basic(reply);
        Self {
            seq,
            stamp,
            reply,
            log: None,
        }
    }
}
