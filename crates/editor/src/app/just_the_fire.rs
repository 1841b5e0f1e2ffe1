//! Going from the editor to the view with nothing but the fire, and back.

use super::App;
use crate::state::view::Tab;

impl App {
    pub fn show_just_the_fire(&mut self, on: bool) {
        self.view.just_the_fire = on;
        if on {
            // It would keep a board from burning along, with no key here to put it away.
            self.preview.options.test_card &= self.board.dialog.is_some();
        } else {
            // Only the view itself knows the shape to go the other way.
            self.preview.fill_screen(None);
        }
    }

    /// Shows a tab, from whichever view.
    pub fn open_tab(&mut self, tab: Tab) {
        self.show_just_the_fire(false);
        self.view.tab = tab;
    }

    /// Starts the playlist, unless it plays already or a board decides that.
    pub fn start_playlist(&mut self) {
        if self.playing_entry().is_none() && self.board.connection.session().is_none() {
            self.play_entry(0);
        }
    }
}
