//! Derives the build version from the sources that decide pixels.
//!
//! Neither git nor any path enters it, so the simulator and the firmware agree
//! wherever and with whichever compiler each was built.

use std::{env, fs, io, path::Path};

use crc::{CRC_32_ISO_HDLC, Crc, Digest};

const CORE_SOURCES: &str = "../core/src";
/// It makes the font.
const CORE_BUILD_SCRIPT: &str = "../core/build.rs";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={CORE_SOURCES}");
    println!("cargo::rerun-if-changed={CORE_BUILD_SCRIPT}");
    let crc = Crc::<u32>::new(&CRC_32_ISO_HDLC);
    let mut digest = crc.digest();
    add_folder(Path::new(CORE_SOURCES), &mut digest)?;
    add_file(Path::new(CORE_BUILD_SCRIPT), &mut digest)?;
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?;
    fs::write(
        Path::new(&out).join("build_version.rs"),
        format!("{:#010x}", digest.finalize()),
    )
}

fn add_folder(folder: &Path, digest: &mut Digest<'_, u32>) -> io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        // Editors leave hidden and backup files about.
        let hidden = entry.file_name().to_string_lossy().starts_with('.');
        if path.is_dir() {
            add_folder(&path, digest)?;
        } else if !hidden && path.extension().is_some_and(|ending| ending == "rs") {
            add_file(&path, digest)?;
        }
    }
    Ok(())
}

fn add_file(path: &Path, digest: &mut Digest<'_, u32>) -> io::Result<()> {
    let mut source = fs::read(path)?;
    // Git on Windows checks text out with CRLF.
    source.retain(|&byte| byte != b'\r');
    digest.update(&source);
    Ok(())
}
