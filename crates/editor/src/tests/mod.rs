//! The whole window on a host that lives in memory. Controls are found by their names.

mod board;
mod calibration;
mod choices;
mod connecting;
mod controls;
mod doctor;
mod files;
mod flashing;
pub mod host;
mod identity;
mod just_the_fire;
mod layers;
mod layout;
mod looks;
mod own_looks;
mod panel;
mod panels;
mod playlist;
mod random_use;
mod saving;
mod sharing;
mod socket;
mod stirring;
mod undo;
mod virtual_board;
mod window;
