//! The commands of MIPI's Display Command Set, which both controllers follow.

/// Does nothing.
pub const NOP: u8 = 0x00;
/// Resets the controller.
pub const SWRESET: u8 = 0x01;
/// Goes to sleep.
pub const SLPIN: u8 = 0x10;
/// Wakes up.
pub const SLPOUT: u8 = 0x11;
/// Drives the whole glass, and not a part.
pub const NORON: u8 = 0x13;
/// Shows the memory as it is.
pub const INVOFF: u8 = 0x20;
/// Shows the memory's negative.
pub const INVON: u8 = 0x21;
/// Stops showing the memory.
pub const DISPOFF: u8 = 0x28;
/// Shows the memory.
pub const DISPON: u8 = 0x29;
/// Sets the window's first and last column, each high byte first.
pub const CASET: u8 = 0x2A;
/// Sets the window's first and last row, likewise.
pub const RASET: u8 = 0x2B;
/// Takes pixels for the window, from its top left.
pub const RAMWR: u8 = 0x2C;
/// Loads the ST7735's colour table.
pub const RGBSET: u8 = 0x2D;
/// Sets the [address mode](crate::AddressMode) and the colour order.
pub const MADCTL: u8 = 0x36;
/// Sets the bits a pixel.
pub const COLMOD: u8 = 0x3A;
/// Takes more pixels for the window, on an ST7789.
pub const RAMWRC: u8 = 0x3C;

/// MADCTL's bit for blue first.
pub const MADCTL_BGR: u8 = 0x08;
