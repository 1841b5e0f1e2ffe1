//! One request in flight, repeated until it is answered.
//!
//! With never more than one change open, no change can overtake another, and every answer's stamp
//! tells all that has happened on the board up to its tick.

use std::time::Duration;

use brazier_protocol::{AnyRequest, AnyResponse, Deframer, Framer, Request, Unreadable};

use crate::Error;
use crate::wire::{BYTE_TIME, Line};

/// A frame of fire, the longest answer (51 ms) and a USB bridge's latency (up to 16 ms).
const ANSWER_TIME: Duration = Duration::from_millis(100);
/// Long enough for a board to restart, short enough for a message within three seconds.
const PATIENCE: Duration = Duration::from_millis(2400);
/// Erasing one flash sector takes up to 400 ms, and there may be several.
const FLASH_ANSWER_TIME: Duration = Duration::from_secs(1);
const FLASH_PATIENCE: Duration = Duration::from_secs(8);

pub(super) struct Exchange {
    pub(super) line: Line,
    pub(super) seq: u16,
    /// From the last sending of the latest request to its answer.
    pub(super) round_trip: Duration,
    deframer: Deframer,
    answer: Vec<u8>,
}

impl Exchange {
    pub(super) fn new(line: Line) -> Self {
        Self {
            line,
            seq: 0,
            round_trip: Duration::ZERO,
            deframer: Deframer::new(),
            answer: Vec::new(),
        }
    }

    pub(super) async fn ask(&mut self, request: AnyRequest<'_>) -> Result<AnyResponse<'_>, Error> {
        use AnyRequest::Basic;
        self.seq = self.seq.wrapping_add(1);
        let mut framer = Framer::new();
        let frame = framer.any_request(self.seq, request);
        let (answer_time, patience) = match request.writes_flash() {
            true => (FLASH_ANSWER_TIME, FLASH_PATIENCE),
            false => (ANSWER_TIME, PATIENCE),
        };
        let attempt_time = answer_time + BYTE_TIME * frame.len() as u32;
        let mut heard = false;
        // Attempts are counted, not timed, so that a computer waking from sleep still makes them.
        for _ in 0..patience.as_micros() / attempt_time.as_micros() {
            let sent = self.line.now();
            self.line.send(frame)?;
            if self.listen(sent + attempt_time, &mut heard).await? {
                self.round_trip = self.line.now().saturating_sub(sent);
                return AnyResponse::decode(&self.answer).map_err(|_| Error::Unexpected);
            }
        }
        let port = self.line.port.clone();
        Err(match request {
            Basic(Request::Hello { .. }) if heard => Error::OtherFirmware(port),
            Basic(Request::Hello { .. }) => Error::Silent(port),
            _ => Error::StoppedAnswering(port),
        })
    }

    /// Whether the answer came by `deadline`.
    async fn listen(&mut self, deadline: Duration, heard: &mut bool) -> Result<bool, Error> {
        let mut answered = false;
        while !answered && let Some(bytes) = self.line.receive(deadline).await? {
            for byte in bytes {
                *heard = true;
                let Some(Ok(payload)) = self.deframer.push(byte) else {
                    continue;
                };
                match AnyResponse::decode(payload) {
                    Ok(response) if response.seq == self.seq => {
                        self.answer = payload.to_vec();
                        answered = true;
                    }
                    Err(Unreadable::OtherProtocol(version)) => {
                        let port = self.line.port.clone();
                        return Err(Error::OtherProtocol { port, version });
                    }
                    Ok(_) | Err(Unreadable::Foreign) => {}
                }
            }
        }
        Ok(answered)
    }
}
