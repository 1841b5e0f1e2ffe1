//! Noise along one row, for the sources at the foot of a fire.

use crate::{WIDTH, random::scramble};

/// Room for a sum for each column, in 24.8 heat.
pub(crate) type Sums = [i32; WIDTH];

/// A value from 0 to 255 for the lattice point that a 16.16 position has last passed.
///
/// Each point is the opposite of one that lies two cells away diagonally. That is too far to show
/// in a cell, and it keeps a fire from running hot or cold for many seconds by chance.
fn lattice(x: u32, y: u32) -> i32 {
    let point = (x >> 16) | (y & 0xFFFF_0000);
    let opposite = ((point >> 1) & 1).wrapping_neg();
    ((scramble(point ^ (opposite & 0x0002_0002)) ^ opposite) >> 24) as i32
}

/// How far a 16.16 position is through its cell, in 256ths.
fn along(position: u32) -> i32 {
    ((position >> 8) & 255) as i32
}

/// Walks the row from `x` in 16.16 steps, adding `blend(left, right, along)` of the values at
/// the ends of each column's cell. A step must not exceed a cell.
#[inline(always)]
fn walk(
    sums: &mut [i32],
    mut x: u32,
    step: u32,
    end: impl Fn(u32) -> i32,
    blend: impl Fn(i32, i32, i32) -> i32,
) {
    let (mut left, mut right) = (end(x), end(x.wrapping_add(1 << 16)));
    for sum in sums {
        *sum += blend(left, right, along(x));
        let next = x.wrapping_add(step);
        if (next ^ x) >> 16 != 0 {
            (left, right) = (right, end(next.wrapping_add(1 << 16)));
        }
        x = next;
    }
}

/// Adds value noise between 0 and `weight` 256ths of full heat.
#[cfg_attr(target_arch = "xtensa", inline(never))]
pub(crate) fn add_value_noise(sums: &mut [i32], x: u32, y: u32, step: u32, weight: i32) {
    // The demoscene article's curve, f^3 (3 - 2f), where most use f^2 (3 - 2f).
    let ease = |f: i32| (((f * f * f) >> 8) * (768 - 2 * f)) >> 16;
    let blend = |from: i32, to: i32, f: i32| from + (((to - from) * ease(f)) >> 8);
    let down = ease(along(y));
    let end = |x: u32| {
        let (upper, lower) = (lattice(x, y), lattice(x, y.wrapping_add(1 << 16)));
        ((upper * (256 - down) + lower * down) * weight) >> 8
    };
    walk(sums, x, step, end, blend);
}

/// Adds one-dimensional Perlin noise of up to `weight` 256ths of full heat, either way.
#[cfg_attr(target_arch = "xtensa", inline(never))]
pub(crate) fn add_perlin_noise(sums: &mut [i32], x: u32, step: u32, weight: i32) {
    let slope = |x: u32| ((lattice(x, 0) - 128) * weight) >> 6;
    walk(sums, x, step, slope, |left, right, f| {
        let ease = (f * f * (768 - 2 * f)) >> 16;
        (left * f * (256 - ease) + right * (f - 256) * ease) >> 8
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The most that any column changes, in heat, as a place moves by 1/64 cell across its wrap.
    fn largest_step(add: impl Fn(&mut [i32], u32)) -> i32 {
        let at = |step: i32| {
            let mut sums = [0; WIDTH];
            add(&mut sums, (step << 10) as u32);
            sums
        };
        let gaps = (-1500..200).flat_map(|step| at(step).into_iter().zip(at(step + 1)));
        gaps.map(|(before, after)| (after - before).abs() >> 8)
            .max()
            .unwrap()
    }

    #[test]
    fn sources_move_without_a_jump_across_the_wrap() {
        let value = largest_step(|sums, place| add_value_noise(sums, place, place, 5000, 128));
        let perlin = largest_step(|sums, place| add_perlin_noise(sums, place, 5000, 128));
        assert!(
            (1..=8).contains(&value) && (1..=8).contains(&perlin),
            "{value}, {perlin}"
        );
    }
}
