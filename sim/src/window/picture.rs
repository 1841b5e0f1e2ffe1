//! A frame of the panel, ready to be put among egui's shapes.

use std::sync::Arc;

use brazier_core::{HEIGHT, WIDTH};
use egui::emath::GuiRounding as _;
use egui::{PaintCallback, Painter, Pos2, Rect, Vec2};
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::pixelcolor::raw::RawU16;
use embedded_graphics::prelude::{Dimensions as _, DrawTarget as _, Size};
use embedded_graphics_simulator::{OutputSettings, SimulatorDisplay};

/// The panel's size in its own pixels.
pub const PANEL_SIZE: Vec2 = Vec2::new(WIDTH as f32, HEIGHT as f32);

pub struct Picture {
    /// 0x00RRGGBB, row by row.
    pixels: Vec<u32>,
    grid: bool,
}

impl Picture {
    /// Takes RGB565 pixels, row by row.
    pub fn new(frame: &[u16]) -> Self {
        let mut display = SimulatorDisplay::<Rgb565>::new(Size::new(WIDTH as u32, HEIGHT as u32));
        let colours = frame.iter().map(|&pixel| RawU16::new(pixel).into());
        let Ok(()) = display.fill_contiguous(&display.bounding_box(), colours);
        let image = display.to_rgb_output_image(&OutputSettings::default());
        let pixels = image
            .as_image_buffer()
            .chunks_exact(3)
            .map(|rgb| u32::from_be_bytes([0, rgb[0], rgb[1], rgb[2]]))
            .collect();
        Self {
            pixels,
            grid: false,
        }
    }

    pub fn with_grid(self, grid: bool) -> Self {
        Self { grid, ..self }
    }

    pub fn has_grid(&self) -> bool {
        self.grid
    }

    pub fn row(&self, y: usize) -> &[u32] {
        &self.pixels[y * WIDTH..][..WIDTH]
    }

    /// The canvas paints a picture again only when it gets another `Arc`.
    pub fn paint(self: &Arc<Self>, painter: &Painter, rect: Rect) {
        painter.add(PaintCallback {
            rect,
            callback: self.clone(),
        });
    }
}

/// The largest whole number of screen pixels a panel pixel that fits in `room` points.
pub fn whole_scale(room: Vec2, pixels_per_point: f32) -> f32 {
    (room * pixels_per_point / PANEL_SIZE)
        .min_elem()
        .floor()
        .max(1.0)
}

/// The panel at `scale` around `centre`, with its edges between screen pixels.
pub fn place(centre: Pos2, scale: f32, pixels_per_point: f32) -> Rect {
    let size = PANEL_SIZE * scale / pixels_per_point;
    Rect::from_min_size(
        (centre - size / 2.0).round_to_pixels(pixels_per_point),
        size,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use egui::{pos2, vec2};

    #[test]
    fn the_panel_lands_on_whole_screen_pixels_at_any_density() {
        for (density, expected) in [(1.0, 5.0), (1.25, 6.0), (1.5, 7.0), (2.0, 10.0)] {
            let scale = whole_scale(vec2(833.0, 500.0), density);
            assert_eq!(scale, expected);
            let pixels = place(pos2(431.3, 287.7), scale, density) * density;
            assert!((pixels.min - pixels.min.round()).length() < 0.001);
            assert!((pixels.size() - PANEL_SIZE * scale).length() < 0.001);
        }
    }
}
