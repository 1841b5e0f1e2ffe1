//! Enlarges heat smoothly to the size of the frame, and colours it there.
//!
//! Each row of the field is widened once. A line of the frame is then a blend of two such rows.
//! Both steps hurry over heat that is nearly even.

use core::hint::cold_path;

use bytemuck::{must_cast_mut, must_cast_ref};

use crate::{
    FrameSize,
    colour_table::LineColours,
    field::{MARGIN, extend_edges},
    lanes::{opaque, splat, unrolled},
    layer::Layer,
    shape::Shape,
};

/// Pixels that are hurried over, or not, together.
const GROUP: usize = 8;
const GROUP_WORDS: usize = GROUP / 2;
const MOST_GROUPS: usize = FrameSize::LONGEST_SIDE / GROUP;
/// Places in the field are 8.24, so that the cell is their top byte.
const CELL: u32 = 1 << 24;

/// A row of the field with its margins, and room for any byte to be an index into it.
type Cells = [u32; 256 / 4 + 2];

/// From the pixels of the frame to the cells of the field.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    shape: Shape,
    groups: usize,
    /// The cells to a pixel, across and down.
    step: [u32; 2],
}

impl Scale {
    /// `None` if they are the same.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn new(shape: Shape, frame: FrameSize) -> Option<Self> {
        let step = [
            shape.width() as u32 * CELL / frame.width() as u32,
            shape.height() as u32 * CELL / frame.height() as u32,
        ];
        (step[0] != CELL || step[1] != CELL).then_some(Self {
            shape,
            groups: frame.width().div_ceil(GROUP),
            step,
        })
    }
}

/// Eight pixels of two widened rows, an even one and an odd one. They lie together so that one
/// register addresses both.
#[derive(Clone, Copy)]
struct Group {
    heat: [[u32; 2]; 2],
    /// `VARIED`, or the heat of the left four pixels in byte 0 and that of the right in byte 2.
    outline: [u32; 2],
}

/// The outline of a group whose pixels need a heat each.
const VARIED: u32 = 1 << 31;

/// The latest even and odd row of one layer, at the width of the frame.
#[derive(Clone, Copy)]
pub(crate) struct Enlarger {
    /// Which rows they are, counted from 1.
    rows: [usize; 2],
    groups: [Group; MOST_GROUPS],
}

impl Enlarger {
    pub const EMPTY: Self = Self {
        rows: [0; 2],
        groups: [Group {
            heat: [[0; 2]; 2],
            outline: [0; 2],
        }; MOST_GROUPS],
    };

    /// Colours line `y` of the frame as the first of `layers` has it.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn paint(&mut self, layers: &[&Layer; 2], scale: &Scale, y: usize, line: &mut [u32]) {
        // The middle of a pixel, counted from the middle of the cell above the first.
        let place = y as u32 * scale.step[1] + (scale.step[1] + CELL) / 2;
        let (lower, mut share) = ((place / CELL) as usize, (place >> 16) & 255);
        if lower > 0 {
            self.widen_row(layers, scale, lower - 1);
        } else {
            share = 256;
        }
        if lower < scale.shape.height() {
            self.widen_row(layers, scale, lower);
        } else {
            share = 0;
        }
        let odd_share = if lower % 2 == 1 { share } else { 256 - share };
        let colours = layers[0].colours().of_line(y);
        let (whole, rest) = line.as_chunks_mut();
        blend(&self.groups, odd_share, colours, whole);
        if !rest.is_empty() {
            let mut last = [[0; GROUP_WORDS]];
            blend(&self.groups[whole.len()..], odd_share, colours, &mut last);
            rest.copy_from_slice(&last[0][..rest.len()]);
        }
    }

    #[inline(always)]
    fn widen_row(&mut self, layers: &[&Layer; 2], scale: &Scale, row: usize) {
        if self.rows[row % 2] != row + 1 {
            self.widen_anew(layers, scale, row);
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn widen_anew(&mut self, [layer, other]: &[&Layer; 2], scale: &Scale, row: usize) {
        self.rows[row % 2] = row + 1;
        let mut cells: Cells = [0; _];
        let words = scale.shape.width() / 4;
        layer.draw_overlaid(other, row, &mut cells[1..words + 1]);
        extend_edges(&mut cells[..words + 2]);
        let roughness = &mut [0; _];
        if scale.step[0] <= CELL {
            count_rough_words(&cells[..words + 2], roughness);
        } else {
            // Four pixels span too many cells to share one heat.
            roughness
                .iter_mut()
                .zip(0..)
                .for_each(|(count, word)| *count = word);
        }
        let groups = &mut self.groups[..scale.groups];
        widen(
            must_cast_ref(&cells),
            roughness,
            scale.step[0],
            groups,
            row % 2 == 1,
        );
    }
}

/// For each word of `Cells`, how many before it are rough: their heat changes from one cell to the
/// next by more than a level or two.
type Roughness = [u8; 256 / 4 + 1];

#[cfg_attr(target_arch = "xtensa", inline(never))]
fn count_rough_words(words: &[u32], roughness: &mut Roughness) {
    // Steps from -2 to 1 leave none of these high bits. One between two words may be four times
    // as large, since the fluid's glow changes only there.
    let [halves, high_bits, top_bits] = opaque([0x0802_0202, 0xF0FC_FCFC, splat(128)]);
    let (mut count, mut word) = (0_u32, words[0]);
    for (&next, slot) in words[1..].iter().zip(&mut roughness[1..]) {
        let right = (word >> 8) | (next << 24);
        // The top bits tell a step from 255 to 0 from one of a single level.
        let steps = word.wrapping_sub(right).wrapping_add(halves) & high_bits;
        if steps | ((word ^ right) & top_bits) != 0 {
            cold_path();
            count += 1;
        }
        (*slot, word) = (count as u8, next);
    }
    roughness[words.len()] = count as u8;
}

#[cfg_attr(target_arch = "xtensa", inline(never))]
fn widen(
    cells: &[u8; size_of::<Cells>()],
    roughness: &Roughness,
    step: u32,
    groups: &mut [Group],
    is_odd: bool,
) {
    let (row, each_byte) = (usize::from(is_odd), opaque(splat(1)));
    let mut place = MARGIN as u32 * CELL + step / 2 - CELL / 2;
    let word = |place: u32| (place / (4 * CELL)) as usize;
    for group in groups {
        let next = place.wrapping_add(step << GROUP.ilog2());
        if roughness[word(place)] == roughness[word(next.wrapping_sub(step)) + 1] {
            let [left, right] = unrolled!([0, 1], |half| {
                let middle = [place.wrapping_add(step << 1), next.wrapping_sub(step << 1)][half];
                u32::from(cells[(middle / CELL) as usize])
            });
            group.heat[row] = [left * each_byte, right * each_byte];
            group.outline[row] = left | (right << 16);
        } else {
            group.outline[row] = VARIED;
            let pixels: &mut [u8; GROUP] = must_cast_mut(&mut group.heat[row]);
            unrolled!([0, 1, 2, 3, 4, 5, 6, 7], |x| {
                if x > 0 {
                    place = place.wrapping_add(step);
                }
                let cell = (place / CELL) as usize;
                let (left, right) = (u32::from(cells[cell]), u32::from(cells[cell + 1]));
                // Only one byte of the result counts, so the product may wrap.
                let rise = right.wrapping_sub(left).wrapping_mul(place % CELL) / CELL;
                pixels[x] = (left + rise) as u8;
            });
        }
        place = next;
    }
}

/// Colours a line that lies between the two rows. `odd_share` is in 256ths.
#[cfg_attr(target_arch = "xtensa", inline(never))]
fn blend(groups: &[Group], odd_share: u32, colours: &LineColours, line: &mut [[u32; GROUP_WORDS]]) {
    let singles: &[[u16; 2]; 256] = must_cast_ref(colours);
    let lanes = opaque(0x00FF_00FF);
    // From two pixels in bytes 0 and 2 of each row, to their heat.
    let mix = |even: u32, odd: u32| {
        // What a falling lane borrows from the next, the sum gives back.
        let rise = odd.wrapping_sub(even).wrapping_mul(odd_share);
        let heat = (even << 8).wrapping_add(rise) as usize;
        [(heat >> 8) % 256, heat >> 24]
    };
    // Zipped, these would share a count, and each group's address would take a multiplication.
    let mut groups = groups.iter();
    for words in line {
        let Some(group) = groups.next() else { return };
        let [even, odd] = group.outline;
        if (even | odd) & VARIED == 0 {
            let [left, right] = mix(even, odd).map(|heat| colours[heat]);
            *words = [left, left, right, right];
            continue;
        }
        // Not rare, but the short path gains most from needing no jump.
        cold_path();
        let pixels: &mut [u16; GROUP] = must_cast_mut(words);
        unrolled!([0, 1], |half| {
            let (even, odd) = (group.heat[0][half], group.heat[1][half]);
            unrolled!([0, 1], |x| {
                let [left, right] = mix((even >> (8 * x)) & lanes, (odd >> (8 * x)) & lanes);
                pixels[4 * half + x] = singles[left][x];
                pixels[4 * half + x + 2] = singles[right][x];
            });
        });
    }
}
