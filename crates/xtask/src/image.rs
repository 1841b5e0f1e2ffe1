//! The flashable image, and whether it fits.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use anyhow::{Context, Result, ensure};

use crate::cross::Program;
use crate::overlays::{LIST, Tail};
use crate::tools::{run, tool};

/// Instruction RAM with the flash cache off.
const IRAM: u32 = 64 * 1024;
/// Instruction RAM that must stay free, so that a mended fault or another compiler still fits.
const IRAM_SPARE: u32 = 4 * 1024;
/// Data RAM up to the stack's top in start.S.
const DRAM: u32 = 0x3FFF_C700 - 0x3FFE_8000;
/// Data RAM that must be left for the stack: its measured peak of under 6 KiB, and 4 to spare.
const STACK: u32 = 10 * 1024;

/// The image stays far below the saved settings, which start at 0xE0000.
const LARGEST_IMAGE: usize = 256 * 1024;

const PROGRAM: Program = Program {
    name: "brazier",
    package: "brazier-firmware",
    start_up: &["start.S", "overlay.S"],
    has_overlays: true,
};

/// The bytes that a program occupies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    code: u32,
    /// The instruction RAM that overlays are loaded into.
    room: u32,
    constants: u32,
    variables: u32,
}

impl Sizes {
    fn of(elf: &Path) -> Result<Self> {
        let table = run(tool("xtensa-lx106-elf-size").arg("-A").arg(elf))?;
        Self::parse(&String::from_utf8_lossy(&table))
    }

    fn parse(table: &str) -> Result<Self> {
        let section = |name: &str| {
            table
                .lines()
                .find_map(|line| {
                    line.strip_prefix(name)?
                        .split_whitespace()
                        .next()?
                        .parse()
                        .ok()
                })
                .with_context(|| format!("the program has no {name} section"))
        };
        Ok(Self {
            code: section(".text")?,
            room: section(".room")?,
            constants: section(".data")?,
            variables: section(".bss")?,
        })
    }

    fn check(self) -> Result<()> {
        let needed = self.code + self.room + IRAM_SPARE;
        ensure!(
            needed <= IRAM,
            "the code is {} bytes too large to leave {IRAM_SPARE} bytes of IRAM free; name more of \
             what seldom runs in {LIST}",
            needed - IRAM
        );
        let needed = self.constants + self.variables + STACK;
        ensure!(
            needed <= DRAM,
            "the data and a stack of {STACK} bytes are {} too many for the {DRAM} bytes of DRAM",
            needed - DRAM
        );
        Ok(())
    }
}

impl fmt::Display for Sizes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let data = self.constants + self.variables;
        let code = self.code + self.room;
        writeln!(
            f,
            "IRAM {code:6} of {IRAM} bytes ({}%): {} resident, {} of room for overlays; {} free",
            code * 100 / IRAM,
            self.code,
            self.room,
            IRAM.saturating_sub(code)
        )?;
        write!(
            f,
            "DRAM {data:6} of {DRAM} bytes ({}%): {} constant, {} zeroed; {} left for the stack",
            data * 100 / DRAM,
            self.constants,
            self.variables,
            DRAM.saturating_sub(data)
        )
    }
}

/// Builds the firmware, shows its sizes to `report`, and returns the image's path if it fits.
pub fn build(report: impl FnOnce(String) -> Result<()>) -> Result<PathBuf> {
    let elf = PROGRAM.build()?;
    let sizes = Sizes::of(&elf)?;
    let tail = Tail::of(&elf)?;
    let overlays = tail.overlays.iter();
    let overlays = overlays.map(|overlay| format!("{} {}", overlay.name, overlay.code.len()));
    let overlays = Vec::from_iter(overlays).join(", ");
    report(format!("Overlays: {overlays}\n{sizes}"))?;
    let image = PROGRAM.file("bin");
    sizes.check().inspect_err(|_| {
        // Or the previous build's image could be flashed in the belief that it is this one.
        let _ = fs::remove_file(&image);
    })?;

    let bytes = image_of(&elf, tail.offset)?;
    let length = bytes.len();
    ensure!(
        length <= LARGEST_IMAGE,
        "the image has {length} bytes, and may have {LARGEST_IMAGE}"
    );
    let written = PROGRAM.file("bin.new");
    fs::write(&written, bytes)?;
    fs::rename(written, &image)?;
    Ok(image)
}

/// What the ROM loads, and then the overlays.
fn image_of(elf: &Path, overlays_at: usize) -> Result<Vec<u8>> {
    // DOUT is the mode that every clone boots in.
    run(tool("esptool")
        .args(["--chip", "esp8266", "elf2image", "--flash-mode", "dout"])
        .args(["--flash-size", "1MB", "--flash-freq", "40m", "--output"])
        .args([&PROGRAM.file("at-"), elf]))?;
    // esptool writes a file for each, and appends the flash offset to its name.
    let take = |offset: usize| {
        let path = PROGRAM.file(&format!("at-{offset:#07x}.bin"));
        let bytes = fs::read(&path).and_then(|bytes| fs::remove_file(&path).map(|()| bytes));
        bytes.with_context(|| format!("esptool did not write {}", path.display()))
    };
    let mut image = take(0)?;
    ensure!(
        image.len().next_multiple_of(256) == overlays_at,
        "the boot image does not end where the overlays start"
    );
    image.resize(overlays_at, 0xFF);
    image.extend(take(overlays_at)?);
    Ok(image)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sizes(code: u32, constants: u32, variables: u32) -> Sizes {
        let table = format!(
            "a.elf  :\nsection size addr\n.text {code} 1074790400\n.data {constants} 1073643520\n\
             .room 100 1074790400\n.bss {variables} 1073643776\nTotal 1\n"
        );
        Sizes::parse(&table).unwrap()
    }

    #[test]
    fn a_program_that_just_fits_passes() {
        let sizes = sizes(IRAM - 4096 - 100, 1000, DRAM - STACK - 1000);
        sizes.check().unwrap();
    }

    #[test]
    fn too_much_code_is_refused() {
        let error = sizes(IRAM - 4096 - 96, 0, 0).check().unwrap_err();
        assert!(error.to_string().contains("4 bytes too large"), "{error}");
    }

    #[test]
    fn data_that_crowds_the_stack_is_refused() {
        let error = sizes(0, 16, DRAM - STACK).check().unwrap_err();
        assert!(error.to_string().contains("16 too many"), "{error}");
    }
}
