//! Framing: a zero, then COBS of the payload and its CRC-32, then a zero.

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};
use postcard::ser_flavors::Flavor;
use serde::Serialize;

use crate::{AnyRequest, AnyResponse, ChangeBuffer, LaterRequest, Log, Request, Response};

/// First byte of a request. With two marks, an echo is never taken for an answer.
pub(crate) const TO_BOARD: u8 = b'?';
/// First byte of a response.
pub(crate) const FROM_BOARD: u8 = b'!';

/// The mark and the sequence number.
const HEADER_LEN: usize = 3;
/// The largest message is a playlist entry: a look, and under 64 bytes of all else.
const MAX_PLAIN_LEN: usize = ChangeBuffer::CAPACITY + 64;
const MAX_STUFFED_LEN: usize = cobs::max_encoding_length(MAX_PLAIN_LEN);

// Bit by bit is fast enough for 11.5 bytes a millisecond, and saves a kilobyte of RAM.
const CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);

/// The CRC-32 (ISO-HDLC, as in zlib) that guards frames, and the records in a board's flash.
#[inline(never)]
pub fn crc32(bytes: &[u8]) -> u32 {
    CRC.checksum(bytes)
}

/// Where postcard writes a frame's payload. It notes an overflow rather than report it: with
/// postcard's own `Slice`, the check after each field takes a kilobyte of the firmware.
struct Payload {
    bytes: [u8; MAX_PLAIN_LEN],
    /// Counts the bytes that there was no room for, too.
    len: usize,
}

impl Payload {
    #[inline(never)]
    fn push(&mut self, byte: u8) {
        if let Some(place) = self.bytes.get_mut(self.len) {
            *place = byte;
        }
        self.len += 1;
    }

    #[inline(never)]
    fn extend(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.push(byte));
    }
}

impl Flavor for &mut Payload {
    type Output = ();

    #[inline(always)]
    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.push(byte);
        Ok(())
    }

    #[inline(always)]
    fn try_extend(&mut self, bytes: &[u8]) -> postcard::Result<()> {
        self.extend(bytes);
        Ok(())
    }

    fn finalize(self) -> postcard::Result<()> {
        Ok(())
    }
}

/// The sequence number and the body of a payload that starts with `mark`.
pub(crate) fn split_header(payload: &[u8], mark: u8) -> Option<(u16, &[u8])> {
    match payload {
        [first, low, high, body @ ..] if *first == mark => {
            Some((u16::from_le_bytes([*low, *high]), body))
        }
        _ => None,
    }
}

/// Turns messages into the bytes to send.
#[derive(Clone, Debug)]
pub struct Framer {
    wire: [u8; Self::MAX_LEN],
}

impl Framer {
    /// The most bytes that one frame takes on the wire.
    pub const MAX_LEN: usize = MAX_STUFFED_LEN + 2;

    /// A framer, all zero bytes.
    pub const fn new() -> Self {
        Self {
            wire: [0; Self::MAX_LEN],
        }
    }

    /// The frame of a request. Empty if a slice in it is longer than the protocol allows.
    pub fn request(&mut self, seq: u16, request: &Request<'_>) -> &[u8] {
        self.frame(TO_BOARD, seq, request, &[]).unwrap_or_default()
    }

    /// The frame of a response. Empty if a slice in it is longer than the protocol allows.
    pub fn response(&mut self, response: &Response<'_>) -> &[u8] {
        self.any_response(&(*response).into())
    }

    /// The frame of a later request.
    pub fn later_request(&mut self, seq: u16, request: &LaterRequest) -> &[u8] {
        self.frame(TO_BOARD, seq, request, &[]).unwrap_or_default()
    }

    /// The frame of a request of either kind.
    pub fn any_request(&mut self, seq: u16, request: AnyRequest<'_>) -> &[u8] {
        match request {
            AnyRequest::Basic(request) => self.request(seq, request),
            AnyRequest::Later(request) => self.later_request(seq, request),
        }
    }

    /// As [`Self::response`], for any answer.
    pub fn any_response(&mut self, response: &AnyResponse<'_>) -> &[u8] {
        let body = (&response.reply, &response.stamp);
        let log = response.log.map(Log::to_bytes);
        self.frame(
            FROM_BOARD,
            response.seq,
            &body,
            log.as_slice().as_flattened(),
        )
        .unwrap_or_default()
    }

    fn frame(&mut self, mark: u8, seq: u16, body: &impl Serialize, tail: &[u8]) -> Option<&[u8]> {
        let (bytes, len) = ([0; MAX_PLAIN_LEN], 0);
        let mut plain = Payload { bytes, len };
        let [low, high] = seq.to_le_bytes();
        plain.extend(&[mark, low, high]);
        postcard::serialize_with_flavor(body, &mut plain).ok()?;
        plain.extend(tail);
        plain.extend(&crc32(plain.bytes.get(..plain.len)?).to_le_bytes());
        let stuffed = cobs::try_encode(plain.bytes.get(..plain.len)?, &mut self.wire[1..]).ok()?;
        // The opening zero, which ends whatever garbage came before, is never overwritten.
        let frame = self.wire.get_mut(..stuffed + 2)?;
        *frame.last_mut()? = 0;
        Some(frame)
    }
}

impl Default for Framer {
    fn default() -> Self {
        Self::new()
    }
}

/// Bytes between two zeros that were too many, badly stuffed, or failed the CRC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadFrame;

/// Finds the payloads in received bytes, whatever garbage lies between them.
#[derive(Clone, Debug)]
pub struct Deframer {
    stuffed: [u8; MAX_STUFFED_LEN],
    /// Bytes since the last zero, counting those there was no room for.
    len: usize,
}

impl Deframer {
    /// A deframer, all zero bytes.
    pub const fn new() -> Self {
        Self {
            stuffed: [0; MAX_STUFFED_LEN],
            len: 0,
        }
    }

    /// Takes one byte, and gives the checked payload if it ends a frame.
    #[inline(never)]
    pub fn push(&mut self, byte: u8) -> Option<Result<&[u8], BadFrame>> {
        if byte != 0 {
            if let Some(slot) = self.stuffed.get_mut(self.len) {
                *slot = byte;
            }
            self.len = self.len.saturating_add(1);
            return None;
        }
        match core::mem::take(&mut self.len) {
            0 => None,
            len => Some(self.unstuff(len).ok_or(BadFrame)),
        }
    }

    fn unstuff(&mut self, len: usize) -> Option<&[u8]> {
        let plain_len = cobs::decode_in_place(self.stuffed.get_mut(..len)?).ok()?;
        let (payload, crc) = self.stuffed.get(..plain_len)?.split_last_chunk()?;
        (payload.len() >= HEADER_LEN && crc32(payload) == u32::from_le_bytes(*crc))
            .then_some(payload)
    }
}

impl Default for Deframer {
    fn default() -> Self {
        Self::new()
    }
}
