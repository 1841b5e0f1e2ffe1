//! The chips on the panels.

use core::fmt;

use crate::BusClock;

/// The chip between the bus and the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Controller {
    /// Sitronix's ST7735, ST7735R and ST7735S.
    St7735,
    /// Sitronix's ST7789V, ST7789VW and ST7789P3.
    St7789,
}

/// What Adafruit's library and TFT_eSPI send to every kind of glass. mipidsi's voltages and gamma
/// curves are known to work only on inverted glass.
#[rustfmt::skip]
const ST7735_START_UP: &[u8] = &[
    // The refresh rate, about 80 Hz, in normal, idle and partial mode. At mipidsi's 61 Hz a tear
    // would crawl across a picture that changes 60 times a second.
    0xB1, 3, 0x01, 0x2C, 0x2D,
    0xB2, 3, 0x01, 0x2C, 0x2D,
    0xB3, 6, 0x01, 0x2C, 0x2D, 0x01, 0x2C, 0x2D,
    // How the drive voltage alternates.
    0xB4, 1, 0x07,
    // The charge pumps and amplifiers, and the common voltage.
    0xC0, 3, 0xA2, 0x02, 0x84,
    0xC1, 1, 0xC5,
    0xC2, 2, 0x0A, 0x00,
    0xC3, 2, 0x8A, 0x2A,
    0xC4, 2, 0x8A, 0xEE,
    0xC5, 1, 0x0E,
    // The gamma curves for the two polarities.
    0xE0, 16, 0x02, 0x1C, 0x07, 0x12, 0x37, 0x32, 0x29, 0x2D, 0x29, 0x25, 0x2B, 0x39, 0x00, 0x01, 0x03, 0x10,
    0xE1, 16, 0x03, 0x1D, 0x07, 0x06, 0x2E, 0x2C, 0x29, 0x2D, 0x2E, 0x2E, 0x37, 0x3F, 0x00, 0x00, 0x02, 0x10,
    crate::dcs::NORON, 0,
];

/// Like Adafruit's library and mipidsi, this leaves voltages and gamma curves as the chip has them.
/// TFT_eSPI's are those of one maker's glass.
const ST7789_START_UP: &[u8] = &[crate::dcs::NORON, 0];

impl Controller {
    /// Its maker's name for it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::St7735 => "ST7735",
            Self::St7789 => "ST7789",
        }
    }

    /// The size of its whole memory. A module may be strapped to use less.
    pub const fn memory(self) -> (u16, u16) {
        match self {
            Self::St7735 => (162, 132),
            Self::St7789 => (320, 240),
        }
    }

    /// The clock that the Arduino libraries run it at, and the fastest that Brazier does.
    pub const fn usual_clock(self) -> BusClock {
        match self {
            Self::St7735 => BusClock::Mhz27,
            Self::St7789 => BusClock::Mhz40,
        }
    }

    /// The fastest write clock that its datasheet allows. The ST7789's is that of the ST7789VW.
    pub const fn rated_hz(self) -> u32 {
        match self {
            Self::St7735 => 15_150_000,
            Self::St7789 => 62_500_000,
        }
    }

    /// The fastest clock within [that rating](Self::rated_hz).
    pub const fn rated_clock(self) -> BusClock {
        match self {
            Self::St7735 => BusClock::Mhz13,
            Self::St7789 => BusClock::Mhz40,
        }
    }

    /// COLMOD's parameter for RGB565, as Adafruit's library sends it.
    pub const fn sixteen_bits(self) -> u8 {
        match self {
            Self::St7735 => 0x05,
            Self::St7789 => 0x55,
        }
    }

    /// The commands and their parameters that tune it once it is awake.
    pub fn start_up(self) -> impl Iterator<Item = (u8, &'static [u8])> {
        // Each command is followed by the number of its parameters.
        let mut rest = match self {
            Self::St7735 => ST7735_START_UP,
            Self::St7789 => ST7789_START_UP,
        };
        core::iter::from_fn(move || {
            let (&[command, count], after) = rest.split_first_chunk()?;
            let parameters;
            (parameters, rest) = after.split_at_checked(count.into())?;
            Some((command, parameters))
        })
    }
}

impl fmt::Display for Controller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
