//! A virtual board inside the window. It runs in the window's own ticks, on any host.

use std::time::Duration;

use brazier_core::TICKS_PER_SECOND;
use brazier_emulator::{Board, Flash, Image, Wires};
use brazier_image::BOOT_IMAGE;
use brazier_link::{
    Checkup, DoctorOptions, Flashing, Options, Session, Task, VIRTUAL_PORT, VirtualBoard,
};
use brazier_protocol::{Pin, Setup, Signal};
use brazier_st7735::{Glass, Picture};

use crate::host::Problem;

/// Each tick is cut into this many slices, between which the serial line is served.
const SLICES: u32 = 8;
const SLICE: Duration = Duration::from_nanos(1_000_000_000 / (SLICES * TICKS_PER_SECOND) as u64);
/// On a computer that falls further behind, the board runs slow and the window stays usable.
const MOST_TICKS_A_FRAME: u32 = 2;

pub struct Simulation {
    board: VirtualBoard,
    glass: Glass,
    wires: Wires,
    /// Sessions, flashings and checkups, until each has ended.
    tasks: Vec<Task>,
    now: Duration,
}

impl Simulation {
    /// A board that has just been powered on with this program's firmware.
    pub fn new(glass: Glass) -> Result<Self, Problem> {
        let mut flash = Flash::blank();
        flash.install(&Image::parse(BOOT_IMAGE)?);
        let wires = wires_for(&Setup::DEFAULT);
        Ok(Self {
            board: VirtualBoard::new(assemble(flash, glass, wires)),
            glass,
            wires,
            tasks: Vec::new(),
            now: Duration::ZERO,
        })
    }

    pub fn connect(&mut self, options: Options) -> Session {
        let (session, worker) = Session::with_worker(options, Box::new(self.board.clone()));
        self.tasks.push(worker.into_task());
        session
    }

    pub fn flash(&mut self, image: &[u8]) -> Flashing {
        let (flashing, task) =
            Flashing::with_task(Box::new(self.board.clone()), VIRTUAL_PORT, image);
        self.tasks.push(task);
        flashing
    }

    pub fn check(&mut self, options: DoctorOptions) -> Checkup {
        let (checkup, task) =
            Checkup::with_task(Box::new(self.board.clone()), VIRTUAL_PORT, options);
        self.tasks.push(task);
        checkup
    }

    /// Lets time pass, as long as something is talking to the board.
    pub fn advance(&mut self, ticks: u32) {
        for _ in 0..ticks.min(MOST_TICKS_A_FRAME) * SLICES {
            self.tasks.retain_mut(|task| task.poll(self.now));
            if self.tasks.is_empty() {
                return;
            }
            // A board that has stopped is silent, as a real one would be, and the session says so.
            self.board.run_for(SLICE).ok();
            self.now += SLICE;
        }
    }

    /// Its glass, for someone who has turned the module anticlockwise by so many quarter turns.
    pub fn seen_turned(&self, quarter_turns: usize) -> Picture {
        self.board
            .with_board(|board| board.picture())
            .turned(quarter_turns)
    }

    /// The levels that its strip has been sent.
    pub fn leds(&self) -> Vec<[u8; 3]> {
        self.board.with_board(|board| board.leds().to_vec())
    }

    /// Gives it this module and these wires, with the power off, unless it has them already.
    pub fn rebuild(&mut self, glass: Glass, setup: &Setup) {
        let wires = wires_for(setup);
        if (glass, wires) != (self.glass, self.wires) {
            (self.glass, self.wires) = (glass, wires);
            self.board.with_board(|board| {
                let mut flash = Flash::blank();
                flash.overwrite(0, board.flash().bytes());
                *board = assemble(flash, glass, wires);
            });
        }
    }

    /// Wipes its flash, firmware and all, as on a board that is new.
    pub fn erase(&mut self) {
        self.tasks.clear();
        let blank = assemble(Flash::blank(), self.glass, self.wires);
        self.board.with_board(|board| *board = blank);
    }

    /// Its sessions end too, so that none gives it back what it had not saved.
    pub fn power_cycle(&mut self) {
        self.tasks.clear();
        self.board.with_board(Board::power_cycle);
    }

    pub fn hold_button(&mut self, down: bool) {
        self.board.with_board(|board| board.set_button(down));
    }
}

/// It has a strip whenever that pin is free, so that asking for LEDs needs no power cut.
fn wires_for(setup: &Setup) -> Wires {
    let with_leds = setup.wiring.with(Signal::Leds, Some(Pin::D4));
    let mut wires = VirtualBoard::wires_for(with_leds.check().map_or(setup.wiring, |()| with_leds));
    wires.backlight_on_low = setup.backlight_on_low;
    wires
}

fn assemble(flash: Flash, glass: Glass, wires: Wires) -> Board {
    let options = brazier_emulator::Options {
        glass,
        ..Default::default()
    };
    let mut board = Board::new(flash, options);
    board.rewire(wires);
    board
}
