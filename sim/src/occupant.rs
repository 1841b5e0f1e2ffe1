//! Who is on a port, asked briefly, for a person who has several to choose from.

use std::time::Duration;
use std::{fmt, io};

use brazier_link::{Client, Error, Ports, Wire, board_label};
use brazier_protocol::{BoardId, BoardName};

/// Twice what a board takes to start, in case that opening the port has reset it.
const PATIENCE: Duration = Duration::from_secs(1);

/// What a port turned out to have on it.
pub enum Occupant {
    Board(Option<BoardId>, BoardName),
    /// Another program has the port, so nothing was sent.
    Busy,
    Silent,
    Unopened(Error),
}

impl Occupant {
    /// Opening a port resets some other devices, so ask only one with a known bridge.
    pub fn of(path: &str, ports: &mut dyn Ports) -> Self {
        let ask = |wire: Box<dyn Wire>| {
            let deadline = wire.now() + PATIENCE;
            let mut client = Client::over(Box::new(Hurried { wire, deadline }), path)?;
            let name = client.setup()?.unwrap_or_default().name;
            Ok::<_, Error>(Self::Board(client.id(), name))
        };
        match ports.open(path) {
            Ok(wire) => ask(wire).unwrap_or(Self::Silent),
            Err(Error::Busy(_) | Error::OtherReader(_)) => Self::Busy,
            Err(error) => Self::Unopened(error),
        }
    }
}

impl fmt::Display for Occupant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Board(id, name) => f.write_str(&board_label(*id, name)),
            Self::Busy => f.write_str("in use by another program"),
            Self::Silent => f.write_str("no answer from Brazier's firmware"),
            Self::Unopened(error) => error.fmt(f),
        }
    }
}

/// A wire that fails at a deadline, which is sooner than a client would give up.
struct Hurried {
    wire: Box<dyn Wire>,
    deadline: Duration,
}

impl Wire for Hurried {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.wire.send(bytes)
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>> {
        match self.deadline.saturating_sub(self.now()) {
            Duration::ZERO => Err(io::Error::other("no answer in time")),
            left => self.wire.receive(wait.min(left)),
        }
    }

    fn now(&self) -> Duration {
        self.wire.now()
    }

    fn new_session(&mut self) -> u32 {
        self.wire.new_session()
    }
}
