//! A bare module, for showing pictures that something else draws.

use std::fmt;
use std::sync::Arc;

use brazier_core::FrameSize;
use brazier_protocol::{PanelKind, Rotation, Setup};
use egui::{Key, Ui, Vec2};

use crate::bezel::{Bezel, RIM};
use crate::picture::{self, PanelImage};
use crate::theme;

/// Fills a window with one module. G switches its pixel grid, and B stands for the board's button.
#[derive(Default)]
pub struct GlassView {
    bezel: Bezel,
    size: FrameSize,
    rotation: Rotation,
    grid: bool,
    button_is_down: bool,
}

impl GlassView {
    /// A view of the default panel, mounted this way.
    pub fn new(rotation: Rotation) -> Self {
        Self::for_panel(PanelKind::DEFAULT, rotation)
    }

    /// A view of any panel.
    pub fn for_panel(panel: PanelKind, rotation: Rotation) -> Self {
        let mut setup = Setup::DEFAULT;
        (setup.panel, setup.rotation) = (panel, rotation);
        Self {
            size: setup.frame_size(),
            rotation,
            ..Self::default()
        }
    }

    /// The size at which the panel has its own size, in points.
    pub fn smallest(&self) -> Vec2 {
        picture::size_of(self.size) + Vec2::splat(2.0 * RIM)
    }

    /// Whether B was held in the last frame.
    pub fn button_is_down(&self) -> bool {
        self.button_is_down
    }

    /// Lays out one frame. `pixels` are RGB565 values as a person sees them, row by row.
    pub fn show(&mut self, ui: &mut Ui, pixels: &[u16]) {
        self.grid ^= ui.input(|input| input.key_pressed(Key::G));
        self.button_is_down = ui.input(|input| input.key_down(Key::B));
        let image = PanelImage::new(pixels, self.size);
        let image = Arc::new(image.with_grid(self.grid));
        self.bezel.follow(&image, &[], false);
        let (window, density) = (ui.max_rect(), ui.pixels_per_point());
        let glass = picture::fit(image.size(), window.shrink(RIM), density);
        ui.painter()
            .rect_filled(window.expand(1.0), 0.0, theme::BACKDROP);
        self.bezel
            .paint(ui.painter(), glass, self.rotation.quarter_turns());
        image.paint(ui.painter(), glass);
    }
}

impl fmt::Debug for GlassView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GlassView")
            .field("grid", &self.grid)
            .finish_non_exhaustive()
    }
}
