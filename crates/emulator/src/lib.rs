//! A virtual Wemos D1 mini: the LX106 core, the ESP8266's peripherals and a panel.
//!
//! A [`Board`] boots any RAM-only ESP8266 image and runs in emulated time, the same way at every
//! run. It is strict: what would fail on a real board, or is not modelled, gives a [`Stop`].
//!
//! ```no_run
//! use std::time::Duration;
//! use brazier_emulator::{Board, Image, Options};
//!
//! let image = Image::open("target/firmware/brazier.bin")?;
//! let mut board = Board::with_image(&image, Options::default());
//! board.run_for(Duration::from_secs(1))?;
//! let glass = board.picture();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]
#![warn(missing_debug_implementations)]

mod board;
mod bus;
mod chip;
mod clock;
mod cost;
mod cpu;
mod faults;
mod flash;
mod hazards;
mod homes;
mod image;
mod memory;
mod peripherals;
mod profile;
mod reset_circuit;
mod rom;
mod stop;
mod symbols;
#[cfg(unix)]
mod terminal;
mod wires;

pub use board::{Board, Options};
pub use faults::{Fault, UnknownFault};
pub use flash::{Flash, FlashError};
pub use hazards::Hazards;
pub use image::{Image, ImageError};
pub use peripherals::strip::LedViolation;
pub use profile::{FunctionCost, Profile};
pub use stop::{Reason, Stop};
#[cfg(unix)]
pub use terminal::Terminal;
pub use wires::Wires;
