//! Requests to the serial loader in the ESP8266's ROM. None of these touches the flash.

use std::time::Duration;

use super::slip::{self, Deframer};
use super::{Failure, REPLY_TIME};
use crate::wire::{BYTE_TIME, Line};

const RAM_BEGIN: u8 = 0x05;
const RAM_END: u8 = 0x06;
const RAM_DATA: u8 = 0x07;
const SYNC: u8 = 0x08;
const READ_WORD: u8 = 0x0A;

/// The most that the ROM takes at once.
const PACKET: usize = 0x1800;

/// A word of ROM that differs from one kind of chip to the next, and what an ESP8266 has there.
const CHIP_WORD: (u32, u32) = (0x4000_1000, 0xFFF0_C101);

const SYNC_TIME: Duration = Duration::from_millis(100);

/// Lets the loader measure the baud rate.
pub async fn sync(line: &mut Line) -> Result<(), Failure> {
    ask(line, SYNC, &[0x2012_0707], &[0x55; 32], SYNC_TIME).await?;
    Ok(())
}

pub async fn is_esp8266(line: &mut Line) -> Result<bool, Failure> {
    Ok(read_word(line, CHIP_WORD.0).await? == CHIP_WORD.1)
}

pub async fn read_word(line: &mut Line, address: u32) -> Result<u32, Failure> {
    ask(line, READ_WORD, &[address], &[], REPLY_TIME).await
}

/// Copies whole words into RAM. Success proves little: the address has no checksum, and the data
/// one of eight bits.
pub async fn load(line: &mut Line, address: u32, data: &[u8]) -> Result<(), Failure> {
    let [size, packets] = [data.len(), data.len().div_ceil(PACKET)].map(|count| count as u32);
    let words = [size, packets, PACKET as u32, address];
    ask(line, RAM_BEGIN, &words, &[], REPLY_TIME).await?;
    for (number, packet) in (0..).zip(data.chunks(PACKET)) {
        let words = [packet.len() as u32, number, 0, 0];
        ask(line, RAM_DATA, &words, packet, REPLY_TIME).await?;
    }
    Ok(())
}

/// Leaves the loader for the code at `entry`.
pub async fn jump(line: &mut Line, entry: u32) -> Result<(), Failure> {
    match ask(line, RAM_END, &[0, entry], &[], SYNC_TIME).await {
        // The program may cut the reply short, so only its own answers count.
        Ok(_) | Err(Failure::Passing(_)) => Ok(()),
        Err(failure) => Err(failure),
    }
}

/// Sends a request, and gives the value in its reply.
async fn ask(
    line: &mut Line,
    command: u8,
    words: &[u32],
    data: &[u8],
    time: Duration,
) -> Result<u32, Failure> {
    let frame = request(command, words, data);
    line.send(&frame)?;
    let deadline = line.now() + BYTE_TIME * frame.len() as u32 + time;
    let mut deframer = Deframer::default();
    while let Some(bytes) = line.receive(deadline).await? {
        for reply in bytes.into_iter().filter_map(|byte| deframer.push(byte)) {
            // Anything else is the boot banner, or one of the eight replies to a sync.
            if let [1, answered, _, _, a, b, c, d, status, _, ..] = reply[..]
                && answered == command
            {
                return match status {
                    0 => Ok(u32::from_le_bytes([a, b, c, d])),
                    _ => Err(Failure::DAMAGED),
                };
            }
        }
    }
    Err(Failure::SILENT)
}

fn request(command: u8, words: &[u32], data: &[u8]) -> Vec<u8> {
    let checksum = match command {
        RAM_DATA => data.iter().fold(0xEF, |sum, byte| sum ^ byte),
        _ => 0,
    };
    let [low, high] = ((4 * words.len() + data.len()) as u16).to_le_bytes();
    let mut plain = vec![0, command, low, high, checksum, 0, 0, 0];
    plain.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    plain.extend(data);
    slip::frame(&plain)
}
