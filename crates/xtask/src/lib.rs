//! Builds the firmware image, and runs the core on QEMU's LX106.

mod cross;
pub mod image;
mod overlays;
mod peephole;
pub mod qemu;
pub mod release;
#[path = "../../image/build/stamp.rs"]
mod stamp;
pub mod stub;
mod tools;
