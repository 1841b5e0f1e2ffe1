//! The user's own presets, and finding any preset by name.

use std::path::{Path, PathBuf};
use std::{env, fs};

use brazier_core::{Look, Preset};
use etcetera::BaseStrategy;

use crate::error::quoted;
use crate::names::{canonical, unknown};
use crate::{Error, Result, load_preset};

const EXTENSION: &str = "toml";
/// Fits the picker, and every file system.
const MAX_NAME_CHARS: usize = 48;

/// Where the user's files live: `$BRAZIER_CONFIG_DIR`, or `brazier` in the system's config folder.
pub fn config_dir() -> Result<PathBuf> {
    if let Some(folder) = env::var_os("BRAZIER_CONFIG_DIR").filter(|folder| !folder.is_empty()) {
        return Ok(folder.into());
    }
    let system = etcetera::choose_base_strategy().map_err(|_| {
        Error::new("there is no home folder to keep presets in; set BRAZIER_CONFIG_DIR")
    })?;
    Ok(system.config_dir().join("brazier"))
}

fn presets_dir() -> Result<PathBuf> {
    Ok(config_dir()?.join("presets"))
}

fn is_preset_file(path: &Path) -> bool {
    path.extension()
        .is_some_and(|end| end.eq_ignore_ascii_case(EXTENSION))
}

/// The name and file of each preset that the user has saved, sorted by name.
pub fn saved_presets() -> Vec<(String, PathBuf)> {
    let entries = presets_dir()
        .ok()
        .and_then(|folder| fs::read_dir(folder).ok());
    let mut presets: Vec<(String, PathBuf)> = entries
        .into_iter()
        .flatten()
        .filter_map(|entry| Some(entry.ok()?.path()))
        .filter(|path| is_preset_file(path) && path.is_file())
        .filter_map(|path| Some((path.file_stem()?.to_str()?.to_owned(), path)))
        // Editors keep their lock and swap files under such names.
        .filter(|(name, _)| !name.starts_with('.'))
        .collect();
    presets.sort_by_cached_key(|(name, _)| (canonical(name), name.clone()));
    presets
}

fn find_saved(name: &str) -> Option<PathBuf> {
    let matches = saved_presets()
        .into_iter()
        .filter(|(saved, _)| canonical(saved) == canonical(name));
    matches
        .min_by_key(|(saved, _)| saved != name)
        .map(|(_, path)| path)
}

/// The file that holds, or would hold, the user's preset of this name.
pub fn saved_preset_path(name: &str) -> Result<PathBuf> {
    let name = name.trim();
    let allowed = |character: char| character.is_alphanumeric() || " -_".contains(character);
    if !(1..=MAX_NAME_CHARS).contains(&name.chars().count()) || !name.chars().all(allowed) {
        return Err(Error::new(format!(
            "{} cannot name a preset; use 1 to {MAX_NAME_CHARS} letters, digits, spaces, - or _",
            quoted(name)
        )));
    }
    if Preset::from_name(&canonical(name)).is_some() {
        return Err(Error::new(format!(
            "{} is a built-in preset; choose another name",
            quoted(name)
        )));
    }
    match find_saved(name) {
        Some(path) => Ok(path),
        None => Ok(presets_dir()?.join(format!("{name}.{EXTENSION}"))),
    }
}

/// The look that `--preset` asks for, and the file that it came from, if any.
///
/// The user's own preset goes before a built-in one, so that a new built-in never hides it.
pub fn find_preset(name_or_file: &Path) -> Result<(Look, Option<PathBuf>)> {
    let from_file = |path: PathBuf| Ok((load_preset(&path)?, Some(path)));
    if is_preset_file(name_or_file) || name_or_file.components().count() > 1 {
        return from_file(name_or_file.to_owned());
    }
    let name = name_or_file.to_string_lossy();
    if let Some(path) = find_saved(&name) {
        return from_file(path);
    }
    if let Some(preset) = Preset::from_name(&canonical(&name)) {
        return Ok((preset.look(), None));
    }
    if name_or_file.is_file() {
        return from_file(name_or_file.to_owned());
    }
    let saved = saved_presets();
    let mut names: Vec<&str> = Preset::all().map(|preset| preset.name()).collect();
    names.extend(saved.iter().map(|(name, _)| name.as_str()));
    Err(unknown(
        "preset",
        &name,
        names,
        "`brazier list presets` shows them all",
    ))
}
