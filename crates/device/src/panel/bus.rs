//! What the driver needs of the wires.

use brazier_core::Row;
use brazier_panels::dcs::{CASET, RAMWR, RASET};
use brazier_protocol::{BusClock, Signal, SpiClock, TileLine, Wiring};

use super::tiles::MOST_KEPT_WORDS;
use crate::SECTOR_SIZE;

/// The clock for each kind of byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clocks {
    /// For [`PanelBus::command`] and [`PanelBus::data`].
    pub commands: BusClock,
    /// For the commands of a [`Span`].
    pub windows: BusClock,
    /// For its pixels, and those of a row.
    pub pixels: BusClock,
}

impl Clocks {
    /// One clock for pixels, and another for all else.
    pub const fn new(commands: BusClock, pixels: BusClock) -> Self {
        Self {
            commands,
            windows: commands,
            pixels,
        }
    }
}

/// Tiles that lie side by side, and how the panel's window has to move for them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Span<'a> {
    /// CASET's parameters, unless the columns stay.
    pub columns: Option<[u8; 4]>,
    /// RASET's, unless the rows stay. RAMWR follows if there is either; if there is neither, the
    /// pixels continue those of the span before.
    pub rows: Option<[u8; 4]>,
    /// The pixels. The four lines are of one length.
    pub lines: [&'a [TileLine]; 4],
}

impl<'a> Span<'a> {
    pub(super) fn new(lines: [&'a [TileLine]; 4]) -> Self {
        Self {
            columns: None,
            rows: None,
            lines,
        }
    }
}

/// The wires to the panel. Bytes must arrive in the order given, but may be queued.
pub trait PanelBus {
    /// Sends one byte with DC low.
    fn command(&mut self, command: u8);

    /// Sends bytes with DC high.
    fn data(&mut self, bytes: &[u8]);

    /// Waits this long, counted from when everything queued has left.
    fn delay_us(&mut self, microseconds: u32);

    /// Sends a row's bytes with DC high. A bus can do so faster than [`data`](Self::data), since
    /// a row is word aligned.
    fn pixels(&mut self, row: &Row) {
        self.data(row.bytes());
    }

    /// Sends a span's commands and its pixels. The default panel has none.
    fn span(&mut self, span: &Span<'_>) {
        for (command, parameters) in [(CASET, span.columns), (RASET, span.rows)] {
            if let Some(parameters) = parameters {
                self.command(command);
                self.data(&parameters);
            }
        }
        if span.columns.or(span.rows).is_some() {
            self.command(RAMWR);
        }
        for line in span.lines {
            self.data(bytemuck::must_cast_slice(line));
        }
    }

    /// Sets the clock for the bytes that follow. A bus may send all but
    /// [`pixels`](Self::pixels) more slowly.
    fn set_clock(&mut self, _clock: SpiClock) {}

    /// Sets a clock for each kind of byte. A bus that does so can ignore
    /// [`set_clock`](Self::set_clock).
    fn set_clocks(&mut self, clocks: Clocks) {
        self.set_clock(SpiClock::at_most(clocks.pixels));
    }

    /// Moves to other pins, once everything queued has left. The wiring has been checked. Reset
    /// starts high, the backlight low, and LEDs dark, as are those that lose their pin. Without CS,
    /// the bus is in SPI mode 3 on return.
    fn set_wiring(&mut self, _wiring: &Wiring) {}

    /// Sets the level of [`Signal::Reset`] or [`Signal::Backlight`], once everything queued has
    /// left. Does nothing if the signal has no pin.
    fn set_level(&mut self, _signal: Signal, _high: bool) {}

    /// Has the backlight's pin high for so many 256ths of the time from now on, whatever its
    /// level. With 0 it has its level again.
    fn pulse_backlight(&mut self, _high: u8) {}

    /// Lends a word-aligned buffer that the bus does not need until its next call, such as its
    /// emptied queue. Reading and saving the settings then take that much less stack.
    fn lend_buffer(&mut self) -> Option<&mut [u8; SECTOR_SIZE]> {
        None
    }

    /// Runs `work` with `count` words, 2,440 at most, in which the driver notes what a larger panel
    /// shows. They hold what the last call left in them, or else zeros. A bus that gives zeros
    /// each time, as by default, is sent every frame whole.
    fn with_kept_words(&mut self, count: usize, work: impl FnOnce(&mut Self, &mut [u32]))
    where
        Self: Sized,
    {
        work(self, &mut [0; MOST_KEPT_WORDS][..count]);
    }
}
