//! Keeps the window and a board alike: changes go out, and the board's own come in.

use brazier_core::{FrameSize, Stir};
use brazier_device::Leds;
use brazier_link::{Contents, Error, Notice, Port, Session};
use brazier_protocol::{Parts, Refusal};

use crate::app::App;
use crate::state::board::Arrival;
use crate::state::board::connection::ConnectionStatus;
use crate::state::messages::{Offer, Topic};

impl App {
    /// What a board should hold: what is wanted, under the calibration that is being tried.
    pub(super) fn contents(&self) -> Contents {
        let (options, mut contents) = (&self.preview.options, Contents::new(self.tuning().look()));
        contents.playing = self.board.playing.entry;
        contents.playlist.clone_from(&self.history.wanted.playlist);
        (contents.driver, contents.setup) = (options.driver, options.setup);
        (contents.test_card, contents.is_trial) = (options.test_card, self.board.trial().is_some());
        contents
    }

    pub(in crate::app) fn send_contents(&mut self, fades: bool, save: Option<Parts>) {
        let Some(session) = self.board.following() else {
            return;
        };
        let contents = self.contents();
        match save {
            Some(parts) => session.hold_and_save(&contents, parts),
            None if self.board.sent.as_ref() == Some(&contents) => return,
            None => session.hold(&contents, fades),
        }
        self.board.sent = Some(contents);
    }

    /// Whether a drag across the picture would do anything.
    pub fn can_stir(&self) -> bool {
        self.tuning().look().effect.has_air()
            && !self.preview.paused
            && !self.preview.options.test_card
    }

    /// Takes the stir for a frame of any size, since the window's fire may not have the panel's.
    pub fn stir(&mut self, stir: impl Fn(FrameSize) -> Stir) {
        let panel = self.preview.frame_size();
        self.preview
            .stir(stir(self.preview.screen_size().unwrap_or(panel)));
        if let Some(session) = self.board.following() {
            session.stir(stir(panel));
        }
    }

    /// Takes in what the board has to say.
    pub fn follow_board(&mut self, ticks: u32) {
        if let Some(simulation) = &mut self.board.simulation {
            simulation.advance(ticks);
        }
        self.board.connection.refresh(ticks);
        self.notice_ports();
        self.follow_flashing();
        self.follow_checkup();
        if let Some(Error::AnotherBoard { port, .. }) = self.board.connection.problem().cloned() {
            self.report_notices();
            self.connect_to(Port::Path(port), Arrival::Unbidden);
        }
        self.report_status();
        self.report_notices();
        self.follow_contents();
        self.follow_evening(ticks);
        self.advance_playlist(ticks);
        self.relay_picture();
    }

    fn follow_contents(&mut self) {
        let (connection, state) = (&self.board.connection, &self.board.connection.state);
        let known = state.held.clone().zip(state.status);
        let Some((mut held, status)) = known.filter(|_| connection.connected().is_some()) else {
            return;
        };
        let Some(met) = self.board.met.filter(|_| self.board.following().is_some()) else {
            return self.meet(&held);
        };
        if state.settled {
            // The look that it cannot show stays in the window, to be sent once it is flashed.
            if !state.needs_newer.is_empty() {
                (held.look, held.playing) = (self.tuning().look(), None);
            }
            self.adopt(&held);
            self.show_calibration();
            self.board.sent = Some(self.contents());
            self.board.saves.clear();
            self.board.unanswered.choices.clear();
            self.keep_what_is_unsaved(met.owner, &held, status.unsaved);
        }
    }

    fn report_notices(&mut self) {
        while let Some(notice) = self
            .board
            .connection
            .session()
            .and_then(Session::take_notice)
        {
            match notice {
                Notice::Saved(_) => self.report_saved(),
                Notice::Restored => {
                    let text = "The board is back, and has its settings again";
                    self.messages.tell(Topic::Board, text);
                }
                // `report_status` shows that one, for as long as it holds.
                Notice::Refused(error) if self.is_about_the_look(&error) => {}
                Notice::Refused(error) => {
                    use Error::{NotSaved, Refused, SaveUnconfirmed, UnfinishedTrial};
                    if let NotSaved(_)
                    | SaveUnconfirmed
                    | UnfinishedTrial
                    | Refused(Refusal::Storage) = error
                    {
                        self.board.saves.pop_front();
                    } else {
                        self.board.unseen_refusal = Some(error.clone());
                    }
                    self.warn_of(Topic::Request, &error);
                }
            }
        }
    }

    fn is_about_the_look(&self, error: &Error) -> bool {
        let state = self.board.connection.session().map(Session::state);
        state.is_some_and(|state| *error == Error::NeedsNewerFirmware(state.needs_newer))
    }

    fn relay_picture(&mut self) {
        let (connection, options) = (&self.board.connection, self.preview.options);
        let simulation = self
            .board
            .simulation
            .as_mut()
            .filter(|_| connection.is_virtual());
        // A board that cannot show the look shows another, which is of no use for tuning.
        let session = connection
            .connected()
            .filter(|_| connection.state.needs_newer.is_empty());
        match (simulation, session) {
            (Some(simulation), _) => {
                if session.is_some() && connection.state.settled {
                    simulation.rebuild(options.glass, &connection.state.setup.unwrap_or_default());
                }
                self.preview
                    .relay_glass(simulation.seen_turned(options.quarter_turns()));
                self.preview.relay_leds(&simulation.leds());
            }
            (None, Some(session)) => {
                if let Some((frame, size)) = session.take_sized_frame() {
                    self.preview.relay_frame(frame, size);
                    let leds = Leds::from_colours(&options.setup, |colours| {
                        let pairs = colours.iter_mut().zip(session.firelight());
                        pairs.for_each(|(colour, light)| *colour = light);
                    });
                    self.preview.relay_leds(leds.levels());
                }
            }
            (None, None) => self.preview.end_relay(),
        }
    }

    fn report_status(&mut self) {
        let connection = &self.board.connection;
        let problem = connection.problem().cloned();
        let text = problem.as_ref().map(ToString::to_string);
        let now = (
            connection.status(),
            text.or_else(|| connection.reason_to_flash()),
        );
        let before = self.board.told.replace(now.clone());
        if before.as_ref() == Some(&now) {
            return;
        }
        match (now, problem) {
            (_, Some(error)) => self.warn_of(Topic::Board, &error),
            ((_, Some(reason)), _) => {
                self.messages
                    .warn_with(Topic::Board, reason, Some(Offer::Flash))
            }
            ((ConnectionStatus::Mismatch { tick }, _), _) => {
                let problem =
                    format!("The board's pixels differ from the window's from tick {tick} on");
                self.messages
                    .warn_with(Topic::Board, problem, Some(Offer::Flash));
            }
            // From "connected" to "in step" there is nothing to clear, and good news may be showing.
            _ if before == Some((ConnectionStatus::Connected, None)) => {}
            _ => self.messages.dismiss(Topic::Board),
        }
    }
}
