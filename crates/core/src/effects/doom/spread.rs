//! The two ways in which DOOM's heat moves up one line.

use core::{cell::Cell, hint::cold_path};

use bytemuck::must_cast_slice_mut;

use crate::{
    eddies::{Breeze, GUST_WIDTH, MOST_GUSTS},
    field::{MARGIN, REACH_WORDS, cells, cells_mut, is_cold, make_cold, span, span_mut, stride},
    lanes::{opaque, unrolled},
    random::Random,
    shape::Shape,
};

/// Where heat lands, counted from two cells to the left. Being an enum spares a bounds check.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Throw {
    FarLeft,
    Left,
    Up,
    Right,
}

/// For seven random bits, a throw and the heat that it loses. `loss` is in 24.8.
///
/// The original's odds are 1:2:2:1 and it scans by columns, so that of several cells writing to
/// one place a throw to the right prevails. By rows that one loses. These odds give each throw
/// the same chance of prevailing as in the original.
pub fn throws(loss: i32) -> [(Throw, u8); 128] {
    core::array::from_fn(|bits| match bits {
        0..45 => (Throw::Right, 0),
        45..76 => (Throw::Up, rounded(loss, bits)),
        76..110 => (Throw::Left, 0),
        _ => (Throw::FarLeft, rounded(loss, bits)),
    })
}

/// For four random bits, how many cells further on in the field heat is fetched from, and how much
/// of it is lost: three coin flips, and one for rounding.
#[cfg_attr(target_arch = "xtensa", inline(never))]
pub fn fetches(loss: i32, shape: Shape) -> [(u8, u8); 16] {
    core::array::from_fn(|bits| {
        let fetch = bits % 2 + bits / 2 % 2 * stride(shape);
        (fetch as u8, if bits < 8 { rounded(loss, bits) } else { 0 })
    })
}

/// Rounds up in as many of eight entries as keeps the mean.
fn rounded(loss: i32, entry: usize) -> u8 {
    ((loss + 32 * (entry as i32 % 8) + 16) >> 8) as u8
}

/// Stops at 0. The hints keep this one branch, where `saturating_sub` becomes seven instructions.
#[inline(always)]
fn cooled(heat: u8, loss: u8) -> u8 {
    let left = i32::from(heat) - i32::from(loss);
    if left < 0 {
        cold_path();
        return opaque(0);
    }
    left as u8
}

/// Each cell of the lower line throws its heat into the upper. A cold one writes 0 straight up.
#[cfg_attr(target_arch = "xtensa", inline(never))]
pub fn scatter(
    line: &mut [u32],
    below: &[u32],
    eddies: &[u32],
    breeze: Breeze,
    throws: &[(Throw, u8); 128],
    random: &mut Random,
) {
    let below = &below[..line.len()];
    for index in 0..eddies.len() / 2 {
        let (line, below) = (span_mut(line, index), span(below, index));
        if is_cold(below) {
            make_cold(line);
            continue;
        }
        let left = (MARGIN - 2).wrapping_add_signed(breeze.gust(eddies, index) as isize);
        let targets = &mut cells_mut(line)[left.min(5)..][..GUST_WIDTH + 3];
        let draws = [random.next(), random.next()];
        let sources = &cells(below)[MARGIN..];
        unrolled!([0, 1, 2, 3, 4, 5, 6, 7], |x| {
            if sources[x] == 0 {
                cold_path();
                targets[x + Throw::Up as usize] = 0;
            } else {
                let (throw, loss) = throws[(draws[x / 4] >> (x % 4 * 8 + 1)) as usize % 128];
                targets[x + throw as usize] = cooled(sources[x], loss);
            }
        });
    }
}

/// Each cell of the first line fetches its heat.
#[cfg_attr(target_arch = "xtensa", inline(never))]
pub fn gather(
    lines: &mut [u32; REACH_WORDS],
    eddies: &[u32],
    breeze: Breeze,
    fetches: &[(u8, u8); 16],
    random: &mut Random,
) {
    // Shared cells, because the sources overlap what is written.
    let cells: &[Cell<u8>] = Cell::from_mut(must_cast_slice_mut(lines)).as_slice_of_cells();
    for index in 0..(eddies.len() / 2).min(MOST_GUSTS) {
        let start = MARGIN + index * GUST_WIDTH;
        let targets = &cells[start..start + GUST_WIDTH];
        let left = start.wrapping_add_signed(-breeze.gust(eddies, index) as isize);
        let sources = &cells[left..left + 255 + GUST_WIDTH];
        let coins = random.next();
        unrolled!([0, 1, 2, 3, 4, 5, 6, 7], |x| {
            let (fetch, loss) = fetches[(coins >> (4 * x)) as usize % 16];
            targets[x].set(cooled(sources[x + usize::from(fetch)].get(), loss));
        });
    }
}
