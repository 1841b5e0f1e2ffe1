//! Taking in what is dropped, pasted or opened, and reloading a preset file when it is saved.

use std::path::Path;

use brazier_core::{Look, Palette};
use brazier_looks::{Content, FireFix, Import, import_file, import_text, is_collection, is_link};

use super::App;
use crate::host::Problem;
use crate::state::looks::library;
use crate::state::looks::tuning::Transition;
use crate::state::looks::watch::Watch;
use crate::state::messages::Topic;
use crate::state::view::{Dialog, Tab};
use crate::words::{file_name, sentence, stem};

impl App {
    /// Opens a file that the host can read. A preset is reloaded whenever it is saved.
    pub fn open_file(&mut self, path: &Path) {
        match self.host.read(path) {
            Ok(contents) => {
                if let Some(Content::Look(_)) = self.open_bytes(path, &contents) {
                    self.watch(path);
                }
            }
            Err(problem) => self.messages.warn(Topic::File, problem),
        }
    }

    /// Opens a preset, lays a palette over the look, or adds many presets. Gives the look or palette.
    pub fn open_bytes(&mut self, path: &Path, contents: &[u8]) -> Option<Content> {
        if is_collection(contents) {
            self.open_collection(contents);
            return None;
        }
        let import = import_file(&path.to_string_lossy(), contents)
            .map_err(|error| self.messages.warn(Topic::File, error))
            .ok()?;
        self.take_in(&import, &stem(path), format!("Opened {}", file_name(path)));
        Some(import.content)
    }

    /// Opens a pasted link, preset, palette or collection.
    pub fn open_text(&mut self, text: &str) {
        if is_collection(text.as_bytes()) {
            return self.open_collection(text.as_bytes());
        }
        let import = match import_text(text) {
            Ok(import) => import,
            Err(error) => {
                let start = if is_link(text) {
                    "Cannot open the link"
                } else {
                    "Cannot paste this"
                };
                return self.messages.warn(Topic::File, format!("{start}: {error}"));
            }
        };
        match import.content {
            Content::Look(look) if is_link(text) && self.board.connection.session().is_some() => {
                let name = import.name.unwrap_or_else(|| "link".to_owned());
                self.messages.dismiss(Topic::File);
                self.view.dialog = Some(Dialog::OpenLink(name, Box::new(look), Box::default()));
            }
            _ if is_link(text) => self.take_in(&import, "link", "Opened the link".to_owned()),
            Content::Look(_) => self.take_in(&import, "pasted", "Pasted a preset".to_owned()),
            Content::Palette(_) => self.take_in(&import, "", "Pasted a palette".to_owned()),
        }
    }

    /// Shows what was imported, and tells the user the `news` and whatever else they should know.
    fn take_in(&mut self, import: &Import, name: &str, news: String) {
        let mut sentences = vec![news];
        sentences.extend(import.notes.iter().map(|note| sentence(&note.to_string())));
        match import.content {
            Content::Look(look) => self.open_look(import.name.as_deref().unwrap_or(name), look),
            Content::Palette(palette) => self.take_in_palette(palette),
        }
        self.messages.tell(Topic::File, sentences.join(". "));
    }

    /// Lays a palette over the look, and makes it look like fire as a second step to undo.
    fn take_in_palette(&mut self, palette: Palette) {
        self.history.end_gesture();
        self.edit("import", Transition::Fade, |look| {
            look.palette = palette;
            FireFix::default().apply(look);
        });
        let fix = FireFix::of(&self.tuning().look().gradient());
        self.edit("fire fix", Transition::Fade, |look| fix.apply(look));
        self.history.end_gesture();
        let note = format!("These colours were {fix}, to look like fire.");
        self.view.palette_note = fix.is_needed().then(|| (note, self.tuning().look()));
        self.view.tab = Tab::Colour;
    }

    pub fn reload_saved_files(&mut self, ticks: u32) {
        self.opened_file
            .take_if(|(_, lineage)| *lineage != self.history.wanted.tuning.lineage());
        if let Some((watch, reread)) = &mut self.given_file
            && watch.was_saved(&*self.host, ticks)
        {
            let (path, look) = (watch.path().to_owned(), reread());
            self.reload(&path, look);
        } else if let Some((watch, _)) = &mut self.opened_file
            && watch.was_saved(&*self.host, ticks)
        {
            let path = watch.path().to_owned();
            self.reload(&path, library::load(&*self.host, &path));
        }
    }

    fn reload(&mut self, path: &Path, look: Result<Look, Problem>) {
        match look {
            Ok(look) => {
                self.open_watched(path, look);
                self.messages
                    .tell(Topic::File, format!("Reloaded {}", file_name(path)));
            }
            Err(error) => self.messages.warn(Topic::File, error),
        }
    }

    fn open_watched(&mut self, path: &Path, look: Look) {
        self.open_look(&stem(path), look);
        self.watch(path);
    }

    /// Keeps a write of the window's own from being taken for a save by another program.
    pub(super) fn overlook_write(&mut self, path: &Path) {
        let given = self.given_file.iter_mut().map(|(watch, _)| watch);
        let opened = self.opened_file.iter_mut().map(|(watch, _)| watch);
        for watch in given.chain(opened).filter(|watch| watch.path() == path) {
            *watch = Watch::new(&*self.host, path.to_owned());
        }
    }

    /// Reloads `path` whenever it is saved from now on.
    pub(super) fn watch(&mut self, path: &Path) {
        self.history.wanted.tuning.set_file(Some(path));
        let fresh = Watch::new(&*self.host, path.to_owned());
        match &mut self.given_file {
            Some((watch, _)) if watch.path() == path => *watch = fresh,
            _ => self.opened_file = Some((fresh, self.tuning().lineage())),
        }
    }
}
