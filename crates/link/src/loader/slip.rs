//! SLIP, the framing of the ROM's loader and of the programs that it runs for us.

const END: u8 = 0xC0;
const ESCAPE: u8 = 0xDB;
const ESCAPED_END: u8 = 0xDC;
const ESCAPED_ESCAPE: u8 = 0xDD;

pub fn frame(plain: &[u8]) -> Vec<u8> {
    let mut frame = vec![END];
    for &byte in plain {
        match byte {
            END => frame.extend([ESCAPE, ESCAPED_END]),
            ESCAPE => frame.extend([ESCAPE, ESCAPED_ESCAPE]),
            _ => frame.push(byte),
        }
    }
    frame.push(END);
    frame
}

/// Cuts what comes into frames. What lies between two frames counts as one too.
#[derive(Default)]
pub struct Deframer(Vec<u8>);

impl Deframer {
    /// The frame that `byte` completes.
    pub fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        if byte != END {
            self.0.push(byte);
            return None;
        }
        let mut plain = Vec::new();
        let mut bytes = self.0.drain(..);
        while let Some(byte) = bytes.next() {
            plain.push(match byte {
                ESCAPE if bytes.next() == Some(ESCAPED_END) => END,
                byte => byte,
            });
        }
        Some(plain)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_special_bytes_are_escaped_both_ways() {
        let frame = frame(&[0xC0, 0xDB, 0]);
        assert_eq!(frame, [0xC0, 0xDB, 0xDC, 0xDB, 0xDD, 0, 0xC0]);
        let mut deframer = Deframer::default();
        let last = frame.iter().filter_map(|&byte| deframer.push(byte)).last();
        assert_eq!(last.unwrap(), [0xC0, 0xDB, 0]);
    }
}
