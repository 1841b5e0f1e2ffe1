//! Builds the firmware image, and runs the core on QEMU's LX106.

mod cross;
pub mod image;
pub mod qemu;
mod tools;
