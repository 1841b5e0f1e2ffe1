//! The looks to pick from, each with a fire of its own for a thumbnail.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use brazier_core::{Engine, Look, Preset, TICKS_PER_SECOND};
use brazier_looks::load_preset;

use super::stem;
use super::watch::{Stamp, stamp};
use crate::args::DEFAULT_SEED;
use crate::panel;
use crate::window::picture::Picture;

/// A thumbnail's fire has burnt this long when it first shows.
const WARM_UP_TICKS: u32 = 3 * TICKS_PER_SECOND / 2;
/// Thumbnails burn at full speed, but are drawn only this often.
const TICKS_PER_PICTURE: u32 = 3;

#[derive(Clone, PartialEq)]
pub enum Source {
    BuiltIn { help: &'static str },
    Saved(PathBuf),
    Draft(PathBuf),
}

impl Source {
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::BuiltIn { .. } => None,
            Self::Saved(path) | Self::Draft(path) => Some(path),
        }
    }
}

pub struct Entry {
    pub name: String,
    pub source: Source,
    /// Or why the file cannot be read.
    pub look: Result<Look, String>,
    stamp: Stamp,
    thumbnail: Option<Thumbnail>,
}

struct Thumbnail {
    engine: Box<Engine>,
    picture: Arc<Picture>,
    /// Whether it was asked for since the last tick.
    in_view: bool,
}

impl Entry {
    fn read(source: Source, path: &Path) -> Self {
        let (name, stamp) = (stem(path), stamp(path));
        let look = load_preset(path).map_err(|error| error.to_string());
        Self {
            name,
            source,
            look,
            stamp,
            thumbnail: None,
        }
    }

    /// The latest thumbnail. Only those that are asked for go on burning.
    pub fn picture(&mut self) -> Option<&Arc<Picture>> {
        let look = self.look.as_ref().ok()?;
        let thumbnail = self.thumbnail.get_or_insert_with(|| {
            let mut engine = Box::new(Engine::new());
            engine.restart(look, DEFAULT_SEED);
            (0..WARM_UP_TICKS).for_each(|_| engine.advance());
            Thumbnail {
                picture: draw(&engine),
                engine,
                in_view: true,
            }
        });
        thumbnail.in_view = true;
        Some(&thumbnail.picture)
    }
}

fn draw(engine: &Engine) -> Arc<Picture> {
    Arc::new(Picture::new(&*panel::direct(|y, row| {
        engine.draw_row(y, row)
    })))
}

/// The user's presets, then the built-in ones, then unsaved tuning.
pub struct Gallery {
    pub entries: Vec<Entry>,
    frames: u32,
}

impl Gallery {
    pub fn new() -> Self {
        let entry = |preset: Preset| Entry {
            name: preset.name().to_owned(),
            source: Source::BuiltIn {
                help: preset.help(),
            },
            look: Ok(preset.look()),
            stamp: None,
            thumbnail: None,
        };
        Self {
            entries: Preset::all().map(entry).collect(),
            frames: 0,
        }
    }

    /// Brings the entries in line with the files, reading only those that changed.
    pub fn refresh(&mut self, saved: impl IntoIterator<Item = PathBuf>, drafts: Vec<PathBuf>) {
        let (built_in, mut known): (Vec<Entry>, Vec<Entry>) = self
            .entries
            .drain(..)
            .partition(|entry| entry.source.file().is_none());
        let mut entry = |source: Source, path: PathBuf| {
            let same = |entry: &Entry| entry.source == source && entry.stamp == stamp(&path);
            match known.iter().position(same) {
                Some(index) => known.swap_remove(index),
                None => Entry::read(source, &path),
            }
        };
        self.entries.extend(
            saved
                .into_iter()
                .map(|path| entry(Source::Saved(path.clone()), path)),
        );
        self.entries.extend(built_in);
        self.entries.extend(
            drafts
                .into_iter()
                .map(|path| entry(Source::Draft(path.clone()), path)),
        );
    }

    pub fn advance(&mut self, ticks: u32) {
        self.frames = (self.frames + 1) % TICKS_PER_PICTURE;
        let thumbnails = self
            .entries
            .iter_mut()
            .filter_map(|entry| entry.thumbnail.as_mut());
        for (thumbnail, index) in thumbnails.zip(0..) {
            if std::mem::take(&mut thumbnail.in_view) {
                // On a machine that falls behind, thumbnails slow down rather than add to it.
                (0..ticks.min(1)).for_each(|_| thumbnail.engine.advance());
                // They take turns, so that every frame costs about the same.
                if ticks > 0 && index % TICKS_PER_PICTURE == self.frames {
                    thumbnail.picture = draw(&thumbnail.engine);
                }
            }
        }
    }

    /// The name under which `look` is stored, if any.
    pub fn name_of(&self, look: &Look) -> Option<&str> {
        let stored = self
            .entries
            .iter()
            .filter(|entry| !matches!(entry.source, Source::Draft(_)));
        let mut same = stored.filter(|entry| entry.look.as_ref() == Ok(look));
        same.next().map(|entry| entry.name.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::super::tuning::tests::look;
    use super::*;

    #[test]
    fn entries_follow_the_files_and_a_broken_one_says_why() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("mine.toml");
        brazier_looks::save_preset(&path, &look(1)).unwrap();
        let mut gallery = Gallery::new();
        gallery.refresh([path.clone()], Vec::new());
        assert_eq!(gallery.name_of(&look(1)), Some("mine"));

        std::fs::write(&path, "hieght = 3").unwrap();
        gallery.refresh([path], Vec::new());
        assert!(
            gallery.entries[0]
                .look
                .as_ref()
                .unwrap_err()
                .contains("hieght")
        );
        assert!(gallery.entries[0].picture().is_none());

        gallery.refresh([], Vec::new());
        assert_eq!(gallery.entries.len(), Preset::all().count());
    }

    #[test]
    fn a_thumbnail_burns_only_while_it_is_in_view() {
        let mut gallery = Gallery::new();
        let first = gallery.entries[0].picture().unwrap().clone();
        for _ in 0..TICKS_PER_PICTURE {
            gallery.entries[0].picture();
            gallery.advance(1);
        }
        let second = gallery.entries[0]
            .thumbnail
            .as_ref()
            .unwrap()
            .picture
            .clone();
        assert!((0..brazier_core::HEIGHT).any(|y| first.row(y) != second.row(y)));
        (0..10).for_each(|_| gallery.advance(1));
        assert!(Arc::ptr_eq(&second, gallery.entries[0].picture().unwrap()));
    }
}
