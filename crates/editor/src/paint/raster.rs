//! Fills egui's triangles, and copies pictures of the panel, into 0x00RRGGBB pixels.

use egui::epaint::{Mesh, Vertex, WHITE_UV};
use egui::{Color32, Rect};

use crate::picture::Bitmap;

/// A 4x4 Bayer matrix in 1/16 of a colour level; without it faint gradients show bands.
const DITHER: [[i32; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];

/// How many pixels of one colour are written at a time.
pub const RUN: usize = 8;

/// A rectangle of whole pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Area {
    /// Its first column.
    pub left: i32,
    /// Its first row.
    pub top: i32,
    /// The column just past it.
    pub right: i32,
    /// The row just below it.
    pub bottom: i32,
}

impl Area {
    /// The whole of a window of this size.
    pub fn of_size([width, height]: [usize; 2]) -> Self {
        Self {
            left: 0,
            top: 0,
            right: width as i32,
            bottom: height as i32,
        }
    }

    /// The pixels whose centres lie in `rect`.
    pub(crate) fn inside(rect: Rect) -> Self {
        Self {
            left: first_pixel(rect.min.x),
            top: first_pixel(rect.min.y),
            right: first_pixel(rect.max.x),
            bottom: first_pixel(rect.max.y),
        }
    }

    /// How many columns it has.
    pub fn width(self) -> i32 {
        self.right - self.left
    }

    /// How many rows it has.
    pub fn height(self) -> i32 {
        self.bottom - self.top
    }

    pub(crate) fn pixel_count(self) -> i32 {
        self.width() * self.height()
    }

    pub(crate) fn intersect(self, other: Self) -> Option<Self> {
        let shared = Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        };
        (shared.left < shared.right && shared.top < shared.bottom).then_some(shared)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }
}

/// The first pixel whose centre is at or past `edge`. `ceil` is a library call on plain x86-64.
fn first_pixel(edge: f32) -> i32 {
    let cut = (edge - 0.5) as i32;
    cut.saturating_add(i32::from((cut as f32) < edge - 0.5))
}

/// The coverage of egui's font atlas.
#[derive(Default)]
pub struct Glyphs {
    pub size: [usize; 2],
    pub coverage: Vec<u8>,
}

/// Pixels to draw on, and the part of them that may be touched.
pub struct Target<'a> {
    pub pixels: &'a mut [u32],
    pub stride: usize,
    pub clip: Area,
}

impl Target<'_> {
    /// Draws a mesh whose positions are in pixels and whose texture is the font atlas.
    pub fn mesh(&mut self, mesh: &Mesh, glyphs: &Glyphs) {
        for corners in mesh.triangles() {
            self.triangle(corners.map(|i| &mesh.vertices[i as usize]), glyphs);
        }
    }

    /// Copies `picture` to `place`, stretched or shrunk without smoothing if their sizes differ.
    pub fn picture(&mut self, picture: &Bitmap, place: Area) {
        let Some(area) = place.intersect(self.clip) else {
            return;
        };
        let (width, height) = (place.width() as usize, place.height() as usize);
        let columns = (area.left - place.left) as usize..(area.right - place.left) as usize;
        // Where each of the picture's columns ends.
        let ends: Vec<usize> = (1..=picture.width)
            .map(|x| (x * width).div_ceil(picture.width))
            .collect();
        let (mut wide, mut widened) = (vec![0; width + RUN], None);
        for y in area.top..area.bottom {
            let source = (y - place.top) as usize * picture.height() / height;
            let mut row = &picture.colours[source * picture.width..][..picture.width];
            if width != picture.width {
                if widened.replace(source) != Some(source) {
                    widen(row, &ends, &mut wide);
                }
                row = &wide;
            }
            let start = y as usize * self.stride + area.left as usize;
            self.pixels[start..][..columns.len()].copy_from_slice(&row[columns.clone()]);
        }
    }

    fn triangle(&mut self, mut corners: [&Vertex; 3], glyphs: &Glyphs) {
        let [a, b, c] = corners;
        let bounds = Rect::from_min_max(a.pos.min(b.pos).min(c.pos), a.pos.max(b.pos).max(c.pos));
        let Some(area) = Area::inside(bounds).intersect(self.clip) else {
            return;
        };
        corners.sort_unstable_by(|a, b| a.pos.y.total_cmp(&b.pos.y));
        let [a, b, c] = corners;
        let (ab, ac) = (b.pos - a.pos, c.pos - a.pos);
        let double_area = ab.x * ac.y - ac.x * ab.y;
        if double_area == 0.0 {
            return;
        }
        // A quantity given at the corners, as its value at `a` and its slopes along x and y.
        let plane = |at_a: f32, at_b: f32, at_c: f32| {
            let (to_b, to_c) = ((at_b - at_a) / double_area, (at_c - at_a) / double_area);
            [at_a, to_b * ac.y - to_c * ab.y, to_c * ab.x - to_b * ac.x]
        };
        let is_glyph = a.uv != WHITE_UV;
        let is_flat = a.color == b.color && a.color == c.color;
        let is_opaque = corners.iter().all(|corner| corner.color.is_opaque());
        let [width, height] = glyphs.size.map(|extent| extent as f32);
        let u = plane(a.uv.x * width, b.uv.x * width, c.uv.x * width);
        let v = plane(a.uv.y * height, b.uv.y * height, c.uv.y * height);
        let channels: [[f32; 3]; 4] =
            std::array::from_fn(|i| plane(a.color[i].into(), b.color[i].into(), c.color[i].into()));

        for y in area.top..area.bottom {
            let centre = y as f32 + 0.5;
            let crossing = |from: &Vertex, to: &Vertex| {
                let along = (centre - from.pos.y) / (to.pos.y - from.pos.y);
                first_pixel(from.pos.x + along * (to.pos.x - from.pos.x))
            };
            let long = crossing(a, c);
            let short = if centre < b.pos.y {
                crossing(a, b)
            } else {
                crossing(b, c)
            };
            let (left, right) = (
                long.min(short).max(area.left),
                long.max(short).min(area.right),
            );
            if left >= right {
                continue;
            }
            let start = y as usize * self.stride;
            let span = &mut self.pixels[start + left as usize..start + right as usize];
            let (dx, dy) = (left as f32 + 0.5 - a.pos.x, centre - a.pos.y);
            // In 16.16 fixed point: the value at the span's first pixel, and the step.
            let ramp = |[at_a, per_x, per_y]: [f32; 3]| {
                [
                    ((at_a + per_x * dx + per_y * dy) * 65536.0) as i32,
                    (per_x * 65536.0) as i32,
                ]
            };
            if is_glyph {
                fill_glyph(span, a.color, glyphs, ramp(u), ramp(v)[0]);
            } else if is_flat {
                fill_flat(span, a.color);
            } else if is_opaque {
                let [red, green, blue, _] = channels;
                fill_opaque(
                    span,
                    [red, green, blue].map(ramp),
                    left as usize,
                    y as usize,
                );
            } else {
                fill_shaded(span, channels.map(ramp), left as usize, y as usize);
            }
        }
    }
}

/// Repeats each colour up to its end. It runs over, by less than a [`RUN`], and the next covers that
/// up: quicker than stopping in time.
pub fn widen(row: &[u32], ends: &[usize], wide: &mut [u32]) {
    let mut start = 0;
    for (&colour, &end) in row.iter().zip(ends) {
        while start < end {
            wide[start..start + RUN].fill(colour);
            start += RUN;
        }
        start = end;
    }
}

fn fill_flat(span: &mut [u32], colour: Color32) {
    let rgb = pack(colour);
    if colour.is_opaque() {
        return span.fill(rgb);
    }
    for pixel in span {
        *pixel = over(rgb, colour.a().into(), *pixel);
    }
}

/// egui sets glyphs upright and on whole pixels, so the nearest texel is the exact one.
fn fill_glyph(span: &mut [u32], colour: Color32, glyphs: &Glyphs, [mut u, step]: [i32; 2], v: i32) {
    let row = (v >> 16).max(0) as usize * glyphs.size[0];
    for pixel in span {
        let texel = glyphs.coverage.get(row + (u >> 16).max(0) as usize);
        let coverage = u32::from(texel.copied().unwrap_or(0));
        let alpha = (u32::from(colour.a()) * (coverage + 1)) >> 8;
        *pixel = over(scale(pack(colour), coverage + 1), alpha, *pixel);
        u = u.saturating_add(step);
    }
}

fn fill_shaded(span: &mut [u32], ramps: [[i32; 2]; 4], left: usize, y: usize) {
    let [
        [mut r, r_step],
        [mut g, g_step],
        [mut b, b_step],
        [mut a, a_step],
    ] = ramps;
    let thresholds = DITHER[y % 4];
    for (i, pixel) in span.iter_mut().enumerate() {
        let threshold = thresholds[(left + i) % 4] << 12;
        let level = |value: i32| (value.wrapping_add(threshold) >> 16).clamp(0, 255) as u32;
        let alpha = level(a);
        // Rounding must not lift a channel over its alpha, or blending would carry over.
        let rgb = level(r).min(alpha) << 16 | level(g).min(alpha) << 8 | level(b).min(alpha);
        *pixel = over(rgb, alpha, *pixel);
        (r, g) = (r.wrapping_add(r_step), g.wrapping_add(g_step));
        (b, a) = (b.wrapping_add(b_step), a.wrapping_add(a_step));
    }
}

/// The same with nothing to blend, four pixels at a time. The glow around the module is all this.
fn fill_opaque(span: &mut [u32], ramps: [[i32; 2]; 3], left: usize, y: usize) {
    let mut values = ramps.map(|[first, step]| -> [i32; 4] {
        std::array::from_fn(|i| {
            let threshold = DITHER[y % 4][(left + i) % 4] << 12;
            (first.wrapping_add(threshold)).wrapping_add(step.wrapping_mul(i as i32))
        })
    });
    let mut next = || {
        let mut pixels = [0; 4];
        for (channel, [_, step]) in values.iter_mut().zip(ramps) {
            for (pixel, value) in pixels.iter_mut().zip(channel) {
                *pixel = *pixel << 8 | ((*value >> 16) as i16).clamp(0, 255) as u32;
                *value = value.wrapping_add(step.wrapping_mul(4));
            }
        }
        pixels
    };
    let (fours, rest) = span.as_chunks_mut();
    fours.fill_with(&mut next);
    (rest.iter_mut().zip(next())).for_each(|(pixel, colour)| *pixel = colour);
}

fn pack(colour: Color32) -> u32 {
    let channel = |value: u8| value.min(colour.a());
    u32::from_be_bytes([
        0,
        channel(colour.r()),
        channel(colour.g()),
        channel(colour.b()),
    ])
}

/// Multiplies all three channels by `factor` / 256.
fn scale(rgb: u32, factor: u32) -> u32 {
    (((rgb & 0xFF00FF) * factor) >> 8 & 0xFF00FF) | (((rgb & 0x00FF00) * factor) >> 8 & 0x00FF00)
}

/// Lays a premultiplied colour over another.
fn over(rgb: u32, alpha: u32, below: u32) -> u32 {
    rgb + scale(below, 256 - alpha)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::PanelImage;
    use brazier_core::{HEIGHT, Orientation, WIDTH};
    use egui::pos2;

    #[test]
    fn triangles_that_share_an_edge_cover_each_pixel_once() {
        let mut mesh = Mesh::default();
        let rect = Rect::from_min_max(pos2(1.0, 1.0), pos2(5.0, 5.0));
        mesh.add_colored_rect(rect, Color32::from_rgba_premultiplied(0, 0, 100, 100));
        let mut pixels = [0; 36];
        let clip = Area::of_size([6, 6]);
        Target {
            pixels: &mut pixels,
            stride: 6,
            clip,
        }
        .mesh(&mesh, &Glyphs::default());
        for (i, pixel) in pixels.into_iter().enumerate() {
            let inside = (1..5).contains(&(i % 6)) && (1..5).contains(&(i / 6));
            assert_eq!(pixel, if inside { 100 } else { 0 }, "pixel {i}");
        }
    }

    #[test]
    fn an_opaque_ramp_is_filled_as_any_other_is() {
        let ramps = [[0, 700_000], [255 << 16, -800_000], [9 << 16, 3000]];
        let (mut quick, mut general) = ([7; 23], [7; 23]);
        fill_opaque(&mut quick, ramps, 5, 2);
        fill_shaded(
            &mut general,
            [ramps[0], ramps[1], ramps[2], [255 << 16, 0]],
            5,
            2,
        );
        assert_eq!(quick, general);
    }

    #[test]
    fn a_picture_is_enlarged_to_equal_squares_with_an_optional_grid() {
        let mut frame = [0; WIDTH * HEIGHT];
        let lit = [(1, 1), (WIDTH - 1, HEIGHT - 1)];
        lit.iter().for_each(|(x, y)| frame[y * WIDTH + x] = 0xF800);
        for (scale, grid, side) in [
            (2, true, 2),
            (4, false, 4),
            (4, true, 3),
            (7, false, 7),
            (7, true, 6),
            (17, false, 17),
            (17, true, 15),
        ] {
            let stride = WIDTH * scale;
            let clip = Area::of_size([stride, HEIGHT * scale]);
            let mut pixels = vec![1; stride * HEIGHT * scale];
            let picture = PanelImage::new(&frame, Orientation::Landscape)
                .with_grid(grid)
                .for_width(stride);
            Target {
                pixels: &mut pixels,
                stride,
                clip,
            }
            .picture(&picture, clip);
            for (i, pixel) in pixels.into_iter().enumerate() {
                let (x, y) = (i % stride, i / stride);
                let is_lit =
                    lit.contains(&(x / scale, y / scale)) && x % scale < side && y % scale < side;
                let expected = if is_lit { 0xFF0000 } else { 0 };
                assert_eq!(pixel, expected, "{x},{y} at a scale of {scale}");
            }
        }
    }
}
