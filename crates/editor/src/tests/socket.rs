//! A USB socket with the real firmware on an emulated board behind it.

use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;
use std::time::Duration;

use brazier_emulator::{Board, Flash, Image};
use brazier_link::{
    Checkup, Client, DoctorOptions, Error, Flashing, Options, PortInfo, Ports, Session, Task, Usb,
    Wire,
};
use brazier_protocol::Deframer;
use brazier_protocol::Pin;
use brazier_rig::{Clock, Rig};
use brazier_st7735::Glass;

pub const PORT: &str = "/dev/ttyUSB0";
const MILLISECOND: Duration = Duration::from_millis(1);

/// A board that has just been powered on with the firmware.
pub fn board_with(glass: &str) -> Board {
    let image = Image::parse(brazier_image::BOOT_IMAGE).unwrap();
    let options = brazier_emulator::Options {
        glass: glass.parse::<Glass>().unwrap(),
        ..Default::default()
    };
    Board::with_image(&image, options)
}

pub fn board_with_button(pin: Pin) -> Board {
    let (mut board, mut wires) = (board_with("bgr"), brazier_emulator::Wires::default());
    wires.button = Some(pin.gpio());
    board.rewire(wires);
    board
}

/// A board with the firmware of the first release.
pub fn first_release_board() -> Board {
    let image = include_bytes!("../../../../sim/tests/e2e/bridge/first-release.bin");
    Board::with_image(&Image::parse(image).unwrap(), Default::default())
}

/// Stands in the rig while the socket is empty, and never runs.
fn no_board() -> Board {
    Board::new(Flash::blank(), Default::default())
}

#[derive(Clone)]
pub struct Socket {
    state: Rc<State>,
    rig: Rig,
}

impl Default for Socket {
    fn default() -> Self {
        Self {
            state: Rc::default(),
            rig: Rig::new(no_board()),
        }
    }
}

#[derive(Default)]
struct State {
    /// Counts the boards that were plugged in, so that a wire to an earlier one stays dead.
    plugs: Cell<u32>,
    has_board: Cell<bool>,
    opens: Cell<u32>,
    tasks: RefCell<Vec<Task>>,
    now: Cell<Duration>,
    /// Whether a client is waiting on the wire, and so has to let time pass itself.
    blocks: Cell<bool>,
    /// Whether the window's frames take no time.
    is_held: Cell<bool>,
    /// Each write to the board that has not been taken yet.
    sent: RefCell<Vec<Vec<u8>>>,
}

impl Socket {
    pub fn plug_in(&self, mut board: Board) {
        self.state.plugs.set(self.state.plugs.get() + 1);
        self.state.has_board.set(true);
        self.rig.swap_board(&mut board);
    }

    pub fn unplug(&self) -> Board {
        assert!(self.state.has_board.take(), "the socket is empty");
        let mut board = no_board();
        self.rig.swap_board(&mut board);
        board
    }

    pub fn board(&self) -> RefMut<'_, Board> {
        assert!(self.state.has_board.get(), "the socket is empty");
        self.rig.board()
    }

    /// A wire that the window knows nothing of, on which time passes for the board alone.
    pub fn side_wire(&self) -> &Rig {
        &self.rig
    }

    /// Greets the board, which takes it away from any session.
    pub fn client(&self) -> Client {
        self.state.blocks.set(true);
        Client::over(self.clone().open(PORT).unwrap(), PORT).unwrap()
    }

    pub fn connect(&self, options: Options) -> Session {
        let (session, worker) = Session::with_worker(options, Box::new(self.clone()));
        self.state.tasks.borrow_mut().push(worker.into_task());
        session
    }

    pub fn flash(&self, port: &str, image: &[u8]) -> Flashing {
        let (flashing, task) = Flashing::with_task(Box::new(self.clone()), port, image);
        self.state.tasks.borrow_mut().push(task);
        flashing
    }

    pub fn check(&self, port: &str, options: DoctorOptions) -> Checkup {
        let (checkup, task) = Checkup::with_task(Box::new(self.clone()), port, options);
        self.state.tasks.borrow_mut().push(task);
        checkup
    }

    /// How often the port has been opened.
    pub fn opens(&self) -> u32 {
        self.state.opens.get()
    }

    /// What has been written to the board since the last call.
    pub fn take_sent(&self) -> Vec<Vec<u8>> {
        self.state.sent.take()
    }

    /// Ends every session where it stands, as when the program is killed.
    pub fn kill_sessions(&self) {
        self.state.tasks.take();
    }

    /// From now on the window's frames take no time, and only [`Self::run_for`] lets any pass.
    pub fn hold_time(&self) {
        self.state.is_held.set(true);
    }

    /// Lets the time of one of the window's frames pass.
    pub fn pass_frame(&self, time: Duration) {
        if !self.state.is_held.get() {
            self.run_for(time);
        }
    }

    /// Lets the board and the sessions work for `time`.
    pub fn run_for(&self, time: Duration) {
        self.state.blocks.set(false);
        for _ in 0..time.as_millis().max(1) {
            let now = self.state.now.get();
            self.state
                .tasks
                .borrow_mut()
                .retain_mut(|task| task.poll(now));
            self.step();
        }
    }

    /// Runs until a save is on the wire, and so no further than to where the board can know of it.
    pub fn run_until_a_save_is_sent(&self) {
        /// The request's number, which follows the frame's version and its sequence number.
        const SAVE: u8 = 0x06;
        let mut deframer = Deframer::new();
        let mut is_saving = |byte| matches!(deframer.push(byte), Some(Ok([_, _, _, SAVE, ..])));
        self.take_sent();
        let end = self.now() + 1000 * MILLISECOND;
        while !self.take_sent().concat().into_iter().any(&mut is_saving) {
            assert!(self.now() < end, "no save was sent");
            self.run_for(MILLISECOND);
        }
    }

    fn step(&self) {
        self.state.now.set(self.state.now.get() + MILLISECOND);
        if self.state.has_board.get() {
            self.board().run_for(MILLISECOND).unwrap();
        }
    }

    /// Runs until every dropped session has ended.
    pub fn finish(&self) {
        while !self.state.tasks.borrow().is_empty() {
            self.run_for(MILLISECOND);
        }
    }
}

impl Ports for Socket {
    fn list(&self) -> Result<Vec<PortInfo>, Error> {
        let usb = Usb {
            vendor_id: 0x1A86,
            product_id: 0x7523,
            serial: None,
            product: None,
        };
        let port = PortInfo {
            path: PORT.to_owned(),
            usb: Some(usb),
        };
        Ok(Vec::from_iter(self.state.has_board.get().then_some(port)))
    }

    fn open(&mut self, path: &str) -> Result<Box<dyn Wire>, Error> {
        if path != PORT || !self.state.has_board.get() {
            return Err(Error::NotFound(path.to_owned()));
        }
        self.state.opens.set(self.state.opens.get() + 1);
        let plug = self.state.plugs.get();
        let [plugged, log, opened] = [(); 3].map(|()| Rc::clone(&self.state));
        let wire = (self.rig.with_clock(self.clone()))
            .plugged_while(move || plugged.has_board.get() && plugged.plugs.get() == plug)
            .with_sessions(move |now| (opened.opens.get() << 24) ^ ((now.as_millis() as u32) << 8))
            .on_send(move |bytes| {
                log.sent.borrow_mut().push(bytes.clone());
                Ok(())
            });
        Ok(Box::new(wire))
    }
}

impl Clock for Socket {
    fn now(&self) -> Duration {
        self.state.now.get()
    }

    fn wait(&self) {
        if self.state.blocks.get() {
            self.step();
        }
    }
}
