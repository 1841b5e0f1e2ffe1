//! The choices that no board has saved, kept from one run to the next.
//!
//! Those made with no board are in `window/`, and each board's in `window/boards/ID/`. Either
//! folder has a `playlist` and a `choices.toml`, in which what cannot be read is passed over.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use brazier_protocol::BoardId;

use super::choice::Choice;
use super::playlist_file::KeptPlaylist;
use crate::host::Host;
use crate::state::stored::{self, Stored};
use crate::state::wanted::Entries;

/// Whom a choice was made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    /// It was made with no board, or with the virtual one.
    Nobody,
    /// All boards whose firmware is too old to tell an id count as one.
    Board(Option<BoardId>),
}

/// What one folder holds.
#[derive(Clone, Default, PartialEq)]
pub struct Folder {
    /// At most one for each aspect.
    pub choices: Vec<Choice>,
    /// The last board's playlist, to show while there is none. A chosen playlist takes its place.
    pub copy: Entries,
}

impl Folder {
    pub fn drop_aspect(&mut self, of: &Choice) {
        self.choices.retain(|choice| choice.aspect() != of.aspect());
    }

    pub fn put(&mut self, choice: Choice) {
        if !self.choices.contains(&choice) {
            self.drop_aspect(&choice);
            self.choices.push(choice);
        }
    }

    fn playlist_file(&self) -> KeptPlaylist {
        let chosen = self.choices.iter().find_map(|choice| match choice {
            Choice::Playlist(entries) => Some(entries),
            _ => None,
        });
        KeptPlaylist {
            entries: chosen.unwrap_or(&self.copy).to_vec(),
            only_here: chosen.is_some(),
        }
    }

    fn choices_file(&self) -> Stored {
        let pair = |choice: &Choice| Some((choice.aspect().to_owned(), choice.to_toml()?));
        Stored(self.choices.iter().filter_map(pair).collect())
    }
}

pub struct Kept {
    host: Rc<dyn Host>,
    /// Each folder, and the versions of its two files when they were last read or written.
    folders: BTreeMap<Owner, (Folder, [Option<u64>; 2])>,
    /// What has gone wrong, until it is shown.
    pub problem: Option<String>,
}

impl Kept {
    pub fn new(host: Rc<dyn Host>) -> Self {
        Self {
            host,
            folders: BTreeMap::new(),
            problem: None,
        }
    }

    pub fn of(&self, owner: Owner) -> Folder {
        let known = self.folders.get(&owner);
        known.map(|(folder, _)| folder.clone()).unwrap_or_default()
    }

    /// Reads a folder if it has changed, as another window may make it. Says whether it had.
    pub fn refresh(&mut self, owner: Owner) -> bool {
        let paths = self.paths(owner);
        let versions = paths.each_ref().map(|path| self.host.version(path));
        if self.folders.get(&owner).map(|(_, known)| *known) == Some(versions) {
            return false;
        }
        let mut folder = Folder::default();
        if versions[0].is_some() {
            match self.read_playlist(&paths[0]) {
                Ok(file) if file.only_here => folder.put(Choice::Playlist(file.entries.into())),
                Ok(file) => folder.copy = file.entries.into(),
                Err(problem) => self.problem = Some(problem),
            }
        }
        let stored = Stored::read(&*self.host, &paths[1], |_| Stored::default());
        let choices = stored.0.into_iter();
        (folder.choices).extend(choices.filter_map(|(key, value)| Choice::from_toml(&key, value)));
        self.folders.insert(owner, (folder, versions));
        true
    }

    /// Changes a folder, and writes whichever file that affects.
    pub fn edit(&mut self, owner: Owner, change: impl FnOnce(&mut Folder) + Clone) {
        let (old, mut new) = (self.of(owner), self.of(owner));
        change.clone()(&mut new);
        if new == old {
            return;
        }
        // What another window has kept meanwhile must not be written over.
        if self.refresh(owner) {
            return self.edit(owner, change);
        }
        let paths = self.paths(owner);
        let (playlist, choices) = (new.playlist_file(), new.choices_file());
        let mut outcome = Ok(());
        if playlist != old.playlist_file() {
            outcome = playlist.write(&*self.host, &paths[0]);
        }
        if choices != old.choices_file() {
            outcome = outcome.and(choices.write(&*self.host, &paths[1]));
        }
        if let Err(problem) = outcome {
            let start = "The playlist and the board's settings cannot be kept for the next start";
            self.problem = Some(format!("{start}: {problem}"));
        }
        let versions = paths.map(|path| self.host.version(&path));
        self.folders.insert(owner, (new, versions));
    }

    /// Moves one owner's choices to another, but for the aspects of which that has its own.
    pub fn hand_over(&mut self, from: Owner, to: Owner) {
        self.refresh(from);
        self.refresh(to);
        for choice in self.of(from).choices {
            let own = self.of(to).choices;
            if own.iter().all(|own| own.aspect() != choice.aspect()) {
                self.edit(from, |folder| folder.drop_aspect(&choice));
                self.edit(to, |folder| folder.put(choice));
            }
        }
    }

    fn paths(&self, owner: Owner) -> [PathBuf; 2] {
        let window = stored::folder(&*self.host);
        let folder = match owner {
            Owner::Nobody => window,
            Owner::Board(Some(id)) => window.join("boards").join(id.to_string()),
            Owner::Board(None) => window.join("boards").join("older"),
        };
        ["playlist", "choices.toml"].map(|name| folder.join(name))
    }

    fn read_playlist(&self, path: &Path) -> Result<KeptPlaylist, String> {
        KeptPlaylist::read(&*self.host, path).map_err(|problem| {
            let contents = self.host.read(path).unwrap_or_default();
            // The next change replaces the file, so what it holds is set aside first.
            let copy = path.with_extension("unreadable");
            let fate = match self.host.write(&copy, &contents) {
                Ok(()) => format!("A copy is in {}", copy.display()),
                Err(problem) => format!("No copy could be made: {problem}"),
            };
            format!("{} cannot be read: {problem}. {fate}", path.display())
        })
    }
}
