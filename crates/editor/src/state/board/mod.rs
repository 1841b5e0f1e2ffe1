//! The board's side of the window.

pub mod calibration;
pub mod choice;
pub mod connection;
pub mod kept;
pub mod playing;
mod playlist_file;
pub mod port_names;
pub mod remembered;
pub mod simulation;

use std::collections::VecDeque;

use brazier_link::{
    Checkup, Contents, DoctorOptions, Error, Findings, Flashing, Guide, Report, Session, Usb,
};
use brazier_protocol::{BoardId, Wiring};

use self::calibration::CalibrationRun;
use self::choice::Choice;
use self::connection::{BoardConnection, ConnectionStatus};
use self::kept::{Folder, Owner};
use self::playing::Playing;
use self::port_names::PortNames;
use self::remembered::RememberedBoard;
use self::simulation::Simulation;
use super::messages::Offer;
use super::thumbnail::Thumbnail;
use crate::launch::Overrides;

pub enum BoardDialog {
    Calibration(Box<CalibrationRun>),
    /// Checking the board on a port.
    Doctor(String, DoctorStep),
    /// Flashing the board on a port.
    Flash(String, FlashStep),
    /// The wiring as it is being chosen, which may not be usable yet.
    Wiring(Wiring),
}

pub enum DoctorStep {
    /// Waits for a yes to these.
    Question(DoctorOptions),
    Running(Checkup),
    Failed(Error),
    Done(Box<Report>),
}

pub enum FlashStep {
    /// Waits for a yes. It says whether the board is known to run Brazier.
    Question {
        runs_brazier: bool,
    },
    Running(Flashing),
    Failed(Error),
    /// The firmware is whole, and the window has all that is left of what the board had saved.
    SettingsLost(Error),
    Done,
}

/// How a board comes to answer, which decides what it gets unasked.
#[derive(Default)]
pub enum Arrival {
    /// The user connected to it. It gets a chosen look, and a playlist if it has none.
    #[default]
    Picked,
    /// It turned up by itself, or was started afresh. It gets nothing.
    Unbidden,
    /// It is the session's own, after a reset or a replug. It gets what was changed meanwhile.
    Back,
    /// It has just got its first firmware, if it has this id. It gets every choice where it has
    /// only the default.
    New(Option<BoardId>),
    /// It gets these contents, if it has this id: they are its own, or it is the virtual board.
    Given(Option<BoardId>, Box<Contents>),
}

/// The board that the window follows.
#[derive(Clone, Copy)]
pub struct Met {
    pub owner: Owner,
    /// Which of the session's connections it was met on.
    pub connection: u32,
}

#[derive(Default)]
pub struct BoardState {
    pub connection: BoardConnection,
    pub arrival: Arrival,
    pub met: Option<Met>,
    /// What the session was last told, or found, to hold.
    pub sent: Option<Contents>,
    /// Kept choices that the board disagrees with, until the user says what to do with them.
    pub questions: Vec<(Owner, Choice)>,
    /// What the user has changed since the board last answered everything.
    pub unanswered: Folder,
    /// For each save that the board has yet to answer, what to say once it has.
    pub saves: VecDeque<(String, Option<Offer>)>,
    /// A refusal that came in this frame, and that the user cannot have seen yet.
    pub unseen_refusal: Option<Error>,
    /// Whether the user chose the look on the panel, rather than a board or a playlist.
    pub look_is_chosen: bool,
    /// From the command line, for the first board to answer.
    pub flags: Overrides,
    pub playing: Playing,
    /// For so many ticks more, the board may not have told of a move through the evening.
    pub evening_lead: u32,
    /// Whether the settings or the evening kept the fire dark at the last tick.
    pub was_dark: bool,
    /// One for each entry of the playlist.
    pub thumbnails: Vec<Thumbnail>,
    /// One for each panel that can be chosen.
    pub panel_thumbnails: Vec<Thumbnail>,
    pub dialog: Option<BoardDialog>,
    /// What the doctor last found, and on which board, until a calibration is saved.
    pub findings: Option<(BoardId, Findings)>,
    /// The virtual board, once it has been tried. It keeps its flash until the window closes.
    pub simulation: Option<Simulation>,
    /// What the port field holds: the last port that was used, until another is typed.
    pub typed_port: String,
    /// As it was last read or written.
    pub remembered: RememberedBoard,
    /// The ports that were there at the last look, so that a new one can be told from them.
    pub seen_ports: Vec<String>,
    pub port_names: PortNames,
    /// The USB identity of the session's board, once it has answered.
    pub usb: Option<Usb>,
    /// Whether the emulated glass was told from a board's calibration, and not chosen by the user.
    pub glass_is_assumed: bool,
    /// What the user was last told of the connection.
    pub told: Option<(ConnectionStatus, Option<String>)>,
}

impl BoardState {
    /// The session, while the board that was met answers. No other is ever sent anything.
    pub fn following(&self) -> Option<&Session> {
        let is_met = self.met?.connection == self.connection.state.connections;
        self.connection.connected().filter(|_| is_met)
    }

    /// The calibration that is being tried.
    pub fn trial(&self) -> Option<&Guide> {
        match &self.dialog {
            Some(BoardDialog::Calibration(run)) => Some(&run.guide),
            _ => None,
        }
    }

    pub fn is_in_question(&self, owner: Owner, choice: &Choice) -> bool {
        let mut questions = self.questions.iter();
        questions.any(|(whose, asked)| *whose == owner && asked.aspect() == choice.aspect())
    }
}
