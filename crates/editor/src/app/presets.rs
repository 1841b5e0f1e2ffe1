//! The gallery's looks: browsing them, and saving, renaming and deleting the user's own.

use std::path::{Path, PathBuf};

use brazier_core::{Look, Preset};

use super::App;
use crate::host::Problem;
use crate::state::looks::gallery::Origin;
use crate::state::looks::library;
use crate::state::looks::tuning::Tuning;
use crate::state::messages::Topic;
use crate::state::view::{Dialog, NameForm};
use crate::words::{stem, title_of};

impl App {
    pub fn refresh_gallery(&mut self) {
        self.ticks_since_refresh = 0;
        let (saved, mut drafts) = (library::saved(&*self.host), self.drafts.list());
        // Tuning that is under way is on the panel, and joins the others once it is left.
        let under_way = self
            .drafts
            .file_of(&self.history.wanted.tuning)
            .filter(|_| !self.tuning().is_resumed());
        drafts.retain(|path| Some(&**path) != under_way);
        let set_aside = self.drafts.list_set_aside();
        self.gallery.draft_count = drafts.len() + set_aside.len();
        self.view.shows_drafts &= self.gallery.draft_count > 0;
        if self.view.shows_drafts {
            drafts.extend(set_aside);
        }
        self.gallery.refresh(&*self.host, saved, drafts);
        // A look that came from a board may be one of the user's presets.
        let name = self.tuning().name();
        let may_be_saved = self.tuning().file().is_none() && Preset::from_name(name).is_none();
        if let Some(stored) = self.tuning().stored().filter(|_| may_be_saved) {
            let file = self.gallery.file_of(name, &stored);
            self.history.wanted.tuning.set_file(file);
        }
    }

    /// The tiles that the gallery shows: the drafts, or all the others.
    pub fn shown_tiles(&self) -> Vec<usize> {
        let tiles = &self.gallery.tiles;
        (0..tiles.len())
            .filter(|&index| tiles[index].is_draft() == self.view.shows_drafts)
            .collect()
    }

    /// The files of the drafts in the gallery.
    pub fn draft_files(&self) -> Vec<PathBuf> {
        let drafts = self.gallery.tiles.iter().filter(|tile| tile.is_draft());
        drafts
            .filter_map(|tile| tile.origin.file().map(Path::to_owned))
            .collect()
    }

    pub fn open_tile(&mut self, index: usize) {
        let tile = &self.gallery.tiles[index];
        let (name, origin) = (tile.name.clone(), tile.origin.clone());
        let look = match &tile.look {
            Ok(look) => *look,
            Err(problem) => return self.messages.warn(Topic::File, problem),
        };
        self.messages.dismiss(Topic::File);
        match origin {
            Origin::BuiltIn { .. } => self.open_preset(&name, None, look),
            Origin::Saved(path) => {
                self.open_preset(&name, Some(&path), look);
                self.watch(&path);
            }
            // The look on the panel is newer than its own draft.
            Origin::Draft(path)
                if self.drafts.file_of(&self.history.wanted.tuning) == Some(&path) => {}
            Origin::Draft(path) => {
                self.open_look(&name, look);
                self.drafts.resume(&mut self.history.wanted.tuning, &path);
            }
        }
    }

    /// The gallery's tile for the look on the panel.
    pub fn current_tile(&self) -> Option<usize> {
        let file = match self.tuning().is_resumed() {
            true => Some(self.drafts.file_of(&self.history.wanted.tuning)?),
            false => self.tuning().file(),
        };
        self.gallery.tiles.iter().position(|tile| match file {
            Some(_) => tile.origin.file() == file,
            None => tile.origin.file().is_none() && tile.name == self.tuning().name(),
        })
    }

    /// Opens the next look that can be read, in either direction.
    pub fn browse(&mut self, forwards: bool) {
        let (mut shown, current) = (self.shown_tiles(), self.current_tile());
        if !forwards {
            shown.reverse();
        }
        let place = shown.iter().position(|&index| Some(index) == current);
        shown.rotate_left(place.map_or(0, |place| place + 1));
        if let Some(index) = shown
            .into_iter()
            .find(|&index| self.gallery.tiles[index].look.is_ok())
        {
            self.open_tile(index);
        }
    }

    /// Opens the dialog that asks for a preset's name.
    pub fn ask_to_save(&mut self) {
        let name = self.tuning().name();
        let is_built_in = self.tuning().file().is_none() && Preset::from_name(name).is_some();
        let mut name = format!("{}{name}", if is_built_in { "my-" } else { "" });
        // Enter alone must not replace a preset other than the one that is open.
        let is_anothers = |name: &str| {
            let path = library::path_for(&*self.host, name).ok();
            path.is_some_and(|path| {
                self.host.version(&path).is_some() && self.tuning().file() != Some(&path)
            })
        };
        if is_anothers(&name) {
            let mut numbered = (2..).map(|number| format!("{name}-{number}"));
            name = numbered.find(|name| !is_anothers(name)).unwrap_or_default();
        }
        self.view.dialog = Some(Dialog::Save(
            Box::new(self.tuning().clone()),
            NameForm::new(name),
        ));
    }

    /// Saves a look among the user's presets.
    pub fn save_as(&mut self, saved: &Tuning, name: &str) -> Result<(), Problem> {
        let path = library::path_for(&*self.host, name)?;
        library::save(&*self.host, &path, &saved.look())?;
        (self.history.tunings()).for_each(|tuning| tuning.note_saved(saved, &stem(&path), &path));
        self.history.end_gesture();
        if self.tuning().file() == Some(&path) {
            self.watch(&path);
        }
        let news = match self.is_in_page {
            true => format!("Saved {} in this browser", title_of(&stem(&path))),
            false => format!("Saved {}", path.display()),
        };
        self.messages.tell(Topic::File, news);
        self.view.shows_drafts = false;
        self.refresh_gallery();
        Ok(())
    }

    pub fn rename_preset(&mut self, from: &Path, name: &str) -> Result<(), Problem> {
        let to = library::rename(&*self.host, from, name)?;
        (self.history.tunings()).for_each(|tuning| tuning.rename(from, &stem(&to), &to));
        if self.tuning().file() == Some(&to) {
            self.watch(&to);
        }
        self.refresh_gallery();
        Ok(())
    }

    /// One preset, or any number of drafts, in words. A draft is named after its preset.
    pub fn describe<'a>(&self, paths: impl IntoIterator<Item = &'a PathBuf>) -> String {
        match paths.into_iter().collect::<Vec<_>>()[..] {
            [path] if self.drafts.holds(path) => {
                format!("the unsaved tuning of {}", title_of(&stem(path)))
            }
            [path] => title_of(&stem(path)),
            ref paths => format!("{} unsaved looks", paths.len()),
        }
    }

    /// Deletes presets or drafts, as one step to undo.
    pub fn delete_files(&mut self, paths: &[PathBuf]) {
        // A draft that was waiting to be written would come back.
        self.drafts.flush().ok();
        let mut deleted = Vec::new();
        let mut present = paths
            .iter()
            .filter(|path| self.host.version(path).is_some());
        let outcome = present.try_for_each(|path| {
            // One that is too large to be read as a look cannot be brought back.
            let contents = self.host.read(path);
            self.host.remove(path)?;
            deleted.extend(contents.map(|contents| (path.clone(), contents)));
            Ok::<(), Problem>(())
        });
        let is_gone =
            |file: Option<&Path>| file.is_some_and(|file| self.host.version(file).is_none());
        let was_draft = is_gone(self.drafts.file_of(self.tuning()));
        let was_preset = is_gone(self.tuning().file());
        let news = outcome.map(|()| {
            format!(
                "Deleted {}",
                self.describe(deleted.iter().map(|(path, _)| path))
            )
        });
        self.history.delete(deleted, |wanted| {
            let effect = wanted.tuning.look().effect;
            if was_draft {
                // Otherwise the look on the panel would be written as a draft again at once.
                wanted
                    .tuning
                    .open_preset(effect.name(), None, Look::new(effect));
            } else if was_preset {
                wanted.tuning.set_file(None);
            }
        });
        self.report_files(news);
    }
}
