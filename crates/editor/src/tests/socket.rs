//! A USB socket with the real firmware on an emulated board behind it.

use std::cell::{Cell, RefCell, RefMut};
use std::io;
use std::rc::Rc;
use std::time::Duration;

use brazier_emulator::{Board, Image};
use brazier_link::{
    Checkup, Client, DoctorOptions, Error, Flashing, Options, PortInfo, Ports, Session, Task, Usb,
    Wire,
};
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

/// A board with the firmware of the first release.
pub fn first_release_board() -> Board {
    let image = include_bytes!("../../../../sim/tests/e2e/bridge/first-release.bin");
    Board::with_image(&Image::parse(image).unwrap(), Default::default())
}

#[derive(Clone, Default)]
pub struct Socket(Rc<Inner>);

#[derive(Default)]
struct Inner {
    board: RefCell<Option<Board>>,
    /// Counts the boards that were plugged in, so that a wire to an earlier one stays dead.
    plugs: Cell<u32>,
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
    pub fn plug_in(&self, board: Board) {
        self.0.plugs.set(self.0.plugs.get() + 1);
        self.0.board.replace(Some(board));
    }

    pub fn unplug(&self) -> Board {
        self.0.board.take().unwrap()
    }

    pub fn board(&self) -> RefMut<'_, Board> {
        RefMut::map(self.0.board.borrow_mut(), |board| board.as_mut().unwrap())
    }

    /// Greets the board, which takes it away from any session.
    pub fn client(&self) -> Client {
        self.0.blocks.set(true);
        Client::over(self.clone().open(PORT).unwrap(), PORT).unwrap()
    }

    pub fn connect(&self, options: Options) -> Session {
        let (session, worker) = Session::with_worker(options, Box::new(self.clone()));
        self.0.tasks.borrow_mut().push(worker.into_task());
        session
    }

    pub fn flash(&self, port: &str, image: &[u8]) -> Flashing {
        let (flashing, task) = Flashing::with_task(Box::new(self.clone()), port, image);
        self.0.tasks.borrow_mut().push(task);
        flashing
    }

    pub fn check(&self, port: &str, options: DoctorOptions) -> Checkup {
        let (checkup, task) = Checkup::with_task(Box::new(self.clone()), port, options);
        self.0.tasks.borrow_mut().push(task);
        checkup
    }

    /// How often the port has been opened.
    pub fn opens(&self) -> u32 {
        self.0.opens.get()
    }

    /// What has been written to the board since the last call.
    pub fn take_sent(&self) -> Vec<Vec<u8>> {
        self.0.sent.take()
    }

    /// Ends every session where it stands, as when the program is killed.
    pub fn kill_sessions(&self) {
        self.0.tasks.take();
    }

    /// From now on the window's frames take no time, and only [`Self::run_for`] lets any pass.
    pub fn hold_time(&self) {
        self.0.is_held.set(true);
    }

    /// Lets the time of one of the window's frames pass.
    pub fn pass_frame(&self, time: Duration) {
        if !self.0.is_held.get() {
            self.run_for(time);
        }
    }

    /// Lets the board and the sessions work for `time`.
    pub fn run_for(&self, time: Duration) {
        self.0.blocks.set(false);
        for _ in 0..time.as_millis().max(1) {
            let now = self.0.now.get();
            self.0.tasks.borrow_mut().retain_mut(|task| task.poll(now));
            self.step();
        }
    }

    fn step(&self) {
        self.0.now.set(self.0.now.get() + MILLISECOND);
        if let Some(board) = &mut *self.0.board.borrow_mut() {
            board.run_for(MILLISECOND).unwrap();
        }
    }

    /// Runs until every dropped session has ended.
    pub fn finish(&self) {
        while !self.0.tasks.borrow().is_empty() {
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
        Ok(self
            .0
            .board
            .borrow()
            .as_ref()
            .map(|_| port)
            .into_iter()
            .collect())
    }

    fn open(&mut self, path: &str) -> Result<Box<dyn Wire>, Error> {
        if path != PORT || self.0.board.borrow().is_none() {
            return Err(Error::NotFound(path.to_owned()));
        }
        self.0.opens.set(self.0.opens.get() + 1);
        Ok(Box::new(Cable {
            socket: self.clone(),
            plug: self.0.plugs.get(),
        }))
    }
}

struct Cable {
    socket: Socket,
    plug: u32,
}

impl Cable {
    fn board(&self) -> io::Result<RefMut<'_, Board>> {
        let Inner { board, plugs, .. } = &*self.socket.0;
        let board = RefMut::filter_map(board.borrow_mut(), Option::as_mut).ok();
        let same = board.filter(|_| plugs.get() == self.plug);
        same.ok_or(io::ErrorKind::BrokenPipe.into())
    }
}

impl Wire for Cable {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.board()?.send(bytes);
        self.socket.0.sent.borrow_mut().push(bytes.to_vec());
        Ok(())
    }

    fn receive(&mut self, _wait: Duration) -> io::Result<Vec<u8>> {
        if self.socket.0.blocks.get() {
            self.socket.step();
        }
        Ok(self.board()?.receive())
    }

    fn now(&self) -> Duration {
        self.socket.0.now.get()
    }

    fn set_modem_lines(&mut self, dtr: bool, rts: bool) -> io::Result<()> {
        self.board()?.set_modem_lines(dtr, rts);
        Ok(())
    }

    fn new_session(&mut self) -> u32 {
        (self.socket.0.opens.get() << 24) ^ ((self.now().as_millis() as u32) << 8)
    }
}
