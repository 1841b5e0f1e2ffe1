//! The board at the other end of the cable, if there is one. Nothing here waits for it.

use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use brazier_link::{
    Connection, Error, Lockstep, Options, PortInfo, Ports as _, Session, State, SystemPorts,
};

const LISTING_INTERVAL: Duration = Duration::from_millis(1500);
/// Figures that change with every answer are read out no more often than this.
const READOUT_INTERVAL: Duration = Duration::from_millis(500);

type Listing = Result<Vec<PortInfo>, Error>;

/// How things stand with the board, in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Alone,
    Connecting,
    Waiting,
    Failed,
    /// Connected, with too few frames compared to say more.
    Connected,
    InStep,
    Mismatch {
        tick: u32,
    },
}

impl Standing {
    pub fn label(self) -> String {
        match self {
            Self::Alone => "no board".to_owned(),
            Self::Connecting => "connecting".to_owned(),
            Self::Waiting => "waiting for the board".to_owned(),
            Self::Failed => "cannot connect".to_owned(),
            Self::Connected => "connected".to_owned(),
            Self::InStep => "in step".to_owned(),
            Self::Mismatch { tick } => format!("mismatch at tick {tick}"),
        }
    }
}

#[derive(Default)]
pub struct Remote {
    session: Option<Session>,
    /// As of this frame.
    pub state: State,
    /// The round trip, held still for long enough to be read, and since when.
    round_trip: Option<(Duration, Instant)>,
    listing: Option<JoinHandle<Listing>>,
    listed: Option<(Listing, Instant)>,
}

impl Remote {
    pub fn connect(&mut self, options: Options) {
        self.disconnect();
        self.session = Some(Session::start(options));
    }

    pub fn disconnect(&mut self) {
        (self.session, self.state) = (None, State::default());
    }

    /// Gives the last orders a moment to land.
    pub fn finish(&mut self) {
        if let Some(session) = self.session.take() {
            session.finish();
        }
    }

    pub fn session(&self) -> Option<&Session> {
        self.session.as_ref()
    }

    /// The session, while a board answers.
    pub fn connected(&self) -> Option<&Session> {
        self.session()
            .filter(|_| self.state.connection == Connection::Connected)
    }

    pub fn refresh(&mut self) {
        let Some(session) = &self.session else { return };
        self.state = session.state();
        if self
            .round_trip
            .is_none_or(|(_, since)| since.elapsed() >= READOUT_INTERVAL)
        {
            self.round_trip = Some((self.state.round_trip, Instant::now()));
        }
    }

    pub fn round_trip(&self) -> Duration {
        self.round_trip.map_or(Duration::ZERO, |(time, _)| time)
    }

    pub fn standing(&self) -> Standing {
        match (&self.session, &self.state.connection, self.state.lockstep) {
            (None, ..) => Standing::Alone,
            (_, Connection::Connecting, _) => Standing::Connecting,
            (_, Connection::Waiting(_), _) => Standing::Waiting,
            (_, Connection::Failed(_), _) => Standing::Failed,
            (.., Lockstep::Unknown) => Standing::Connected,
            (.., Lockstep::InStep { .. }) => Standing::InStep,
            (.., Lockstep::Mismatch { tick, .. }) => Standing::Mismatch { tick },
        }
    }

    /// Why the board is out of reach.
    pub fn problem(&self) -> Option<&Error> {
        match &self.state.connection {
            Connection::Waiting(error) | Connection::Failed(error) => Some(error),
            _ => None,
        }
    }

    /// The serial ports as last listed. Asking keeps the list fresh, on another thread.
    pub fn ports(&mut self) -> Option<&Listing> {
        if let Some(done) = self.listing.take_if(|listing| listing.is_finished()) {
            self.listed = done.join().ok().map(|ports| (ports, Instant::now()));
        }
        if self
            .listed
            .as_ref()
            .is_none_or(|(_, when)| when.elapsed() >= LISTING_INTERVAL)
        {
            self.listing
                .get_or_insert_with(|| thread::spawn(|| SystemPorts.list()));
        }
        self.listed.as_ref().map(|(ports, _)| ports)
    }
}
