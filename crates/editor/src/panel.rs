//! The firmware's own driver, wired to a model of the panel.
//!
//! ```
//! use brazier_core::draw_test_card;
//! use brazier_editor::panel::{EmulatedPanel, direct, matching_settings};
//! use brazier_st7735::Glass;
//!
//! let glass = Glass::default();
//! let mut panel = EmulatedPanel::new(glass, matching_settings(glass));
//! assert!(panel.show(draw_test_card) == &*direct(draw_test_card));
//! ```

use std::fmt;

use brazier_core::{HEIGHT, Orientation, Row, WIDTH};
use brazier_device::{PanelBus, PanelDriver};
use brazier_protocol::{Calibration, ColorOrder, DriverSettings, Setup, Wiring};
use brazier_st7735::{Glass, Picture};

/// RGB565 pixels of the default panel, rows top to bottom: 80 rows of 160, or in portrait 160 rows of 80.
pub type Pixels = [u16; WIDTH * HEIGHT];

/// Fixed, so that even the garbage in memory that was never written is the same at each run.
const GARBAGE_SEED: u32 = 1;

/// The colour order with the BGR correction on or off.
pub fn color_order(bgr: bool) -> ColorOrder {
    if bgr {
        ColorOrder::Bgr
    } else {
        ColorOrder::Rgb
    }
}

/// `calibration` with the panel, the colours and the offsets under which `glass` shows a true
/// picture. How it is mounted, wired and clocked stays.
pub fn matching_calibration(glass: Glass, calibration: Calibration) -> Calibration {
    let mut matching = calibration.with_panel(glass.panel());
    let driver = &mut matching.driver;
    (driver.color_order, driver.inverted) = (color_order(glass.bgr()), glass.inverted());
    driver.swap_bytes = false;
    let (x, y) = glass.offset_in(matching.address_mode());
    // A glass that lies further from the usual place than any setting reaches cannot be matched.
    matching.set_offsets(x, y).ok();
    matching
}

/// The driver settings under which a `glass` of the default panel shows a true picture.
pub fn matching_settings(glass: Glass) -> DriverSettings {
    let (x_offset, y_offset) = glass.offset();
    DriverSettings {
        x_offset: x_offset as u8,
        y_offset: y_offset as u8,
        color_order: color_order(glass.bgr()),
        inverted: glass.inverted(),
        ..DriverSettings::DEFAULT
    }
}

/// The shape of the default panel's frames, for a module that is mounted like this.
pub fn orientation_of(setup: Setup) -> Orientation {
    match setup.rotation.is_portrait() {
        true => Orientation::Portrait,
        false => Orientation::Landscape,
    }
}

struct Wires(brazier_st7735::Panel);

impl PanelBus for Wires {
    fn command(&mut self, command: u8) {
        self.0.command(command);
    }

    fn data(&mut self, bytes: &[u8]) {
        self.0.data(bytes);
    }

    // Holding the driver to its delays is the virtual board's job.
    fn delay_us(&mut self, _microseconds: u32) {}
}

/// A powered module and the driver that feeds it.
pub struct EmulatedPanel {
    driver: PanelDriver<Wires>,
    picture: Picture,
}

impl EmulatedPanel {
    /// Powers a module with this glass, and starts its driver.
    pub fn new(glass: Glass, settings: DriverSettings) -> Self {
        Self::with_setup(glass, settings, Setup::DEFAULT)
    }

    /// The same for a module that is turned or mirrored. Its wiring makes no difference here.
    pub fn with_setup(glass: Glass, settings: DriverSettings, mut setup: Setup) -> Self {
        setup.wiring = Wiring::DEFAULT;
        let wires = Wires(brazier_st7735::Panel::new(glass, GARBAGE_SEED));
        Self {
            driver: PanelDriver::start_with_setup(wires, settings, setup),
            picture: Picture::default(),
        }
    }

    /// Sends a frame of any size line by line, and gives the picture that the glass then shows.
    pub fn show_lines(&mut self, draw_line: impl FnMut(usize, &mut [u32])) -> &Picture {
        self.driver.draw_lines(draw_line);
        self.picture = self.driver.bus().0.picture();
        &self.picture
    }

    /// Sends a frame to the default panel, and gives the picture that its glass then shows.
    pub fn show(&mut self, draw_row: impl FnMut(usize, &mut Row)) -> &Pixels {
        self.driver.draw(draw_row);
        self.picture = self.driver.bus().0.picture();
        self.picture.pixels()
    }

    /// The latest picture, for someone who has turned the module anticlockwise by so many quarter
    /// turns.
    pub fn seen_turned(&self, quarter_turns: usize) -> Box<Pixels> {
        self.picture.seen_turned(quarter_turns)
    }
}

impl fmt::Debug for EmulatedPanel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EmulatedPanel")
            .field("picture", &self.picture)
            .finish_non_exhaustive()
    }
}

/// The frame as it was drawn, with no driver or glass in between.
pub fn direct(mut draw_row: impl FnMut(usize, &mut Row)) -> Box<Pixels> {
    let mut frame = Box::new([0; WIDTH * HEIGHT]);
    let mut row = Row::new();
    for (y, pixels) in frame.chunks_exact_mut(WIDTH).enumerate() {
        draw_row(y, &mut row);
        for (x, pixel) in pixels.iter_mut().enumerate() {
            *pixel = row.pixel(x);
        }
    }
    frame
}
