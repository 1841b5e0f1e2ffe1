//! Keeps the window and a board alike: changes go out, and the board's own come in.

use brazier_core::Look;
use brazier_link::{Notice, OTHER_BUILD, Options, Port};
use brazier_protocol::{DriverSettings, Parts};
use brazier_st7735::Glass;

use super::app::App;
use super::state::notices::Topic;
use super::state::remote::Standing;
use super::state::tuning::Transition;
use super::views::Tab;
use crate::args::DriverArgs;

/// What the window keeps between frames to tell the user's changes from the board's.
#[derive(Default)]
pub struct Tether {
    /// Whether the user asked for the look on the panel, so that a board is to take it over.
    pub look_is_chosen: bool,
    /// Flags given together with a port, to be laid over the settings of the first board to answer.
    pub driver_flags: DriverArgs,
    /// The driver settings and test card that both sides last had.
    agreed: Option<(DriverSettings, bool)>,
    /// What the user was last told of the connection.
    told: Option<(Standing, Option<String>)>,
}

impl App {
    pub fn connect(&mut self, port: Port) {
        let look = self.tether.look_is_chosen.then(|| self.tuning.look());
        self.remote.connect(Options {
            port,
            look,
            lockstep: true,
            seed: self.stage.seed,
            ..Options::default()
        });
        (self.tether.agreed, self.tether.told) = (None, None);
        self.notices.dismiss(Topic::Board);
    }

    pub fn disconnect(&mut self) {
        self.remote.disconnect();
        self.notices.dismiss(Topic::Board);
    }

    pub fn save_to_board(&mut self) {
        // The save must come after any change made in this same frame.
        self.pass_on_changes();
        if self.board_at_hand() {
            self.remote
                .session()
                .inspect(|session| session.save(Parts::ALL));
        }
    }

    /// Whether a board is connected. If none is, the user is shown where to connect one.
    pub fn board_at_hand(&mut self) -> bool {
        let connected = self.remote.connected().is_some();
        if !connected {
            self.view.tab = Tab::Board;
        }
        connected
    }

    pub fn send_look(&mut self, look: &Look, transition: Transition) {
        self.tether.look_is_chosen = true;
        match (self.remote.session(), transition) {
            (Some(session), Transition::Cut) => session.set_look(look),
            (Some(session), Transition::Fade) => session.fade_to(look),
            (None, _) => {}
        }
    }

    /// Sends the driver settings and the test card, if the user changed them. Changes made before
    /// a board first answers are the simulator's alone, and never touch its calibration.
    pub fn send_setup(&mut self) {
        let (Some(session), Some(agreed)) = (self.remote.session(), &mut self.tether.agreed) else {
            return;
        };
        let setup = self.stage.setup;
        if setup.driver != agreed.0 {
            session.set_driver(setup.driver);
        }
        if setup.test_card != agreed.1 {
            session.set_test_card(setup.test_card);
        }
        *agreed = (setup.driver, setup.test_card);
    }

    /// Takes in what the board has to say.
    pub fn follow_board(&mut self) {
        self.remote.refresh();
        self.tell_standing();
        self.adopt_setup();
        if let Some(look) = self
            .remote
            .session()
            .and_then(|session| session.take_look())
        {
            let entry = self
                .remote
                .state
                .playlist
                .iter()
                .find(|entry| entry.look == look);
            let name = entry
                .map(|entry| entry.name.as_str())
                .or(self.gallery.name_of(&look));
            self.tuning.follow(name.unwrap_or("board"), look);
            self.stage.set_look(&look, Transition::Fade);
            self.tether.look_is_chosen = false;
        }
        while let Some(notice) = self
            .remote
            .session()
            .and_then(|session| session.take_notice())
        {
            match notice {
                Notice::Saved(Parts::ALL) => self.notices.tell(
                    Topic::Order,
                    "Saved to the board: it starts like this from now on",
                ),
                Notice::Saved(_) => self
                    .notices
                    .tell(Topic::Order, "The calibration is saved on the board"),
                Notice::Restored => self.notices.tell(
                    Topic::Order,
                    "The board is back, and has its settings again",
                ),
                Notice::Refused(error) => self.notices.warn(Topic::Order, error),
            }
        }
        match self.remote.connected() {
            Some(session) => session
                .take_frame()
                .into_iter()
                .for_each(|frame| self.stage.relay(frame)),
            None => self.stage.end_relay(),
        }
    }

    fn adopt_setup(&mut self) {
        let state = &self.remote.state;
        let first = self.tether.agreed.is_none();
        let driver = state
            .driver
            .filter(|_| self.remote.connected().is_some() && (first || state.settled));
        let Some(driver) = driver else { return };
        self.tether.agreed = Some((driver, state.test_card));
        let setup = &mut self.stage.setup;
        // Driver flags and a test card that were asked for already go on to the board.
        setup.driver = std::mem::take(&mut self.tether.driver_flags).settings_on(driver);
        setup.test_card = state.test_card || first && setup.test_card;
        if first && setup.driver == driver && setup.glass == Glass::default() {
            setup.assume_driver_is_right();
        }
    }

    fn tell_standing(&mut self) {
        let now = (
            self.remote.standing(),
            self.remote.problem().map(ToString::to_string),
        );
        if self.tether.told.replace(now.clone()).as_ref() == Some(&now) {
            return;
        }
        match now {
            (_, Some(problem)) => self.notices.warn(Topic::Board, problem),
            _ if self.remote.state.other_build => self.notices.warn(Topic::Board, OTHER_BUILD),
            (Standing::Mismatch { tick }, _) => {
                let problem =
                    format!("The board's pixels differ from the window's from tick {tick} on");
                self.notices.warn(Topic::Board, problem);
            }
            _ => self.notices.dismiss(Topic::Board),
        }
    }
}
