//! Where the user left the window, for the next start.
//!
//! It is two files in `window/` in the config folder: `settings` and `look.toml`. They hold
//! nothing that the user made, so whatever cannot be read in them is passed over.

use std::path::{Path, PathBuf};

use brazier_core::Look;

use super::looks::library;
use super::stored::{self, Stored};
use crate::host::{Host, Problem};

const SETTINGS: &str = "settings";
const LOOK: &str = "look.toml";
/// Beyond these, a wrong number would make the window unusable.
const ZOOMS: std::ops::RangeInclusive<f32> = 0.5..=4.0;

#[derive(Clone, Default, PartialEq)]
pub struct Remembered {
    /// The look that was open, before any tuning.
    pub look: Option<Look>,
    pub name: Option<String>,
    /// Its preset file.
    pub file: Option<PathBuf>,
    /// The draft that holds its tuning.
    pub draft: Option<PathBuf>,
    /// The window's width and height in points.
    pub size: Option<[u16; 2]>,
    pub zoom: Option<f32>,
    pub more_controls: Option<bool>,
    pub export_folder: Option<String>,
}

impl Remembered {
    pub fn read(host: &dyn Host) -> Self {
        let folder = stored::folder(host);
        let settings = Stored::read(host, &folder.join(SETTINGS), Stored::from_lines);
        let (name, zoom) = (settings.get("name"), settings.get::<f32>("zoom"));
        Self {
            look: (name.as_ref()).and_then(|_| library::load(host, &folder.join(LOOK)).ok()),
            name,
            file: settings.get("file"),
            draft: settings.get("draft"),
            size: (settings.get("width").zip(settings.get("height"))).map(Into::into),
            zoom: zoom
                .filter(|zoom| zoom.is_finite())
                .map(|zoom| zoom.clamp(*ZOOMS.start(), *ZOOMS.end())),
            more_controls: settings.get("more-controls"),
            export_folder: settings.get("export-folder"),
        }
    }

    pub fn write(&self, host: &dyn Host) -> Result<(), Problem> {
        let folder = stored::folder(host);
        if let Some(look) = &self.look {
            library::save(host, &folder.join(LOOK), look)?;
        }
        Stored::default()
            .with_some("name", self.look.and(self.name.as_deref()))
            .with_some("file", self.file.as_deref().and_then(Path::to_str))
            .with_some("draft", self.draft.as_deref().and_then(Path::to_str))
            .with_some("width", self.size.map(|[width, _]| i64::from(width)))
            .with_some("height", self.size.map(|[_, height]| i64::from(height)))
            .with_some("zoom", self.zoom)
            .with_some("more-controls", self.more_controls)
            .with_some("export-folder", self.export_folder.as_deref())
            .write(host, &folder.join(SETTINGS))
    }
}
