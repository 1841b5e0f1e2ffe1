//! Writing the firmware that the program carries to a board.

use brazier_image::{BOOT_IMAGE, ORIGIN, Origin};
use brazier_link::{Error, Port, VIRTUAL_PORT};

use crate::app::App;
use crate::state::board::kept::Owner;
use crate::state::board::{Arrival, BoardDialog, FlashStep};

impl App {
    /// Updates a board that runs Brazier. Any other, and a stale image, get a question first.
    pub fn ask_to_flash(&mut self) {
        let connection = &self.board.connection;
        let Some(port) = connection.port().map(str::to_owned) else {
            return;
        };
        let runs_brazier = connection.connected().is_some()
            || matches!(connection.problem(), Some(Error::OtherProtocol { .. }));
        self.cancel_calibration();
        if runs_brazier && ORIGIN != Origin::Stale {
            self.flash(port);
        } else {
            self.board.dialog = Some(BoardDialog::Flash(
                port,
                FlashStep::Question { runs_brazier },
            ));
        }
    }

    /// Lets go of a board that is about to restart, so that it gets back whatever it had not saved.
    /// One that the window has not met will arrive as `stranger`.
    pub(super) fn release_for_restart(&mut self, stranger: Arrival) {
        self.preview.options.test_card = false;
        self.pass_on_changes();
        let id = self.board.connection.state.id;
        let is_known = self.board.following().is_some() || self.board.met.is_some() && id.is_some();
        // One without an id may have been swapped since an attempt that failed.
        let is_retry = matches!(self.board.arrival, Arrival::Given(Some(_), _));
        if is_known {
            let mut contents = Box::new(self.contents());
            contents.parts.driver = !self.board.connection.state.has_abandoned_calibration;
            self.board.arrival = Arrival::Given(id, contents);
        } else if !is_retry {
            self.board.arrival = stranger;
        }
        self.release_board();
    }

    pub fn flash(&mut self, port: String) {
        self.release_for_restart(Arrival::New(None));
        let simulation = self.board.simulation.as_mut();
        let flashing = match simulation.filter(|_| port.eq_ignore_ascii_case(VIRTUAL_PORT)) {
            Some(simulation) => simulation.flash(BOOT_IMAGE),
            None => self.host.flash(&port, BOOT_IMAGE),
        };
        self.board.dialog = Some(BoardDialog::Flash(port, FlashStep::Running(flashing)));
    }

    pub(super) fn follow_flashing(&mut self) {
        let Some(BoardDialog::Flash(port, step)) = &mut self.board.dialog else {
            return;
        };
        let FlashStep::Running(flashing) = step else {
            return;
        };
        match flashing.outcome() {
            None => return,
            Some(Ok(_)) => {
                // A board that was too old to tell its id tells it now, and may yet be swapped.
                if let Arrival::Given(id @ None, _) | Arrival::New(id) = &mut self.board.arrival {
                    *id = flashing.board();
                    if !port.eq_ignore_ascii_case(VIRTUAL_PORT) {
                        self.kept.hand_over(Owner::Board(None), Owner::Board(*id));
                    }
                }
                *step = FlashStep::Done;
            }
            Some(Err(
                error @ Error::SettingsLost {
                    holds_image: true, ..
                },
            )) => {
                *step = FlashStep::SettingsLost(error);
            }
            Some(Err(error)) => {
                self.host.log(&error.to_string());
                *step = FlashStep::Failed(error);
                return;
            }
        }
        let port = Port::Path(port.clone());
        let arrival = std::mem::take(&mut self.board.arrival);
        self.connect_to(port, arrival);
    }
}
