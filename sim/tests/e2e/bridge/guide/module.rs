//! A module on the panel model, and a board to drive it.

use std::collections::VecDeque;

use brazier_device::{Clocks, Flash, Hardware, PanelBus};
use brazier_protocol::{BusClock, ResetCause, Signal, Wiring};
use brazier_st7735::{Glass, Panel, Picture};

/// A module as it is built, wired and mounted.
#[derive(Clone, Copy, Debug)]
pub struct Module {
    pub glass: Glass,
    /// How often it is turned anticlockwise.
    pub quarter_turns: usize,
    pub wiring: Wiring,
    pub backlight_on_low: bool,
    pub fastest_clock: BusClock,
}

/// A board with blank flash.
#[derive(Default)]
pub struct BlankBoard {
    cycles: u32,
    pub received: VecDeque<u8>,
}

impl Flash for BlankBoard {
    fn read(&mut self, _: u32, bytes: &mut [u8]) {
        bytes.fill(0xFF);
    }

    fn program(&mut self, _: u32, _: &[u8]) {
        panic!("nobody asked to save");
    }

    fn erase(&mut self, _: u32) {
        panic!("nobody asked to erase");
    }
}

impl Hardware for BlankBoard {
    fn cycles(&self) -> u32 {
        self.cycles
    }

    fn sleep_until(&mut self, deadline: u32) {
        self.cycles = deadline;
    }

    fn receive(&mut self) -> Option<u8> {
        self.received.pop_front()
    }

    fn send(&mut self, _: &[u8]) {}

    fn reset_cause(&self) -> ResetCause {
        ResetCause::PowerOn
    }
}

pub struct ModuleBus {
    module: Module,
    panel: Panel,
    driven: Wiring,
    backlight_is_high: bool,
    is_too_fast: bool,
}

impl ModuleBus {
    pub fn new(module: Module) -> Self {
        Self {
            module,
            panel: Panel::new(module.glass, 1),
            driven: Wiring::DEFAULT,
            backlight_is_high: false,
            is_too_fast: false,
        }
    }

    pub fn picture(&self) -> Picture {
        let has_pin = self.module.wiring.pin(Signal::Backlight).is_some();
        let is_on = self.backlight_is_high != self.module.backlight_on_low;
        match !has_pin || self.reaches(Signal::Backlight) && is_on {
            true => self.panel.picture(),
            false => self.panel.picture().unlit(),
        }
    }

    fn reaches(&self, signal: Signal) -> bool {
        self.driven.pin(signal) == self.module.wiring.pin(signal)
    }

    fn reaches_panel(&self) -> bool {
        self.reaches(Signal::Dc) && self.reaches(Signal::Cs)
    }
}

impl PanelBus for ModuleBus {
    fn command(&mut self, command: u8) {
        if self.reaches_panel() {
            self.panel.command(command);
        }
    }

    fn data(&mut self, bytes: &[u8]) {
        /// Anything longer is pixels.
        const MOST_PARAMETERS: usize = 16;
        if self.reaches_panel() {
            let mut bytes = bytes.to_vec();
            if let Some(byte) = bytes.get_mut(MOST_PARAMETERS + 1) {
                *byte ^= u8::from(self.is_too_fast);
            }
            self.panel.data(&bytes);
        }
    }

    fn delay_us(&mut self, _: u32) {}

    fn set_clocks(&mut self, clocks: Clocks) {
        self.is_too_fast = clocks.pixels.hz() > self.module.fastest_clock.hz();
    }

    fn set_wiring(&mut self, wiring: &Wiring) {
        (self.driven, self.backlight_is_high) = (*wiring, false);
    }

    fn set_level(&mut self, signal: Signal, high: bool) {
        match signal {
            Signal::Backlight => self.backlight_is_high = high,
            Signal::Reset if !high && self.reaches(signal) => self.panel.reset(),
            _ => {}
        }
    }
}
