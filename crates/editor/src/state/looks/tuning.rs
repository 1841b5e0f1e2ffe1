//! The look being tuned, and where it came from.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

use brazier_core::Look;

use super::own_text::OwnText;

/// How a new look replaces the old on the panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transition {
    Cut,
    Fade,
}

#[derive(Clone, PartialEq)]
pub struct Tuning {
    look: Look,
    name: String,
    /// The preset file of that name. A built-in preset, which may have the same name, has none.
    file: Option<PathBuf>,
    /// The look as it is stored under that name, if it is.
    stored: Option<Look>,
    /// The look as it was opened, for a draft to go back to.
    opened: Look,
    own_text: OwnText,
    lineage: u32,
}

impl Tuning {
    /// A look that is stored under `name`, as the first of a new lineage.
    pub fn new(name: &str, look: Look) -> Self {
        static LINEAGES: AtomicU32 = AtomicU32::new(0);
        Self {
            look,
            name: name.to_owned(),
            file: None,
            stored: Some(look),
            opened: look,
            own_text: OwnText::found_in(&look),
            lineage: LINEAGES.fetch_add(1, Ordering::Relaxed),
        }
    }

    pub fn look(&self) -> Look {
        self.look
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    pub fn set_file(&mut self, file: Option<&Path>) {
        self.file = file.map(Path::to_owned);
    }

    /// Whether the look is one that no preset holds.
    pub fn is_edited(&self) -> bool {
        self.stored != Some(self.look)
    }

    /// Whether the look differs from its preset by more than the user's text.
    pub fn is_tuned(&self) -> bool {
        let only_text = |stored: Look| self.own_text().explains(stored, &self.look);
        self.is_edited() && !self.stored.is_some_and(only_text)
    }

    /// The look as its preset holds it.
    pub fn stored(&self) -> Option<Look> {
        self.stored
    }

    pub fn own_text(&self) -> &OwnText {
        &self.own_text
    }

    /// Whether the look was opened from a draft rather than from a preset.
    pub fn is_resumed(&self) -> bool {
        self.stored.is_none()
    }

    /// A number shared by a look that was opened and all edits of it.
    pub fn lineage(&self) -> u32 {
        self.lineage
    }

    pub fn edit(&mut self, look: Look) {
        self.own_text.follow(&self.look, &look);
        self.look = look;
    }

    /// Turns to a look that is stored under `name`.
    pub fn open(&mut self, name: &str, look: Look) {
        if (name, look) != (self.name(), self.look()) || self.is_edited() {
            self.start_lineage(name, look);
        }
    }

    /// Turns to a preset, with the user's text in it.
    pub fn open_preset(&mut self, name: &str, file: Option<&Path>, stored: Look) {
        let look = self.own_text().lay_over(stored);
        let now = (self.name(), self.file(), self.stored(), self.look());
        if now != (name, file, Some(stored), look) {
            self.start_lineage(name, stored);
            self.look = look;
            self.set_file(file);
        }
    }

    /// Goes back to the look as it was opened or last saved. The user's text stays.
    pub fn reset(&mut self) {
        let Some(stored) = self.stored else {
            return self.edit(self.opened);
        };
        let look = match self.look.text == stored.text {
            true => stored,
            false => self.own_text.lay_over(stored),
        };
        if look != self.look {
            // A new lineage, so that the tuning is left as a draft.
            let (name, file) = (self.name.clone(), self.file.take());
            self.start_lineage(&name, stored);
            (self.look, self.file) = (look, file);
        }
    }

    /// Turns to a look that came from a board or a playlist, and so has a text of its own.
    pub fn follow(&mut self, name: &str, look: Look) {
        *self = Self::new(name, look);
    }

    /// Notes that `saved` has been stored in `file`, which may be this look's or may become it.
    pub fn note_saved(&mut self, saved: &Self, name: &str, file: &Path) {
        if self == saved {
            self.set_file(Some(file));
            self.name = name.to_owned();
        }
        if self.file() == Some(file) {
            self.stored = Some(saved.look);
        }
    }

    /// Says which look, if any, this one was tuned from.
    pub fn set_stored(&mut self, stored: Option<Look>) {
        self.stored = stored;
    }

    /// Follows a preset's file to its new name.
    pub fn rename(&mut self, from: &Path, name: &str, to: &Path) {
        if self.file() == Some(from) {
            (self.name, self.file) = (name.to_owned(), Some(to.to_owned()));
        }
    }

    /// How this look should take the place of `before` on the panel, if it is another.
    pub fn transition_from(&self, before: &Self) -> Option<Transition> {
        if self.lineage != before.lineage || self.look.effect != before.look.effect {
            Some(Transition::Fade)
        } else {
            (self.look != before.look).then_some(Transition::Cut)
        }
    }

    fn start_lineage(&mut self, name: &str, look: Look) {
        *self = Self {
            own_text: self.own_text,
            ..Self::new(name, look)
        };
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use brazier_core::Text;

    /// Looks that differ by number.
    pub fn look(number: usize) -> Look {
        let mut look = Look::default();
        look.text = Text::new(&number.to_string()).unwrap();
        look
    }

    #[test]
    fn opening_fades_and_editing_cuts() {
        let start = Tuning::new("start", look(0));
        let mut tuning = start.clone();
        assert_eq!(tuning.transition_from(&start), None);
        tuning.edit(look(1));
        assert_eq!(tuning.transition_from(&start), Some(Transition::Cut));
        tuning.open("other", look(2));
        assert_eq!(tuning.transition_from(&start), Some(Transition::Fade));
    }

    #[test]
    fn what_a_file_held_before_a_save_counts_as_an_edit() {
        let (mut earlier, file) = (Tuning::new("mine", look(0)), Path::new("mine.toml"));
        earlier.set_file(Some(file));
        let mut tuning = earlier.clone();
        tuning.edit(look(1));
        let saved = tuning.clone();
        tuning.note_saved(&saved, "mine", file);
        earlier.note_saved(&saved, "mine", file);
        assert!(!tuning.is_edited() && earlier.is_edited());
    }
}
