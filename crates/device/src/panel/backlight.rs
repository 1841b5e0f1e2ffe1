//! Switches and dims the backlight.

use brazier_protocol::Signal;

use super::{PanelBus, PanelDriver};

impl<B: PanelBus> PanelDriver<B> {
    /// Has the backlight on for `light` 256ths of the time.
    #[inline(never)]
    pub(super) fn set_backlight(&mut self, light: u16) {
        let on_low = self.calibration.setup.backlight_on_low;
        // Setting the level waits for the queue, which a dimmer that is being moved must not do.
        if light == 0 || self.backlight == 0 {
            self.bus
                .set_level(Signal::Backlight, (light != 0) != on_low);
        }
        self.backlight = light;
        // None of the time and all of it both come to 0.
        let pulses = light as u8;
        (self.bus).pulse_backlight(if on_low {
            pulses.wrapping_neg()
        } else {
            pulses
        });
    }
}
