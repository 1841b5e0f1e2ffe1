//! Enlarges heat smoothly to the size of the frame, and colours it there.
//!
//! Each row of the field is widened once. A line of the frame is then a blend of two such rows.
//! Both steps hurry over heat that is cold or nearly even.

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
    #[inline(never)]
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

/// What a group holds in one row. The kinds of two rows together are their bits together.
mod kind {
    pub const COLD: u8 = 0;
    /// Each four pixels have one heat.
    pub const EVEN: u8 = 1;
    pub const VARIED: u8 = 2;
}

/// Eight pixels of two widened rows, an even one and an odd one. They lie together so that one
/// register addresses both.
#[derive(Clone, Copy)]
struct Group {
    heat: [[u32; 2]; 2],
    kinds: [u8; 2],
}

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
            kinds: [kind::COLD; 2],
        }; MOST_GROUPS],
    };

    /// Colours line `y` of the frame as the first of `layers` has it.
    #[inline(never)]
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

    #[inline(never)]
    fn widen_anew(&mut self, [layer, other]: &[&Layer; 2], scale: &Scale, row: usize) {
        self.rows[row % 2] = row + 1;
        let mut cells: Cells = [0; _];
        let words = scale.shape.width() / 4;
        layer.draw_overlaid(other, row, &mut cells[1..words + 1]);
        extend_edges(&mut cells[..words + 2]);
        widen(
            &cells,
            scale.step[0],
            &mut self.groups[..scale.groups],
            row % 2 == 1,
        );
    }
}

#[inline(never)]
fn widen(words: &Cells, step: u32, groups: &mut [Group], is_odd: bool) {
    let cells: &[u8; size_of::<Cells>()] = must_cast_ref(words);
    // Heat that differs only in its low three bits is as good as even.
    let [high_bits, each_byte] = opaque([splat(!7), splat(1)]);
    let (row, is_shrunk) = (usize::from(is_odd), u32::from(step > CELL));
    let mut place = MARGIN as u32 * CELL + step / 2 - CELL / 2;
    for group in groups {
        // These hold all the cells of the group, unless the frame is smaller than the field.
        let near = &words[(place / (4 * CELL)) as usize..][..3];
        let changes = (near[0] ^ near[1]) | (near[1] ^ near[2]) | ((near[1] ^ (near[1] << 8)) >> 8);
        if (changes & high_bits) | is_shrunk == 0 {
            let [left, right] = unrolled!([0, 1], |half| {
                place = place.wrapping_add(4 * step);
                let heat = u32::from(cells[(place.wrapping_sub(step) / CELL) as usize]);
                group.heat[row][half] = heat * each_byte;
                heat
            });
            group.kinds[row] = kind::EVEN * u8::from(left | right != 0);
            continue;
        }
        group.kinds[row] = kind::VARIED;
        let pixels: &mut [u8; GROUP] = must_cast_mut(&mut group.heat[row]);
        unrolled!([0, 1, 2, 3, 4, 5, 6, 7], |x| {
            let cell = (place / CELL) as usize;
            let (left, right) = (u32::from(cells[cell]), u32::from(cells[cell + 1]));
            // Only one byte of the result counts, so the product may wrap.
            let rise = right.wrapping_sub(left).wrapping_mul(place % CELL) / CELL;
            pixels[x] = (left + rise) as u8;
            place = place.wrapping_add(step);
        });
    }
}

/// Colours a line that lies between the two rows. `odd_share` is in 256ths.
#[inline(never)]
fn blend(groups: &[Group], odd_share: u32, colours: &LineColours, line: &mut [[u32; GROUP_WORDS]]) {
    let singles: &[[u16; 2]; 256] = must_cast_ref(colours);
    let (even_share, lanes) = (256 - odd_share, opaque(0x00FF_00FF));
    for (group, words) in groups.iter().zip(line) {
        let kind = group.kinds[0] | group.kinds[1];
        if kind == kind::COLD {
            *words = [colours[0]; GROUP_WORDS];
            continue;
        }
        let [even, odd] = &group.heat;
        // Two pixels' heat, in bytes 1 and 3.
        let mix = |even: u32, odd: u32| (even & lanes) * even_share + (odd & lanes) * odd_share;
        if kind == kind::EVEN {
            unrolled!([0, 1], |half| {
                let pair = colours[(mix(even[half], odd[half]) >> 24) as usize];
                (words[2 * half], words[2 * half + 1]) = (pair, pair);
            });
            continue;
        }
        let pixels: &mut [u16; GROUP] = must_cast_mut(words);
        unrolled!([0, 1], |half| {
            let (even, odd) = (even[half], odd[half]);
            unrolled!([0, 1], |x| {
                let heat = mix(even >> (8 * x), odd >> (8 * x)) as usize;
                pixels[4 * half + x] = singles[(heat >> 8) % 256][x];
                pixels[4 * half + x + 2] = singles[heat >> 24][x];
            });
        });
    }
}
