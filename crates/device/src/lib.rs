//! The board's whole program, written against hardware traits.
//!
//! Give [`Device::start`] a [`Hardware`], a [`PanelBus`] and a [`Memory`], then call
//! [`Device::step`] for ever. [`PanelDriver`] is the display driver on its own.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_debug_implementations)]

#[cfg(test)]
extern crate std;

mod button;
mod device;
mod drawing;
mod evening;
mod hardware;
mod history;
mod leds;
mod light;
mod meter;
mod panel;
mod playlist;
mod requests;
mod saved;
mod storage;
mod trial;

pub use device::{Device, Memory};
pub use hardware::{CYCLES_PER_SECOND, Flash, Hardware, SECTOR_SIZE};
pub use leds::Leds;
pub use light::backlight_light;
pub use panel::{Clocks, PanelBus, PanelDriver, Span};
pub use storage::SETTINGS_AREA;

/// Another name for [`PanelDriver`].
pub type Panel<B> = PanelDriver<B>;
