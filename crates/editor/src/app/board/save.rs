//! Saving to the board, and what it starts with. "Saved" is said only on the board's word.

use brazier_link::Error;
use brazier_protocol::{AtPowerOn, Parts};

use crate::app::App;
use crate::state::evening::{Darkness, Evening};
use crate::state::messages::{Offer, Topic};
use crate::words::title_of;

const NOTHING_SAVED: &str = "nothing was saved";
const SAVED: &str = "Saved to the board: it starts with";

impl App {
    /// Saves all that the window shows, so that the board starts like that.
    pub fn save_to_board(&mut self) {
        self.pass_on_changes();
        let tuned = if self.tuning().is_edited() {
            " as you tuned it"
        } else {
            ""
        };
        let look = format!("{}{tuned}", title_of(self.tuning().name()));
        let (text, offer) = match (self.playing_entry(), self.playlist()) {
            (Some(_), _) => (
                format!("{SAVED} the playlist, and keeps its settings"),
                None,
            ),
            (None, []) => (format!("{SAVED} {look}, and keeps its settings"), None),
            (None, _) => (
                format!("{SAVED} {look}, not with the playlist, and keeps both and its settings"),
                Some(Offer::StartWithPlaylist),
            ),
        };
        self.save(Parts::ALL, text, offer);
    }

    /// Saves the calibration and the board's other settings, because of `what` in them.
    pub fn save_calibration(&mut self, what: &str) {
        let parts = Parts {
            driver: true,
            ..Parts::NONE
        };
        self.save(parts, format!("{what} is saved on the board"), None);
    }

    /// Plays the playlist, saves it, and has the board play it from power-on.
    pub fn start_with_playlist(&mut self) {
        if self.playlist().is_empty() {
            let problem = "the playlist is empty: add a look to it first";
            return self.messages.warn(Topic::Request, problem);
        }
        self.pass_on_changes();
        if self.board.following().is_some() && self.playing_entry().is_none() {
            self.play_entry(0);
        }
        // While the playlist plays, saving the look keeps the saved one and makes the board start playing.
        let parts = Parts {
            driver: false,
            ..Parts::ALL
        };
        self.save(parts, format!("{SAVED} the playlist"), None);
    }

    /// Has the board start with its saved look. The saved playlist stays.
    pub fn start_with_look(&mut self) {
        if self.require_board(NOTHING_SAVED) {
            self.stop_playlist();
            self.pass_on_changes();
            (self.board.following()).inspect(|session| session.save_power_on(AtPowerOn::Look));
            self.await_save(format!("{SAVED} its saved look"), None);
        }
    }

    fn save(&mut self, parts: Parts, text: String, offer: Option<Offer>) {
        if self.refused_typing {
            let problem = format!("{NOTHING_SAVED}: correct the value, and save again");
            return self.messages.warn(Topic::Request, problem);
        }
        // The window still showed the refused value when the user asked.
        if let Some(refusal) = self.board.unseen_refusal.clone() {
            return self.warn_of(Topic::Request, &Error::NotSaved(Box::new(refusal)));
        }
        if self.require_board(NOTHING_SAVED) {
            // Together with any change made in this same frame, whose refusal must cancel it.
            self.pass_on(Some(parts));
            let setup = &self.preview.options.setup;
            let text = match Darkness::of(setup, Evening::new(setup, 0)).filter(|_| parts.driver) {
                Some(darkness) => format!("{text}. {}, so it starts dark", darkness.reason()),
                None => text,
            };
            self.await_save(text, offer);
        }
    }

    fn await_save(&mut self, text: String, offer: Option<Offer>) {
        self.board.saves.push_back((text, offer));
        self.messages.dismiss(Topic::Request);
    }

    pub(super) fn report_saved(&mut self) {
        match self.board.saves.pop_front() {
            Some((text, Some(offer))) => self.messages.suggest(Topic::Request, text, offer),
            Some((text, None)) => self.messages.tell(Topic::Request, text),
            None => {}
        }
    }
}
