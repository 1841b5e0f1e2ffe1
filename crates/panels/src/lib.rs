//! The panels that Brazier drives, each a row of data. The driver, the panel model and the
//! calibration all read that row.
//!
//! ```
//! use brazier_panels::{BusClock, Controller, PanelKind};
//!
//! let panel: PanelKind = "st7789-240x135".parse()?;
//! assert_eq!((panel.controller(), panel.size()), (Controller::St7789, (240, 135)));
//! assert_eq!(panel.controller().usual_clock(), BusClock::Mhz40);
//! # Ok::<(), brazier_panels::UnknownPanel>(())
//! ```
//!
//! Every pair of numbers here is for the panel held in landscape: along its long side, then along
//! its short side.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_debug_implementations)]

mod address_mode;
mod clock;
mod controller;
pub mod dcs;
mod kind;

pub use address_mode::AddressMode;
pub use clock::{BusClock, UnknownClock};
pub use controller::Controller;
pub use kind::{PanelKind, Placement, UnknownPanel};
