//! The way to one of several virtual boards, on which one thing at a time goes wrong.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use std::time::Duration;

use brazier_emulator::Board;
use brazier_link::{Error, PortInfo, Ports, Wire};
use brazier_rig::Rig;
use fastrand::Rng;

const MS: Duration = Duration::from_millis(1);
/// Long enough for a board to start, and for a session to find it.
const VISIT: Duration = Duration::from_millis(3500);
/// The boards that are not plugged in.
pub const SPARES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trouble {
    /// The board's answers are lost for this long.
    Deafness(Duration),
    /// Nothing gets through either way for this long.
    Outage(Duration),
    /// The button is pressed, this long after a request was sent.
    Reset(Duration),
    /// The same, with the power; that may be in the middle of a save.
    PowerCut(Duration),
    /// The spare board with this index is plugged in instead for a while.
    Visitor(usize),
    /// The program is killed: nothing more gets through until the port is opened again.
    Kill,
}

impl Trouble {
    pub fn any(random: &mut Rng) -> Self {
        // Within the bridge's patience, beyond it, and beyond its patience with a save.
        let time = [300, 3000, 3000, 9000][random.usize(..4)] * MS;
        let delay = random.u32(..90) * MS;
        [
            Self::Deafness(time),
            Self::Deafness(time),
            Self::Outage(time),
            Self::Reset(delay),
            Self::PowerCut(delay),
            Self::Visitor(random.usize(..SPARES)),
            Self::Kill,
        ][random.usize(..7)]
    }

    pub fn restarts(self) -> bool {
        matches!(self, Self::Reset(_) | Self::PowerCut(_) | Self::Visitor(_))
    }

    /// Whether repeating a request is enough to get over it.
    pub fn is_brief(self) -> bool {
        matches!(self, Self::Deafness(time) | Self::Outage(time) if time < 1000 * MS)
    }
}

#[derive(Default)]
struct Plan {
    /// The trouble to come, and how many requests pass before it.
    coming: Option<(Trouble, u32)>,
    /// The trouble under way, and when it ends or strikes.
    running: Option<(Trouble, Duration)>,
}

#[derive(Clone)]
pub struct Cable {
    /// The board that is plugged in.
    pub rig: Rig,
    spares: Rc<RefCell<[Board; SPARES]>>,
    plan: Rc<RefCell<Plan>>,
}

impl Cable {
    pub fn new(rig: Rig, spares: [Board; SPARES]) -> Self {
        Self {
            rig,
            spares: Rc::new(RefCell::new(spares)),
            plan: Rc::default(),
        }
    }

    /// Has the board change places with a spare one.
    pub fn swap(&self, spare: usize) {
        self.rig.swap_board(&mut self.spares.borrow_mut()[spare]);
        let mut board = self.rig.board();
        board.power_cycle();
        board.receive();
    }

    pub fn now(&self) -> Duration {
        self.rig.now()
    }

    pub fn plan(&self, trouble: Trouble, requests_before: u32) {
        self.plan.borrow_mut().coming = Some((trouble, requests_before));
    }

    pub fn is_calm(&self) -> bool {
        let plan = self.plan.borrow();
        plan.coming.is_none() && plan.running.is_none()
    }

    /// Lets time pass until any trouble is over, bringing it on now if it has not come.
    pub fn calm_down(&self) {
        self.begin_trouble();
        while !self.is_calm() {
            self.wait(MS);
        }
    }

    pub fn wait(&self, time: Duration) {
        self.rig.run_for(time).unwrap();
        self.follow_plan();
    }

    fn begin_trouble(&self) {
        use Trouble::{Deafness, Kill, Outage, PowerCut, Reset, Visitor};
        let mut plan = self.plan.borrow_mut();
        if let Some((trouble, _)) = plan.coming.take() {
            let time = match trouble {
                Deafness(time) | Outage(time) | Reset(time) | PowerCut(time) => time,
                Visitor(spare) => {
                    self.swap(spare);
                    VISIT
                }
                // No time passes while every call fails.
                Kill => MS,
            };
            plan.running = Some((trouble, self.now() + time));
        }
    }

    fn follow_plan(&self) {
        let ended = (self.plan.borrow_mut().running).take_if(|(_, end)| *end <= self.now());
        match ended {
            Some((Trouble::Reset(_), _)) => self.rig.board().reset(),
            Some((Trouble::PowerCut(_), _)) => self.rig.board().power_cycle(),
            Some((Trouble::Visitor(spare), _)) => self.swap(spare),
            _ => {}
        }
    }

    fn on_send(&self, bytes: &mut Vec<u8>) -> io::Result<()> {
        let coming = self.plan.borrow().coming;
        match coming {
            Some((_, 0)) => self.begin_trouble(),
            Some((trouble, left)) => self.plan(trouble, left - 1),
            None => {}
        }
        match self.running() {
            Some(Trouble::Outage(_)) => bytes.clear(),
            Some(Trouble::Kill) => return Err(io::ErrorKind::BrokenPipe.into()),
            _ => {}
        }
        Ok(())
    }

    fn on_receive(&self, bytes: &mut Vec<u8>) -> io::Result<()> {
        if self.running().is_some_and(|trouble| !trouble.restarts()) {
            bytes.clear();
        }
        self.follow_plan();
        Ok(())
    }

    fn running(&self) -> Option<Trouble> {
        self.plan.borrow().running.map(|(trouble, _)| trouble)
    }
}

impl Ports for Cable {
    fn list(&self) -> Result<Vec<PortInfo>, Error> {
        Ok(Vec::new())
    }

    fn open(&mut self, _path: &str) -> Result<Box<dyn Wire>, Error> {
        self.rig.board().receive();
        let (outward, inward) = (self.clone(), self.clone());
        let wire = (self.rig.on_send(move |bytes| outward.on_send(bytes)))
            .on_receive(move |bytes| inward.on_receive(bytes))
            .with_sessions(|now| (now.as_micros() as u32).wrapping_mul(0x9E37_79B9));
        Ok(Box::new(wire))
    }
}
