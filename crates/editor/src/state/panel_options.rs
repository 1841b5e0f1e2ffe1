//! The emulated module, how it is mounted, and how it is driven.

use brazier_core::FrameSize;
use brazier_protocol::{Calibration, ColorOrder, DriverSettings, PanelKind, Rotation, Setup};
use brazier_st7735::Glass;

use crate::panel;

/// Everything but the fire itself that decides what is seen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PanelOptions {
    /// It is of the panel that `setup` names.
    pub glass: Glass,
    /// Its `flipped` agrees with the rotation in `setup`.
    pub driver: DriverSettings,
    pub setup: Setup,
    pub test_card: bool,
    pub grid: bool,
}

impl PanelOptions {
    pub fn frame_size(&self) -> FrameSize {
        self.setup.frame_size()
    }

    pub fn calibration(&self) -> Calibration {
        Calibration::new(self.driver, self.setup)
    }

    /// Another panel brings the glass that its driver settings suit.
    pub fn calibrate(&mut self, calibration: Calibration) {
        (self.driver, self.setup) = (calibration.driver, calibration.setup);
        if self.glass.panel() != self.setup.panel {
            self.assume_driver_is_right();
        }
    }

    pub fn choose_panel(&mut self, panel: PanelKind) {
        self.calibrate(self.calibration().with_panel(panel));
    }

    /// How many quarter turns anticlockwise the module stands at, for its picture to be upright.
    pub fn quarter_turns(&self) -> usize {
        // Mirrored glass swaps the ends of its long side, which in portrait are top and bottom.
        let upended = self.glass.mirrored() && self.setup.rotation.is_portrait();
        (self.setup.rotation.quarter_turns() + 2 * usize::from(upended)) % 4
    }

    /// Turns or mirrors the picture. A driver that matched the glass still does afterwards.
    pub fn mount(&mut self, rotation: Rotation, mirrored: bool) {
        let matched = self.driver_matches();
        (self.setup.rotation, self.setup.mirrored) = (rotation, mirrored);
        self.calibrate(self.calibration().with_setup(self.setup));
        if matched {
            self.match_the_glass();
        }
    }

    /// The calibration that the glass needs; how it is mounted and clocked stays.
    pub fn matching(&self) -> Calibration {
        panel::matching_calibration(self.glass, self.calibration())
    }

    pub fn match_the_glass(&mut self) {
        self.calibrate(self.matching());
    }

    pub fn driver_matches(&self) -> bool {
        self.calibration() == self.matching()
    }

    /// Picks the glass on which the driver settings and the mounting give a true picture.
    pub fn assume_driver_is_right(&mut self) {
        let (calibration, panel) = (self.calibration(), self.setup.panel);
        let colours = (
            self.driver.inverted,
            self.driver.color_order == ColorOrder::Bgr,
        );
        let suits = |glass: &Glass| (glass.inverted(), glass.bgr()) == colours;
        let profile = Glass::ALL.into_iter().find(suits).unwrap_or_default();
        let plain = profile.with_panel(panel).with_mirror(self.setup.mirrored);
        // Offsets count from the opposite edge along each axis that the mounting reverses.
        let (mode, (x, y), most) = (
            calibration.address_mode(),
            calibration.offsets(),
            panel.max_offset(),
        );
        let count = |offset: u16, most: u16, reversed: bool| match reversed {
            true => most.saturating_sub(offset),
            false => offset,
        };
        let upright = (
            count(x, most.0, mode.reverses().0),
            count(y, most.1, mode.reverses().1),
        );
        let places = [upright]
            .into_iter()
            .chain(panel.placements().map(|known| known.offset));
        let moved = places.filter_map(|(x, y)| plain.with_offset(x, y));
        let mut glasses = [plain].into_iter().chain(moved);
        self.glass = glasses
            .find(|glass| glass.offset_in(mode) == (x, y))
            .unwrap_or(plain);
    }
}
