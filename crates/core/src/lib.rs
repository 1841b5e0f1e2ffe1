//! Fire effects for a 160x80 panel, in integers and without a heap.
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

#![no_std]
#![forbid(unsafe_code)]

#[cfg(test)]
extern crate std;

#[cfg(target_endian = "big")]
compile_error!("the effects treat four pixels as one little-endian word");

mod colour_table;
mod draught;
mod effects;
mod engine;
mod field;
mod flicker;
mod lanes;
mod layer;
mod look;
pub mod noise;
mod palette;
mod params;
mod preset;
mod random;
mod row;
mod sparks;
mod stage;
mod tables;
mod test_card;
mod text;

pub use effects::Effect;
pub use engine::Engine;
pub use look::{Look, OutOfRange};
pub use palette::{Gradient, GradientError, NamedPalette, Palette, Stop};
pub use params::{Group, Kind, Param};
pub use preset::Preset;
pub use row::{Checksum, Row};
pub use test_card::draw_test_card;
pub use text::{Text, TextError};

/// Pixels in a row.
pub const WIDTH: usize = 160;
/// Rows in a frame.
pub const HEIGHT: usize = 80;
/// Calls of [`Engine::advance`] in a second of fire.
pub const TICKS_PER_SECOND: u32 = 60;
