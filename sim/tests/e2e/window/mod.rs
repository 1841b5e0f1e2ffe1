//! The real window under Xvfb, worked with xdotool.
#![cfg(target_os = "linux")]

mod board;
mod controls;
mod desk;
mod files;
