//! A strip of WS2812B LEDs, which knows only when its data wire rises and falls.

use std::ops::RangeInclusive;

use crate::clock::{MICROSECOND, NEVER, Time};

const NANOSECOND: Time = MICROSECOND / 1000;
// The first datasheet gives each time as 400, 800, 850 or 450 ns, give or take 150. The later one
// has 220 to 380 ns for a short high, up to 420 for a short low, and 580 to 1,000 for what is long.
// These are what both allow.
const ZERO_HIGH: RangeInclusive<Time> = 250 * NANOSECOND..=380 * NANOSECOND;
const ONE_HIGH: RangeInclusive<Time> = 650 * NANOSECOND..=950 * NANOSECOND;
const ZERO_LOW: RangeInclusive<Time> = 700 * NANOSECOND..=1000 * NANOSECOND;
const ONE_LOW: RangeInclusive<Time> = 300 * NANOSECOND..=420 * NANOSECOND;
/// The later datasheet's. The first has 50 microseconds, and chips of that time need even less.
const LATCH: Time = 280 * MICROSECOND;

const BITS_AN_LED: usize = 24;
/// What users report of the first LED after the ROM has written its banner to the pin.
const STRAY_LIGHT: [u8; 3] = [255; 3];

/// How a strip was driven against its datasheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LedViolation {
    /// The wire was high for so many nanoseconds.
    #[error("the LEDs' data was high for {0} ns, which is neither a 0 nor a 1")]
    High(u64),
    /// The wire was low for so many nanoseconds.
    #[error("the LEDs' data was low for {0} ns, which is neither the rest of a bit nor a latch")]
    Low(u64),
    /// So many bits came before a latch.
    #[error("the LEDs latched after {0} bits, in the middle of a colour")]
    PartOfAColour(usize),
    /// Bits came with no latch since the wire was last left high, or was the ROM's.
    #[error("the LEDs were sent bits before their data had been low for 280 us")]
    NoLatchFirst,
    /// GPIO2's function changed while UART1 was sending on it.
    #[error("the LEDs' pin changed hands in the middle of a bit")]
    PinTaken,
}

#[derive(Default)]
pub struct Strip {
    /// Red, green and blue, as each LED shows them.
    pub colours: Vec<[u8; 3]>,
    /// Latches at which every LED had been sent a colour.
    pub updates: u64,
    /// Those at which only some had.
    pub partial_updates: u64,
    /// The bits since the last latch.
    bits: Vec<bool>,
    /// Whether those are all that the LEDs have counted since then.
    is_in_step: bool,
    is_high: bool,
    edge_at: Time,
    violation: Option<LedViolation>,
}

impl Strip {
    /// So many LEDs, just powered, on a wire that the board pulls up.
    pub fn new(count: u8) -> Self {
        Self {
            colours: vec![[0; 3]; count.into()],
            is_high: true,
            ..Self::default()
        }
    }

    /// The wire takes a level that is not meant as data. A rise loses the count of bits.
    pub fn rest(&mut self, high: bool, now: Time) {
        self.advance(now);
        if high != self.is_high {
            (self.is_high, self.edge_at, self.is_in_step) = (high, now, false);
            self.bits.clear();
        }
    }

    pub fn hear_the_rom(&mut self) {
        if let Some(first) = self.colours.first_mut() {
            *first = STRAY_LIGHT;
        }
    }

    /// The wire takes this level as part of a character.
    pub fn drive(&mut self, high: bool, now: Time) {
        if high == self.is_high || self.colours.is_empty() {
            return;
        }
        self.advance(now);
        let lasted = now - self.edge_at;
        (self.is_high, self.edge_at) = (high, now);
        if !self.is_in_step {
            self.report(LedViolation::NoLatchFirst);
        } else if !high {
            self.bits.push(lasted > *ZERO_HIGH.end());
            if !ZERO_HIGH.contains(&lasted) && !ONE_HIGH.contains(&lasted) {
                self.report(LedViolation::High(lasted / NANOSECOND));
            }
        } else if let Some(&bit) = self.bits.last()
            && !(if bit { ONE_LOW } else { ZERO_LOW }).contains(&lasted)
        {
            self.report(LedViolation::Low(lasted / NANOSECOND));
        }
    }

    /// When the LEDs will latch, if the wire stays as it is.
    pub fn next_event(&self) -> Time {
        let has_latched = self.is_in_step && self.bits.is_empty();
        match self.is_high || has_latched {
            true => NEVER,
            false => self.edge_at + LATCH,
        }
    }

    pub fn advance(&mut self, now: Time) {
        if self.next_event() > now {
            return;
        }
        if !self.bits.len().is_multiple_of(BITS_AN_LED) {
            self.report(LedViolation::PartOfAColour(self.bits.len()));
        }
        let (sent, _) = self.bits.as_chunks::<BITS_AN_LED>();
        for (colour, bits) in self.colours.iter_mut().zip(sent) {
            let word = bits.iter().fold(0, |word, &bit| word << 1 | u32::from(bit));
            let [_, green, red, blue] = word.to_be_bytes();
            *colour = [red, green, blue];
        }
        match sent.len() {
            0 => {}
            count if count < self.colours.len() => self.partial_updates += 1,
            _ => self.updates += 1,
        }
        self.bits.clear();
        self.is_in_step = true;
    }

    pub fn report(&mut self, violation: LedViolation) {
        if !self.colours.is_empty() {
            self.violation.get_or_insert(violation);
        }
    }

    pub fn take_violation(&mut self) -> Option<LedViolation> {
        self.violation.take()
    }
}
