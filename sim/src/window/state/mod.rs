//! What the window knows, apart from how it looks.

pub mod drafts;
pub mod frame_rate;
pub mod gallery;
pub mod notices;
mod reference;
pub mod remote;
pub mod stage;
pub mod stops;
pub mod tuning;
pub mod watch;

use std::path::Path;

/// A file's name without its folder and extension.
pub fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}
