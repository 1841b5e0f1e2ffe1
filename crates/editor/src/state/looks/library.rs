//! Preset files, read and written through the host.

use std::path::{Path, PathBuf};

use brazier_core::Look;
use brazier_looks::{
    Collected, collection_to_toml, parse_preset, preset_path_among, preset_to_toml, presets_among,
};

use crate::host::{Host, Problem};
use crate::words::stem;

fn folder(host: &dyn Host) -> PathBuf {
    host.config_dir().join("presets")
}

/// The files of the user's presets, sorted by name.
pub fn saved(host: &dyn Host) -> Vec<PathBuf> {
    let presets = presets_among(host.list(&folder(host)));
    presets.into_iter().map(|(_, path)| path).collect()
}

/// The file that holds, or would hold, the user's preset of this name.
pub fn path_for(host: &dyn Host, name: &str) -> Result<PathBuf, Problem> {
    let folder = folder(host);
    Ok(preset_path_among(&folder, host.list(&folder), name)?)
}

pub fn load(host: &dyn Host, path: &Path) -> Result<Look, Problem> {
    Ok(parse_preset(&host.read(path)?).map_err(|error| error.in_file(path))?)
}

pub fn save(host: &dyn Host, path: &Path, look: &Look) -> Result<(), Problem> {
    host.write(path, preset_to_toml(look).as_bytes())
}

/// Gives a preset another name, and gives its new file. It never replaces another preset.
pub fn rename(host: &dyn Host, from: &Path, name: &str) -> Result<PathBuf, Problem> {
    let to = path_after_renaming(host, from, name)?;
    if to == from {
        return Ok(to);
    }
    // The bytes are copied, so that comments stay.
    let contents = host.read(from)?;
    // Where only the letter case changes, some file systems take both names for one file.
    let spare = to.with_extension("renaming");
    let stops = if host.version(&to).is_some() {
        vec![from, &spare, &to]
    } else {
        vec![from, &to]
    };
    for step in stops.windows(2) {
        host.write(step[1], &contents)?;
        host.remove(step[0])?;
    }
    Ok(to)
}

/// The file that a preset would have under another name.
pub fn path_after_renaming(host: &dyn Host, from: &Path, name: &str) -> Result<PathBuf, Problem> {
    if name.trim() == stem(from) {
        return Ok(from.to_owned());
    }
    let (folder, mut others) = (folder(host), saved(host));
    others.retain(|path| path != from);
    let to = preset_path_among(&folder, others.clone(), name)?;
    match others.contains(&to) {
        true => Err(format!("You have a preset called {} already.", stem(&to)).into()),
        false => Ok(to),
    }
}

/// All the user's presets, as the text of one file.
pub fn collect(host: &dyn Host) -> Result<String, Problem> {
    let read = |path: PathBuf| Ok((stem(&path), host.read(&path)?));
    let presets: Vec<_> = (saved(host).into_iter().map(read)).collect::<Result<_, Problem>>()?;
    if presets.is_empty() {
        return Err("You have no presets yet. Save a look first.".into());
    }
    Ok(collection_to_toml(presets)?)
}

/// Whether a new preset could have this very name.
pub fn is_free(host: &dyn Host, name: &str) -> bool {
    path_for(host, name).is_ok_and(|path| host.version(&path).is_none() && stem(&path) == name)
}

/// Stores a preset from elsewhere under its name or, if that is not free, a numbered one. Gives
/// the name that it got.
pub fn add(host: &dyn Host, preset: &Collected) -> Result<String, Problem> {
    let family = family_of(&preset.name);
    let numbered = (2..1000).map(|number| format!("{family}-{number}"));
    let mut names = [preset.name.clone()].into_iter().chain(numbered);
    let name = names.find(|name| is_free(host, name));
    let name = name.ok_or("no name is free for it; delete some presets")?;
    host.write(&path_for(host, &name)?, preset.contents.as_bytes())?;
    Ok(name)
}

/// A name without its number, fit for any file and with room for another number.
pub fn family_of(name: &str) -> String {
    let is_number = |(_, end): &(&str, &str)| end.parse::<u16>().is_ok();
    let start = name.rsplit_once('-').filter(is_number);
    fit_name(start.map_or(name, |(start, _)| start))
}

/// A name from elsewhere, made fit for a file or a message.
pub fn fit_name(name: &str) -> String {
    const MOST_CHARACTERS: usize = 44;
    let fit = name
        .trim()
        .replace(|it: char| it.is_control() || "/\\.:".contains(it), "-");
    fit.chars().take(MOST_CHARACTERS).collect()
}
