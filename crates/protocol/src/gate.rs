//! The board's guard against repeated, stale and orphaned requests.

use crate::frame::{TO_BOARD, split_header};
use crate::{AnyReply, AnyResponse, LaterRequest, Refusal, Reply, Request, Response, Stamp};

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

/// What the board is to do about a payload that may be a [`LaterRequest`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnyAdmission<'a> {
    /// Carry this out, and send what [`Gate::answer_any`] makes of the result.
    Execute(LaterRequest),
    /// Do as for [`Gate::admit`].
    Basic(Admission<'a>),
}

/// Lets each change through once, and none that a later request has overtaken.
#[derive(Clone, Debug, Default)]
pub struct Gate {
    session: Option<u32>,
    /// The newest sequence number admitted.
    seq: u16,
    /// What became of that request, for when it is repeated.
    outcome: Option<Outcome>,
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
    /// A [`LaterRequest`] is refused as unknown.
    #[inline(never)]
    pub fn admit<'a>(&mut self, payload: &'a [u8], now: Stamp) -> Admission<'a> {
        let Some((seq, body)) = split_header(payload, TO_BOARD) else {
            return Admission::Ignore;
        };
        let Ok(request) = postcard::from_bytes::<Request<'a>>(body) else {
            return respond(seq, (now, Some(Refusal::UnknownMessage)));
        };
        if let Request::Hello { session } = request
            && self.session != Some(session)
        {
            (self.session, self.seq) = (Some(session), seq);
        }
        match self.enter(seq, request.only_reads(), now) {
            Ok(()) => Admission::Execute(request),
            Err(outcome) => respond(seq, outcome),
        }
    }

    /// As [`Self::admit`], for a board that also carries out later requests.
    #[inline(never)]
    pub fn admit_any<'a>(&mut self, payload: &'a [u8], now: Stamp) -> AnyAdmission<'a> {
        if let Some((seq, body)) = split_header(payload, TO_BOARD)
            && let Some(request) = LaterRequest::decode(body)
        {
            match self.enter(seq, request.only_reads(), now) {
                Ok(()) => AnyAdmission::Execute(request),
                Err(outcome) => AnyAdmission::Basic(respond(seq, outcome)),
            }
        } else {
            AnyAdmission::Basic(self.admit(payload, now))
        }
    }

    /// The response to the request last admitted; `stamp` is taken after carrying it out.
    pub fn answer<'a>(&mut self, stamp: Stamp, reply: Reply<'a>) -> Response<'a> {
        let seq = self.answer_any(stamp, AnyReply::Basic(reply)).seq;
        Response { seq, stamp, reply }
    }

    /// As [`Self::answer`], for any answer.
    pub fn answer_any<'a>(&mut self, stamp: Stamp, reply: AnyReply<'a>) -> AnyResponse<'a> {
        self.outcome = match reply {
            AnyReply::Basic(Reply::Done) => Some((stamp, None)),
            AnyReply::Basic(Reply::Refused(refusal)) => Some((stamp, Some(refusal))),
            _ => None,
        };
        let seq = self.seq;
        AnyResponse {
            seq,
            stamp,
            reply,
            log: None,
        }
    }

    /// Makes `seq` the newest request, or gives the answer to send instead of carrying it out.
    #[inline(never)]
    fn enter(&mut self, seq: u16, only_reads: bool, now: Stamp) -> Result<(), Outcome> {
        let refusal = if self.session.is_none() {
            Refusal::NoSession
        } else if seq.wrapping_sub(self.seq).cast_signed() < 0 {
            // Half of the wrapping numbers lie behind the newest, half ahead.
            Refusal::Stale
        } else if seq != self.seq || only_reads {
            (self.seq, self.outcome) = (seq, None);
            return Ok(());
        } else if let Some(first_answer) = self.outcome {
            return Err(first_answer);
        } else {
            Refusal::Stale
        };
        Err((now, Some(refusal)))
    }
}

/// When a change was made or refused, and the refusal if there was one.
type Outcome = (Stamp, Option<Refusal>);

fn respond(seq: u16, (stamp, refusal): Outcome) -> Admission<'static> {
    let reply = refusal.map_or(Reply::Done, Reply::Refused);
    Admission::Respond(Response { seq, stamp, reply })
}
