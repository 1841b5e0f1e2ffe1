//! What the window does with files: open, reload, save, delete, screenshot.

use std::path::{Path, PathBuf};

use brazier_core::{Look, Palette};
use brazier_looks::{is_palette_file, load_palette, load_preset, save_preset, saved_preset_path};

use super::app::App;
use super::state::gallery::Source;
use super::state::notices::Topic;
use super::state::stem;
use super::state::tuning::{Transition, Tuning};
use super::state::watch::Watch;
use crate::picture::save_still;

/// Large enough to look at, whatever the window's size.
const SCREENSHOT_SCALE: u32 = 4;

impl App {
    /// Opens a preset, or lays a palette file over the look.
    pub fn open_file(&mut self, path: &Path) {
        let opened = if is_palette_file(path) {
            load_palette(path).map(|gradient| {
                self.edit("import", Transition::Fade, |look| {
                    look.palette = Palette::Custom(gradient)
                });
                self.tuning.end_gesture();
            })
        } else {
            load_preset(path).map(|look| self.open_watched(path, look))
        };
        match opened {
            Ok(()) => self
                .notices
                .tell(Topic::File, format!("Opened {}", file_name(path))),
            Err(error) => self.notices.warn(Topic::File, error),
        }
    }

    pub fn open_entry(&mut self, index: usize) {
        let entry = &self.gallery.entries[index];
        let (name, source) = (entry.name.clone(), entry.source.clone());
        let look = match &entry.look {
            Ok(look) => *look,
            Err(problem) => return self.notices.warn(Topic::File, problem),
        };
        self.notices.dismiss(Topic::File);
        match source {
            Source::BuiltIn { .. } => self.tuning.open(&name, look),
            Source::Saved(path) => self.open_watched(&path, look),
            // The look on the panel is newer than its own draft.
            Source::Draft(path) if self.drafts.file_of(&self.tuning) == Some(&path) => {}
            Source::Draft(path) => {
                self.tuning.open(&name, look);
                self.drafts.resume(&mut self.tuning, &path);
            }
        }
    }

    /// The gallery's entry for the look on the panel.
    pub fn current_entry(&self) -> Option<usize> {
        let entries = &self.gallery.entries;
        let named = entries.iter().position(|entry| {
            entry.name == self.tuning.name() && !matches!(entry.source, Source::Draft(_))
        });
        let draft = self
            .drafts
            .file_of(&self.tuning)
            .filter(|_| self.tuning.is_resumed());
        draft
            .and_then(|path| {
                entries
                    .iter()
                    .position(|entry| entry.source.file() == Some(path))
            })
            .or(named)
    }

    /// Opens the next look that can be read, in either direction.
    pub fn browse(&mut self, forwards: bool) {
        let count = self.gallery.entries.len();
        let from = self
            .current_entry()
            .unwrap_or(if forwards { count - 1 } else { 0 });
        let mut round =
            (1..=count).map(|step| (from + if forwards { step } else { count - step }) % count);
        if let Some(index) = round.find(|&index| self.gallery.entries[index].look.is_ok()) {
            self.open_entry(index);
        }
    }

    /// Starts from the tuning that was on the panel when the window was last closed.
    pub fn resume_draft(&mut self) {
        let Some(path) = self.drafts.left_open() else {
            return;
        };
        match load_preset(&path) {
            Ok(look) => {
                self.tuning = Tuning::new(&stem(&path), look);
                self.drafts.resume(&mut self.tuning, &path);
                self.stage.restart(&look);
                self.notices
                    .tell(Topic::Draft, "Your unsaved tuning is back");
            }
            Err(error) => self.notices.warn(Topic::Draft, error),
        }
    }

    pub fn reload_saved_files(&mut self, ticks: u32) {
        self.opened_file
            .take_if(|(_, lineage)| *lineage != self.tuning.lineage());
        if let Some((watch, flags)) = &mut self.given_file
            && watch.was_saved(ticks)
        {
            let (path, look) = (watch.path().to_owned(), flags.resolve());
            self.reload(&path, look.map(|chosen| chosen.look));
        } else if let Some((watch, _)) = &mut self.opened_file
            && watch.was_saved(ticks)
        {
            let path = watch.path().to_owned();
            self.reload(&path, load_preset(&path).map_err(Into::into));
        }
    }

    fn reload(&mut self, path: &Path, look: anyhow::Result<Look>) {
        match look {
            Ok(look) => {
                self.open_watched(path, look);
                self.notices
                    .tell(Topic::File, format!("Reloaded {}", file_name(path)));
            }
            Err(error) => self.notices.warn(Topic::File, error),
        }
    }

    /// Saves the look among the user's presets.
    pub fn save_as(&mut self, name: &str) -> brazier_looks::Result<()> {
        let path = saved_preset_path(name)?;
        save_preset(&path, &self.tuning.look())?;
        self.tuning.mark_saved(&stem(&path));
        self.watch(&path);
        self.notices
            .tell(Topic::File, format!("Saved {}", path.display()));
        self.refresh_gallery();
        Ok(())
    }

    pub fn delete_file(&mut self, path: &Path) {
        if let Err(error) = std::fs::remove_file(path) {
            return self.notices.warn(
                Topic::File,
                format!("Cannot delete {}: {error}", path.display()),
            );
        }
        if self.drafts.file_of(&self.tuning) == Some(path) {
            // Or it would be kept again at once.
            self.open_default(self.tuning.look().effect);
        }
        self.notices
            .tell(Topic::File, format!("Deleted {}", file_name(path)));
        self.refresh_gallery();
    }

    /// Writes what the panel shows to the working folder, under a name not yet taken.
    pub fn screenshot(&mut self) {
        let mut names = (1..).map(|number| PathBuf::from(format!("brazier-{number:03}.png")));
        let path = names.find(|path| !path.exists()).unwrap_or_default();
        let path = std::path::absolute(&path).unwrap_or(path);
        match save_still(&path, &self.stage.screen.frame, SCREENSHOT_SCALE) {
            Ok(()) => self
                .notices
                .tell(Topic::Window, format!("Saved {}", path.display())),
            Err(error) => self.notices.warn(Topic::Window, error),
        }
    }

    fn open_watched(&mut self, path: &Path, look: Look) {
        self.tuning.open(&stem(path), look);
        self.watch(path);
    }

    /// Reloads `path` whenever it is saved from now on.
    fn watch(&mut self, path: &Path) {
        let fresh = Watch::new(path.to_owned());
        match &mut self.given_file {
            Some((watch, _)) if watch.path() == path => *watch = fresh,
            _ => self.opened_file = Some((fresh, self.tuning.lineage())),
        }
    }
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}
