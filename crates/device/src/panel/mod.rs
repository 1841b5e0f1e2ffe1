//! The driver for any row of the table of panels: start-up, modes and sleep.

mod backlight;
mod bus;
mod rows;
#[cfg(test)]
mod tests;
mod tiles;

use core::ops::Range;

use brazier_core::{FrameSize, HEIGHT, Row, line_pixels};
use brazier_panels::dcs::{
    COLMOD, DISPOFF, DISPON, INVOFF, INVON, MADCTL, MADCTL_BGR, SLPIN, SLPOUT, SWRESET,
};
use brazier_protocol::{
    BusClock, Calibration, ColorOrder, DriverSettings, PanelKind, Setup, Signal, SpiClock,
};

pub use bus::{Clocks, PanelBus, Span};
use rows::NOT_FLAT;
use tiles::Progress;

use crate::backlight_light;

/// Within every controller's rating.
const SAFE_CLOCK: BusClock = BusClock::Mhz13;
/// The datasheets ask for 10 microseconds. A module may have a capacitor on the pin.
const RESET_PULSE_US: u32 = 5_000;
/// The datasheets' longest wait after the reset pin, SWRESET, SLPIN or SLPOUT.
const RECOVERY_US: u32 = 120_000;
/// That wait, and a margin.
const AFTER_RESET_US: u32 = RECOVERY_US + 10_000;
/// Adafruit's wait after NORON, which ends the start-up.
const AFTER_START_UP_US: u32 = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum PanelState {
    /// The panel has been reset, and its memory holds no picture yet.
    Dark,
    Lit,
    Asleep,
}

/// Feeds frames to a panel.
///
/// ```
/// use brazier_core::draw_test_card;
/// use brazier_device::{PanelBus, PanelDriver};
/// use brazier_protocol::DriverSettings;
///
/// struct ByteCount(usize);
///
/// impl PanelBus for ByteCount {
///     fn command(&mut self, _command: u8) {}
///     fn data(&mut self, bytes: &[u8]) {
///         self.0 += bytes.len();
///     }
///     fn delay_us(&mut self, _microseconds: u32) {}
/// }
///
/// let mut driver = PanelDriver::start(ByteCount(0), DriverSettings::DEFAULT);
/// driver.draw(draw_test_card);
/// assert!(driver.bus().0 > 160 * 80 * 2);
/// ```
#[derive(Debug)]
#[repr(C)]
pub struct PanelDriver<B> {
    bus: B,
    state: PanelState,
    frames_until_refresh: u8,
    /// Whether this frame has sent the modes again, and is to end with "display on".
    is_refreshing: bool,
    /// Whether the panel may show anything at all, until a whole frame has been sent.
    is_stale: bool,
    /// For how many 256ths of the time the backlight is on.
    backlight: u16,
    /// The column and row address of the picture's top left pixel.
    origin: (u16, u16),
    progress: Progress,
    /// Its `flipped` always agrees with its rotation.
    calibration: Calibration,
    /// For each row that the panel is known to show in one flat colour: its repeated word. For
    /// the others, [`NOT_FLAT`].
    flat_rows: [u32; HEIGHT],
}

impl<B: PanelBus> PanelDriver<B> {
    /// Resets and wakes the panel, whether it was just powered or is already running.
    ///
    /// The glass stays dark until the first frame has been drawn.
    pub fn start(bus: B, settings: DriverSettings) -> Self {
        Self::start_with_setup(bus, settings, Setup::DEFAULT)
    }

    /// As [`start`](Self::start), for another panel, or one that is mounted or wired another way.
    ///
    /// The picture gets a half turn if either the settings or the setup ask for one.
    pub fn start_with_setup(bus: B, mut settings: DriverSettings, setup: Setup) -> Self {
        settings.flipped |= setup.rotation.is_flipped();
        let turned = Calibration::new(settings, setup).with_driver(settings);
        let mut driver = Self::new(bus, settings, turned.setup);
        driver.reset_after_boot(0);
        driver.initialise(0);
        driver
    }

    /// A driver that has not yet touched its bus.
    pub(crate) fn new(bus: B, settings: DriverSettings, setup: Setup) -> Self {
        Self {
            bus,
            state: PanelState::Dark,
            frames_until_refresh: 0,
            is_refreshing: false,
            is_stale: true,
            backlight: 0,
            origin: (0, 0),
            progress: Progress::default(),
            calibration: Calibration::new(settings, setup),
            flat_rows: [NOT_FLAT; HEIGHT],
        }
    }

    /// Resets the panel, on a board that left its own reset at least `boot_us` ago.
    pub(crate) fn reset_after_boot(&mut self, boot_us: u32) {
        // A panel whose reset pin hangs on the board's is still recovering from that pulse.
        let shared = !self.has_pin(Signal::Reset);
        self.reset(u32::from(shared) * RECOVERY_US.saturating_sub(boot_us));
    }

    #[inline(never)]
    fn reset(&mut self, wait_us: u32) {
        self.set_clocks();
        self.bus.set_wiring(&self.calibration.setup.wiring);
        self.backlight = 0;
        if self.calibration.setup.backlight_on_low {
            self.set_backlight(0);
        }
        self.slow_down();
        self.bus.delay_us(wait_us);
        if self.has_pin(Signal::Reset) {
            self.bus.set_level(Signal::Reset, false);
            self.bus.delay_us(RESET_PULSE_US);
            self.bus.set_level(Signal::Reset, true);
        } else {
            self.send(SWRESET, &[]);
        }
        // From here on, time spent elsewhere counts towards the wait in `initialise`.
        self.bus.delay_us(0);
    }

    /// Wakes and tunes the panel, `since_reset_us` after resetting it. The modes and "display on"
    /// are sent with frames.
    #[inline(never)]
    pub(crate) fn initialise(&mut self, since_reset_us: u32) {
        self.bus
            .delay_us(AFTER_RESET_US.saturating_sub(since_reset_us));
        self.send(SLPOUT, &[]);
        self.bus.delay_us(RECOVERY_US);
        for (command, parameters) in self.calibration.setup.panel.controller().start_up() {
            self.send(command, parameters);
        }
        self.bus.delay_us(AFTER_START_UP_US);
        self.state = PanelState::Dark;
        self.start_over();
    }

    /// Changes the settings and the setup, which agree on the half turn. The next frame is sent whole.
    /// With `restart`, or if it was asleep, is another or is wired anew, the panel is started afresh.
    #[inline(never)]
    pub(crate) fn configure(&mut self, settings: DriverSettings, setup: Setup, restart: bool) {
        // A picture that moves would otherwise leave its old edge on the glass.
        self.erase();
        let module = |setup: &Setup| (setup.panel, setup.wiring, setup.backlight_on_low);
        let is_another = module(&setup) != module(&self.calibration.setup);
        self.calibration = Calibration::new(settings, setup);
        if restart || is_another || self.is_asleep() {
            self.restart();
        }
        self.send_modes();
        self.start_over();
    }

    /// Has the next frame sent whole, with the modes.
    #[inline(never)]
    fn start_over(&mut self) {
        let mode = self.calibration.address_mode();
        self.origin = mode.columns_and_rows(self.calibration.offsets());
        (self.frames_until_refresh, self.is_stale) = (0, true);
        self.abandon_frame();
    }

    /// Has the next lines that are drawn be the top of a frame.
    pub(crate) fn abandon_frame(&mut self) {
        self.progress = Progress::default();
    }

    /// Darkens the panel until [`wake`](Self::wake).
    #[inline(never)]
    pub(crate) fn sleep(&mut self) {
        self.erase();
        self.set_backlight(0);
        // Undriven, plain glass is clear. In front of a backlight that stays on, it has to go on
        // showing black.
        if self.calibration.driver.inverted || self.has_pin(Signal::Backlight) {
            self.send(DISPOFF, &[]);
            self.send(SLPIN, &[]);
            self.bus.delay_us(RECOVERY_US);
        }
        self.state = PanelState::Asleep;
    }

    pub(crate) fn wake(&mut self) {
        if self.is_asleep() {
            self.restart();
        }
    }

    fn restart(&mut self) {
        self.reset(0);
        self.initialise(0);
    }

    pub(crate) fn is_asleep(&self) -> bool {
        self.state == PanelState::Asleep
    }

    pub(crate) fn is_lit(&self) -> bool {
        self.state == PanelState::Lit
    }

    /// The settings in force.
    pub(crate) fn settings(&self) -> DriverSettings {
        self.calibration.driver
    }

    /// The setup in force.
    pub(crate) fn setup(&self) -> Setup {
        self.calibration.setup
    }

    /// For what is not the panel's concern: see [`Setup::has_same_module`].
    pub(crate) fn setup_mut(&mut self) -> &mut Setup {
        &mut self.calibration.setup
    }

    /// Both together.
    pub(crate) fn calibration(&self) -> &Calibration {
        &self.calibration
    }

    /// The size of the frames that the panel takes, as it is mounted.
    pub fn frame_size(&self) -> FrameSize {
        self.calibration.setup.frame_size()
    }

    /// Whether frames go as rows, and not as tiles.
    pub(crate) fn takes_rows(&self) -> bool {
        self.calibration.setup.panel == PanelKind::DEFAULT
    }

    /// The bus.
    pub fn bus(&self) -> &B {
        &self.bus
    }

    pub(crate) fn bus_mut(&mut self) -> &mut B {
        &mut self.bus
    }

    /// Sends a frame to any panel, asking `draw_line` for each line from top to bottom, as
    /// [`Lines::draw`](brazier_core::Lines::draw) gives them.
    pub fn draw_lines(&mut self, mut draw_line: impl FnMut(usize, &mut [u32])) {
        if !self.takes_rows() {
            self.draw_tiles(&mut |y, line| {
                draw_line(y, line);
                true
            });
            return;
        }
        let size = self.frame_size();
        self.draw_rows(&mut |y, row| {
            let mut words = *Row::new().words();
            let lines = words.chunks_exact_mut(size.line_words());
            for (y, line) in (y * lines.len()..).zip(lines) {
                draw_line(y, line);
            }
            for (x, pixel) in line_pixels(&words).enumerate() {
                row.set_pixel(x, pixel);
            }
        });
    }

    #[inline(never)]
    fn erase(&mut self) {
        self.abandon_frame();
        if self.state != PanelState::Lit {
            return;
        }
        // Black is black in either byte order.
        if self.takes_rows() {
            // The driver hands out a black row.
            self.draw_rows(&mut |_, _| {});
        } else {
            self.draw_tiles(&mut |_, line| {
                line.fill(0);
                true
            });
        }
    }

    /// Sends the modes again once in `period` frames, so that a glitch on the wires heals.
    fn begin_frame(&mut self, period: u8) {
        if self.frames_until_refresh == 0 {
            (self.frames_until_refresh, self.is_refreshing) = (period, true);
            self.send_modes();
        }
        self.frames_until_refresh -= 1;
    }

    #[inline(never)]
    fn end_frame(&mut self) {
        if self.is_asleep() {
            return;
        }
        if self.is_refreshing {
            self.send(DISPON, &[]);
        }
        let light = backlight_light(&self.calibration.setup);
        if light != self.backlight {
            self.set_backlight(light);
        }
        self.state = PanelState::Lit;
        (self.is_refreshing, self.is_stale) = (false, false);
    }

    /// Sends what is harmless to repeat. SLPOUT is not: it may disturb the picture.
    #[inline(never)]
    fn send_modes(&mut self) {
        let (driver, panel) = (self.calibration.driver, self.calibration.setup.panel);
        let order = u8::from(driver.color_order == ColorOrder::Bgr) * MADCTL_BGR;
        self.slow_down();
        self.send(COLMOD, &[panel.controller().sixteen_bits()]);
        self.send(if driver.inverted { INVON } else { INVOFF }, &[]);
        self.send(MADCTL, &[self.calibration.address_mode().madctl() | order]);
        self.set_clocks();
    }

    #[inline(never)]
    fn set_clocks(&mut self) {
        let pixels = self.calibration.clock();
        let rated = self.calibration.setup.panel.controller().rated_clock();
        // A wrong bit in a pixel is one speck, but in a command it can switch the panel off.
        let (commands, windows) = match self.has_pin(Signal::Cs) {
            true => (SAFE_CLOCK, pixels.at_most(rated)),
            // No source says that the clock can change without an edge, which nothing would heal.
            false => (pixels, pixels),
        };
        self.bus.set_clocks(Clocks {
            commands,
            windows,
            pixels,
        });
    }

    /// For a bus that has one clock for everything.
    fn slow_down(&mut self) {
        self.bus.set_clock(SpiClock::at_most(SAFE_CLOCK));
    }

    fn has_pin(&self, signal: Signal) -> bool {
        self.calibration.setup.wiring.pin(signal).is_some()
    }

    #[inline(never)]
    fn send(&mut self, command: u8, parameters: &[u8]) {
        self.bus.command(command);
        if !parameters.is_empty() {
            self.bus.data(parameters);
        }
    }
}

/// The parameters of CASET or RASET for these pixels of the picture.
fn address_range(origin: u16, pixels: Range<usize>) -> [u8; 4] {
    let (first, last) = (pixels.start as u16 + origin, pixels.end as u16 + origin - 1);
    [
        (first >> 8) as u8,
        first as u8,
        (last >> 8) as u8,
        last as u8,
    ]
}
