//! Finding a board, connecting to it and letting it go.

use brazier_link::{Error, Options, Port, PortInfo, Remedy, Session, VIRTUAL_PORT};

use crate::app::App;
use crate::state::board::Arrival;
use crate::state::board::connection::ConnectionStatus;
use crate::state::board::remembered::RememberedBoard;
use crate::state::board::simulation::Simulation;
use crate::state::messages::{Offer, Topic};
use crate::state::view::Tab;
use crate::words::explain;

impl App {
    pub fn connect(&mut self, port: Port) {
        self.messages.dismiss(Topic::Request);
        self.connect_to(port, Arrival::Picked);
    }

    pub(super) fn connect_to(&mut self, port: Port, arrival: Arrival) {
        self.release_board();
        self.board.port_names.stop_asking();
        self.board.arrival = arrival;
        let options = Options {
            port: port.clone(),
            lockstep: true,
            seed: self.preview.seed,
            ..Options::default()
        };
        let session = if port.to_string().eq_ignore_ascii_case(VIRTUAL_PORT) {
            let started = self.board.simulation.take().map(Ok);
            match started.unwrap_or_else(|| Simulation::new(self.preview.options.glass)) {
                Ok(simulation) => self.board.simulation.insert(simulation).connect(options),
                Err(problem) => return self.messages.warn(Topic::Board, problem),
            }
        } else {
            self.board.typed_port = port.to_string();
            self.host.connect(options)
        };
        self.board.connection.begin(session, port);
        self.messages.dismiss(Topic::NewPort);
    }

    pub fn try_virtual_board(&mut self) {
        // Nothing is at stake on a virtual board, so it starts out as the window is.
        let arrival = Arrival::Given(None, Box::new(self.contents()));
        self.connect_to(Port::Path(VIRTUAL_PORT.to_owned()), arrival);
    }

    /// Cuts the virtual board's power, and takes over what it then starts with.
    pub fn restart_virtual_board(&mut self) {
        if let Some(simulation) = &mut self.board.simulation {
            simulation.power_cycle();
            self.connect_to(Port::Path(VIRTUAL_PORT.to_owned()), Arrival::Unbidden);
        }
    }

    /// Wipes the virtual board, and connects to it as to a new one.
    pub fn erase_virtual_board(&mut self) {
        if let Some(simulation) = &mut self.board.simulation {
            simulation.erase();
            self.connect(Port::Path(VIRTUAL_PORT.to_owned()));
        }
    }

    /// Connects to the port that the user has picked in the host's own chooser.
    pub fn take_picked_port(&mut self, path: &str) {
        let (connection, ports) = (&self.board.connection, self.host.ports());
        let ports = ports.and_then(Result::ok).unwrap_or_default();
        let is_connected = connection.connected_port() == Some(path);
        // The session finds a board that has come back, and gives it all that it had.
        let is_awaited = matches!(connection.problem(), Some(Error::Unplugged(_)))
            && self.board.usb.is_some()
            && ports.iter().any(|port| {
                port.path == path
                    && port.usb == self.board.usb
                    && !self.board.seen_ports.contains(&port.path)
            });
        if !is_connected && !is_awaited {
            self.connect(Port::Path(path.to_owned()));
        }
    }

    pub fn disconnect(&mut self) {
        self.remember_board();
        self.release_board();
    }

    /// Ends the connection, and leaves the board showing fire with its own calibration.
    pub fn release_board(&mut self) -> Option<Session> {
        self.cancel_calibration();
        self.preview.options.test_card &= self.board.met.is_none();
        self.pass_on_changes();
        self.messages.dismiss(Topic::Board);
        self.messages.dismiss(Topic::Choices);
        let board = &mut self.board;
        (board.met, board.told, board.usb) = (None, None, None);
        board.questions.clear();
        board.saves.clear();
        self.show_own_choices();
        self.board.connection.end()
    }

    /// Whether a board is connected. If none is, the user is told that `nothing` happened, and is
    /// shown where to connect one.
    pub fn require_board(&mut self, nothing: &str) -> bool {
        let reason = match self.board.connection.status() {
            _ if self.board.following().is_some() => return true,
            status if status.is_idle() => "no board is connected",
            ConnectionStatus::Waiting => "the board is out of reach; try again when it is back",
            _ => "the board has not answered yet",
        };
        self.view.tab = Tab::Board;
        self.messages
            .warn(Topic::Request, format!("{nothing}: {reason}"));
        false
    }

    /// Offers a port that has appeared, if it may be a board. It is not opened.
    pub fn notice_ports(&mut self) {
        let Some(Ok(ports)) = self.host.ports() else {
            return;
        };
        let paths: Vec<String> = ports.iter().map(|port| port.path.clone()).collect();
        let seen = std::mem::replace(&mut self.board.seen_ports, paths);
        let is_gone = |path: &String| !self.board.seen_ports.contains(path);
        let offers_gone_port =
            self.messages.all().iter().any(
                |message| matches!(&message.offer, Some(Offer::Connect(path)) if is_gone(path)),
            );
        if offers_gone_port {
            self.messages.dismiss(Topic::NewPort);
        }
        let connection = &self.board.connection;
        let board_port = connection.connected_port();
        if let Some(port) = ports.iter().find(|port| Some(&*port.path) == board_port) {
            self.board.usb.clone_from(&port.usb);
            self.board.port_names.note(&port.path, &connection.state);
        }
        self.board.port_names.follow(&self.board.seen_ports);
        // A session that waits for its board finds it again by itself.
        if !connection.status().is_idle() || self.board.dialog.is_some() {
            return;
        }
        let is_remembered = |port: &&PortInfo| port.path == self.board.remembered.port;
        let likely = ports
            .iter()
            .filter(|port| !seen.contains(&port.path))
            .filter(|port| port.bridge().is_some() || is_remembered(port));
        if let Some(port) = likely.max_by_key(is_remembered) {
            let text = format!("A board may be plugged in on {}", port.path);
            self.messages
                .suggest(Topic::NewPort, text, Offer::Connect(port.path.clone()));
        }
    }

    /// Does what the button beside a message says.
    pub fn accept(&mut self, offer: Offer) {
        match offer {
            Offer::Connect(path) => {
                self.view.tab = Tab::Board;
                self.connect(Port::Path(path));
            }
            Offer::ChoosePort | Offer::ShowChoices => self.open_tab(Tab::Board),
            Offer::Flash => self.ask_to_flash(),
            Offer::StartWithPlaylist => self.start_with_playlist(),
        }
    }

    /// Shows an error of the board's, with the button that helps against it.
    pub fn warn_of(&mut self, topic: Topic, error: &Error) {
        let offer = match error.remedy() {
            Some(Remedy::Flash) => Some(Offer::Flash),
            Some(Remedy::ChoosePort) => Some(Offer::ChoosePort),
            _ => None,
        };
        self.messages.warn_with(topic, explain(error), offer);
    }

    /// Writes the port and the mounting for the next start, if they have changed.
    pub fn remember_board(&mut self) {
        let connection = &self.board.connection;
        let port = connection
            .connected_port()
            .filter(|_| !connection.is_virtual());
        let now = RememberedBoard {
            port: port.unwrap_or(&self.board.remembered.port).to_owned(),
            rotation: self.history.wanted.calibration.setup.rotation,
            panel: self.history.wanted.calibration.setup.panel,
        };
        if now != self.board.remembered {
            // No work is lost without this file, and failing storage is reported for the drafts.
            now.write(&*self.host).ok();
            self.board.remembered = now;
        }
    }
}
