//! Changes that are only being tried, and that the board undoes if their program goes away.

use brazier_core::{Look, TICKS_PER_SECOND};
use brazier_protocol::{Calibration, DriverSettings, Setup};

use crate::{Device, Hardware, PanelBus};

/// What was in force when a trial began.
pub(crate) struct BeforeTrial {
    playing: Option<u8>,
    test_card: bool,
    evening: u32,
    uptime_seconds: u32,
    driver: DriverSettings,
    setup: Setup,
    look: Look,
}

impl<H: Hardware, B: PanelBus> Device<'_, H, B> {
    /// A trial that is begun twice still goes back to before the first.
    #[inline(never)]
    pub(crate) fn begin_trial(&mut self) {
        self.before_trial.get_or_insert_with(|| BeforeTrial {
            playing: self.memory.playlist.playing(),
            test_card: self.test_card,
            evening: self.memory.engine.evening(),
            uptime_seconds: self.meter.uptime_seconds,
            driver: self.panel.settings(),
            setup: self.panel.setup(),
            look: *self.memory.engine.look(),
        });
    }

    #[inline(never)]
    pub(crate) fn undo_trial(&mut self) {
        let Some(before) = &self.before_trial else {
            return;
        };
        let (driver, setup, playing) = (before.driver, before.setup, before.playing);
        let seconds = self
            .meter
            .uptime_seconds
            .wrapping_sub(before.uptime_seconds);
        let evening = before
            .evening
            .wrapping_add(seconds.wrapping_mul(TICKS_PER_SECOND));
        self.test_card = before.test_card;
        self.memory.engine.set_look(&before.look);
        self.before_trial = None;
        // The trial may have clocked the panel too fast, which can leave it in any state.
        let restart = Calibration::new(driver, setup).clock() != self.panel.calibration().clock();
        self.calibrate(driver, setup, restart);
        self.memory.engine.set_evening(evening);
        if playing.is_none_or(|index| self.play(index).is_err()) {
            self.memory.playlist.stop();
        }
    }
}
