//! The names that the second release gave to what continues [`Request`](crate::Request) and
//! [`Reply`](crate::Reply).

use crate::{AnyAdmission, AnyReply, AnyResponse, Framer, Gate, LaterRequest, Stamp};
pub use crate::{
    AnyAdmission as ExtendedAdmission, AnyReply as ExtendedReply, AnyResponse as ExtendedResponse,
    LaterRequest as ExtendedRequest,
};

impl Framer {
    /// The earlier name of [`Self::later_request`].
    pub fn extended_request(&mut self, seq: u16, request: &LaterRequest) -> &[u8] {
        self.later_request(seq, request)
    }

    /// The earlier name of [`Self::any_response`].
    pub fn extended_response(&mut self, response: &AnyResponse<'_>) -> &[u8] {
        self.any_response(response)
    }
}

impl Gate {
    /// The earlier name of [`Self::admit_any`].
    pub fn admit_extended<'a>(&mut self, payload: &'a [u8], now: Stamp) -> AnyAdmission<'a> {
        self.admit_any(payload, now)
    }

    /// The earlier name of [`Self::answer_any`].
    pub fn answer_extended<'a>(&mut self, stamp: Stamp, reply: AnyReply<'a>) -> AnyResponse<'a> {
        self.answer_any(stamp, reply)
    }
}
