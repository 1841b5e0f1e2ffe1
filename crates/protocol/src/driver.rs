//! What the panel driver assumes about the glass: the board's calibration.

use core::fmt;

use serde::{Deserialize, Serialize};

/// The order of the colour stripes that the driver asks for in MADCTL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ColorOrder {
    /// MADCTL bit 3 clear.
    Rgb,
    /// MADCTL bit 3 set.
    Bgr,
}

/// The clock of the panel's SPI bus: the 80 MHz peripheral bus over a whole number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SpiClock {
    /// 26.67 MHz, what the Arduino libraries run an ST7735 at.
    Mhz27,
    /// 20 MHz.
    Mhz20,
    /// 16 MHz.
    Mhz16,
    /// 13.33 MHz, the fastest within the ST7735's rating of 15.15 MHz.
    Mhz13,
}

impl SpiClock {
    /// Every clock, fastest first.
    pub const ALL: [Self; 4] = [Self::Mhz27, Self::Mhz20, Self::Mhz16, Self::Mhz13];

    /// What the 80 MHz bus clock is divided by.
    pub const fn divider(self) -> u32 {
        self as u32 + 3
    }

    /// The rate in MHz, as people write it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Mhz27 => "26.67",
            Self::Mhz20 => "20",
            Self::Mhz16 => "16",
            Self::Mhz13 => "13.33",
        }
    }
}

/// How the driver addresses and feeds the panel. No look ever changes these.
///
/// [`Calibration`](crate::Calibration) gives the offsets and the clock for any panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DriverSettings {
    /// Added to addresses along the long side, however the picture is turned.
    pub x_offset: u8,
    /// Added to addresses along the short side, however the picture is turned.
    pub y_offset: u8,
    /// The colour order bit of MADCTL.
    pub color_order: ColorOrder,
    /// Whether INVON is sent rather than INVOFF.
    pub inverted: bool,
    /// Whether each pixel goes low byte first. An ST7735 wants the high byte first.
    pub swap_bytes: bool,
    /// Whether the picture is turned by 180 degrees: Adafruit's rotation 1 rather than 3.
    pub flipped: bool,
    /// The clock of the SPI bus.
    pub spi_clock: SpiClock,
}

impl DriverSettings {
    /// The largest x offset: the controller's memory is 162 pixels long, the picture 160.
    pub const MAX_X_OFFSET: u8 = 2;
    /// The largest y offset: the controller's memory is 132 pixels wide, the picture 80.
    pub const MAX_Y_OFFSET: u8 = 52;

    /// The settings for the commonest module: offsets 0/24, not inverted, BGR.
    pub const DEFAULT: Self = Self {
        x_offset: 0,
        y_offset: 24,
        color_order: ColorOrder::Bgr,
        inverted: false,
        swap_bytes: false,
        flipped: false,
        spi_clock: SpiClock::Mhz27,
    };

    /// Checks that the picture lies within the controller's memory.
    pub const fn validate(&self) -> Result<(), OffsetOutOfRange> {
        if self.x_offset <= Self::MAX_X_OFFSET && self.y_offset <= Self::MAX_Y_OFFSET {
            Ok(())
        } else {
            Err(OffsetOutOfRange)
        }
    }
}

impl Default for DriverSettings {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The offsets would put part of the picture outside the controller's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OffsetOutOfRange;

impl fmt::Display for OffsetOutOfRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the x offset must be 0 to {} and the y offset 0 to {}",
            DriverSettings::MAX_X_OFFSET,
            DriverSettings::MAX_Y_OFFSET
        )
    }
}

impl core::error::Error for OffsetOutOfRange {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_stay_within_frame_memory() {
        let at = |x_offset: u8, y_offset: u8| DriverSettings {
            x_offset,
            y_offset,
            ..DriverSettings::DEFAULT
        };
        assert_eq!(at(2, 52).validate(), Ok(()));
        assert_eq!(at(3, 24).validate(), Err(OffsetOutOfRange));
        assert_eq!(at(0, 53).validate(), Err(OffsetOutOfRange));
    }

    #[test]
    fn clocks_divide_the_bus_by_three_to_six() {
        assert_eq!(SpiClock::ALL.map(SpiClock::divider), [3, 4, 5, 6]);
    }
}
