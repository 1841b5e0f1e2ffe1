//! What passes from the chip to the strip of LEDs on GPIO2.

use super::Peripherals;
use super::strip::LedViolation;
use crate::Reason;
use crate::clock::{NEVER, Time};

impl Peripherals {
    /// The strip is shown a character once it is whole, so it must not latch meanwhile.
    pub(super) fn next_led_event(&self) -> Time {
        let is_fed = self.uart1.is_sending() && self.pins.uart1_connected();
        let latch = if is_fed {
            NEVER
        } else {
            self.strip.next_event()
        };
        latch.min(self.uart1.next_event())
    }

    pub(super) fn feed_strip(&mut self, now: Time) -> Result<(), Reason> {
        while let Some(character) = self.uart1.take_sent(now) {
            if self.pins.uart1_connected() {
                (character.bits()).for_each(|(began, high)| self.strip.drive(high, began));
            }
        }
        if self.next_led_event() <= now {
            self.strip.advance(now);
        }
        self.check_strip()
    }

    /// Follows a write that may have moved the pin. `was_connected` is whether it was UART1's.
    pub(super) fn settle_led_wire(&mut self, was_connected: bool, now: Time) -> Result<(), Reason> {
        match (self.pins.uart1_connected(), self.uart1.is_sending()) {
            (is_connected, true) if is_connected != was_connected => {
                self.strip.report(LedViolation::PinTaken);
            }
            (true, true) => {}
            (true, false) => self.strip.rest(self.uart1.idles_high(), now),
            (false, _) => self.strip.rest(self.pins.led_wire_is_high(), now),
        }
        self.check_strip()
    }

    fn check_strip(&mut self) -> Result<(), Reason> {
        let violation = self.strip.take_violation();
        violation.map_or(Ok(()), |violation| Err(Reason::Leds(violation)))
    }
}
