//! The board's guard against repeated, stale and orphaned requests.

use crate::frame::{TO_BOARD, split_header};
use crate::{Refusal, Reply, Request, Response, Stamp};

/// What the board is to do about a payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Admission<'a> {
    /// Carry this out, and send what [`Gate::answer`] makes of the result.
    Execute(Request<'a>),
    /// Send this and do nothing else.
    Respond(Response<'static>),
    /// It is no request: send nothing.
    Ignore,
}

/// Lets each change through once, and none that a later request has overtaken.
#[derive(Clone, Debug, Default)]
pub struct Gate {
    session: Option<u32>,
    /// The newest sequence number admitted.
    seq: u16,
    /// What became of that request, for when it is repeated.
    outcome: Option<(Stamp, Option<Refusal>)>,
}

impl Gate {
    /// The gate of a board that has just started.
    pub const fn new() -> Self {
        Self {
            session: None,
            seq: 0,
            outcome: None,
        }
    }

    /// Judges a payload from a [`Deframer`](crate::Deframer). `now` stamps a refusal.
    pub fn admit<'a>(&mut self, payload: &'a [u8], now: Stamp) -> Admission<'a> {
        let Some((seq, body)) = split_header(payload, TO_BOARD) else {
            return Admission::Ignore;
        };
        let respond = |stamp: Stamp, refusal: Option<Refusal>| {
            let reply = refusal.map_or(Reply::Done, Reply::Refused);
            Admission::Respond(Response { seq, stamp, reply })
        };
        let Ok(request) = postcard::from_bytes::<Request<'a>>(body) else {
            return respond(now, Some(Refusal::UnknownMessage));
        };
        match request {
            Request::Hello { session } if self.session != Some(session) => {
                self.session = Some(session);
            }
            _ if self.session.is_none() => return respond(now, Some(Refusal::NoSession)),
            // Half of the wrapping numbers lie behind the newest, half ahead.
            _ if seq.wrapping_sub(self.seq).cast_signed() < 0 => {
                return respond(now, Some(Refusal::Stale));
            }
            _ if seq == self.seq && !request.only_reads() => {
                let (stamp, refusal) = self.outcome.unwrap_or((now, Some(Refusal::Stale)));
                return respond(stamp, refusal);
            }
            _ => {}
        }
        self.seq = seq;
        self.outcome = None;
        Admission::Execute(request)
    }

    /// The response to the request last admitted; `stamp` is taken after carrying it out.
    pub fn answer<'a>(&mut self, stamp: Stamp, reply: Reply<'a>) -> Response<'a> {
        self.outcome = match reply {
            Reply::Done => Some((stamp, None)),
            Reply::Refused(refusal) => Some((stamp, Some(refusal))),
            _ => None,
        };
        Response {
            seq: self.seq,
            stamp,
            reply,
        }
    }
}
