//! What is to be exported, and where to.

use std::path::{Path, PathBuf};

use brazier_export::LoopJob;

#[derive(Clone, Copy, PartialEq)]
pub enum FileKind {
    Gif,
    Png,
    Preset,
    AllPresets,
}

impl FileKind {
    pub const ALL: [Self; 4] = [Self::Gif, Self::Png, Self::Preset, Self::AllPresets];

    fn extension(self) -> &'static str {
        match self {
            Self::Gif => "gif",
            Self::Png => "png",
            Self::Preset | Self::AllPresets => "toml",
        }
    }
}

pub struct ExportForm {
    pub kind: FileKind,
    pub seconds: u32,
    pub scale: u32,
    /// The file's name, with or without its extension.
    pub name: String,
    /// The look's name while all presets are chosen, and else theirs.
    pub other_name: String,
    /// `None` if the host decides, as a browser does with a download.
    pub folder: Option<String>,
    /// Why the last try failed.
    pub problem: Option<String>,
    /// The GIF that is being made.
    pub job: Option<LoopJob>,
}

impl Default for ExportForm {
    fn default() -> Self {
        Self {
            kind: FileKind::Gif,
            seconds: 4,
            scale: 4,
            name: String::new(),
            other_name: String::new(),
            folder: None,
            problem: None,
            job: None,
        }
    }
}

/// No file's name may hold these on Windows, and an export is made to be passed on.
pub const NOT_IN_NAMES: [char; 9] = ['/', '\\', '<', '>', ':', '"', '|', '?', '*'];

impl ExportForm {
    pub fn set_kind(&mut self, kind: FileKind) {
        if (kind == FileKind::AllPresets) != (self.kind == FileKind::AllPresets) {
            std::mem::swap(&mut self.name, &mut self.other_name);
        }
        if std::mem::replace(&mut self.kind, kind) != kind {
            self.problem = None;
        }
    }

    /// The file to write, which is a bare name if the host decides on the folder.
    pub fn path(&self) -> Result<PathBuf, String> {
        let name = self.name.trim();
        let is_extension = |end: &str| {
            let mut kinds = FileKind::ALL.into_iter();
            kinds.any(|kind| kind.extension().eq_ignore_ascii_case(end))
        };
        let extended = name.rsplit_once('.').filter(|(_, end)| is_extension(end));
        let stem = extended.map_or(name, |(stem, _)| stem);
        if stem.is_empty() {
            return Err("Give the file a name.".to_owned());
        }
        if let Some(wrong) = stem.chars().find(|it| NOT_IN_NAMES.contains(it)) {
            return Err(format!("A file's name cannot have {wrong} in it."));
        }
        // Windows puts quotes round a path that it copies.
        let folder = self
            .folder
            .as_ref()
            .map(|it| Path::new(it.trim().trim_matches('"')));
        if folder.is_some_and(|folder| !folder.has_root()) {
            return Err("Choose a folder, or type its whole path.".to_owned());
        }
        let file = format!("{stem}.{}", self.kind.extension());
        Ok(folder.unwrap_or(Path::new("")).join(file))
    }
}
