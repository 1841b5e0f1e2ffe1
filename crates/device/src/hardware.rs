//! What the program needs of a board, besides the panel's bus.

use brazier_protocol::{BoardId, ResetCause};

/// The rate of [`Hardware::cycles`].
pub const CYCLES_PER_SECOND: u32 = 160_000_000;

/// The bytes that a flash chip erases at once.
pub const SECTOR_SIZE: usize = 4096;

/// NOR flash. Addresses, lengths and the buffers themselves are aligned to four bytes.
///
/// Nothing reports failure, since a protected or worn chip does not either: what was written is
/// read back.
pub trait Flash {
    /// Fills `bytes` from `address` on.
    fn read(&mut self, address: u32, bytes: &mut [u8]);

    /// Clears the bits that are zero in `bytes`, from `address` on.
    fn program(&mut self, address: u32, bytes: &[u8]);

    /// Sets every bit of the sector that starts at `address`.
    fn erase(&mut self, address: u32);

    /// Lifts the chip's write protection.
    fn unlock(&mut self) {}
}

/// The clock, the serial line, the flash, the watchdog, the button and the LEDs.
pub trait Hardware: Flash {
    /// A clock that runs at [`CYCLES_PER_SECOND`] and wraps.
    fn cycles(&self) -> u32;

    /// Waits until [`cycles`](Self::cycles) reaches `deadline`, which was less than a second
    /// ahead but may just have passed. Returns earlier if the serial line has moved since the
    /// last wait.
    fn sleep_until(&mut self, deadline: u32);

    /// The next byte received, if there is one.
    fn receive(&mut self) -> Option<u8>;

    /// Queues bytes to send, no more than [`send_room`](Self::send_room).
    fn send(&mut self, bytes: &[u8]);

    /// How many bytes can be queued now.
    fn send_room(&self) -> usize {
        usize::MAX
    }

    /// How many times received bytes have been lost, wrapping.
    fn overruns(&self) -> u32 {
        0
    }

    /// Tells the watchdog that the program is alive.
    fn feed_watchdog(&mut self) {}

    /// Whether the button is down just now, bounces and all. The bus is told its pin, by
    /// [`PanelBus::set_wiring`](crate::PanelBus::set_wiring).
    fn button_is_down(&self) -> bool {
        false
    }

    /// Starts to send the LEDs their [levels](crate::Leds::levels), and black to any beyond them.
    /// It may pass over an update that comes too soon after another. It is called only while the
    /// wiring has a pin for them.
    fn send_leds(&mut self, _levels: &[[u8; 3]]) {}

    /// The least time that can lie between the end of a reset pulse and
    /// [`Device::start`](crate::Device::start). The panel's recovery need not wait that out again.
    fn shortest_boot_us(&self) -> u32 {
        0
    }

    /// The id of its chip, if it has one.
    fn id(&self) -> Option<BoardId> {
        None
    }

    /// A word that should differ from one power-on to the next. It only orders a shuffled playlist.
    fn random_word(&self) -> u32 {
        0
    }

    /// Why the board started.
    fn reset_cause(&self) -> ResetCause;
}
