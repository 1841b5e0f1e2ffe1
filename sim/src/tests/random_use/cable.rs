//! The way to a virtual board, on which one thing at a time goes wrong.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use std::time::Duration;

use brazier_link::{Error, PortInfo, Ports, Wire};
use fastrand::Rng;

use crate::rig::Rig;

const MS: Duration = Duration::from_millis(1);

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
        ][random.usize(..5)]
    }

    pub fn restarts(self) -> bool {
        matches!(self, Self::Reset(_) | Self::PowerCut(_))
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
    pub rig: Rig,
    plan: Rc<RefCell<Plan>>,
}

impl Cable {
    pub fn new(rig: Rig) -> Self {
        let plan = Rc::default();
        Self { rig, plan }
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
        use Trouble::{Deafness, Outage, PowerCut, Reset};
        let mut plan = self.plan.borrow_mut();
        if let Some((trouble, _)) = plan.coming.take() {
            let (Deafness(time) | Outage(time) | Reset(time) | PowerCut(time)) = trouble;
            plan.running = Some((trouble, self.now() + time));
        }
    }

    fn follow_plan(&self) {
        let ended = (self.plan.borrow_mut().running).take_if(|(_, end)| *end <= self.now());
        match ended {
            Some((Trouble::Reset(_), _)) => self.rig.board().reset(),
            Some((Trouble::PowerCut(_), _)) => self.rig.board().power_cycle(),
            _ => {}
        }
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
        Ok(Box::new(self.clone()))
    }
}

impl Wire for Cable {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let coming = self.plan.borrow().coming;
        match coming {
            Some((_, 0)) => self.begin_trouble(),
            Some((trouble, left)) => self.plan(trouble, left - 1),
            None => {}
        }
        match self.running() {
            Some(Trouble::Outage(_)) => Ok(()),
            _ => self.rig.send(bytes),
        }
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>> {
        let mut bytes = self.rig.receive(wait.min(MS))?;
        if self.running().is_some_and(|trouble| !trouble.restarts()) {
            bytes.clear();
        }
        self.follow_plan();
        Ok(bytes)
    }

    fn now(&self) -> Duration {
        self.rig.now()
    }

    fn new_session(&mut self) -> u32 {
        (self.now().as_micros() as u32).wrapping_mul(0x9E37_79B9)
    }
}
