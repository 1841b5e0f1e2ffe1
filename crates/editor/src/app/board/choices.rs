//! Keeping the user's choices until a board has saved them, and settling those that one disagrees with.

use brazier_link::Contents;
use brazier_protocol::Parts;

use crate::app::App;
use crate::state::board::choice::Choice;
use crate::state::board::kept::Owner;
use crate::state::messages::Topic;
use crate::state::wanted::Wanted;

impl App {
    /// Keeps whatever the user has changed since `before`.
    pub(in crate::app) fn keep_changes(&mut self, before: &Wanted) {
        let now = Choice::all_in(&self.history.wanted);
        for choice in now.filter(|choice| choice.rival_in(before).is_some()) {
            let board = self.board.met.map(|met| met.owner);
            let is_same_panel =
                before.calibration.setup.panel == self.history.wanted.calibration.setup.panel;
            let only_drives = matches!(choice, Choice::Driver(_)) && is_same_panel;
            self.board.unanswered.put(choice.clone());
            let owners = match self.board.following() {
                // The virtual board's driver settings suit a glass that nobody owns.
                Some(_) if board == Some(Owner::Nobody) && only_drives => [None, None],
                Some(_) => [board, None],
                None => [Some(Owner::Nobody), board],
            };
            // One that waits for the user's word is not to be replaced.
            let is_free = |owner: &Owner| !self.board.is_in_question(*owner, &choice);
            if let Some(owner) = owners.into_iter().flatten().find(is_free) {
                self.kept.edit(owner, |folder| folder.put(choice));
            }
        }
    }

    /// Brings the kept choices in line with a board that has answered everything.
    pub(super) fn keep_what_is_unsaved(&mut self, board: Owner, held: &Contents, unsaved: Parts) {
        let wanted = &self.history.wanted;
        let is_met = |choice: &Choice| choice.rival_in(wanted).is_none();
        for (owner, choice) in self.board.questions.extract_if(.., |(_, it)| is_met(it)) {
            if board != Owner::Nobody {
                self.kept.edit(owner, |folder| folder.drop_aspect(&choice));
            }
        }
        if self.board.questions.is_empty() {
            self.messages.dismiss(Topic::Choices);
        }
        // What is saved on the virtual board is gone when the window closes.
        if board == Owner::Nobody || held.is_trial {
            return;
        }
        let is_tried = self.board.connection.state.has_abandoned_calibration;
        let nobodys = self.kept.of(Owner::Nobody).choices;
        self.kept.edit(board, |folder| {
            for choice in Choice::all_in(wanted) {
                // The board only says that some setting is unsaved. One that nobody touched is no choice.
                let mut made = folder.choices.iter().chain(&nobodys);
                let is_untouched = choice.is_default()
                    && !choice.is_playlist()
                    && made.all(|made| made.aspect() != choice.aspect());
                let is_unsaved = match choice {
                    Choice::Playlist(_) => unsaved.playlist,
                    _ => unsaved.driver,
                };
                match is_unsaved {
                    _ if self.board.is_in_question(board, &choice) => {}
                    _ if is_untouched || is_tried && !choice.is_playlist() => {}
                    true => folder.put(choice),
                    false => folder.drop_aspect(&choice),
                }
            }
        });
        let is_offered = self.playlist_on_offer().is_some();
        self.kept.edit(Owner::Nobody, |folder| {
            let is_empty = |choice: &Choice| choice.is_playlist() && choice.is_default();
            (folder.choices).retain(|choice| !is_met(choice) && !is_empty(choice));
            if !is_offered {
                folder.copy.clone_from(&held.playlist);
            }
        });
    }

    /// The last board's playlist, for a board that has none.
    fn playlist_on_offer(&self) -> Option<Choice> {
        let (folder, status) = (
            self.kept.of(Owner::Nobody),
            self.board.connection.state.status?,
        );
        let has_none = self.history.wanted.playlist.is_empty() && !status.unsaved.playlist;
        (has_none && !folder.copy.is_empty()).then_some(Choice::Playlist(folder.copy))
    }

    /// What to ask the user now: one choice of each aspect.
    pub fn open_questions(&self) -> Vec<(Owner, Choice)> {
        let offer = self.playlist_on_offer().map(|copy| (Owner::Nobody, copy));
        let mut open: Vec<(Owner, Choice)> = Vec::new();
        for (owner, choice) in self.board.questions.iter().cloned().chain(offer) {
            let is_first = open.iter().all(|(_, it)| it.aspect() != choice.aspect());
            let disagrees = choice.rival_in(&self.history.wanted).is_some();
            if is_first && disagrees && self.board.following().is_some() {
                open.push((owner, choice));
            }
        }
        open
    }

    /// Gives a kept choice up for what the board has. Undo makes it after all.
    pub fn discard_choice(&mut self, owner: Owner, choice: &Choice) {
        self.history.turn_down(|wanted| choice.apply(wanted));
        (self.board.questions).retain(|(whose, asked)| (*whose, asked) != (owner, choice));
        self.kept.edit(owner, |folder| {
            folder.choices.retain(|kept| kept != choice);
            if choice.is_playlist() {
                folder.copy = Default::default();
            }
        });
    }

    /// Shows the choices that were made with no board.
    pub(in crate::app) fn show_own_choices(&mut self) {
        let (folder, wanted) = (self.kept.of(Owner::Nobody), &mut self.history.wanted);
        if !folder.copy.is_empty() {
            wanted.playlist = folder.copy;
        }
        folder
            .choices
            .iter()
            .for_each(|choice| choice.apply(wanted));
        if wanted.playlist != self.passed_on.playlist {
            self.board.playing.entry = None;
        }
        self.passed_on.playlist.clone_from(&wanted.playlist);
        self.passed_on.calibration = wanted.calibration;
    }
}
