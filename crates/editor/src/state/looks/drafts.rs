//! Keeps tuning that was never saved, so that neither closing the window nor a crash loses it.
//!
//! Each look that is edited gets a preset file of its own in one folder, until it is saved or the
//! edits are undone. A marker file names the one on the panel, for the next start.
//!
//! So that drafts do not pile up, none is left that only repeats another or only adds the user's
//! text to a preset, and the oldest move to a folder that is read only while drafts are shown. Their
//! order is kept in a list. A draft that is not on it, such as one of the first release, stays put.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use brazier_core::{Look, TICKS_PER_SECOND};
use brazier_looks::presets_among;

use super::library;
use super::tuning::Tuning;
use crate::host::{Host, Problem};
use crate::state::stored::{self, Stored};
use crate::words::stem;

/// The oldest draft is set aside when there are more than this.
pub const MOST_DRAFTS: usize = 12;
const MARKER: &str = "open";
const ORDER_KEY: &str = "latest-first";
const SET_ASIDE_FOLDER: &str = "older";
/// A drag writes the file no more often than this.
const WRITE_DELAY_TICKS: u32 = TICKS_PER_SECOND / 2;

#[derive(Clone, PartialEq)]
struct Seen {
    lineage: u32,
    name: String,
    /// The look, if it is unsaved.
    edit: Option<Look>,
    /// Whether the edit is more than the user's text.
    is_tuned: bool,
}

pub struct Drafts {
    host: Rc<dyn Host>,
    folder: PathBuf,
    /// The file that lists the drafts by name, latest first.
    order: PathBuf,
    /// For each lineage, its file and what this window last knew to be in it.
    files: HashMap<u32, (PathBuf, Look)>,
    seen: Option<Seen>,
    /// How long `seen` has waited to be written.
    waiting: Option<u32>,
}

impl Drafts {
    pub fn new(host: Rc<dyn Host>) -> Self {
        Self {
            folder: host.config_dir().join("unsaved"),
            order: stored::folder(&*host).join("drafts"),
            host,
            files: HashMap::new(),
            seen: None,
            waiting: None,
        }
    }

    /// Every draft that is not set aside, this window's or not, latest first.
    pub fn list(&self) -> Vec<PathBuf> {
        let mut paths = self.host.list(&self.folder);
        paths.retain(|path| path.extension().is_some_and(|end| end == "toml"));
        let order = self.read_order();
        paths.sort_by_cached_key(|path| {
            let name = stem(path);
            let age = order.iter().position(|listed| *listed == name);
            (age.unwrap_or(usize::MAX), name)
        });
        paths
    }

    /// The drafts that have made way for newer ones.
    pub fn list_set_aside(&self) -> Vec<PathBuf> {
        let presets = presets_among(self.host.list(&self.folder.join(SET_ASIDE_FOLDER)));
        presets.into_iter().map(|(_, path)| path).collect()
    }

    /// Whether `path` is a draft's, set aside or not.
    pub fn holds(&self, path: &Path) -> bool {
        path.starts_with(&self.folder)
    }

    fn is_set_aside(&self, path: &Path) -> bool {
        path.parent() != Some(&self.folder)
    }

    /// What the marker calls a draft.
    fn mark_of(&self, path: &Path) -> String {
        match self.is_set_aside(path) {
            true => format!("{SET_ASIDE_FOLDER}/{}", stem(path)),
            false => stem(path),
        }
    }

    /// The draft that was on the panel when the window last closed.
    pub fn left_open(&self) -> Option<PathBuf> {
        let name = self.host.read(&self.folder.join(MARKER)).ok()?;
        let mut all = self.list().into_iter().chain(self.list_set_aside());
        all.find(|path| self.mark_of(path).as_bytes() == name)
    }

    /// The file that keeps the look being tuned.
    pub fn file_of(&self, tuning: &Tuning) -> Option<&Path> {
        self.files
            .get(&tuning.lineage())
            .map(|(path, _)| path.as_path())
    }

    /// Takes up the draft that `tuning` has just opened from `path`.
    pub fn resume(&mut self, tuning: &mut Tuning, path: &Path) {
        tuning.set_stored(None);
        self.files.retain(|_, (known, _)| known != path);
        self.files
            .insert(tuning.lineage(), (path.to_owned(), tuning.look()));
    }

    /// Notes the state of `tuning`, and writes it once it has waited long enough.
    pub fn follow(&mut self, tuning: &Tuning, ticks: u32) -> Result<(), Problem> {
        let now = Seen {
            lineage: tuning.lineage(),
            name: tuning.name().to_owned(),
            edit: tuning.is_edited().then(|| tuning.look()),
            is_tuned: tuning.is_tuned(),
        };
        let mut outcome = Ok(());
        if self.seen.as_ref() != Some(&now) {
            if let Some(left) = self
                .seen
                .as_mut()
                .filter(|seen| seen.lineage != now.lineage)
            {
                let text_came_along = |edit: &mut Look| edit.text == tuning.look().text;
                if !left.is_tuned && left.edit.take_if(text_came_along).is_some() {
                    self.waiting = Some(0);
                }
                outcome = self.flush();
                self.remove_repeats();
            }
            self.seen = Some(now);
            self.waiting.get_or_insert(0);
        }
        self.waiting = self.waiting.map(|waited| waited + ticks);
        if self
            .waiting
            .is_some_and(|waited| waited >= WRITE_DELAY_TICKS)
        {
            self.flush()?;
        }
        outcome
    }

    /// Writes whatever is waiting.
    pub fn flush(&mut self) -> Result<(), Problem> {
        let (Some(_), Some(seen)) = (self.waiting.take(), self.seen.clone()) else {
            return Ok(());
        };
        // Another window may have taken up the same draft; its version is not ours to replace.
        let own = self.files.remove(&seen.lineage);
        let own = own.filter(|(path, known)| {
            library::load(&*self.host, path).is_ok_and(|look| look == *known)
        });
        let is_written = own
            .as_ref()
            .is_some_and(|(_, known)| Some(*known) == seen.edit);
        let mut own = own.map(|(path, _)| path);
        let Some(look) = seen.edit else {
            // At worst a spare draft stays in the gallery.
            for path in own.into_iter().chain([self.folder.join(MARKER)]) {
                self.host.remove(&path).ok();
            }
            return Ok(());
        };
        // One that was set aside comes back once it is tuned again.
        let left = own.take_if(|path| !is_written && self.is_set_aside(path));
        let path = own.unwrap_or_else(|| self.free_path(&self.folder, &seen.name));
        if !is_written {
            library::save(&*self.host, &path, &look)?;
        }
        left.inspect(|path| _ = self.host.remove(path));
        self.files.insert(seen.lineage, (path.clone(), look));
        self.host
            .write(&self.folder.join(MARKER), self.mark_of(&path).as_bytes())?;
        // Only looking at a draft must not push another off the list.
        if is_written {
            Ok(())
        } else {
            self.put_first(stem(&path))
        }
    }

    /// Writes the latest state once more, even if an earlier try failed.
    pub fn close(&mut self, tuning: &Tuning) -> Result<(), Problem> {
        self.follow(tuning, 0)?;
        self.waiting = Some(0);
        self.flush()?;
        self.remove_repeats();
        Ok(())
    }

    /// Deletes the other drafts that hold the same look as the one last seen.
    fn remove_repeats(&self) {
        let seen = self.seen.as_ref();
        let Some((own, look)) = seen.and_then(|seen| self.files.get(&seen.lineage)) else {
            return;
        };
        let holds_it = |path: &Path| library::load(&*self.host, path).is_ok_and(|it| it == *look);
        if holds_it(own) {
            for path in self
                .list()
                .iter()
                .filter(|&path| path != own && holds_it(path))
            {
                self.host.remove(path).ok();
            }
        }
    }

    fn read_order(&self) -> Vec<String> {
        let one_a_line =
            |text: &str| Stored::default().with(ORDER_KEY, text.lines().collect::<Vec<_>>());
        let order = Stored::read(&*self.host, &self.order, one_a_line);
        let names = order.list(ORDER_KEY).iter();
        names
            .filter_map(|name| name.as_str().map(String::from))
            .collect()
    }

    /// Lists a draft as the latest, and sets aside those that this pushes off the list's end.
    fn put_first(&self, name: String) -> Result<(), Problem> {
        let mut order = self.read_order();
        if order.first() == Some(&name) {
            return Ok(());
        }
        let drafts = self.list();
        let file_of = |name: &String| drafts.iter().find(|path| stem(path) == *name);
        order.retain(|listed| *listed != name && file_of(listed).is_some());
        order.insert(0, name);
        for path in order.iter().skip(MOST_DRAFTS).filter_map(file_of) {
            // One that cannot be moved stays in the gallery.
            self.set_aside(path).ok();
        }
        order.truncate(MOST_DRAFTS);
        (Stored::default().with(ORDER_KEY, order)).write(&*self.host, &self.order)
    }

    fn set_aside(&self, path: &Path) -> Result<(), Problem> {
        let to = self.free_path(&self.folder.join(SET_ASIDE_FOLDER), &stem(path));
        self.host.write(&to, &self.host.read(path)?)?;
        self.host.remove(path)
    }

    fn free_path(&self, folder: &Path, name: &str) -> PathBuf {
        // A name from the board's playlist may hold anything.
        let name = name.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "-");
        let (mut path, mut number) = (folder.join(format!("{name}.toml")), 1);
        // The draft after `flame-2` is `flame-3`.
        let numbered = name
            .rsplit_once('-')
            .filter(|(_, end)| end.parse::<u8>().is_ok());
        let name = numbered.map_or(&*name, |(start, _)| start);
        while self.host.version(&path).is_some() {
            number += 1;
            path = folder.join(format!("{name}-{number}.toml"));
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use super::super::tuning::tests::look;
    use super::*;
    use crate::tests::host::TestHost;

    fn edited(host: &Rc<TestHost>, number: usize) -> (Drafts, Tuning) {
        let (mut drafts, mut tuning) = (Drafts::new(host.clone()), Tuning::new("hearth", look(0)));
        tuning.edit(look(number));
        drafts.follow(&tuning, WRITE_DELAY_TICKS).unwrap();
        (drafts, tuning)
    }

    fn kept(drafts: &Drafts) -> Vec<Look> {
        drafts
            .list()
            .iter()
            .map(|path| library::load(&*drafts.host, path).unwrap())
            .collect()
    }

    #[test]
    fn the_last_edit_before_closing_is_there_at_the_next_start() {
        let host = Rc::new(TestHost::default());
        let (mut drafts, mut tuning) = edited(&host, 1);
        tuning.edit(look(2));
        drafts.close(&tuning).unwrap();
        let path = Drafts::new(host.clone()).left_open().unwrap();
        assert_eq!(library::load(&*host, &path).unwrap(), look(2));
        assert_eq!(kept(&drafts).len(), 1);
    }

    #[test]
    fn opening_another_look_keeps_the_edit_but_does_not_reopen_it() {
        let host = Rc::new(TestHost::default());
        let (mut drafts, mut tuning) = edited(&host, 1);
        tuning.edit(look(2));
        drafts.follow(&tuning, 1).unwrap();
        tuning.open("embers", look(3));
        drafts.close(&tuning).unwrap();
        assert_eq!((kept(&drafts), drafts.left_open()), (vec![look(2)], None));
    }

    #[test]
    fn saving_or_undoing_leaves_no_draft() {
        for finish in [
            |tuning: &mut Tuning| tuning.edit(look(0)),
            |tuning: &mut Tuning| {
                tuning.note_saved(&tuning.clone(), "mine", Path::new("mine.toml"))
            },
        ] {
            let host = Rc::new(TestHost::default());
            let (mut drafts, mut tuning) = edited(&host, 1);
            assert_eq!(kept(&drafts), [look(1)]);
            finish(&mut tuning);
            drafts.close(&tuning).unwrap();
            assert_eq!(kept(&drafts), []);
        }
    }

    #[test]
    fn two_windows_on_one_draft_both_keep_their_edits() {
        let host = Rc::new(TestHost::default());
        let (mut first, mut first_tuning) = edited(&host, 1);
        let (mut second, mut second_tuning) =
            (Drafts::new(host.clone()), Tuning::new("hearth", look(1)));
        second.resume(&mut second_tuning, &first.left_open().unwrap());
        first_tuning.edit(look(2));
        second_tuning.edit(look(3));
        first.close(&first_tuning).unwrap();
        second.close(&second_tuning).unwrap();
        assert_eq!(kept(&first), [look(3), look(2)]);
    }
}
