//! An open serial line, and how the logic waits on it.

use std::cell::RefCell;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::rc::Rc;
use std::time::Duration;

use crate::Error;
use crate::task::yield_to_host;

/// Time on the wire of one byte: ten bits at 115200 baud.
pub(crate) const BYTE_TIME: Duration = Duration::from_micros(87);

/// So that a session sees a new order soon, even on a wire that blocks.
const LONGEST_WAIT: Duration = Duration::from_millis(2);

/// An open line to a board, and the clock by which to judge it.
pub trait Wire {
    /// Sends all of `bytes`.
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Gives the bytes that have come, waiting up to `wait` for the first. It may return
    /// early with none, and under a [`Task`](crate::Task) it need never wait at all.
    /// An error means that the line is gone or, if it is `ResourceBusy`, that another program
    /// takes the bytes.
    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>>;

    /// The time since any fixed moment.
    fn now(&self) -> Duration;

    /// A number for a new session, unlike the last one's. Its low half is the first
    /// sequence number.
    fn new_session(&mut self) -> u32 {
        RandomState::new().hash_one(self.now()) as u32
    }

    /// Asserts or releases DTR and RTS: both at once if the system can, or else DTR first.
    /// Only flashing and the doctor call this, and go on without a reset if the line has no such wires.
    fn set_modem_lines(&mut self, dtr: bool, rts: bool) -> io::Result<()> {
        let _ = (dtr, rts);
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Whether [`set_modem_lines`](Self::set_modem_lines) moves both at once.
    fn moves_modem_lines_together(&self) -> bool {
        true
    }
}

/// A wire, and the name of its port for messages.
pub(crate) struct Line {
    pub(crate) wire: Box<dyn Wire>,
    pub(crate) port: String,
}

impl Line {
    pub(crate) fn new(wire: Box<dyn Wire>, port: &str) -> Self {
        let port = port.to_owned();
        Self { wire, port }
    }

    pub(crate) fn now(&self) -> Duration {
        self.wire.now()
    }

    pub(crate) fn send(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.wire.send(bytes).map_err(|error| self.explain(&error))
    }

    /// The next bytes that come, or `None` once it is `deadline`.
    pub(crate) async fn receive(&mut self, deadline: Duration) -> Result<Option<Vec<u8>>, Error> {
        loop {
            let wait = deadline.saturating_sub(self.now());
            if wait.is_zero() {
                return Ok(None);
            }
            let bytes = self
                .wire
                .receive(wait.min(LONGEST_WAIT))
                .map_err(|error| self.explain(&error))?;
            if !bytes.is_empty() {
                return Ok(Some(bytes));
            }
            yield_to_host().await;
        }
    }

    /// Lets time pass, and drops whatever comes meanwhile.
    pub(crate) async fn pause(&mut self, time: Duration) -> Result<(), Error> {
        let deadline = self.now() + time;
        while self.receive(deadline).await?.is_some() {}
        Ok(())
    }

    fn explain(&self, error: &io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::ResourceBusy => Error::OtherReader(self.port.clone()),
            _ => Error::Unplugged(self.port.clone()),
        }
    }
}

/// A line that outlasts each talk on it. Opening the port anew could reset the board.
#[derive(Clone)]
pub(crate) struct SharedLine(Rc<RefCell<Line>>);

impl SharedLine {
    pub(crate) fn new(line: Line) -> Self {
        Self(Rc::new(RefCell::new(line)))
    }

    pub(crate) fn lend(&self) -> Line {
        Line::new(Box::new(self.clone()), &self.0.borrow().port)
    }
}

impl Wire for SharedLine {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().wire.send(bytes)
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>> {
        self.0.borrow_mut().wire.receive(wait)
    }

    fn now(&self) -> Duration {
        self.0.borrow().now()
    }

    fn new_session(&mut self) -> u32 {
        self.0.borrow_mut().wire.new_session()
    }

    fn set_modem_lines(&mut self, dtr: bool, rts: bool) -> io::Result<()> {
        self.0.borrow_mut().wire.set_modem_lines(dtr, rts)
    }

    fn moves_modem_lines_together(&self) -> bool {
        self.0.borrow().wire.moves_modem_lines_together()
    }
}
