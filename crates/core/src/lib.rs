//! Fire effects for small panels, in integers and without a heap.
//!
//! A frame depends only on the seed, the number of ticks and the changes made so far, so a
//! computer and a board that are told the same things draw the same pixels.
//!
//! ```
//! use brazier_core::{Engine, HEIGHT, Preset, Row};
//!
//! let mut engine = Engine::new();
//! engine.restart(&Preset::from_name("classic-doom").unwrap().look(), 7);
//! engine.advance();
//!
//! let mut row = Row::new();
//! engine.draw_row(HEIGHT - 1, &mut row);
//! assert_eq!(row.pixel(80), 0xFFFF);
//! ```
//!
//! A frame is 160x80 unless it is given another [`FrameSize`]. [`Engine::lines`] draws any size.
//!
//! With the feature `embedded-graphics`, an [`Engine`] is also an image that draws its frame on any
//! `DrawTarget<Color = Rgb565>`.
//!
//! Comments name fixed-point formats by their bits before and after the point: a number in 24.8
//! counts 256ths, and one in 16.16 counts 65,536ths.
//!
//! On Xtensa, many functions are kept from being inlined. Its compiler would copy them into each
//! caller, for which the ESP8266 has no room, and run out of registers in their loops. The
//! firmware's overlays and profiles also go by function. Other targets choose for themselves.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_debug_implementations)]

#[cfg(test)]
extern crate std;

#[cfg(target_endian = "big")]
compile_error!("the effects treat four pixels as one little-endian word");

mod air;
mod ambience;
mod bed;
mod clock;
mod colour_table;
mod eddies;
mod effects;
mod engine;
mod enlarge;
mod evening;
mod field;
mod firebox;
mod firelight;
mod flicker;
mod frame_size;
mod gamma;
#[cfg(feature = "embedded-graphics")]
mod graphics;
mod lanes;
mod layer;
mod lines;
mod look;
pub mod noise;
mod orientation;
mod palette;
mod params;
mod preset;
mod random;
mod room;
mod row;
mod shape;
mod sparks;
mod stir;
mod tables;
mod test_card;
mod text;
mod view;

pub use ambience::Ambience;
pub use effects::Effect;
pub use engine::Engine;
pub use frame_size::FrameSize;
pub use lines::{Lines, line_pixels};
pub use look::{Look, OutOfRange};
pub use orientation::Orientation;
pub use palette::{Gradient, GradientError, NamedPalette, Palette, Stop};
pub use params::{Group, Kind, Param};
pub use preset::Preset;
pub use row::{Checksum, Row, rgb888};
pub use stir::Stir;
pub use test_card::{draw_test_card, draw_test_card_for, draw_test_card_line};
pub use text::{Text, TextError};

/// Pixels in a [`Row`], and the width of a landscape frame.
pub const WIDTH: usize = 160;
/// [`Row`]s in a frame, and the height of a landscape frame.
pub const HEIGHT: usize = 80;
/// Calls of [`Engine::advance`] in a second of fire.
pub const TICKS_PER_SECOND: u32 = 60;
/// A checksum of this crate's code, without its comments, docs and tests. Two builds that share it
/// draw the same pixels.
pub const BUILD_VERSION: u32 = include!(concat!(env!("OUT_DIR"), "/build_version.rs"));
