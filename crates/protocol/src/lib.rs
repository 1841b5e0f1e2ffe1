//! The messages between a computer and the board, and their framing.

#![no_std]

mod driver;

pub use driver::{ColorOrder, DriverSettings, OffsetOutOfRange, SpiClock};
