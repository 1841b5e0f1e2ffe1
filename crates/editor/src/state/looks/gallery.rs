//! The looks to pick from, each with a fire of its own for a thumbnail.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use brazier_core::{FrameSize, Look, Preset};

use super::library;
use super::own_text::OwnText;
use crate::host::Host;
use crate::picture::PanelImage;
use crate::state::thumbnail::Thumbnail;
use crate::words::stem;

#[derive(Clone, PartialEq)]
pub enum Origin {
    BuiltIn { help: &'static str },
    Saved(PathBuf),
    Draft(PathBuf),
}

impl Origin {
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::BuiltIn { .. } => None,
            Self::Saved(path) | Self::Draft(path) => Some(path),
        }
    }
}

pub struct Tile {
    pub name: String,
    pub origin: Origin,
    /// Or why the file cannot be read.
    pub look: Result<Look, String>,
    /// The version of the file that `look` was read from.
    version: Option<u64>,
    thumbnail: Thumbnail,
}

impl Tile {
    fn read(host: &dyn Host, origin: Origin, path: &Path) -> Self {
        let (name, version) = (stem(path), host.version(path));
        let look = library::load(host, path).map_err(|error| error.to_string());
        Self {
            name,
            origin,
            look,
            version,
            thumbnail: Thumbnail::default(),
        }
    }

    /// The latest thumbnail. Only those that are asked for go on burning.
    pub fn picture(&mut self, own_text: &OwnText) -> Option<&Arc<PanelImage>> {
        let look = *self.look.as_ref().ok()?;
        // It shows what a click would give.
        let look = if self.is_draft() {
            look
        } else {
            own_text.lay_over(look)
        };
        Some(self.thumbnail.picture(&look))
    }

    pub fn is_draft(&self) -> bool {
        matches!(self.origin, Origin::Draft(_))
    }
}

/// The user's presets, then the built-in ones, then unsaved tuning.
pub struct Gallery {
    pub tiles: Vec<Tile>,
    /// With those that are set aside, which have tiles only while drafts are shown.
    pub draft_count: usize,
}

impl Gallery {
    pub fn new() -> Self {
        let tile = |preset: Preset| Tile {
            name: preset.name().to_owned(),
            origin: Origin::BuiltIn {
                help: preset.help(),
            },
            look: Ok(preset.look()),
            version: None,
            thumbnail: Thumbnail::default(),
        };
        Self {
            tiles: Preset::all().map(tile).collect(),
            draft_count: 0,
        }
    }

    /// Brings the tiles in line with the files, reading only those that changed.
    pub fn refresh(
        &mut self,
        host: &dyn Host,
        saved: impl IntoIterator<Item = PathBuf>,
        drafts: Vec<PathBuf>,
    ) {
        let (built_in, mut known): (Vec<Tile>, Vec<Tile>) = self
            .tiles
            .drain(..)
            .partition(|tile| tile.origin.file().is_none());
        let mut tile = |origin: Origin, path: PathBuf| {
            let same = |tile: &Tile| tile.origin == origin && tile.version == host.version(&path);
            match known.iter().position(same) {
                Some(index) => known.swap_remove(index),
                None => Tile::read(host, origin, &path),
            }
        };
        self.tiles.extend(
            saved
                .into_iter()
                .map(|path| tile(Origin::Saved(path.clone()), path)),
        );
        self.tiles.extend(built_in);
        self.tiles.extend(
            drafts
                .into_iter()
                .map(|path| tile(Origin::Draft(path.clone()), path)),
        );
    }

    pub fn advance(&mut self, ticks: u32, frame: FrameSize) {
        for (place, tile) in self.tiles.iter_mut().enumerate() {
            tile.thumbnail.advance(ticks, frame, place);
        }
    }

    /// Whether the user has any preset.
    pub fn has_saved(&self) -> bool {
        (self.tiles.iter()).any(|tile| matches!(tile.origin, Origin::Saved(_)))
    }

    /// The name of `look`'s preset, or else of its effect.
    pub fn name_for(&self, look: &Look) -> String {
        self.name_of(look).unwrap_or(look.effect.name()).to_owned()
    }

    /// The name of the preset that holds `look`, with or without its text.
    pub fn name_of(&self, look: &Look) -> Option<&str> {
        let presets = || self.tiles.iter().filter(|tile| !tile.is_draft());
        let with_text = |stored: &Look| OwnText::found_in(look).lay_over(*stored) == *look;
        let exact = presets().find(|tile| tile.look.as_ref() == Ok(look));
        let tile = exact.or_else(|| presets().find(|tile| tile.look.as_ref().is_ok_and(with_text)));
        tile.map(|tile| tile.name.as_str())
    }

    /// The file of the user's preset with this name and look.
    pub fn file_of(&self, name: &str, look: &Look) -> Option<&Path> {
        let mut saved = self
            .tiles
            .iter()
            .filter(|tile| matches!(tile.origin, Origin::Saved(_)));
        saved
            .find(|tile| tile.name == name && tile.look.as_ref() == Ok(look))?
            .origin
            .file()
    }
}

#[cfg(test)]
mod tests {
    use super::super::tuning::tests::look;
    use super::*;
    use crate::tests::host::TestHost;

    #[test]
    fn tiles_follow_the_files_and_a_broken_one_says_why() {
        let (host, path) = (TestHost::default(), PathBuf::from("mine.toml"));
        library::save(&host, &path, &look(1)).unwrap();
        let mut gallery = Gallery::new();
        gallery.refresh(&host, [path.clone()], Vec::new());
        assert_eq!(gallery.name_of(&look(1)), Some("mine"));

        host.put(&path, "hieght = 3");
        gallery.refresh(&host, [path], Vec::new());
        assert!(
            gallery.tiles[0]
                .look
                .as_ref()
                .unwrap_err()
                .contains("hieght")
        );
        assert!(gallery.tiles[0].picture(&OwnText::default()).is_none());

        gallery.refresh(&host, [], Vec::new());
        assert_eq!(gallery.tiles.len(), Preset::all().count());
    }
}
