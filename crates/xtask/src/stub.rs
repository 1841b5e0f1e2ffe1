//! The stub, which the flasher has the ROM run from RAM.

use std::fs;

use anyhow::{Context, Result};

use crate::cross::Program;
use crate::tools::{run, tool};

const PROGRAM: Program = Program {
    name: "stub",
    package: "brazier-stub",
    start_up: &["stub/start.S"],
    has_overlays: false,
};

/// Leaves its boot image beside the firmware's.
pub fn build() -> Result<()> {
    let elf = PROGRAM.build()?;
    run(tool("esptool")
        .args(["--chip", "esp8266", "elf2image", "--output"])
        .args([&PROGRAM.file("at-"), &elf]))?;
    fs::rename(PROGRAM.file("at-0x00000.bin"), PROGRAM.file("bin")).context("esptool wrote no stub")
}
