//! The board's whole program, written against hardware traits.
//!
//! Give [`Device::start`] a [`Hardware`], a [`PanelBus`] and a [`Memory`], then call
//! [`Device::step`] for ever. [`Panel`] is the display driver on its own.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(test)]
extern crate std;

mod device;
mod hardware;
mod history;
mod meter;
mod panel;
mod playlist;
mod requests;
mod saved;
mod storage;

pub use device::{Device, Memory};
pub use hardware::{CYCLES_PER_SECOND, Flash, Hardware, SECTOR_SIZE};
pub use panel::{Panel, PanelBus};
pub use storage::SETTINGS_AREA;
