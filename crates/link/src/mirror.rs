//! The desktop's copy of the board's engine, and the proof that the two agree.

use std::collections::VecDeque;

use brazier_core::{
    Engine, FrameSize, Look, Row, Stir, TICKS_PER_SECOND, WIDTH, draw_test_card_line, line_pixels,
};
use brazier_protocol::{CHECKSUM_HISTORY, Log, Setup, UNDRAWN, frame_checksum};

use crate::Error;

/// A fire starts nearly black, so its first few frames would agree on any board.
const FRAMES_TO_EARN: u64 = TICKS_PER_SECOND as u64 / 2;
/// Beyond this, starting afresh is quicker than catching up.
const LONGEST_CATCH_UP: u32 = 20 * TICKS_PER_SECOND;

/// Whether the board and the desktop draw the same pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lockstep {
    /// Too few frames have been compared to tell, or none is being. Those of another build never
    /// are: see [`State::other_build`](crate::State::other_build).
    #[default]
    Unknown,
    /// Every frame compared since the last restart agreed.
    InStep {
        /// How many that is.
        frames: u64,
    },
    /// A frame differed. This stays until the fire is restarted.
    Mismatch {
        /// The first that did.
        tick: u32,
        /// The board's checksum of it.
        board: u32,
        /// The desktop's.
        desktop: u32,
    },
}

/// One frame as the board draws it.
#[derive(Clone, Debug)]
pub struct Frame {
    /// Its number.
    pub tick: u32,
    /// Its pixels in reading order, 160 to a [`Row`]. The default panel has 80 such rows, and in
    /// portrait each holds two lines of the picture.
    pub rows: Vec<Row>,
}

impl Frame {
    /// Its pixels in reading order, red in the top five bits, given that it has this size.
    pub fn pixels(&self, size: FrameSize) -> Vec<u16> {
        let pixels = self.rows.iter().flat_map(|row| line_pixels(row.words()));
        pixels.take(size.pixels()).collect()
    }
}

/// A frame, and all that goes with it.
pub(crate) struct Drawn {
    pub(crate) frame: Frame,
    pub(crate) size: FrameSize,
    pub(crate) firelight: Vec<[u8; 3]>,
}

pub(crate) struct Mirror {
    engine: Box<Engine>,
    setup: Setup,
    /// The ticks before which the board's button has put a log on, and that are still to come here.
    logs: VecDeque<u32>,
    test_card: bool,
    /// The number of the next frame.
    tick: u32,
    /// The checksums of the frames just before `tick` that are still to be compared.
    sums: VecDeque<u32>,
    lockstep: Lockstep,
    agreed: u64,
}

impl Mirror {
    pub(crate) fn new(look: &Look, setup: &Setup, evening: u32, seed: u32, tick: u32) -> Self {
        let mut engine = Box::new(Engine::new());
        engine.set_ambience(setup.ambience());
        engine.set_evening(evening);
        engine.set_frame_size(setup.frame_size());
        engine.restart(look, seed);
        Self {
            engine,
            setup: *setup,
            logs: VecDeque::new(),
            test_card: false,
            tick,
            sums: VecDeque::new(),
            lockstep: Lockstep::Unknown,
            agreed: 0,
        }
    }

    pub(crate) fn lockstep(&self) -> Lockstep {
        self.lockstep
    }

    /// The first tick that is still to be compared.
    pub(crate) fn unchecked(&self) -> u32 {
        self.tick.wrapping_sub(self.sums.len() as u32)
    }

    pub(crate) fn set_look(&mut self, look: &Look, fade: bool) {
        if fade {
            self.engine.fade_to(look);
        } else {
            self.engine.set_look(look);
        }
    }

    pub(crate) fn set_setup(&mut self, setup: &Setup) {
        self.setup = *setup;
        self.engine.set_ambience(setup.ambience());
        self.engine.set_frame_size(setup.frame_size());
    }

    pub(crate) fn evening(&self) -> u32 {
        self.engine.evening()
    }

    pub(crate) fn set_evening(&mut self, ticks: u32) {
        self.engine.set_evening(ticks);
    }

    pub(crate) fn put_log_on(&mut self) {
        self.setup.power = true;
        self.engine.set_ambience(self.setup.ambience());
        self.engine.put_log_on();
    }

    /// Notes a log of the button's for its tick. Fails if that has passed, or if another came
    /// since the `last`.
    pub(crate) fn expect_log(&mut self, last: Option<Log>, log: Log) -> Result<(), Error> {
        if log != Log::after(last, log.tick) || log.tick.wrapping_sub(self.tick) > LONGEST_CATCH_UP
        {
            return Err(Error::FellBehind);
        }
        self.logs.push_back(log.tick);
        self.follow_logs();
        Ok(())
    }

    fn follow_logs(&mut self) {
        if self.logs.front() == Some(&self.tick) {
            self.logs.pop_front();
            self.put_log_on();
        }
    }

    pub(crate) fn stir(&mut self, stir: Stir) {
        self.engine.stir(stir);
    }

    pub(crate) fn set_test_card(&mut self, on: bool) {
        self.test_card = on;
    }

    /// Draws the frames before `tick`, handing each to `show`, whether the board drew it or not.
    pub(crate) fn run_to(&mut self, tick: u32, mut show: impl FnMut(Drawn)) -> Result<(), Error> {
        if tick.wrapping_sub(self.tick) > LONGEST_CATCH_UP {
            return Err(Error::FellBehind);
        }
        let size = self.engine.frame_size();
        while self.tick != tick {
            self.engine.advance();
            let mut lines = self.engine.lines();
            let mut rows = vec![Row::new(); size.pixels().div_ceil(WIDTH)];
            let checksum = frame_checksum(size, |y, line| {
                match self.test_card {
                    true => draw_test_card_line(size, y, line),
                    false => lines.draw(y, line),
                }
                let places = y * size.width()..(y + 1) * size.width();
                for (at, pixel) in places.zip(line_pixels(line)) {
                    rows[at / WIDTH].set_pixel(at % WIDTH, pixel);
                }
            });
            if self.sums.len() == CHECKSUM_HISTORY {
                self.sums.pop_front();
            }
            self.sums.push_back(checksum);
            let tick = self.tick;
            let mut firelight = vec![[0; 3]; self.setup.led_count().into()];
            self.engine.firelight(&mut firelight);
            let frame = Frame { tick, rows };
            show(Drawn {
                frame,
                size,
                firelight,
            });
            self.tick = self.tick.wrapping_add(1);
            self.follow_logs();
        }
        Ok(())
    }

    /// Compares the board's checksums of the frames from `first` on with those drawn here.
    /// Frames that the board dropped are passed over.
    pub(crate) fn compare(&mut self, first: u32, board_sums: &[u32]) {
        for (offset, &board) in (0..).zip(board_sums) {
            let tick = first.wrapping_add(offset);
            let place = tick.wrapping_sub(self.unchecked()) as usize;
            let Some(&desktop) = self.sums.get(place) else {
                continue;
            };
            // Any before it are frames that the board no longer remembers.
            self.sums.drain(..=place);
            if board == UNDRAWN {
                continue;
            }
            self.agreed += u64::from(board == desktop);
            self.lockstep = match self.lockstep {
                Lockstep::Mismatch { .. } => continue,
                _ if board != desktop => Lockstep::Mismatch {
                    tick,
                    board,
                    desktop,
                },
                _ if self.agreed < FRAMES_TO_EARN => Lockstep::Unknown,
                _ => Lockstep::InStep {
                    frames: self.agreed,
                },
            };
        }
    }
}
