//! The frame loop.

use core::fmt;

use brazier_core::{Engine, TICKS_PER_SECOND};
use brazier_protocol::{Deframer, Framer, Gate, Log, Switch};

use crate::button::Debouncer;
use crate::drawing::{CYCLES_BETWEEN_PAUSES, Drawing};
use crate::history::History;
use crate::meter::Meter;
use crate::playlist::Playlist;
use crate::saved::Saved;
use crate::trial::BeforeTrial;
use crate::{CYCLES_PER_SECOND, Hardware, PanelBus, PanelDriver};

/// The seed that the desktop uses unless told another, so that both start with the same fire.
const POWER_ON_SEED: u32 = 1;

pub(crate) const CYCLES_PER_TICK: u32 = CYCLES_PER_SECOND.div_ceil(TICKS_PER_SECOND);
/// A board up to this late catches up, which outlasts the largest frame at the slowest clock.
/// After a longer stall the fire would visibly jump.
const MOST_CYCLES_MADE_UP: u32 = 12 * CYCLES_PER_TICK;
/// A tick that is later than this is not drawn, so a short flare drops nothing. Under a steady
/// load the frames that remain are as evenly spread as whole ticks allow.
const LATEST_DRAWN: u32 = 2 * CYCLES_PER_TICK;
/// The default panel's wire has time to catch up with every frame drawn.
const LATEST_DRAWN_AS_ROWS: u32 = 3 * CYCLES_PER_TICK;
/// So that a flood of requests cannot stop the fire.
const MOST_REQUESTS_A_STEP: usize = 4;

/// The bulk of a [`Device`]'s state, kept apart so that it need never be on the stack.
// Here and in the types that it holds, large fields come last: small offsets take less code.
#[repr(C)]
pub struct Memory {
    pub(crate) history: History,
    pub(crate) deframer: Deframer,
    pub(crate) framer: Framer,
    pub(crate) playlist: Playlist,
    pub(crate) engine: Engine,
}

impl Memory {
    /// All zero bytes, so that a static takes no room in the image.
    pub const fn new() -> Self {
        Self {
            engine: Engine::new(),
            playlist: Playlist::new(),
            history: History::new(),
            deframer: Deframer::new(),
            framer: Framer::new(),
        }
    }
}

impl Default for Memory {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Memory")
            .field("tick", &self.history.tick())
            .field("look", self.engine.look())
            .finish_non_exhaustive()
    }
}

/// The running program.
///
/// ```no_run
/// use brazier_device::{Device, Hardware, Memory, PanelBus};
///
/// fn run(hardware: impl Hardware, bus: impl PanelBus, memory: &mut Memory) -> ! {
///     let mut device = Device::start(hardware, bus, memory);
///     loop {
///         device.step();
///     }
/// }
/// ```
// In this order, with the large fields last: an instruction reaches only 255 bytes past a pointer.
#[repr(C)]
pub struct Device<'a, H, B> {
    pub(crate) hardware: H,
    pub(crate) memory: &'a mut Memory,
    pub(crate) gate: Gate,
    pub(crate) meter: Meter,
    pub(crate) button: Debouncer,
    pub(crate) switch: Option<Switch>,
    pub(crate) log: Option<Log>,
    pub(crate) evening_at_restart: u32,
    /// Whether a long press has put the panel to sleep. The fire burns on unseen.
    pub(crate) is_hidden: bool,
    pub(crate) bad_frames: u32,
    pub(crate) test_card: bool,
    pub(crate) uncapped: bool,
    pub(crate) drawing: Drawing,
    /// While a snapshot holds the fire still: when it lets go at the latest.
    pub(crate) held_until: Option<u32>,
    pub(crate) frame_due: u32,
    pub(crate) panel: PanelDriver<B>,
    pub(crate) saved: Saved,
    pub(crate) before_trial: Option<BeforeTrial>,
}

impl<H, B> fmt::Debug for Device<'_, H, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Device")
            .field("memory", &self.memory)
            .field("test_card", &self.test_card)
            .finish_non_exhaustive()
    }
}

impl<'a, H: Hardware, B: PanelBus> Device<'a, H, B> {
    /// Reads the saved settings, starts the panel and lights the fire. `memory` may have been
    /// used before.
    #[inline(never)]
    pub fn start(mut hardware: H, mut bus: B, memory: &'a mut Memory) -> Self {
        let started = hardware.cycles();
        let saved = Saved::load(&mut hardware, &mut bus, &mut memory.playlist);
        Self::light(hardware, bus, memory, saved, started)
    }

    // Apart from `start`, so that its stack is not taken while the flash is read.
    #[inline(never)]
    fn light(hardware: H, bus: B, memory: &'a mut Memory, saved: Saved, started: u32) -> Self {
        let mut panel = PanelDriver::new(bus, saved.driver, saved.setup);
        panel.reset_after_boot(hardware.shortest_boot_us());
        // The fire warms up while the panel recovers.
        let reset_at = hardware.cycles();
        let first = memory.playlist.next_index(&saved.setup, &hardware);
        let playing = saved.plays.then(|| memory.playlist.play(first));
        let look = match &playing {
            Some(Ok(first)) => first,
            _ => &saved.look,
        };
        memory.engine.set_ambience(saved.setup.ambience());
        memory.engine.set_evening(0);
        memory.engine.set_frame_size(panel.frame_size());
        memory.engine.restart(look, POWER_ON_SEED);
        memory.history.restart(0);
        memory.deframer = Deframer::new();
        let spent_us = hardware.cycles().wrapping_sub(reset_at) / (CYCLES_PER_SECOND / 1_000_000);
        panel.initialise(spent_us);
        let now = hardware.cycles();
        Self {
            hardware,
            panel,
            memory,
            gate: Gate::new(),
            saved,
            meter: Meter::new(started, now),
            button: Debouncer::default(),
            switch: None,
            log: None,
            evening_at_restart: 0,
            is_hidden: false,
            bad_frames: 0,
            test_card: false,
            uncapped: false,
            drawing: Drawing::Nothing,
            held_until: None,
            frame_due: now,
            before_trial: None,
        }
    }

    /// Answers the requests that have arrived, then runs a tick, goes on with a large frame, or
    /// waits for something to do.
    #[inline(never)]
    pub fn step(&mut self) {
        self.hardware.feed_watchdog();
        let mut served = 0;
        while served < MOST_REQUESTS_A_STEP && self.serve_one() {
            served += 1;
        }
        if self.drawing != Drawing::Nothing {
            return self.draw();
        }

        let now = self.hardware.cycles();
        let due = self.held_until.unwrap_or(self.frame_due);
        let early = due.wrapping_sub(now).cast_signed() > 0;
        if !early || self.held_until.is_some() {
            self.meter.update(now);
        }
        if !early {
            self.release_hold();
            let is_in_time = self.schedule_next_tick(now);
            self.run_tick(is_in_time);
            let skips = self.follow_button();
            self.follow_playlist(skips);
        } else if served == 0 {
            self.hardware.sleep_until(due);
            self.meter
                .add_idle(self.hardware.cycles().wrapping_sub(now));
        }
    }

    /// The hardware.
    pub fn hardware_mut(&mut self) -> &mut H {
        &mut self.hardware
    }

    /// The panel's bus.
    pub fn bus(&self) -> &B {
        self.panel.bus()
    }

    pub(crate) fn release_hold(&mut self) {
        if self.held_until.take().is_some() {
            self.frame_due = self.hardware.cycles();
        }
    }

    /// Returns whether there is time to draw the tick that is due.
    fn schedule_next_tick(&mut self, now: u32) -> bool {
        let late = now.wrapping_sub(self.frame_due);
        let starts_anew = self.uncapped || late.cast_signed() > MOST_CYCLES_MADE_UP.cast_signed();
        if starts_anew {
            self.frame_due = now;
        }
        if !self.uncapped {
            self.frame_due = self.frame_due.wrapping_add(CYCLES_PER_TICK);
        }
        let latest = match self.panel.takes_rows() {
            true => LATEST_DRAWN_AS_ROWS,
            false => LATEST_DRAWN,
        };
        starts_anew || late.cast_signed() <= latest.cast_signed()
    }

    fn run_tick(&mut self, is_in_time: bool) {
        let began = self.hardware.cycles();
        self.memory.engine.advance();
        let spent = self.hardware.cycles().wrapping_sub(began);
        self.meter.add_look(spent);
        self.sleep_or_wake();
        // However late, a fire's first frame is drawn, so that there is always one to compare.
        let draws = is_in_time || self.memory.history.latest().is_none();
        self.memory.history.add_tick();
        if draws {
            self.light_leds();
            self.drawing = Drawing::Tick;
            // After a long start, such as a fade's, requests go before the frame.
            if spent < CYCLES_BETWEEN_PAUSES {
                self.draw();
            }
        }
    }

    #[inline(never)]
    fn follow_playlist(&mut self, skips: bool) {
        let memory = &mut *self.memory;
        if !memory.playlist.count_tick() && !skips {
            return;
        }
        let setup = &self.panel.calibration().setup;
        let index = memory.playlist.next_index(setup, &self.hardware);
        if let Ok(look) = &memory.playlist.play(index) {
            memory.engine.fade_to(look);
            self.switch = Some(Switch {
                count: self.switch.map_or(0, |last| last.count).wrapping_add(1),
                tick: memory.history.tick(),
                index,
            });
        }
    }
}
