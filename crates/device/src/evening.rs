//! Lighting the fire and leaving it dark: what the button does, and when the panel sleeps.

use brazier_protocol::{Log, Setup};

use crate::button::Press;
use crate::{Device, Hardware, PanelBus};

impl<H: Hardware, B: PanelBus> Device<'_, H, B> {
    /// Returns whether a press asks for the next entry.
    pub(crate) fn follow_button(&mut self) -> bool {
        let (down, now) = (self.hardware.button_is_down(), self.hardware.cycles());
        (self.button.update(down, now)).is_some_and(|press| self.follow_press(press))
    }

    /// Any press lights a board that is dark, whatever the reason.
    #[inline(never)]
    fn follow_press(&mut self, press: Press) -> bool {
        let engine = &self.memory.engine;
        let is_out = engine.is_dark() || !self.panel.calibration().setup.power;
        let wants_log = press == Press::Short && !self.is_hidden && engine.is_burning_down();
        if is_out || wants_log {
            self.put_log_on();
            self.log = Some(Log::after(self.log, self.memory.history.tick()));
        } else if self.is_hidden || press == Press::Long {
            self.is_hidden = !self.is_hidden;
        } else {
            return true;
        }
        false
    }

    #[inline(never)]
    pub(crate) fn put_log_on(&mut self) {
        let mut setup = self.panel.setup();
        setup.power = true;
        self.take_settings(&setup);
        self.memory.engine.put_log_on();
        self.is_hidden = false;
    }

    /// Takes a setup for the same module. Nothing is sent to the panel, so no frame is lost.
    #[inline(never)]
    pub(crate) fn take_settings(&mut self, setup: &Setup) {
        let in_force = self.panel.setup_mut();
        self.is_hidden &= in_force.power || !setup.power;
        *in_force = *setup;
        self.memory.engine.set_ambience(setup.ambience());
    }

    /// Has the panel sleep for as long as there is nothing to see.
    #[inline(never)]
    pub(crate) fn sleep_or_wake(&mut self) {
        if !self.is_hidden && (self.test_card || !self.memory.engine.is_dark()) {
            self.panel.wake();
        } else if self.panel.is_lit() {
            // Not before its first frame, as plain glass may have to go on showing that.
            self.panel.sleep();
        }
    }
}
