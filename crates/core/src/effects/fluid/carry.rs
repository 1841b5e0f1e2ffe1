//! Carries heat along with the air.

use bytemuck::{must_cast_mut, must_cast_ref};

use super::sheet::{LINE, Sheet};
use crate::{
    air::{Air, CELL, Corners, Warmth},
    eddies::Eddies,
    field::{Field, MARGIN, MOST_WORDS, WORDS},
    lanes::unrolled,
};

/// What happens to heat in a step, beside the air's solved motion.
pub struct Carrying<'a> {
    /// The steady rise at the floor in 24.8 pixels, and what each row of cells above adds to it.
    /// Flames gather speed as they climb, which draws them out into points.
    pub rise: i32,
    pub quickening: i32,
    /// The heat lost at the floor in 24.8, and what each row of cells above adds to that.
    pub loss: i32,
    pub thinning: i32,
    /// The most loss that the eddies add.
    pub patchy: i32,
    pub eddies: &'a Eddies,
    pub chance: u32,
}

/// Where one line of samples comes from.
struct Course<'a> {
    /// The air at the corners of the cells. The line's is the mean of these two rows.
    upper: &'a Corners,
    lower: &'a Corners,
    /// The line's own place plus the steady rise, in 22.10 lines.
    y: i32,
    /// The heat lost in 12.20, and what each step of the eddies' noise adds.
    loss: i32,
    patchy: i32,
    eddies: &'a [u32],
}

/// Gives each sample the heat from where its air was a step ago. Returns how many cells that took.
#[cfg_attr(target_arch = "xtensa", inline(never))]
pub fn carry(field: &mut Field, air: &Air, warmth: &Warmth, how: &Carrying<'_>) -> i32 {
    /// Air sinks by two lines a step at most, so a line can be replaced that much later.
    const LATE: usize = 2;
    let (columns, lines) = (field.width() / CELL, Sheet::lines(field));
    let corners = &mut [[[0; 2]; MOST_WORDS + 1]; 2];
    let carried = &mut [[0; MOST_WORDS]; 2 * LATE];
    let runs = &mut [Run::NONE; MOST_WORDS];
    let (mut eddies, mut busy) = (&[][..], 0);
    air.at_corners(0, &mut corners[0]);
    for line in 0..lines + LATE {
        if line < lines {
            let row = line / 2;
            if line % 2 == 0 {
                air.at_corners(row + 1, &mut corners[(row + 1) % 2]);
                eddies = how
                    .eddies
                    .pick(CELL * row + 2, (how.chance >> (row % 16)) as u8);
            }
            let altitude = (lines - line) as i32;
            let course = Course {
                upper: &corners[row % 2],
                lower: &corners[line.div_ceil(2) % 2],
                y: (line << 10) as i32 + 2 * how.rise + altitude * how.quickening,
                // Rounded at random, since a slow fire may lose less than one level in a step.
                loss: (how.loss + altitude * how.thinning / 2 - (how.chance >> 24) as i32) << 12,
                patchy: how.patchy << 4,
                eddies,
            };
            let (near, carried) = (warmth.near(row), &mut carried[line % (2 * LATE)]);
            carried[..columns].fill(0);
            if near != 0 {
                let count = plan(&course, near, runs);
                follow(
                    must_cast_ref(&field.words),
                    &runs[..count],
                    must_cast_mut(carried),
                );
                busy += count as i32;
            }
        }
        if let Some(done) = line.checked_sub(LATE) {
            Sheet::HEAT
                .row_mut(field, done)
                .copy_from_slice(&carried[done % (2 * LATE)][..columns]);
        }
    }
    busy / 2
}

/// Four samples of a line, and where they come from.
#[derive(Clone, Copy)]
struct Run {
    column: usize,
    /// The first one's source in 22.10 samples and lines, and what each further one adds.
    source: [i32; 2],
    step: [i32; 2],
    /// In 12.20.
    loss: i32,
}

impl Run {
    const NONE: Self = Self {
        column: 0,
        source: [0; 2],
        step: [0; 2],
        loss: 0,
    };
}

/// Plans a run for each cell that has a bit in `near`, and returns how many that is.
#[cfg_attr(target_arch = "xtensa", inline(never))]
fn plan(course: &Course<'_>, near: u64, runs: &mut [Run; MOST_WORDS]) -> usize {
    let (mut bits, mut count) = (near as u32, 0);
    let Course {
        upper,
        lower,
        y,
        loss,
        patchy,
        eddies,
    } = *course;
    for column in 0..eddies.len().min(MOST_WORDS) {
        if column == 32 {
            bits = (near >> 32) as u32;
        }
        if bits & 1 != 0 {
            // In 1,024ths of a pixel a step.
            let [left, right] = unrolled!([0, 1], |side| {
                let (upper, lower) = (upper[column + side], lower[column + side]);
                [upper[0] + lower[0], upper[1] + lower[1]]
            });
            runs[count] = Run {
                column,
                source: [
                    ((MARGIN + CELL * column) << 10) as i32 - left[0],
                    y - (left[1] >> 1),
                ],
                step: [
                    1024 + ((left[0] - right[0]) >> 2),
                    (left[1] - right[1]) >> 3,
                ],
                loss: loss + patchy * (eddies[column] >> 24) as i32,
            };
            count += 1;
        }
        bits >>= 1;
    }
    count
}

/// Blends the four samples around each source into `carried`, which is cold. This is apart from
/// the planning so that all it needs fits in registers.
#[cfg_attr(target_arch = "xtensa", inline(never))]
fn follow(heat: &[u8; 4 * WORDS], runs: &[Run], carried: &mut [[u8; CELL]; MOST_WORDS]) {
    for run in runs {
        let (samples, [mut x, mut y]) = (&mut carried[run.column], run.source);
        unrolled!([0, 1, 2, 3], |index| {
            if index > 0 {
                (x, y) = (x + run.step[0], y + run.step[1]);
            }
            let place = ((y >> 10) * (4 * LINE) as i32 + (x >> 10)) as usize;
            // All that comes from above the frame is cold.
            if place < heat.len() - 4 * LINE - 1 {
                let across = |start: usize| {
                    let (left, right) = (
                        i32::from(heat[place + start]),
                        i32::from(heat[place + start + 1]),
                    );
                    (left << 10) + (right - left) * (x & 1023)
                };
                let (top, bottom) = (across(0), across(4 * LINE));
                let left_over = (top << 10) + (bottom - top) * (y & 1023) - run.loss;
                if left_over >= 0 {
                    samples[index] = (left_over >> 20) as u8;
                }
            }
        });
    }
}
