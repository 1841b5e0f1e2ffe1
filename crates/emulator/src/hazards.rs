//! Ways in which real hardware may be less kind than the model.

use std::time::Duration;

/// What a board does wrong. By default, nothing.
///
/// ```
/// use brazier_emulator::{Board, Flash, Hazards, Options};
///
/// // Long wires: one bit in 10,000 is wrong above the panel's rated clock.
/// let mut hazards = Hazards::default();
/// (hazards.bit_error_rate, hazards.clean_up_to_hz) = (1e-4, 15_150_000);
/// Board::new(Flash::blank(), Options::default()).set_hazards(hazards);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Hazards {
    /// Whether HSPI's done flag cannot be cleared during a transfer. No source says that it can.
    pub sticky_done_flag: bool,
    /// How often the flash controller raises the interrupt that it shares with HSPI, if at all.
    pub stray_interrupt_period: Option<Duration>,
    /// The chance that a bit on the way to the panel is flipped, from 0 to an eighth.
    pub bit_error_rate: f64,
    /// The fastest SPI clock at which no bit is flipped.
    pub clean_up_to_hz: u32,
    /// Whether UART1's interrupt comes too late, when the last character has left.
    pub late_uart1_interrupt: bool,
}

impl Hazards {
    /// Flips bits in bytes that are sent at this clock, and tells whether it flipped any.
    pub(crate) fn spoil(&self, bytes: &mut [u8], hz: u64, random: &mut fastrand::Rng) -> bool {
        self.bit_error_rate > 0.0
            && hz > self.clean_up_to_hz.into()
            && flip_bits(bytes, self.bit_error_rate, random)
    }
}

/// Flips this share of the bits, at most one in a byte, and tells whether it flipped any.
pub(crate) fn flip_bits(bytes: &mut [u8], rate: f64, random: &mut fastrand::Rng) -> bool {
    let mut any = false;
    for byte in bytes {
        if random.f64() < 8.0 * rate {
            *byte ^= 1 << random.u8(..8);
            any = true;
        }
    }
    any
}
