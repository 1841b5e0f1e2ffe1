//! Calibrating the board's panel, and telling it of its wiring.

use brazier_link::Answer;
use brazier_protocol::{BoardSetting, BoardValue, Calibration, Signal, Wiring};

use crate::app::App;
use crate::state::board::BoardDialog;
use crate::state::board::calibration::CalibrationRun;
use crate::state::board::choice::{Choice, LEDS};

/// A strip that has just been wired has this many, until the user says otherwise.
const USUAL_LEDS: u32 = 8;

impl App {
    /// Opens the calibration, if a board is connected. What it tries is a layer over what is
    /// wanted, and becomes part of that only with the last answer.
    pub fn start_calibration(&mut self) {
        if self.require_board("there is nothing to calibrate") {
            self.pass_on_changes();
            let known = &self.board.connection.state.known_settings;
            // Firmware too old to tell its id is offered them too, since the question says what they are.
            let id = self.board.connection.state.id;
            let found = self
                .board
                .findings
                .filter(|(of, _)| id.is_none_or(|id| id == *of));
            let findings = found.map(|(_, findings)| findings).unwrap_or_default();
            let run = CalibrationRun::new(self.preview.options, known, findings);
            self.preview.options.test_card = true;
            self.board.dialog = Some(BoardDialog::Calibration(Box::new(run)));
            self.try_calibration();
        }
    }

    /// Takes an answer, or with `None` goes back a question. The last answer saves the result.
    pub fn answer_calibration(&mut self, answer: Option<Answer>) {
        let Some(BoardDialog::Calibration(run)) = &mut self.board.dialog else {
            return;
        };
        match answer {
            Some(answer) => run.answer(&answer),
            None => run.go_back(),
        }
        let (guide, is_finished) = (run.guide, run.question.is_none());
        self.try_calibration();
        if is_finished {
            (self.board.dialog, self.board.findings) = (None, None);
            self.preview.options.test_card = false;
            let calibration = Calibration::new(guide.settings(), guide.setup());
            self.history
                .edit(None, |wanted| wanted.calibration = calibration);
            self.save_calibration("The calibration");
        }
    }

    /// Closes an unfinished calibration.
    pub fn cancel_calibration(&mut self) {
        if let Some(BoardDialog::Calibration(run)) = &self.board.dialog {
            self.preview.options = run.before;
            self.board.dialog = None;
        }
    }

    fn try_calibration(&mut self) {
        self.pass_on_changes();
        if !self.board.connection.is_virtual() {
            // The window's own picture stays true, for the user to compare the board's with.
            self.preview.options.assume_driver_is_right();
            self.board.glass_is_assumed = true;
        }
        let restarting = self.board.trial().filter(|guide| guide.needs_restart());
        if let Some((session, guide)) = self.board.following().zip(restarting) {
            session.set_driver(guide.settings());
        }
    }

    pub fn show_wiring(&mut self) {
        self.board.dialog = Some(BoardDialog::Wiring(self.preview.options.setup.wiring));
    }

    /// Saves a wiring to the board, or keeps it until a board answers.
    pub fn use_wiring(&mut self, wiring: Wiring) {
        let leds = BoardSetting::from_name(LEDS).filter(|_| {
            wiring.pin(Signal::Leds) != self.preview.options.setup.wiring.pin(Signal::Leds)
        });
        let count = BoardValue::Number(wiring.pin(Signal::Leds).map_or(0, |_| USUAL_LEDS));
        self.history.edit(None, |wanted| {
            Choice::Wiring(wiring.with(Signal::Leds, None)).apply(wanted);
            leds.inspect(|&leds| Choice::Setting(leds, count).apply(wanted));
            // A count of none keeps the pin, so that a strip which is still there is put out.
            wanted.calibration.setup.wiring = wiring;
        });
        self.show_calibration();
        if self.board.following().is_some() {
            self.save_calibration("The wiring");
        }
    }
}
