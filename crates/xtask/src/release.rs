//! The image in the repository, and which image the program will carry.

use std::fs::{self, File};
use std::path::Path;
use std::time::SystemTime;

use anyhow::Result;

use crate::stamp::{self, BOOT_IMAGE, ELF, OWN, PROBE, RELEASED, STAMP, STUB};
use crate::tools::{root, run, tool};

/// Whether the released image is of the sources as they are.
pub fn is_current() -> bool {
    stamp::is_current(root(), RELEASED)
}

/// Whether the program can be built with an image of the sources as they are, released or not.
pub fn has_current_image() -> bool {
    is_current() || stamp::is_current(root(), OWN)
}

/// Stamps the image that was just built, so that the program can carry it.
pub fn stamp_own_build() -> Result<()> {
    let folder = root().join(OWN);
    let before = fs::read(folder.join(STAMP)).ok();
    write_stamp(root(), OWN)?;
    if !is_current() && before != fs::read(folder.join(STAMP)).ok() {
        // That is the file which the program's build watches.
        let watched = File::options()
            .append(true)
            .open(root().join(RELEASED).join(STAMP))?;
        watched.set_modified(SystemTime::now())?;
    }
    Ok(())
}

/// Makes the image that was just built the released one.
pub fn release_own_build() -> Result<()> {
    let (own, released) = (root().join(OWN), root().join(RELEASED));
    for name in [BOOT_IMAGE, STUB, PROBE] {
        fs::copy(own.join(name), released.join(name))?;
    }
    // Stripped, since debug sections name the builder's folders.
    let elf = released.join(ELF);
    run(tool("xtensa-lx106-elf-objcopy")
        .arg("--strip-debug")
        .args([&own.join(ELF), &elf]))?;
    write_stamp(root(), RELEASED)
}

fn write_stamp(root: &Path, folder: &str) -> Result<()> {
    let line = stamp::stamp(root, folder)? + "\n";
    Ok(fs::write(root.join(folder).join(STAMP), line)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a released image is still current after this file is written.
    fn outlasts(path: &str, text: &str) -> bool {
        let checkout = tempfile::tempdir().unwrap();
        let write = |path: &str, text: &str| {
            let path = checkout.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        };
        write("crates/core/src/lib.rs", "one\ntwo\n");
        write("firmware/released/brazier.bin", "image");
        write("firmware/released/brazier.elf", "symbols");
        write("firmware/released/stub.bin", "stub");
        write("firmware/released/probe.bin", "probe");
        write_stamp(checkout.path(), RELEASED).unwrap();
        write(path, text);
        stamp::is_current(checkout.path(), RELEASED)
    }

    #[test]
    fn any_change_to_what_goes_into_the_image_makes_it_stale() {
        for path in [
            "crates/core/src/lib.rs",
            "crates/core/src/effects/new.rs",
            "crates/device/Cargo.toml",
            "firmware/Cargo.lock",
            "firmware/start.S",
            "firmware/stub/src/lib.rs",
            "firmware/probe/routines.S",
            "firmware/released/probe.bin",
            "firmware/released/brazier.bin",
            "firmware/released/stub.bin",
        ] {
            assert!(!outlasts(path, "edited"), "{path}");
        }
    }

    #[test]
    fn line_endings_backups_tests_and_the_desktops_code_do_not() {
        assert!(outlasts("crates/core/src/lib.rs", "one\r\ntwo\r\n"));
        for path in [
            "crates/core/src/lib.rs~",
            "crates/core/src/.DS_Store",
            "crates/core/tests/new.rs",
            "sim/src/lib.rs",
        ] {
            assert!(outlasts(path, "edited"), "{path}");
        }
    }

    /// The compiler's own list of what it read, so that a new crate or file cannot be forgotten.
    #[test]
    fn every_file_that_the_compiler_reads_is_among_the_sources() {
        crate::image::build(|_| Ok(())).unwrap();
        let list = root()
            .join(OWN)
            .join("build/esp8266/release/libbrazier_firmware.d");
        let list = fs::read_to_string(list).unwrap().replace("\\ ", "\0");
        let root = root().canonicalize().unwrap();
        let sources = stamp::sources(&root);
        let read: Vec<_> = (list.split_whitespace().skip(1))
            .filter_map(|path| fs::canonicalize(path.replace('\0', " ")).ok())
            .filter(|path| path.starts_with(&root) && !path.starts_with(root.join("target")))
            .collect();
        assert!(read.len() > 50, "{list}");
        for path in read {
            let is_covered = sources
                .iter()
                .any(|source| path.starts_with(root.join(source)));
            assert!(is_covered, "{}", path.display());
        }
    }
}
