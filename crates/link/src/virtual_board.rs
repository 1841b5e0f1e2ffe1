//! An emulated board inside the program, reached without any port of the system.

#[cfg(feature = "system")]
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fmt, io};

use brazier_emulator::{Board, Stop, Wires};
use brazier_protocol::{Pin, Setup, Signal, Wiring};

use crate::{Error, PortInfo, Ports, VIRTUAL_PORT, Wire};

/// An emulated board as a set of [`Ports`] with one port, [`VIRTUAL_PORT`]. It has DTR and RTS, so
/// it is flashed just as a real one is. Clones are the same board.
///
/// ```
/// use brazier_emulator::{Board, Flash, Options};
/// use brazier_link::{Client, Ports, VIRTUAL_PORT, VirtualBoard};
///
/// let mut blank = VirtualBoard::start(Board::new(Flash::blank(), Options::default()));
/// assert!(Client::over(blank.open(VIRTUAL_PORT)?, VIRTUAL_PORT).is_err());
/// let glass = blank.with_board(|board| board.picture());
/// # Ok::<(), brazier_link::Error>(())
/// ```
#[derive(Clone)]
pub struct VirtualBoard(Arc<Inner>);

struct Inner {
    emulation: Mutex<Emulation>,
    /// Signalled whenever time has passed, if a thread lets it pass.
    advanced: Option<Condvar>,
    port_is_open: AtomicBool,
}

struct Emulation {
    board: Board,
    /// Unlike the board's own clock, this goes on after a stop, so that waits for it end.
    now: Duration,
}

impl VirtualBoard {
    /// A board whose time passes only in [`run_for`](Self::run_for). Its wire never waits, so it
    /// suits a [`Task`](crate::Task), and not a [`Client`](crate::Client) on the same thread.
    pub fn new(board: Board) -> Self {
        Self::assemble(board, None)
    }

    /// A board that keeps real time on a thread of its own, until its last clone is dropped.
    /// On a busy computer it runs slow.
    #[cfg(feature = "system")]
    pub fn start(board: Board) -> Self {
        let started = Self::assemble(board, Some(Condvar::new()));
        let weak = Arc::downgrade(&started.0);
        std::thread::spawn(move || {
            keep_real_time(|slice| match weak.upgrade() {
                Some(inner) => {
                    // A board that has stopped is silent, as a real one would be.
                    let _ = Self(inner).run_for(slice);
                    ControlFlow::Continue(())
                }
                None => ControlFlow::Break(()),
            })
        });
        started
    }

    /// An emulated board's wires, laid as `wiring` says. A strip of LEDs is the longest there can be.
    pub fn wires_for(wiring: Wiring) -> Wires {
        let gpio = |signal: Signal| wiring.pin(signal).map(Pin::gpio);
        let mut wires = Wires::default();
        wires.dc = gpio(Signal::Dc).unwrap_or(wires.dc);
        wires.cs = gpio(Signal::Cs).unwrap_or(wires.cs);
        wires.has_cs = gpio(Signal::Cs).is_some();
        wires.reset = gpio(Signal::Reset);
        wires.backlight = gpio(Signal::Backlight);
        wires.button = gpio(Signal::Button);
        wires.leds = gpio(Signal::Leds).map_or(0, |_| Setup::MOST_LEDS);
        wires
    }

    fn assemble(board: Board, advanced: Option<Condvar>) -> Self {
        let now = Duration::ZERO;
        Self(Arc::new(Inner {
            emulation: Mutex::new(Emulation { board, now }),
            advanced,
            port_is_open: AtomicBool::new(false),
        }))
    }

    /// Lets time pass. A mistake that harms only the picture does not stop the board.
    pub fn run_for(&self, time: Duration) -> Result<(), Stop> {
        let mut emulation = self.lock();
        emulation.now += time;
        let board = &mut emulation.board;
        let end = board.now() + time;
        let mut result = board.run_for(time);
        while result.is_err() && board.resume() {
            result = board.run_for(end.saturating_sub(board.now()));
        }
        self.0.advanced.iter().for_each(Condvar::notify_all);
        result
    }

    /// Gets at the board itself, to see its glass or to press its buttons.
    pub fn with_board<T>(&self, action: impl FnOnce(&mut Board) -> T) -> T {
        action(&mut self.lock().board)
    }

    fn lock(&self) -> MutexGuard<'_, Emulation> {
        self.0
            .emulation
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// Calls `run_for` with slices of time at the pace of the wall clock, until it breaks off.
#[cfg(feature = "system")]
pub fn keep_real_time<T>(mut run_for: impl FnMut(Duration) -> ControlFlow<T>) -> T {
    /// About the pace of a USB bridge.
    const SLICE: Duration = Duration::from_millis(2);
    /// So that other threads get at the board even when it cannot keep up.
    const SHORTEST_REST: Duration = Duration::from_micros(100);
    /// On a busy computer the board runs slow, rather than racing through more than this afterwards.
    const MOST_MADE_UP: Duration = Duration::from_millis(100);

    let (began, mut due) = (std::time::Instant::now(), Duration::ZERO);
    loop {
        if let ControlFlow::Break(outcome) = run_for(SLICE) {
            return outcome;
        }
        let now = began.elapsed();
        due = (due + SLICE).max(now.saturating_sub(MOST_MADE_UP));
        std::thread::sleep(due.saturating_sub(now).max(SHORTEST_REST));
    }
}

impl fmt::Debug for VirtualBoard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VirtualBoard").finish_non_exhaustive()
    }
}

impl Ports for VirtualBoard {
    fn list(&self) -> Result<Vec<PortInfo>, Error> {
        let path = VIRTUAL_PORT.to_owned();
        Ok(vec![PortInfo { path, usb: None }])
    }

    fn open(&mut self, path: &str) -> Result<Box<dyn Wire>, Error> {
        if !path.eq_ignore_ascii_case(VIRTUAL_PORT) {
            return Err(Error::NotFound(path.to_owned()));
        }
        if self.0.port_is_open.swap(true, Ordering::Acquire) {
            return Err(Error::Busy(path.to_owned()));
        }
        // What it said while the port was closed is lost.
        self.with_board(Board::receive);
        Ok(Box::new(VirtualWire(self.clone())))
    }
}

struct VirtualWire(VirtualBoard);

impl Wire for VirtualWire {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.with_board(|board| board.send(bytes));
        Ok(())
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>> {
        let mut emulation = self.0.lock();
        let bytes = emulation.board.receive();
        if let Some(advanced) = self.0.0.advanced.as_ref().filter(|_| bytes.is_empty()) {
            drop(advanced.wait_timeout(emulation, wait));
        }
        Ok(bytes)
    }

    fn now(&self) -> Duration {
        self.0.lock().now
    }

    fn set_modem_lines(&mut self, dtr: bool, rts: bool) -> io::Result<()> {
        self.0.with_board(|board| board.set_modem_lines(dtr, rts));
        Ok(())
    }
}

impl Drop for VirtualWire {
    fn drop(&mut self) {
        self.0
            .with_board(|board| board.set_modem_lines(false, false));
        self.0.0.port_is_open.store(false, Ordering::Release);
    }
}
