//! The panel's pixels as something to put among egui's shapes.
//!
//! `embedded-graphics-simulator` draws their grid. Without one, the painter enlarges them itself.

use std::sync::Arc;

use brazier_core::{FrameSize, HEIGHT, WIDTH, rgb888};
use egui::emath::GuiRounding as _;
use egui::{PaintCallback, Painter, Rect, Vec2};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics_simulator::{OutputSettingsBuilder, SimulatorDisplay};

/// The default panel's size in its own pixels, in landscape.
pub const PANEL_SIZE: Vec2 = Vec2::new(WIDTH as f32, HEIGHT as f32);
/// Below this scale a grid line would hide most of each pixel.
pub const SMALLEST_GRID_SCALE: u32 = 3;
/// Above this scale the simulator crate takes too long over a grid, so the painter stretches it.
const LARGEST_GRID_SCALE: usize = 6;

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
    plain: Bitmap,
    grid: bool,
}

/// Pixels as 0x00RRGGBB, row by row.
#[derive(Clone)]
pub struct Bitmap {
    pub colours: Arc<[u32]>,
    pub width: usize,
}

impl Bitmap {
    pub fn height(&self) -> usize {
        self.colours.len() / self.width
    }

    fn from_fn(width: usize, height: usize, rgb: impl Fn(usize, usize) -> [u8; 3]) -> Self {
        let colours = (0..width * height).map(|at| pack(rgb(at % width, at / width)));
        Self {
            colours: colours.collect(),
            width,
        }
    }
}

fn pack([red, green, blue]: [u8; 3]) -> u32 {
    u32::from(red) << 16 | u32::from(green) << 8 | u32::from(blue)
}

impl PanelImage {
    /// Takes RGB565 pixels, row by row. Any that are missing are black.
    pub fn new(pixels: &[u16], size: impl Into<FrameSize>) -> Self {
        let size: FrameSize = size.into();
        let mut pixels = pixels.to_vec();
        pixels.resize(size.pixels(), 0);
        let plain = Bitmap {
            colours: pixels.iter().map(|&pixel| pack(rgb888(pixel))).collect(),
            width: size.width(),
        };
        Self { plain, grid: false }
    }

    pub fn with_grid(self, grid: bool) -> Self {
        Self { grid, ..self }
    }

    pub fn size(&self) -> Vec2 {
        Vec2::new(self.plain.width as f32, self.plain.height() as f32)
    }

    pub fn rgb(&self, x: usize, y: usize) -> [u8; 3] {
        let [_, rgb @ ..] = self.plain.colours[y * self.plain.width + x].to_be_bytes();
        rgb
    }

    /// What the painter is to stretch over a place that is `width` screen pixels wide.
    pub fn for_width(&self, width: usize) -> Bitmap {
        match width / self.plain.width {
            0 if width > 0 => self.shrink(width),
            scale if self.grid && scale >= SMALLEST_GRID_SCALE as usize => {
                self.on_grid(scale.min(LARGEST_GRID_SCALE))
            }
            _ => self.plain.clone(),
        }
    }

    fn on_grid(&self, pitch: usize) -> Bitmap {
        let size = Size::new(self.plain.width as u32, self.plain.height() as u32);
        let mut display = SimulatorDisplay::<Rgb888>::new(size);
        let colours = self.plain.colours.iter().map(|colour| colour.to_be_bytes());
        let colours = colours.map(|[_, red, green, blue]| Rgb888::new(red, green, blue));
        let Ok(()) = display.fill_contiguous(&display.bounding_box(), colours);
        let settings = OutputSettingsBuilder::new().scale(pitch as u32 - 1);
        let image = display.to_rgb_output_image(&settings.pixel_spacing(1).build());
        let image = image.as_image_buffer();
        // The image lacks the grid's last lines.
        let width = self.plain.width * pitch;
        let mut colours = vec![0; self.plain.colours.len() * pitch * pitch];
        let rows = image.as_raw().as_chunks().0.chunks(width - 1);
        for (line, row) in colours.chunks_mut(width).zip(rows) {
            (line.iter_mut().zip(row)).for_each(|(colour, &rgb)| *colour = pack(rgb));
        }
        let colours = colours.into();
        Bitmap { colours, width }
    }

    /// Averages the pixels, since leaving some out would lose sparks and a test card's border.
    fn shrink(&self, width: usize) -> Bitmap {
        let whole = &self.plain;
        // Never higher than its place, however that was rounded, or the painter would drop a row.
        let height = (whole.height() * (2 * width - 1) / (2 * whole.width)).max(1);
        let spans = |from: usize, to: usize| -> Vec<_> {
            let edge = |at: usize| (at * from).div_ceil(to).min(from);
            (0..to)
                .map(|at| edge(at).min(from - 1)..edge(at + 1))
                .collect()
        };
        let (columns, rows) = (spans(whole.width, width), spans(whole.height(), height));
        Bitmap::from_fn(width, height, |x, y| {
            let (mut sum, count) = ([0; 3], (columns[x].len() * rows[y].len()).max(1) as u32);
            for y in rows[y].clone() {
                for rgb in columns[x].clone().map(|x| self.rgb(x, y)) {
                    sum = std::array::from_fn(|i| sum[i] + u32::from(rgb[i]));
                }
            }
            sum.map(|sum| (sum / count) as u8)
        })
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
            let small = PanelImage::new(&pixels, size).for_width(place.width() as usize);
            let (width, height) = (small.width, small.height());
            assert!(height as f32 <= place.height());
            for (x, y) in [(0, 9), (width - 1, 9), (9, 0), (9, height - 1)] {
                assert!(
                    small.colours[y * width + x] >> 16 >= 85,
                    "{x},{y} in {room}"
                );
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
