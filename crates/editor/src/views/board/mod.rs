//! The board's side of the window: the Board and Panel tabs, and their dialogs.

mod calibration;
pub mod dialogs;
mod doctor;
pub mod evening;
mod flash;
mod panel_picker;
pub mod panel_tab;
mod playlist;
mod ports;
mod questions;
mod saving;
mod settings;
pub mod status;
pub mod tab;
mod wiring;
mod wiring_picture;
