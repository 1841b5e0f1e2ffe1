//! Requests and replies on UART0: whole words in a SLIP frame, of which the last is their CRC.
//! The probe uses this file too.

use crate::crc::Crc;
use crate::port::{drain, read_byte, write_byte};

/// The first byte of a request, and of a reply.
const REQUEST: u8 = 0x5A;
const REPLY: u32 = 0xA5;
/// In place of the command, in the reply to a frame that is no request.
const DAMAGED: u32 = 0xFF << 8;

// SLIP.
const END: u8 = 0xC0;
const ESCAPE: u8 = 0xDB;
const ESCAPED_END: u8 = 0xDC;
const ESCAPED_ESCAPE: u8 = 0xDD;

pub struct Line<'a>(pub &'a Crc);

impl Line<'_> {
    /// Waits for a whole request, and gives its header and the words that follow.
    pub fn receive<'b>(&self, buffer: &'b mut [u32]) -> (u32, &'b [u32]) {
        loop {
            let length = read_frame(buffer);
            if let Some([header, words @ .., stated]) = buffer.get(..length / 4)
                && length.is_multiple_of(4)
                && *header as u8 == REQUEST
                && self.sum(*header, words) == *stated
            {
                return (buffer[0], &buffer[1..length / 4 - 1]);
            }
            if length > 0 {
                self.reply(DAMAGED, &[]);
            }
        }
    }

    /// Answers the request that had this header. No words is a refusal.
    pub fn reply(&self, header: u32, answer: &[u32]) {
        let header = header & !0xFF | REPLY;
        drain();
        write_byte(END);
        write_word(header);
        answer.iter().copied().for_each(write_word);
        write_word(self.sum(header, answer));
        write_byte(END);
    }

    #[inline(never)]
    fn sum(&self, header: u32, words: &[u32]) -> u32 {
        let add = |sum, word: &u32| self.0.add(sum, *word);
        words.iter().fold(add(0, &header), add)
    }
}

/// Gives the frame's length in bytes. What does not fit is counted and dropped.
fn read_frame(buffer: &mut [u32]) -> usize {
    let mut length = 0;
    loop {
        let byte = match read_byte() {
            END => return length,
            ESCAPE if read_byte() == ESCAPED_END => END,
            byte => byte,
        };
        if let Some(word) = buffer.get_mut(length / 4) {
            *word = *word >> 8 | u32::from(byte) << 24;
        }
        length += 1;
    }
}

#[inline(never)]
fn write_word(word: u32) {
    for byte in word.to_le_bytes() {
        if let END | ESCAPE = byte {
            write_byte(ESCAPE);
        }
        write_byte(match byte {
            END => ESCAPED_END,
            ESCAPE => ESCAPED_ESCAPE,
            _ => byte,
        });
    }
}
