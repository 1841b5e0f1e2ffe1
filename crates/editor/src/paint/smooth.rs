//! Enlarges a frame to a whole screen, with neither its pixels nor its dither to be seen.

use std::sync::Arc;

use brazier_core::FrameSize;
use egui::{PaintCallback, Painter, Rect};

use super::contours;
use super::raster::{Area, Target};

/// A frame that is painted smoothly, in whatever shape its place has.
pub struct SmoothImage {
    width: usize,
    /// As 0x00RRGGBB.
    colours: Vec<u32>,
}

impl SmoothImage {
    /// Takes RGB565 pixels, row by row. Both sides must be at least 2.
    pub fn new(pixels: &[u16], size: FrameSize) -> Self {
        Self {
            width: size.width(),
            colours: contours::smooth(pixels, size.width()),
        }
    }

    /// The canvas paints it again only when it gets another `Arc`.
    pub fn paint(self: &Arc<Self>, painter: &Painter, rect: Rect) {
        painter.add(PaintCallback {
            rect,
            callback: self.clone(),
        });
    }

    /// Fills `place`. Each of its own rows is widened once, and the screen's rows are mixed of two.
    pub(super) fn fill(&self, target: &mut Target, place: Area) {
        let Some(area) = place.intersect(target.clip) else {
            return;
        };
        let height = self.colours.len() / self.width;
        let columns: Vec<_> = (area.left..area.right)
            .map(|x| between(x - place.left, place.width(), self.width))
            .collect();
        let mut mixed = vec![0; self.width + 1];
        let mut widen = |y: usize, wide: &mut Vec<u32>| {
            let row = &self.colours[y.min(height - 1) * self.width..][..self.width];
            for (spread, &colour) in mixed.iter_mut().zip(row) {
                *spread = u64::from(colour & 0xFF00FF) | u64::from(colour & 0xFF00) << 24;
            }
            wide.clear();
            wide.extend(columns.iter().map(|&(x, share)| {
                let (left, right) = (mixed[x as usize], mixed[x as usize + 1]);
                let sum = left * u64::from(256 - share) + right * u64::from(share);
                let sum = sum + 0x80_0080_0080;
                (sum >> 8) as u32 & 0xFF00FF | (sum >> 32) as u32 & 0xFF00
            }));
        };
        let (mut upper, mut lower, mut widened) = (Vec::new(), Vec::new(), None);
        for y in area.top..area.bottom {
            let (row, share) = between(y - place.top, place.height(), height);
            let row = row as usize;
            if widened != Some(row) {
                match widened.replace(row) {
                    Some(above) if above + 1 == row => std::mem::swap(&mut upper, &mut lower),
                    _ => widen(row, &mut upper),
                }
                widen(row + 1, &mut lower);
            }
            let start = y as usize * target.stride + area.left as usize;
            mix(
                &mut target.pixels[start..][..columns.len()],
                &upper,
                &lower,
                share,
            );
        }
    }
}

/// Where pixel `at` of `pixels` lies among `samples`: after which, and how many 256ths of the way
/// to the next.
fn between(at: i32, pixels: i32, samples: usize) -> (u16, u16) {
    let place = (at as u64 * (samples as u64 - 1) * 256) / (pixels as u64 - 1).max(1);
    ((place >> 8) as u16, (place & 0xFF) as u16)
}

/// Byte by byte, which every compiler target turns into vector instructions.
fn mix(out: &mut [u32], upper: &[u32], lower: &[u32], share: u16) {
    let [upper, lower]: [&[u8]; 2] = [upper, lower].map(bytemuck::cast_slice);
    let out: &mut [u8] = bytemuck::cast_slice_mut(out);
    for ((out, &upper), &lower) in out.iter_mut().zip(upper).zip(lower) {
        let step = u16::from(lower).wrapping_sub(upper.into());
        let moved = step.wrapping_mul(share).wrapping_add(128) >> 8;
        *out = upper.wrapping_add(moved as u8);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: FrameSize = FrameSize::new(8, 6).unwrap();
    const SCREEN: [usize; 2] = [200, 150];

    fn painted(pixel: impl Fn(usize, usize) -> u16, clip: Area) -> Vec<u32> {
        let frame: Vec<u16> = (0..SIZE.pixels()).map(|at| pixel(at % 8, at / 8)).collect();
        let mut pixels = vec![0; SCREEN[0] * SCREEN[1]];
        let mut target = Target {
            pixels: &mut pixels,
            stride: SCREEN[0],
            clip,
        };
        SmoothImage::new(&frame, SIZE).fill(&mut target, Area::of_size(SCREEN));
        pixels
    }

    #[test]
    fn a_hard_edge_becomes_a_ramp_and_a_part_is_painted_as_the_whole_is() {
        let corner = |x, y| if x >= 4 && y < 3 { 0x07E0 } else { 0 };
        let whole = painted(corner, Area::of_size(SCREEN));
        assert_eq!([whole[0], whole[199]], [0, 0x00FF00]);
        for (at, &pixel) in whole
            .iter()
            .enumerate()
            .skip(200)
            .filter(|(at, _)| at % 200 > 0)
        {
            for neighbour in [whole[at - 1], whole[at - 200]] {
                assert!(pixel.abs_diff(neighbour) <= 6 << 8, "a step at {at}");
            }
        }
        let clip = Area::inside(Rect::from_x_y_ranges(77.0..=130.0, 41.0..=99.0));
        let part = painted(corner, clip);
        assert!((41..99).all(|y| part[y * 200..][77..130] == whole[y * 200..][77..130]));
    }
}
