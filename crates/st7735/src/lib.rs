//! An ST7735 or ST7789 panel as hardware: SPI bytes in, visible pixels out.
//!
//! A [`Panel`] is a controller bonded to a [`Glass`]. It knows nothing of the program that drives
//! it, so a driver that assumes the wrong glass gets the same blue fire, negative or noisy edge
//! as on a real module. The glass says which [`PanelKind`] it is. Driven
//! [edge by edge](Panel::clock_rises), it also answers reads.
//!
//! ```
//! use brazier_st7735::{Glass, Panel};
//!
//! let mut panel = Panel::new(Glass::default(), 1);
//! panel.send(0x11, &[]); // SLPOUT
//! panel.send(0x29, &[]); // DISPON
//! panel.send(0x3A, &[0x05]); // COLMOD: 16 bits
//! panel.send(0x36, &[0x68]); // MADCTL: landscape, BGR
//! panel.send(0x2A, &[0, 0, 0, 159]); // CASET
//! panel.send(0x2B, &[0, 24, 0, 103]); // RASET
//! panel.send(0x2C, &[0xF8, 0x00]); // RAMWR: one red pixel
//! assert_eq!(panel.picture().pixel(0, 0), 0xF800);
//! ```
#![forbid(unsafe_code)]
#![warn(missing_debug_implementations)]

mod answers;
mod bit_count;
mod glass;
mod memory;
mod panel;
mod picture;
mod pixels;
mod settling;
#[cfg(test)]
mod tests;
mod violation;

pub use answers::Answers;
pub use brazier_panels::{Controller, PanelKind};
pub use glass::{Glass, UnknownGlass};
pub use panel::Panel;
pub use picture::Picture;
pub use violation::Violation;

/// Width of the default panel's glass in pixels, held in landscape.
pub const WIDTH: usize = 160;
/// Height of the default panel's glass in pixels, held in landscape.
pub const HEIGHT: usize = 80;
