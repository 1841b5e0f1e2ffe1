//! Two-dimensional simplex noise in fixed point, public so that it can be set beside a reference.
//!
//! Points are given on the skewed lattice: `u = x + s` and `v = y + s` with
//! `s = (x + y)(sqrt 3 - 1) / 2`, both in 16.16. There the noise repeats exactly when a coordinate
//! wraps, so it can scroll for ever without a seam.

pub(crate) mod line;
pub(crate) mod ring;

/// The value 1 in results.
pub const ONE: i32 = 1 << 14;

/// A function that can stand in for [`simplex`].
pub type Noise = fn(u: u32, v: u32) -> i32;

/// (3 - sqrt 3) / 6, which turns lattice offsets back into distances.
const UNSKEW: i32 = 3462;
/// 1 / sqrt 2.
const DIAGONAL: i32 = 11585;

/// In the order of the `noise` crate.
static GRADIENTS: [[i32; 2]; 8] = [
    [ONE, 0],
    [-ONE, 0],
    [0, ONE],
    [0, -ONE],
    [DIAGONAL, DIAGONAL],
    [-DIAGONAL, DIAGONAL],
    [DIAGONAL, -DIAGONAL],
    [-DIAGONAL, -DIAGONAL],
];

/// Which of the eight gradients lattice point (`i`, `j`) has.
#[inline(always)]
pub fn gradient_index(i: u16, j: u16) -> usize {
    let hash = (u32::from(i) | (u32::from(j) << 16)).wrapping_mul(0x85EB_CA6B);
    ((hash ^ (hash >> 15)).wrapping_mul(0xC2B2_AE35) >> 29) as usize
}

/// The noise at a point, between -[`ONE`] and [`ONE`].
pub fn simplex(u: u32, v: u32) -> i32 {
    let (i, j) = ((u >> 16) as u16, (v >> 16) as u16);
    let (along_u, along_v) = (((u >> 2) & 0x3FFF) as i32, ((v >> 2) & 0x3FFF) as i32);
    let unskew = ((along_u + along_v) * UNSKEW) >> 14;
    let (x, y) = (along_u - unskew, along_v - unskew);
    let (next_i, next_j) = (i.wrapping_add(1), j.wrapping_add(1));

    let near = corner(i, j, x, y);
    let middle = if x > y {
        corner(next_i, j, x - ONE + UNSKEW, y + UNSKEW)
    } else {
        corner(i, next_j, x + UNSKEW, y - ONE + UNSKEW)
    };
    let far = corner(next_i, next_j, x - ONE + 2 * UNSKEW, y - ONE + 2 * UNSKEW);
    (near + middle + far) >> 14
}

/// What one lattice point adds at offset (`x`, `y`) from it, in 4.28.
#[inline(always)]
fn corner(i: u16, j: u16, x: i32, y: i32) -> i32 {
    let nearness = ONE - ((x * x + y * y) >> 13);
    if nearness <= 0 {
        return 0;
    }
    let squared = (nearness * nearness) >> 14;
    let weight = (squared * (squared + 2 * ONE)) >> 14;
    let [gradient_x, gradient_y] = GRADIENTS[gradient_index(i, j)];
    weight * ((x * gradient_x + y * gradient_y) >> 14)
}
