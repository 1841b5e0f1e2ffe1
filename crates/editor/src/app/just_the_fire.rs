//! Going from the editor to the view with nothing but the fire, and back.

use super::App;
use crate::state::view::Tab;

impl App {
    pub fn show_just_the_fire(&mut self, on: bool) {
        self.view.just_the_fire = on;
        // The view itself knows the screen's shape.
        if !on {
            self.preview.fill_screen(None);
        }
    }

    /// Shows a tab, from whichever view.
    pub fn open_tab(&mut self, tab: Tab) {
        self.show_just_the_fire(false);
        self.view.tab = tab;
    }

    /// With no look named and no board to decide, the playlist plays.
    pub(super) fn start_with_just_the_fire(&mut self) {
        self.show_just_the_fire(true);
        if !self.board.look_is_chosen && self.board.connection.session().is_none() {
            self.play_entry(0);
        }
    }
}
