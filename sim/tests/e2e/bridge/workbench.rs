//! A session, USB sockets and the firmware, all in emulated time.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::{Rc, Weak};
use std::time::Duration;

use brazier_link::{Connection, Error, Lockstep, Options, PortInfo, Ports};
use brazier_link::{Session, Settings, State, Usb, Wire, Worker};

use super::noise::noisy;
use crate::support::{self, Rig};

pub const MS: Duration = Duration::from_millis(1);
pub const SECOND: Duration = Duration::from_secs(1);
pub const CH340: (u16, u16) = (0x1A86, 0x7523);

type Action = Box<dyn FnOnce(&Session)>;

pub fn usb_port(path: &str, (vendor_id, product_id): (u16, u16)) -> PortInfo {
    let usb = Usb {
        vendor_id,
        product_id,
        serial: None,
        product: None,
    };
    PortInfo {
        path: path.to_owned(),
        usb: Some(usb),
    }
}

#[derive(Default)]
pub struct Sockets {
    /// The board's port, while it is plugged in.
    pub board: Option<PortInfo>,
    pub others: Vec<PortInfo>,
    /// Every path that was ever opened.
    pub opened: Vec<String>,
    /// Each open wire holds a clone of this.
    handle: Rc<()>,
    /// The share of frames that the cable damages, each way.
    pub damage: f64,
    /// Whether opening the port resets the board, as it does with some drivers.
    pub resets_at_open: bool,
    /// What the user does and when. It happens on time even while the worker waits on the wire.
    script: VecDeque<(Duration, Action)>,
    session: Weak<Session>,
}

impl Sockets {
    pub fn open_handles(&self) -> usize {
        Rc::strong_count(&self.handle) - 1
    }
}

#[derive(Clone)]
struct Computer {
    rig: Rig,
    sockets: Rc<RefCell<Sockets>>,
}

impl Computer {
    fn follow_script(&self) {
        let now = self.rig.now();
        loop {
            let next = self
                .sockets
                .borrow_mut()
                .script
                .pop_front_if(|(at, _)| *at <= now);
            let Some((_, action)) = next else { return };
            let session = self.sockets.borrow().session.upgrade().unwrap();
            action(&session);
        }
    }
}

impl Ports for Computer {
    fn list(&self) -> Result<Vec<PortInfo>, Error> {
        let sockets = self.sockets.borrow();
        Ok(sockets
            .others
            .iter()
            .chain(&sockets.board)
            .cloned()
            .collect())
    }

    fn open(&mut self, path: &str) -> Result<Box<dyn Wire>, Error> {
        let mut sockets = self.sockets.borrow_mut();
        sockets.opened.push(path.to_owned());
        if sockets.board.as_ref().is_none_or(|port| port.path != path) {
            return Err(Error::NotFound(path.to_owned()));
        }
        if sockets.resets_at_open {
            self.rig.board().reset();
        }
        let (computer, plugs) = (self.clone(), Rc::clone(&self.sockets));
        let handle = Rc::clone(&sockets.handle);
        let wire = (self.rig)
            .plugged_while(move || plugs.borrow().board.is_some())
            .on_receive(move |_| {
                let _kept = &handle;
                computer.follow_script();
                Ok(())
            })
            // Just below the wrap of the sequence numbers, so that every test crosses it.
            .with_sessions(|now| (now.as_micros() as u32) << 16 | 0xFFC0);
        Ok(Box::new(noisy(&wire, sockets.damage)))
    }
}

pub struct Workbench {
    pub session: Rc<Session>,
    pub sockets: Rc<RefCell<Sockets>>,
    pub rig: Rig,
    /// How often the worker has run.
    pub steps: u32,
    worker: Worker,
}

impl Workbench {
    /// A connected session in lockstep with a board that has just been powered.
    pub fn connected() -> Self {
        let mut bench = Self::new(support::rig(Default::default()), Options::default());
        bench.settle();
        bench
    }

    /// A session in lockstep that has yet to take its first step.
    pub fn new(rig: Rig, options: Options) -> Self {
        let sockets = Rc::new(RefCell::new(Sockets {
            board: Some(usb_port("/dev/ttyUSB0", CH340)),
            ..Sockets::default()
        }));
        let computer = Computer {
            rig: rig.clone(),
            sockets: Rc::clone(&sockets),
        };
        let options = Options {
            lockstep: true,
            ..options
        };
        let (session, worker) = Session::with_worker(options, Box::new(computer));
        let session = Rc::new(session);
        sockets.borrow_mut().session = Rc::downgrade(&session);
        Self {
            session,
            sockets,
            rig,
            steps: 0,
            worker,
        }
    }

    pub fn now(&self) -> Duration {
        self.rig.now()
    }

    pub fn state(&self) -> State {
        self.session.state()
    }

    /// Has the user act this long from now.
    pub fn after(&self, delay: Duration, action: impl FnOnce(&Session) + 'static) {
        let at = self.now() + delay;
        let script = &mut self.sockets.borrow_mut().script;
        let place = script.partition_point(|(earlier, _)| *earlier <= at);
        script.insert(place, (at, Box::new(action)));
    }

    /// Works as the session's thread would until `done`, and tells how long that took.
    #[track_caller]
    pub fn run_until(&mut self, limit: Duration, mut done: impl FnMut(&Self) -> bool) -> Duration {
        let start = self.now();
        let computer = Computer {
            rig: self.rig.clone(),
            sockets: Rc::clone(&self.sockets),
        };
        let mut rest_until = start;
        while !done(self) {
            let state = self.state();
            assert!(
                self.now() - start < limit,
                "still waiting after {limit:?}: {state:?}"
            );
            let woken = state.connection == Connection::Connected && !state.settled;
            if woken || self.now() >= rest_until {
                let rest = self.worker.step().unwrap_or(limit);
                rest_until = self.now() + rest;
                self.steps += 1;
            } else {
                self.rig.run_for(MS).unwrap();
                computer.follow_script();
            }
        }
        self.now() - start
    }

    pub fn run_for(&mut self, time: Duration) {
        let end = self.now() + time;
        self.run_until(2 * time, |bench| bench.now() >= end);
    }

    /// Runs until the script is over and the board has answered everything.
    #[track_caller]
    pub fn settle(&mut self) -> Duration {
        self.run_until(20 * SECOND, |bench| {
            let state = bench.state();
            let idle = state.settled && bench.sockets.borrow().script.is_empty();
            idle && state.connection == Connection::Connected
        })
    }

    /// The frames that have agreed since the last restart.
    #[track_caller]
    pub fn frames_in_step(&self) -> u64 {
        match self.state().lockstep {
            Lockstep::InStep { frames } => frames,
            other => panic!("not in step: {other:?}"),
        }
    }

    /// What the board itself says. Asking takes it away from the session.
    pub fn into_settings(mut self) -> Settings {
        self.rig.connect().unwrap().settings().unwrap()
    }
}
