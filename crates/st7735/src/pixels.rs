//! Turns RAMWR's bytes into pixels, in each of COLMOD's formats.

/// Entries in the RGBSET table: 32 red, 64 green, 32 blue.
pub(crate) const TABLE_LEN: usize = 128;
const GREEN_AT: usize = 32;
const BLUE_AT: usize = 96;

/// Red, green and blue as the controller keeps them, in six bits each.
pub(crate) type Levels = [u8; 3];

pub(crate) fn to_rgb565(levels: Levels) -> u16 {
    let [red, green, blue] = levels.map(u16::from);
    red >> 1 << 11 | green << 5 | blue >> 1
}

/// Five bits become six by repeating the highest.
pub(crate) fn from_rgb565(pixel: u16) -> Levels {
    let (red, green, blue) = (pixel >> 11, pixel >> 5 & 0x3F, pixel & 0x1F);
    [red << 1 | red >> 4, green, blue << 1 | blue >> 4].map(|level| level as u8)
}

/// Bits a pixel on the wire.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    Twelve,
    Sixteen,
    Eighteen,
}

/// Collects bytes until they make a pixel.
#[derive(Clone)]
pub(crate) struct Unpacker {
    pub depth: Depth,
    /// Six-bit levels for 12- and 16-bit pixels, once RGBSET has loaded them.
    pub table: Option<[u8; TABLE_LEN]>,
    bits: u32,
    count: u32,
}

impl Unpacker {
    /// The state after a hardware reset.
    pub const fn new() -> Self {
        Self {
            depth: Depth::Eighteen,
            table: None,
            bits: 0,
            count: 0,
        }
    }

    /// Drops an incomplete pixel.
    pub fn restart(&mut self) {
        self.count = 0;
    }

    /// Whether the next pairs of bytes are RGB565 pixels as they stand.
    pub fn passes_through(&self) -> bool {
        self.depth == Depth::Sixteen && self.count == 0 && self.table.is_none()
    }

    /// Takes one byte, and gives the pixel that it completes.
    pub fn push(&mut self, byte: u8) -> Option<Levels> {
        self.bits = self.bits << 8 | u32::from(byte);
        self.count += 8;
        self.count = self.count.checked_sub(match self.depth {
            Depth::Twelve => 12,
            Depth::Sixteen => 16,
            Depth::Eighteen => 24,
        })?;
        let bits = self.bits >> self.count;
        let field = |shift: u32, width: u32| (bits >> shift & ((1 << width) - 1)) as u8;
        Some(match self.depth {
            Depth::Twelve => {
                let nibbles = [field(8, 4), field(4, 4), field(0, 4)];
                self.look_up(nibbles)
                    .unwrap_or(nibbles.map(|nibble| nibble << 2 | nibble >> 2))
            }
            Depth::Sixteen => self
                .look_up([field(11, 5), field(5, 6), field(0, 5)])
                .unwrap_or(from_rgb565(bits as u16)),
            Depth::Eighteen => [field(18, 6), field(10, 6), field(2, 6)],
        })
    }

    fn look_up(&self, fields: [u8; 3]) -> Option<Levels> {
        let table = self.table.as_ref()?;
        let [red, green, blue] = fields.map(usize::from);
        Some([red, GREEN_AT + green, BLUE_AT + blue].map(|index| table[index] & 0x3F))
    }
}
