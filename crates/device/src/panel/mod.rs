//! The ST7735 driver: start-up by mipidsi, then frames row by row.

mod adapter;
#[cfg(test)]
mod tests;

use brazier_core::{HEIGHT, Row, WIDTH};
use brazier_protocol::{ColorOrder, DriverSettings, SpiClock};
use mipidsi::dcs::{
    DcsCommand, InterfaceExt, SetAddressMode, SetColumnAddress, SetDisplayOn, SetInvertMode,
    SetPageAddress, WriteMemoryStart,
};
use mipidsi::options::{self, ColorInversion, Orientation, RefreshOrder, Rotation};

use adapter::Commands;

/// Every row is sent again after this many frames, so that a glitch on the wires heals.
const FRAMES_BETWEEN_FULL_REDRAWS: u8 = 60;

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

    /// Sets the clock for the bytes that follow.
    fn set_clock(&mut self, _clock: SpiClock) {}
}

/// A started panel.
pub struct Panel<B> {
    bus: B,
    settings: DriverSettings,
    /// For each row that the panel is known to show in one flat colour: its repeated word.
    flat_rows: [Option<u32>; HEIGHT],
    frames_until_full_redraw: u8,
    lit: bool,
}

impl<B: PanelBus> Panel<B> {
    /// Resets and wakes the panel, whether it was just powered or is already running.
    ///
    /// The glass stays dark until the first frame has been drawn.
    pub fn start(bus: B, settings: DriverSettings) -> Self {
        Self::start_late(bus, settings, 0)
    }

    /// As [`start`](Self::start), when at least so much of the wait after reset is over already.
    pub(crate) fn start_late(mut bus: B, settings: DriverSettings, since_reset_us: u32) -> Self {
        bus.set_clock(settings.spi_clock);
        adapter::initialise(&mut bus, since_reset_us);
        let mut panel = Self {
            bus,
            settings,
            flat_rows: [None; HEIGHT],
            frames_until_full_redraw: 0,
            lit: false,
        };
        panel.configure(settings);
        panel
    }

    /// Changes the settings without a reset. The next frame is sent whole.
    pub(crate) fn configure(&mut self, settings: DriverSettings) {
        self.settings = settings;
        self.frames_until_full_redraw = 0;
        self.bus.set_clock(settings.spi_clock);
        self.send(SetInvertMode::new(if settings.inverted {
            ColorInversion::Inverted
        } else {
            ColorInversion::Normal
        }));
        self.send(address_mode(settings));
    }

    /// The settings in force.
    pub(crate) fn settings(&self) -> DriverSettings {
        self.settings
    }

    /// The bus.
    pub fn bus(&self) -> &B {
        &self.bus
    }

    /// Sends a frame, asking `draw_row` for each row from top to bottom.
    ///
    /// A row that was one flat colour and still is, such as the dark above a fire, is left out.
    /// Every frame begins with one CASET and ends with its bottom row, so that a logic analyser
    /// can tell frames apart.
    pub fn draw(&mut self, mut draw_row: impl FnMut(usize, &mut Row)) {
        self.begin_frame();
        let mut row = Row::new();
        let mut in_run = false;
        for y in 0..HEIGHT {
            draw_row(y, &mut row);
            in_run = self.send_row(y, &mut row, in_run);
        }
        if !self.lit {
            self.send(SetDisplayOn);
            self.lit = true;
        }
    }

    fn begin_frame(&mut self) {
        if self.frames_until_full_redraw == 0 {
            self.frames_until_full_redraw = FRAMES_BETWEEN_FULL_REDRAWS;
            self.flat_rows.fill(None);
        }
        self.frames_until_full_redraw -= 1;
        let left = u16::from(self.settings.x_offset);
        self.send(SetColumnAddress::new(left, left + WIDTH as u16 - 1));
    }

    /// Returns whether the row was sent. `in_run` says whether the one above it was.
    fn send_row(&mut self, y: usize, row: &mut Row, in_run: bool) -> bool {
        let flat = flat_word(row);
        let shown = core::mem::replace(&mut self.flat_rows[y], flat);
        if flat.is_some() && flat == shown && y != HEIGHT - 1 {
            return false;
        }
        if !in_run {
            let top = u16::from(self.settings.y_offset);
            self.send(SetPageAddress::new(top + y as u16, top + HEIGHT as u16 - 1));
            self.send(WriteMemoryStart);
        }
        if self.settings.swap_bytes {
            for x in 0..WIDTH {
                row.set_pixel(x, row.pixel(x).swap_bytes());
            }
        }
        self.bus.pixels(row);
        true
    }

    fn send(&mut self, command: impl DcsCommand) {
        let Ok(()) = Commands(&mut self.bus).write_command(command);
    }
}

fn address_mode(settings: DriverSettings) -> SetAddressMode {
    let order = match settings.color_order {
        ColorOrder::Rgb => options::ColorOrder::Rgb,
        ColorOrder::Bgr => options::ColorOrder::Bgr,
    };
    // Adafruit's rotations 1 and 3.
    let rotation = if settings.flipped {
        Rotation::Deg270
    } else {
        Rotation::Deg90
    };
    SetAddressMode::new(
        order,
        Orientation::new().rotate(rotation),
        RefreshOrder::default(),
    )
}

/// The word that fills the whole row, if one does.
fn flat_word(row: &Row) -> Option<u32> {
    let words = row.words();
    let first = words[0];
    // A fire differs from its edge in the middle first. Then eight words to a turn of the loop,
    // spelt out because the firmware is compiled for size.
    let flat = words[words.len() / 2] == first
        && words.as_chunks().0.iter().all(|&[a, b, c, d, e, f, g, h]| {
            (a | b | c | d | e | f | g | h) == first && (a & b & c & d & e & f & g & h) == first
        });
    flat.then_some(first)
}
