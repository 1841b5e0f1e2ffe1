//! How addresses run over a controller's memory.

const REVERSE_LONG_SIDE: u8 = 0x80;
const REVERSE_SHORT_SIDE: u8 = 0x40;
const SWAP_AXES: u8 = 0x20;

/// MADCTL's three addressing bits, which turn and mirror the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AddressMode(u8);

impl AddressMode {
    /// For a picture that is turned clockwise from landscape, and perhaps has the viewer's left and
    /// right swapped. The four turns are Adafruit's rotations 3, 0, 1 and 2.
    pub const fn new(quarter_turns: usize, mirrored: bool) -> Self {
        const PLAIN_AND_MIRRORED: [[u8; 2]; 4] =
            [[0x60, 0xE0], [0xC0, 0x80], [0xA0, 0x20], [0x00, 0x40]];
        Self(PLAIN_AND_MIRRORED[quarter_turns % 4][mirrored as usize])
    }

    /// The mode in MADCTL's parameter.
    pub const fn from_madctl(madctl: u8) -> Self {
        Self(madctl & (REVERSE_LONG_SIDE | REVERSE_SHORT_SIDE | SWAP_AXES))
    }

    /// MADCTL's parameter, with red first.
    pub const fn madctl(self) -> u8 {
        self.0
    }

    /// Whether column addresses run along the long side.
    pub const fn is_landscape(self) -> bool {
        self.0 & SWAP_AXES != 0
    }

    /// Whether addresses along the long side, and along the short side, run against those of the
    /// upright landscape picture.
    pub const fn reverses(self) -> (bool, bool) {
        (
            self.0 & REVERSE_LONG_SIDE != 0,
            self.0 & REVERSE_SHORT_SIDE == 0,
        )
    }

    /// A pair for the long and the short side, as one for columns and rows.
    pub const fn columns_and_rows<T: Copy>(self, (long, short): (T, T)) -> (T, T) {
        match self.is_landscape() {
            true => (long, short),
            false => (short, long),
        }
    }
}
