//! Preset files: a whole look as versioned TOML.

mod loose;
mod read;
mod write;

use std::fs;
use std::path::Path;

use brazier_core::Look;

pub use read::parse_preset;
pub use write::preset_to_toml;

use crate::{Error, Result, input, write_atomically};

/// Raise this only when a key changes its meaning, and go on reading every earlier version.
const VERSION: u32 = 1;

/// Reads a preset file.
pub fn load_preset(path: &Path) -> Result<Look> {
    input::load(path, parse_preset)
}

/// Writes a preset file in one step, and makes its folder if need be.
pub fn save_preset(path: &Path, look: &Look) -> Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|error| Error::io(folder, "make the folder", &error))?;
    }
    write_atomically(path, preset_to_toml(look).as_bytes())
}
