//! Unpacks DEFLATE (RFC 1951). A library's decoder would take longer to send than packing saves.
//!
//! The input has passed a CRC, and the output will. So what is malformed may simply panic.

const END_OF_BLOCK: usize = 256;
const LITERALS_AND_LENGTHS: usize = 288;
const DISTANCES: usize = 32;
/// The order in which a block gives the lengths of the code for its codes' lengths.
const LENGTHS_ORDER: [u8; 19] = [
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
];

/// Gives the number of bytes that it has put in `output`.
pub fn inflate(input: &[u8], output: &mut [u8]) -> usize {
    let mut bits = Bits { input, at: 0 };
    let mut done = 0;
    loop {
        let is_last = bits.take(1) == 1;
        done = match bits.take(2) {
            0 => copy_stored(&mut bits, output, done),
            kind => unpack(&mut bits, kind == 1, output, done),
        };
        if is_last {
            return done;
        }
    }
}

fn copy_stored(bits: &mut Bits<'_>, output: &mut [u8], start: usize) -> usize {
    bits.at = bits.at.next_multiple_of(8);
    let end = start + bits.take(16);
    // The length again, inverted.
    bits.at += 16;
    output[start..end].fill_with(|| bits.take(8) as u8);
    end
}

fn unpack(bits: &mut Bits<'_>, is_fixed: bool, output: &mut [u8], mut done: usize) -> usize {
    let mut lengths = [0; LITERALS_AND_LENGTHS + DISTANCES];
    let (split, end) = match is_fixed {
        true => fixed_lengths(&mut lengths),
        false => read_lengths(bits, &mut lengths),
    };
    let symbols = Code::new(&lengths[..split]);
    let distances = Code::new(&lengths[split..end]);
    loop {
        let length = match symbols.read(bits) {
            literal @ ..END_OF_BLOCK => {
                output[done] = literal as u8;
                done += 1;
                continue;
            }
            END_OF_BLOCK => return done,
            285 => 258,
            symbol => 3 + bits.widen(symbol - 257, 2),
        };
        let symbol = distances.read(bits);
        let distance = 1 + bits.widen(symbol, 1);
        // A byte at a time, since a copy may take in its own output.
        for _ in 0..length {
            output[done] = output[done - distance];
            done += 1;
        }
    }
}

/// Fills in each symbol's length in bits, and tells where the distances' start and end.
fn fixed_lengths(lengths: &mut [u8]) -> (usize, usize) {
    for (symbol, length) in lengths.iter_mut().enumerate() {
        *length = match symbol {
            144..256 => 9,
            256..280 => 7,
            LITERALS_AND_LENGTHS.. => 5,
            _ => 8,
        };
    }
    (LITERALS_AND_LENGTHS, lengths.len())
}

/// The same for a block that brings its own codes.
fn read_lengths(bits: &mut Bits<'_>, lengths: &mut [u8]) -> (usize, usize) {
    let split = 257 + bits.take(5);
    let end = split + 1 + bits.take(5);
    for &symbol in LENGTHS_ORDER.iter().take(4 + bits.take(4)) {
        lengths[usize::from(symbol)] = bits.take(3) as u8;
    }
    let code = Code::new(&lengths[..LENGTHS_ORDER.len()]);
    let mut done = 0;
    while done < end {
        let (length, repeats) = match code.read(bits) {
            16 => (lengths[done - 1], 3 + bits.take(2)),
            17 => (0, 3 + bits.take(3)),
            18 => (0, 11 + bits.take(7)),
            length => (length as u8, 1),
        };
        lengths[done..][..repeats].fill(length);
        done += repeats;
    }
    (split, end)
}

struct Bits<'a> {
    input: &'a [u8],
    at: usize,
}

impl Bits<'_> {
    #[inline(always)]
    fn next(&mut self) -> usize {
        let bit = self.input[self.at / 8] >> (self.at % 8) & 1;
        self.at += 1;
        bit.into()
    }

    #[inline(never)]
    fn take(&mut self, count: usize) -> usize {
        (0..count).fold(0, |value, place| value | self.next() << place)
    }

    /// A length's or a distance's symbol is a tiny floating-point number, whose mantissa has
    /// `precision` bits. The bits below those follow it.
    #[inline(never)]
    fn widen(&mut self, symbol: usize, precision: usize) -> usize {
        let extra = (symbol >> precision).saturating_sub(1);
        (symbol - (extra << precision)) << extra | self.take(extra)
    }
}

/// A canonical Huffman code.
struct Code {
    /// How many symbols take one bit, two bits, and so on.
    counts: [u16; 15],
    /// In the order of their codes.
    symbols: [u16; LITERALS_AND_LENGTHS],
}

impl Code {
    #[inline(never)]
    fn new(lengths: &[u8]) -> Self {
        let mut code = Self {
            counts: [0; _],
            symbols: [0; _],
        };
        let mut placed = 0;
        for (bits, count) in (1..).zip(&mut code.counts) {
            for (symbol, _) in (0..).zip(lengths).filter(|&(_, &length)| length == bits) {
                code.symbols[placed] = symbol;
                placed += 1;
                *count += 1;
            }
        }
        code
    }

    #[inline(never)]
    fn read(&self, bits: &mut Bits<'_>) -> usize {
        // The rank of the bits so far among the codes of their length, and the codes that are shorter.
        let (mut rank, mut shorter) = (0, 0);
        for &count in &self.counts {
            rank = 2 * rank + bits.next();
            let Some(beyond) = rank.checked_sub(count.into()) else {
                break;
            };
            (rank, shorter) = (beyond, shorter + usize::from(count));
        }
        self.symbols[shorter + rank].into()
    }
}
