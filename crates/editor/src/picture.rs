//! The panel's pixels as something to put among egui's shapes.
//!
//! `embedded-graphics-simulator` converts the colours, enlarges the pixels and draws their grid.

use std::ops::RangeInclusive;
use std::sync::Arc;

use brazier_core::{FrameSize, HEIGHT, WIDTH};
use egui::emath::GuiRounding as _;
use egui::{PaintCallback, Painter, Rect, Vec2};
use embedded_graphics::pixelcolor::raw::RawU16;
use embedded_graphics::pixelcolor::{Rgb565, Rgb888};
use embedded_graphics::prelude::*;
use embedded_graphics_simulator::{OutputImage, OutputSettingsBuilder, SimulatorDisplay};

/// The default panel's size in its own pixels, in landscape.
pub const PANEL_SIZE: Vec2 = Vec2::new(WIDTH as f32, HEIGHT as f32);
/// Below this scale a grid line would hide most of each pixel.
pub const SMALLEST_GRID_SCALE: u32 = 3;
/// The simulator crate makes a new image for each frame. For the many thumbnails below these scales,
/// and for a picture above them, that takes too long, so the painter stretches a smaller image.
const SIMULATOR_SCALES: RangeInclusive<u32> = SMALLEST_GRID_SCALE..=6;

/// A frame's size in its own pixels.
pub fn size_of(size: FrameSize) -> Vec2 {
    Vec2::new(size.width() as f32, size.height() as f32)
}

/// A frame of the same shape with about as many pixels as the default panel, and little longer.
pub fn thumbnail_of(size: FrameSize) -> FrameSize {
    let size = size_of(size);
    let by_area = (PANEL_SIZE.x * PANEL_SIZE.y / (size.x * size.y)).sqrt();
    let small = (size * by_area.min(1.15 * PANEL_SIZE.x / size.max_elem())).round();
    FrameSize::new(small.x as usize, small.y as usize).unwrap_or_default()
}

pub struct PanelImage {
    display: SimulatorDisplay<Rgb565>,
    grid: bool,
}

/// A [`PanelImage`] at a whole scale, in the screen's colours.
pub struct Enlarged {
    pub image: OutputImage<Rgb888>,
    /// The size that it stands for. The image itself lacks the grid's last lines.
    pub size: Size,
}

impl PanelImage {
    /// Takes RGB565 pixels, row by row.
    pub fn new(pixels: &[u16], size: impl Into<FrameSize>) -> Self {
        let size: FrameSize = size.into();
        let size = Size::new(size.width() as u32, size.height() as u32);
        let mut display = SimulatorDisplay::<Rgb565>::new(size);
        let colours = pixels.iter().map(|&pixel| RawU16::new(pixel).into());
        let Ok(()) = display.fill_contiguous(&display.bounding_box(), colours);
        Self {
            display,
            grid: false,
        }
    }

    pub fn with_grid(self, grid: bool) -> Self {
        Self { grid, ..self }
    }

    pub fn size(&self) -> Vec2 {
        let size = self.display.size();
        Vec2::new(size.width as f32, size.height as f32)
    }

    pub fn rgb(&self, x: usize, y: usize) -> [u8; 3] {
        let colour = Rgb888::from(self.display.get_pixel(Point::new(x as i32, y as i32)));
        [colour.r(), colour.g(), colour.b()]
    }

    /// The image at a whole scale, for a place that is `width` screen pixels wide.
    pub fn enlarge(&self, width: u32) -> Enlarged {
        if (1..self.display.size().width).contains(&width) {
            return self.shrink(width);
        }
        let pitch = match width / self.display.size().width {
            scale if SIMULATOR_SCALES.contains(&scale) => scale,
            scale if scale >= SMALLEST_GRID_SCALE && self.grid => *SIMULATOR_SCALES.end(),
            _ => 1,
        };
        let spacing = u32::from(self.grid && pitch > 1);
        let settings = OutputSettingsBuilder::new()
            .scale(pitch - spacing)
            .pixel_spacing(spacing)
            .build();
        Enlarged {
            image: self.display.to_rgb_output_image(&settings),
            size: self.display.size() * pitch,
        }
    }

    /// Averages the pixels, since leaving some out would lose sparks and a test card's border.
    fn shrink(&self, width: u32) -> Enlarged {
        let whole = self.display.size();
        // Never higher than its place, however that was rounded, or the painter would drop a row.
        let height = whole.height * (2 * width - 1) / (2 * whole.width);
        let size = Size::new(width, height.max(1));
        let span = |at: i32, from: u32, to: u32| {
            let edge = |at: u32| (at * from).div_ceil(to).min(from) as usize;
            edge(at as u32).min(from as usize - 1)..edge(at as u32 + 1)
        };
        let average = |at: Point| {
            let (mut sum, mut count) = ([0u32; 3], 0);
            for y in span(at.y, whole.height, size.height) {
                for x in span(at.x, whole.width, size.width) {
                    let rgb = self.rgb(x, y);
                    (sum, count) = (
                        std::array::from_fn(|i| sum[i] + u32::from(rgb[i])),
                        count + 1,
                    );
                }
            }
            let [red, green, blue] = sum.map(|sum| (sum / count.max(1)) as u8);
            Pixel(at, Rgb888::new(red, green, blue))
        };
        let mut small = SimulatorDisplay::<Rgb888>::new(size);
        let Ok(()) = small.draw_iter(small.bounding_box().points().map(average));
        let image = small.to_rgb_output_image(&OutputSettingsBuilder::new().build());
        Enlarged { image, size }
    }

    /// The canvas paints a picture again only when it gets another `Arc`.
    pub fn paint(self: &Arc<Self>, painter: &Painter, rect: Rect) {
        painter.add(PaintCallback {
            rect,
            callback: self.clone(),
        });
    }
}

/// Where a panel of `size` goes in the middle of `room`: at the largest whole scale that fits,
/// or shrunk if none does, with its edges between screen pixels.
pub fn fit(size: Vec2, room: Rect, pixels_per_point: f32) -> Rect {
    let scale = (room.size() * pixels_per_point / size).min_elem();
    let scale = if scale >= 1.0 {
        scale.floor()
    } else {
        scale.max(0.1)
    };
    let size = (size * scale).round() / pixels_per_point;
    let corner = (room.center() - size / 2.0).round_to_pixels(pixels_per_point);
    Rect::from_min_size(corner, size)
}

#[cfg(test)]
mod tests {
    use super::*;
    use egui::{pos2, vec2};

    #[test]
    fn a_shrunk_picture_keeps_every_edge_of_its_border() {
        let size = FrameSize::new(240, 135).unwrap();
        let is_edge = |at: usize| [0, 239].contains(&(at % 240)) || [0, 134].contains(&(at / 240));
        let pixels: Vec<u16> = (0..size.pixels())
            .map(|at| u16::from(is_edge(at)) * 0xFFFF)
            .collect();
        for room in [100.0, 171.3, 199.5, 238.0] {
            let place = fit(
                size_of(size),
                Rect::from_min_size(pos2(0.0, 0.0), vec2(room, 500.0)),
                1.0,
            );
            let small = PanelImage::new(&pixels, size).enlarge(place.width() as u32);
            let (image, Size { width, height }) = (small.image.as_image_buffer(), small.size);
            assert!(height as f32 <= place.height());
            for (x, y) in [(0, 9), (width - 1, 9), (9, 0), (9, height - 1)] {
                assert!(image.get_pixel(x, y).0[0] >= 85, "{x},{y} in {room}");
            }
        }
    }

    #[test]
    fn the_panel_lands_on_whole_screen_pixels_at_any_density() {
        for (density, expected) in [(1.0, 5.0), (1.25, 6.0), (1.5, 7.0), (2.0, 10.0)] {
            let room = Rect::from_center_size(pos2(431.3, 287.7), vec2(833.0, 500.0));
            let pixels = fit(PANEL_SIZE, room, density) * density;
            assert!((pixels.min - pixels.min.round()).length() < 0.001);
            assert!((pixels.size() - PANEL_SIZE * expected).length() < 0.001);
        }
    }
}
