//! A virtual board on a wire in emulated time, for `brazier bench` and the tests.
//!
//! A test that needs a bad cable puts hooks on a [`Rig`], and writes no [`Wire`] of its own.

mod seeds;

use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;
use std::time::Duration;
use std::{fmt, io};

use anyhow::{Context, Result};
use brazier_emulator::Board;
use brazier_link::{Client, Error, Wire};
pub use seeds::try_seeds;

/// About the time of one byte on the wire, and so how finely a client can tell the time.
const STEP: Duration = Duration::from_micros(100);
/// So that the hooks on receiving run at least this often.
const LONGEST_WAIT: Duration = Duration::from_millis(1);

/// How a computer moves DTR and RTS.
#[derive(Clone, Copy, Debug)]
pub enum Lines {
    /// Both at once.
    Together,
    /// DTR first, and RTS this much later, as on Windows.
    Apart(Duration),
    /// Not at all.
    Absent,
}

/// A program's own time, in place of the board's.
pub trait Clock {
    /// The time since any fixed moment.
    fn now(&self) -> Duration;
    /// Called whenever the wire is read. Nothing else lets time pass.
    fn wait(&self);
}

type Hook = Rc<RefCell<dyn FnMut(&mut Vec<u8>) -> io::Result<()>>>;

/// A wire to a board whose time passes while its client waits, or when it is told to.
///
/// A clone is another wire to the same board, and so is what each method gives that returns `Self`.
#[derive(Clone)]
pub struct Rig {
    shared: Rc<Shared>,
    send_hooks: Vec<Hook>,
    receive_hooks: Vec<Hook>,
    is_plugged: Rc<dyn Fn() -> bool>,
    lines: Lines,
    sessions: Rc<dyn Fn(Duration) -> u32>,
    clock: Option<Rc<dyn Clock>>,
    outlasts_stops: bool,
}

struct Shared {
    board: RefCell<Board>,
    /// The rig's time and the board's at one moment, as each board has its own clock.
    epoch: Cell<(Duration, Duration)>,
    line_moves: RefCell<Vec<(bool, bool)>>,
}

impl Rig {
    /// Takes charge of a board.
    pub fn new(board: Board) -> Self {
        let count = Cell::new(0);
        Self {
            shared: Rc::new(Shared {
                board: RefCell::new(board),
                epoch: Cell::default(),
                line_moves: RefCell::default(),
            }),
            send_hooks: Vec::new(),
            receive_hooks: Vec::new(),
            is_plugged: Rc::new(|| true),
            lines: Lines::Together,
            sessions: Rc::new(move |_| count.replace(count.get() + 1) << 16 | 1),
            clock: None,
            outlasts_stops: false,
        }
    }

    /// The board. Let go of it before using a client.
    pub fn board(&self) -> RefMut<'_, Board> {
        self.shared.board.borrow_mut()
    }

    /// Has the board change places with `other`. The rig's time goes on from where it was.
    pub fn swap_board(&self, other: &mut Board) {
        self.shared.epoch.set((self.own_time(), other.now()));
        std::mem::swap(&mut *self.board(), other);
    }

    /// Greets the firmware, waiting for it to boot.
    pub fn connect(&mut self) -> Result<Client> {
        self.explain(Client::over(Box::new(self.clone()), "the virtual board"))
    }

    /// Prefers the reason why the board stopped, if it has, to the client's view that it went away.
    pub fn explain<T>(&self, result: Result<T, Error>) -> Result<T> {
        self.run_for(Duration::ZERO)?;
        Ok(result?)
    }

    /// Lets time pass.
    pub fn run_for(&self, time: Duration) -> Result<()> {
        self.board()
            .run_for(time)
            .context("the virtual board stopped")
    }

    /// Every setting of DTR and RTS so far.
    pub fn line_moves(&self) -> Vec<(bool, bool)> {
        self.shared.line_moves.borrow().clone()
    }

    /// Has `hook` see, change or refuse each write, before the hooks that the wire has already.
    pub fn on_send(&self, hook: impl FnMut(&mut Vec<u8>) -> io::Result<()> + 'static) -> Self {
        self.with(|rig| rig.send_hooks.insert(0, Rc::new(RefCell::new(hook))))
    }

    /// The same for each read, even of nothing, after the hooks that the wire has already.
    pub fn on_receive(&self, hook: impl FnMut(&mut Vec<u8>) -> io::Result<()> + 'static) -> Self {
        self.with(|rig| rig.receive_hooks.push(Rc::new(RefCell::new(hook))))
    }

    /// Loses all that is sent.
    pub fn deaf(&self) -> Self {
        self.on_send(|bytes| {
            bytes.clear();
            Ok(())
        })
    }

    /// Fails as an unplugged port does, whenever `is_plugged` says no.
    pub fn plugged_while(&self, is_plugged: impl Fn() -> bool + 'static) -> Self {
        self.with(|rig| rig.is_plugged = Rc::new(is_plugged))
    }

    /// Moves DTR and RTS in this way.
    pub fn with_lines(&self, lines: Lines) -> Self {
        self.with(|rig| rig.lines = lines)
    }

    /// Makes each [session's number](Wire::new_session) from the time. Otherwise they are counted,
    /// and each begins at sequence number 1.
    pub fn with_sessions(&self, number: impl Fn(Duration) -> u32 + 'static) -> Self {
        self.with(|rig| rig.sessions = Rc::new(number))
    }

    /// Leaves it to `clock` to tell the time, and to run the board.
    pub fn with_clock(&self, clock: impl Clock + 'static) -> Self {
        self.with(|rig| rig.clock = Some(Rc::new(clock)))
    }

    /// Takes a board that has stopped for a silent one, as a real one would be, and does not fail.
    pub fn outlasting_stops(&self) -> Self {
        self.with(|rig| rig.outlasts_stops = true)
    }

    fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut rig = self.clone();
        change(&mut rig);
        rig
    }

    fn check_plug(&self) -> io::Result<()> {
        ((self.is_plugged)().then_some(())).ok_or(io::ErrorKind::BrokenPipe.into())
    }

    fn own_time(&self) -> Duration {
        let (rig_time, board_time) = self.shared.epoch.get();
        rig_time + (self.shared.board.borrow().now() - board_time)
    }

    fn wait_for_bytes(&self, wait: Duration) -> io::Result<Vec<u8>> {
        if let Some(clock) = &self.clock {
            clock.wait();
            return Ok(self.board().receive());
        }
        let deadline = self.own_time() + wait.min(LONGEST_WAIT);
        loop {
            let bytes = self.board().receive();
            if !bytes.is_empty() || self.own_time() >= deadline {
                return Ok(bytes);
            }
            let mut board = self.board();
            match board.run_for(STEP) {
                Err(_) if self.outlasts_stops => self.shared.epoch.set((deadline, board.now())),
                result => result.map_err(io::Error::other)?,
            }
        }
    }
}

fn pass_through(hooks: &[Hook], mut bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    for hook in hooks {
        hook.borrow_mut()(&mut bytes)?;
    }
    Ok(bytes)
}

impl Wire for Rig {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.check_plug()?;
        let bytes = pass_through(&self.send_hooks, bytes.to_vec())?;
        self.board().send(&bytes);
        Ok(())
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>> {
        self.check_plug()?;
        pass_through(&self.receive_hooks, self.wait_for_bytes(wait)?)
    }

    fn now(&self) -> Duration {
        (self.clock.as_ref()).map_or_else(|| self.own_time(), |clock| clock.now())
    }

    fn new_session(&mut self) -> u32 {
        (self.sessions)(self.now())
    }

    fn set_modem_lines(&mut self, dtr: bool, rts: bool) -> io::Result<()> {
        self.check_plug()?;
        let (mut board, mut moves) = (self.board(), self.shared.line_moves.borrow_mut());
        match self.lines {
            Lines::Together => {}
            Lines::Apart(gap) => {
                board.set_modem_lines(dtr, moves.last().is_some_and(|&(_, rts)| rts));
                board.run_for(gap).map_err(io::Error::other)?;
            }
            Lines::Absent => return Err(io::ErrorKind::Unsupported.into()),
        }
        board.set_modem_lines(dtr, rts);
        moves.push((dtr, rts));
        Ok(())
    }

    fn moves_modem_lines_together(&self) -> bool {
        matches!(self.lines, Lines::Together)
    }
}

impl fmt::Debug for Rig {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rig").finish_non_exhaustive()
    }
}
