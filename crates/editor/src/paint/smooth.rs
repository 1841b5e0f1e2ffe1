//! Enlarges a frame to a whole screen, with neither its pixels nor its dither to be seen.

use std::sync::Arc;

use brazier_core::FrameSize;
use egui::{PaintCallback, Painter, Rect};

use super::contours;
use super::raster::{self, Area, RUN, Target};

/// A frame that is painted smoothly, in whatever shape its place has.
pub struct SmoothImage {
    width: usize,
    frame: Vec<u16>,
    /// As 0x00RRGGBB.
    colours: Vec<u32>,
}

impl SmoothImage {
    /// Takes RGB565 pixels, row by row. Both sides must be at least 2.
    pub fn new(frame: Vec<u16>, size: FrameSize) -> Self {
        Self {
            width: size.width(),
            colours: contours::smooth(&frame, size.width()),
            frame,
        }
    }

    /// Takes the next frame. One that is no different, such as a dark fire's, is not painted again.
    pub fn update(self: &mut Arc<Self>, frame: Vec<u16>, size: FrameSize) {
        if frame != self.frame {
            *self = Arc::new(Self::new(frame, size));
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
        let (width, height) = (place.width() as usize, self.colours.len() / self.width);
        // Where the run of pixels after each of its own columns ends, and how far along each is.
        let (mut ends, mut shares) = (vec![0; self.width], Vec::with_capacity(4 * width));
        for x in 0..place.width() {
            let (column, share) = between(x, place.width(), self.width);
            ends[column] = x as usize + 1;
            shares.extend([share; 4]);
        }
        (1..ends.len()).for_each(|column| ends[column] = ends[column].max(ends[column - 1]));
        let columns = (area.left - place.left) as usize..(area.right - place.left) as usize;
        let [mut left, mut right] = [(); 2].map(|()| vec![0; width + RUN]);
        let mut widen = |y: usize, wide: &mut [u32]| {
            let row = &self.colours[y.min(height - 1) * self.width..][..self.width];
            raster::widen(row, &ends, &mut left);
            raster::widen(&row[1..], &ends, &mut right);
            let shares = &shares[4 * columns.start..];
            let (left, right) = (&left[columns.clone()], &right[columns.clone()]);
            for ((out, ends), &share) in bytes(wide, left, right).zip(shares) {
                *out = mix(ends, share);
            }
        };
        let [mut upper, mut lower] = [(); 2].map(|()| vec![0; columns.len()]);
        let mut widened = None;
        for y in area.top..area.bottom {
            let (row, share) = between(y - place.top, place.height(), height);
            if widened != Some(row) {
                match widened.replace(row) {
                    Some(above) if above + 1 == row => std::mem::swap(&mut upper, &mut lower),
                    _ => widen(row, &mut upper),
                }
                widen(row + 1, &mut lower);
            }
            let start = y as usize * target.stride + area.left as usize;
            for (out, ends) in bytes(&mut target.pixels[start..], &upper, &lower) {
                *out = mix(ends, share);
            }
        }
    }
}

/// Where pixel `at` of `pixels` lies among `samples`: after which, and how many 256ths of the way
/// to the next.
fn between(at: i32, pixels: i32, samples: usize) -> (usize, u16) {
    let place = (at as u64 * (samples as u64 - 1) * 256) / (pixels as u64 - 1).max(1);
    ((place >> 8) as usize, (place & 0xFF) as u16)
}

/// Three rows byte by byte, a loop over which compiles to vector instructions.
fn bytes<'a>(
    out: &'a mut [u32],
    from: &'a [u32],
    to: &'a [u32],
) -> impl Iterator<Item = (&'a mut u8, (&'a u8, &'a u8))> {
    let [from, to]: [&[u8]; 2] = [from, to].map(bytemuck::cast_slice);
    let out: &mut [u8] = bytemuck::cast_slice_mut(out);
    out.iter_mut().zip(from.iter().zip(to))
}

fn mix((&from, &to): (&u8, &u8), share: u16) -> u8 {
    let step = u16::from(to).wrapping_sub(from.into());
    from.wrapping_add((step.wrapping_mul(share).wrapping_add(128) >> 8) as u8)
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
        SmoothImage::new(frame, SIZE).fill(&mut target, Area::of_size(SCREEN));
        pixels
    }

    #[test]
    fn only_a_frame_that_differs_makes_a_new_picture() {
        let first = Arc::new(SmoothImage::new(vec![0; SIZE.pixels()], SIZE));
        let mut image = first.clone();
        for (pixel, is_same) in [(0, true), (1, false)] {
            image.update(vec![pixel; SIZE.pixels()], SIZE);
            assert_eq!(Arc::ptr_eq(&first, &image), is_same);
        }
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
