//! Names and messages, as the window writes them.

use std::path::Path;

/// `gas-blue` as `Gas blue`.
pub fn title_of(name: &str) -> String {
    sentence(&name.replace('-', " "))
}

/// `text` with a capital first letter.
pub fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// `1 preset`, `2 presets`.
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// The name of the look in a file.
pub fn stem(path: &Path) -> String {
    let stem = || {
        path.file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    brazier_looks::preset_name(path).unwrap_or_else(stem)
}

/// A file's name without its folder.
pub fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// An error of the board's, and what may lie behind it on this computer.
pub fn explain(error: &brazier_link::Error) -> String {
    match error.advice() {
        Some(advice) => format!("{}. {}", sentence(&error.to_string()), sentence(&advice)),
        None => sentence(&error.to_string()),
    }
}
