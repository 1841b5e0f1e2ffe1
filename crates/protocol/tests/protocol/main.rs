//! The wire format, held to its specification.

mod calibration;
mod changes;
mod framing;
mod gate;
mod setup;
mod vectors;

use brazier_protocol::Deframer;

fn from_hex(text: &str) -> Vec<u8> {
    let byte = |digits: &str| u8::from_str_radix(digits, 16).unwrap();
    text.split_whitespace().map(byte).collect()
}

/// The payloads of the good frames in `bytes`.
fn payloads(bytes: &[u8]) -> Vec<Vec<u8>> {
    let mut deframer = Deframer::new();
    let payload = |&byte: &u8| Some(deframer.push(byte)?.ok()?.to_vec());
    bytes.iter().filter_map(payload).collect()
}
