//! Tells whether an image was built from the sources as they are. `xtask` uses this file too.
//!
//! A stamp is a checksum of an image and of all that went into it but the compiler. Neither dates
//! nor git enter it, so it holds in any copy of the sources.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crc::{CRC_64_XZ, Crc};

/// The image in the repository.
pub const RELEASED: &str = "firmware/released";
/// The image that `cargo xtask firmware` built last.
pub const OWN: &str = "target/firmware";
/// What each of those folders holds: the boot image, the same with its symbols, the flasher's stub,
/// the doctor's probe, and the stamp.
pub const BOOT_IMAGE: &str = "brazier.bin";
pub const ELF: &str = "brazier.elf";
pub const STUB: &str = "stub.bin";
pub const PROBE: &str = "probe.bin";
pub const STAMP: &str = "brazier.stamp";

const PACKAGES: &[&str] = &[
    "crates/core",
    "crates/panels",
    "crates/protocol",
    "crates/device",
    "firmware",
    "firmware/probe",
    "firmware/runtime",
    "firmware/stub",
];
/// The parts of a package that are compiled. Its tests and examples are not.
const PACKAGE_PARTS: [&str; 4] = ["Cargo.toml", "build.rs", "build", "src"];
const OTHER_SOURCES: &[&str] = &[
    "firmware/Cargo.lock",
    "firmware/esp8266.json",
    "firmware/memory.ld",
    "firmware/overlay.S",
    "firmware/overlays.txt",
    "firmware/probe/routines.S",
    "firmware/rom.ld",
    "firmware/start.S",
    "firmware/stub/start.S",
    "crates/xtask/src/cross.rs",
    "crates/xtask/src/image.rs",
    "crates/xtask/src/overlays",
    "crates/xtask/src/peephole.rs",
    "crates/xtask/src/stub.rs",
];

/// The files and folders that go into the image, counted from the top of the checkout.
pub fn sources(root: &Path) -> Vec<String> {
    let parts = PACKAGES
        .iter()
        .flat_map(|package| PACKAGE_PARTS.map(|part| format!("{package}/{part}")));
    parts
        .chain(OTHER_SOURCES.iter().map(|&path| path.to_owned()))
        .filter(|path| root.join(path).exists())
        .collect()
}

/// Whether the image in `folder` is of today's sources.
pub fn is_current(root: &Path, folder: &str) -> bool {
    let recorded = fs::read_to_string(root.join(folder).join(STAMP)).unwrap_or_default();
    stamp(root, folder).is_ok_and(|stamp| stamp == recorded.trim())
}

/// The stamp that the image in `folder` has if it is of today's sources.
pub fn stamp(root: &Path, folder: &str) -> io::Result<String> {
    let crc = Crc::<u64>::new(&CRC_64_XZ);
    let mut digest = crc.digest();
    // The board reports it, and the workspace's manifest is not among the sources.
    digest.update(env!("CARGO_PKG_VERSION").as_bytes());
    for name in [BOOT_IMAGE, ELF, STUB, PROBE] {
        digest.update(&fs::read(root.join(folder).join(name))?);
    }
    for source in sources(root) {
        for path in files_in(root.join(source))? {
            let mut text = fs::read(&path)?;
            // Git on Windows may check text out with CRLF.
            text.retain(|&byte| byte != b'\r');
            digest.update(path.file_name().unwrap_or_default().as_encoded_bytes());
            digest.update(&text);
        }
    }
    Ok(format!("{:016x}", digest.finalize()))
}

/// The file at `path`, or those below it in order of name.
fn files_in(path: PathBuf) -> io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path]);
    }
    let mut children = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
    children.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    for child in children {
        if !is_litter(&child.file_name().to_string_lossy()) {
            files.extend(files_in(child.path())?);
        }
    }
    Ok(files)
}

/// Editors and file managers leave such files about.
fn is_litter(name: &str) -> bool {
    let endings = ["~", ".bak", ".orig", ".rej", ".db", ".ini"];
    name.starts_with(['.', '#']) || endings.iter().any(|ending| name.ends_with(ending))
}
