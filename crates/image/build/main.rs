//! Chooses the image to embed: the first that is of the sources as they are.

mod stamp;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = Path::new("../..");
    // `cargo xtask firmware` touches the released stamp, so its own folder need not be watched:
    // while that is missing, cargo would run this at every build.
    for path in stamp::sources(root)
        .iter()
        .map(String::as_str)
        .chain([stamp::RELEASED])
    {
        println!("cargo::rerun-if-changed={}", root.join(path).display());
    }
    let (folder, origin) = [(stamp::RELEASED, "Released"), (stamp::OWN, "Own")]
        .into_iter()
        .find(|(folder, _)| stamp::is_current(root, folder))
        .unwrap_or((stamp::RELEASED, "Stale"));

    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?;
    let out = PathBuf::from(out);
    for name in [stamp::BOOT_IMAGE, stamp::ELF, stamp::STUB, stamp::PROBE] {
        fs::write(out.join(name), fs::read(root.join(folder).join(name))?)?;
    }
    fs::write(out.join("origin.rs"), format!("Origin::{origin}"))
}
