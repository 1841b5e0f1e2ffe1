//! The board's whole program, written against hardware traits.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(test)]
extern crate std;

mod panel;

pub use panel::{Panel, PanelBus};
