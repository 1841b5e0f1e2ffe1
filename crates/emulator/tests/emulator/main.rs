//! Programs built by GCC, run on the virtual board.

mod boot;
mod cpu;
mod images;
mod light;
mod loader;
mod peripherals;
mod program;
mod qemu;
mod read_back;
mod rom;
mod strictness;
