//! The programs that the ROM runs from RAM for us: the flasher's stub and the doctor's probe.

use std::fs;

use anyhow::{Context, Result};

use crate::cross::Program;
use crate::tools::{run, tool};

const PROGRAMS: [Program; 2] = [
    Program {
        name: "stub",
        package: "brazier-stub",
        start_up: &["stub/start.S"],
        has_overlays: false,
    },
    Program {
        name: "probe",
        package: "brazier-probe",
        start_up: &["start.S", "probe/routines.S"],
        has_overlays: false,
    },
];

/// Leaves their boot images beside the firmware's.
pub fn build() -> Result<()> {
    for program in PROGRAMS {
        let elf = program.build()?;
        run(tool("esptool")
            .args(["--chip", "esp8266", "elf2image", "--output"])
            .args([&program.file("at-"), &elf]))?;
        fs::rename(program.file("at-0x00000.bin"), program.file("bin"))
            .with_context(|| format!("esptool wrote no {}", program.name))?;
    }
    Ok(())
}
