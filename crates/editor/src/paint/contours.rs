//! Takes the dither, the steps and the bands out of a frame.
//!
//! A flame's edge is a staircase of cells, which enlarging would show. So each pixel becomes the
//! mean of a short stroke along the edge that it lies on, which leaves that edge sharp.

use std::f32::consts::PI;

/// How far a stroke reaches, in pixels. The frame is padded by as much.
const REACH: usize = 4;
/// The places along a stroke, each way from its middle: for an edge, and for a corner or a spark.
const STROKES: [[f32; 4]; 2] = [[0.4, 1.2, 2.1, 3.1], [0.0, 0.0, 0.8, 1.3]];
/// Where the slopes around agree by less than this share, there is a corner.
const CORNER: f32 = 0.6;
/// Where there is no edge, a ring evens out the bands of a faint glow.
const RING: [[i32; 2]; 4] = [[4, 1], [-1, 4], [2, -1], [1, 2]];
const DIRECTIONS: usize = 32;
/// Anything fainter is a band and not an edge; in the units of [`edges`].
const FAINTEST_EDGE: f32 = 6.0 * 256.0;

/// Gives 0x00RRGGBB for RGB565, in rows of `width`.
pub fn smooth(pixels: &[u16], width: usize) -> Vec<u32> {
    let stride = width + 2 * REACH;
    let colours = undither(pixels, width);
    let (directions, strokes) = (edges(&colours, stride), strokes(stride));
    let mut smooth = vec![0; pixels.len()];
    for (y, row) in smooth.chunks_exact_mut(width).enumerate() {
        let directions = &directions[(y + REACH) / 2 * (stride / 2) + REACH / 2..];
        let first = (y + REACH) * stride + REACH;
        for (x, (pair, &direction)) in row.chunks_mut(2).zip(directions).enumerate() {
            let (middle, mut sums) = (first + 2 * x, [0; 2]);
            for offset in strokes[usize::from(direction)] {
                for at in [middle + offset, middle - offset] {
                    let taps = &colours[at..at + 2];
                    sums = [sums[0] + taps[0], sums[1] + taps[1]];
                }
            }
            pair.iter_mut().zip(sums).for_each(|(out, sum)| *out = sum);
        }
    }
    for sum in &mut smooth {
        let level = |sum: u32, most: u32| (sum * (255_u32 << 12).div_ceil(32 * most)) >> 12;
        *sum = level(*sum >> 21, 31) << 16
            | level(*sum >> 10 & 0x7FF, 63) << 8
            | level(*sum & 0x3FF, 31);
    }
    smooth
}

/// The sum of each 2x2 pixels, which hold the whole dither pattern. Red is at bit 21 and green at
/// bit 10, so that eight of these can be added at once. The edges are repeated as padding.
fn undither(pixels: &[u16], width: usize) -> Vec<u32> {
    let spread = |pixel: &u16| {
        let pixel = u32::from(*pixel);
        (pixel & 0xF800) << 10 | (pixel & 0x07E0) << 5 | (pixel & 0x001F)
    };
    let (height, stride) = (pixels.len() / width, width + 2 * REACH);
    let mut sums = Vec::with_capacity((height + 2 * REACH + 1) * stride);
    let mut columns = Vec::with_capacity(width);
    for y in 0..=height + 2 * REACH {
        let rows = &pixels[y.saturating_sub(REACH).min(height - 2) * width..];
        let pairs = rows[..width].iter().zip(&rows[width..]);
        columns.clear();
        columns.extend(pairs.map(|(upper, lower)| spread(upper) + spread(lower)));
        sums.extend([columns[0] + columns[1]; REACH]);
        sums.extend(columns.iter().zip(&columns[1..]).map(|(a, b)| a + b));
        sums.extend([columns[width - 2] + columns[width - 1]; REACH + 1]);
    }
    sums
}

/// For each 2x2 of `colours`, which of the [`strokes`] suits it.
fn edges(colours: &[u32], stride: usize) -> Vec<u8> {
    let light = |sum: u32| (2 * (sum >> 21) + (sum >> 10 & 0x7FF) + (sum & 0x3FF)) as i32;
    // The slope with its angle doubled, so that the two sides of a thin flame do not cancel; and
    // its size, of which less is left in the other two the more the slopes around disagree.
    let mut slopes = [(); 3].map(|()| vec![0.0; colours.len() / stride / 2 * (stride / 2)]);
    let [level, slanted, size] = slopes
        .each_mut()
        .map(|all| all.chunks_exact_mut(stride / 2));
    let rows = colours.chunks_exact(2 * stride);
    for (((rows, level), slanted), size) in rows.zip(level).zip(slanted).zip(size) {
        let [upper, lower] = [rows, &rows[stride..]].map(|row| &row.as_chunks().0[..level.len()]);
        for at in 0..level.len().min(slanted.len()).min(size.len()) {
            let ([a, b], [c, d]) = (upper[at], lower[at]);
            let (falling, rising) = (light(d) - light(a), light(b) - light(c));
            let (x, y) = ((falling + rising) as f32, (falling - rising) as f32);
            (level[at], slanted[at], size[at]) = (x * x - y * y, 2.0 * x * y, x * x + y * y);
        }
    }
    let mut spare = slopes[0].clone();
    for values in &mut slopes {
        blur(values, &mut spare, 1);
        blur(&spare, values, stride / 2);
    }
    let stroke = |((&x, &y), &size): ((&f32, &f32), &f32)| {
        let agreed = x.abs() + y.abs();
        // Near enough to the angle, in half turns.
        let angle = (0.5 - 0.5 * x / (agreed + 1.0)).copysign(y);
        // Adding 2^23 leaves the nearest whole number in the low bits, far quicker than a cast.
        let whole = ((angle + 2.0) * (DIRECTIONS / 2) as f32 + 8_388_608.0).to_bits();
        let is_corner = agreed < CORNER * size;
        let stroke = whole % DIRECTIONS as u32 + u32::from(is_corner) * DIRECTIONS as u32;
        (if size < FAINTEST_EDGE {
            2 * DIRECTIONS as u32
        } else {
            stroke
        }) as u8
    };
    let [level, slanted, size] = &slopes;
    level.iter().zip(slanted).zip(size).map(stroke).collect()
}

/// Sums five values that are `step` apart, with weights of 1, 4, 6, 4 and 1. What runs over from one
/// row into the next stays in the padding.
fn blur(values: &[f32], out: &mut [f32], step: usize) {
    let count = values.len() - 4 * step;
    let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|tap| &values[tap * step..][..count]);
    for (at, out) in out[2 * step..][..count].iter_mut().enumerate() {
        *out = a[at] + e[at] + 4.0 * (b[at] + d[at]) + 6.0 * c[at];
    }
}

/// How far the pixels of each stroke lie from its middle: a long stroke across each direction of
/// slope, then a short one across each, then the ring.
fn strokes(stride: usize) -> [[usize; 4]; 2 * DIRECTIONS + 1] {
    let offset = |[x, y]: [i32; 2]| (y * stride as i32 + x).unsigned_abs() as usize;
    std::array::from_fn(|index| {
        let (sin, cos) = (index as f32 * PI / DIRECTIONS as f32).sin_cos();
        let along = |far: f32| [-sin, cos].map(|share| (share * far).round() as i32);
        let stroke = STROKES.get(index / DIRECTIONS);
        stroke.map_or(RING, |stroke| stroke.map(along)).map(offset)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn smoothed(width: usize, pixel: impl Fn(usize, usize) -> u16) -> Vec<u32> {
        let frame = (0..width * 40).map(|at| pixel(at % width, at / width));
        smooth(&frame.collect::<Vec<_>>(), width)
    }

    #[test]
    fn a_dither_pattern_becomes_one_even_colour_and_white_stays_white() {
        for width in [2, 3, 40, 41] {
            let dithered = smoothed(width, |x, y| (10 + u16::from(x % 2 + y % 2 == 0)) << 11);
            assert!(dithered.iter().all(|&pixel| pixel == 84 << 16));
            let white = smoothed(width, |_, _| 0xFFFF);
            assert!(white.iter().all(|&pixel| pixel == 0xFFFFFF));
        }
    }

    #[test]
    fn a_staircase_becomes_a_slope_and_a_straight_edge_stays_sharp() {
        let red = |is_lit: bool| u16::from(is_lit) * 0xF800;
        let stairs = smoothed(40, |x, y| red(x / 3 > y / 3));
        let along: Vec<u32> = (10..30).map(|y| stairs[y * 40 + y + 1] >> 16).collect();
        let (least, most) = (along.iter().min().unwrap(), along.iter().max().unwrap());
        assert!(most - least < 50, "{along:?}");

        let wall = smoothed(40, |x, _| red(x > 20));
        assert_eq!(wall[20 * 40..][19..22], [0, 127 << 16, 255 << 16]);
    }
}
