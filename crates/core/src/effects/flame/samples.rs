//! The flame's inner loops: from two rows of noise to a row of heat.

use core::hint::cold_path;

use bytemuck::{must_cast_mut, try_cast_slice};

use crate::{
    eddies::{GUST_WIDTH, PART_GUSTS},
    field::bytes_mut,
    lanes::{self, opaque, unrolled},
};

/// A row of the ring is a loop of this many samples, so an index into it is one byte.
pub const LOOP: usize = 256;
/// The heat above which a palette counts as yellow.
const YELLOW_FROM: i32 = 110;

/// What the eddies do at one edge of a gust. Between edges it is blended.
#[derive(Clone, Copy)]
pub struct Edge {
    /// Where in the loop to read, in 8.24.
    position: i32,
    /// Heat to add, in 16.16. Its lowest bits, which cannot show, carry a second number: the gain
    /// of the heat above `YELLOW_FROM`, in 256ths. The inner loop has no register to spare for it.
    floor: i32,
}

/// The bits of `Edge::floor` that hold the yellow's gain.
const YELLOW_BITS: i32 = 511;

/// A value for each edge of the gusts in one part of a row.
pub type AtEdges<T> = [T; PART_GUSTS + 1];

/// The edges of a part in still air, and what a step of the eddies' noise does to them.
#[derive(Clone, Copy)]
pub struct EdgeLine {
    /// The first edge's position, and what each further one adds.
    pub position: i32,
    pub step: i32,
    pub sway: i32,
    pub floor: i32,
    pub chill: i32,
    /// The `yellow-shift` parameter in 256ths.
    pub yellow: i32,
}

impl EdgeLine {
    /// `own` is the eddies' noise at these edges. `mirrored` is that at the other end of the row,
    /// so that an eddy does not always sit on a cold patch.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn edges(
        &self,
        own: &AtEdges<u8>,
        mirrored: &AtEdges<u8>,
        losses: &AtEdges<i32>,
    ) -> AtEdges<Edge> {
        // The noise is centred on 128, which is taken off here once for all edges.
        let mut position = self
            .position
            .wrapping_sub(128 * self.sway)
            .wrapping_sub(self.step);
        let [floor, yellow, floor_bits, yellow_bits] = opaque([
            self.floor + 128 * self.chill - (YELLOW_FROM << 16),
            256 - self.yellow,
            // With two more bits clear, a quarter of the way to the next edge is exact in both numbers.
            !2047,
            YELLOW_BITS - 3,
        ]);
        unrolled!([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], |index| {
            let (own, mirrored) = (
                i32::from(own[index]),
                i32::from(mirrored[PART_GUSTS - index]),
            );
            position = position.wrapping_add(self.step);
            Edge {
                position: position.wrapping_add(mirrored * self.sway),
                floor: ((floor - own * self.chill - losses[index]) & floor_bits)
                    | ((yellow + ((mirrored * self.yellow) >> 7)) & yellow_bits),
            }
        })
    }
}

/// The two rows of noise around a screen row, and what a step of each adds in 16.16 heat.
#[derive(Clone, Copy)]
pub struct Samples<'a> {
    pub upper: &'a [u8; LOOP],
    pub lower: &'a [u8; LOOP],
    pub upper_gain: i32,
    pub lower_gain: i32,
}

impl Samples<'_> {
    #[inline(always)]
    fn heat(self, position: i32, floor: i32) -> i32 {
        let index = (position as u32 >> 24) as usize;
        let upper = i32::from(self.upper[index]) * self.upper_gain;
        (upper + i32::from(self.lower[index]) * self.lower_gain + floor) >> 16
    }

    /// In still air, with every pixel sampled.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn draw_plain(self, heat: &mut [u32], mut position: i32, step: i32, floor: i32) {
        if step == 1 << 24
            && floor == 0
            && self
                .try_by_words(heat, (position as u32 >> 24) as usize)
                .is_some()
        {
            return;
        }
        for cells in bytes_mut(heat).as_chunks_mut::<8>().0 {
            for cell in cells {
                let heat = self.heat(position, floor);
                *cell = heat as u8;
                if heat as u32 > 255 {
                    cold_path();
                    *cell = !(heat >> 31) as u8;
                }
                position = position.wrapping_add(step);
            }
        }
    }

    /// Four pixels at a time, if they lie in whole words of the loop and cannot saturate.
    fn try_by_words(self, heat: &mut [u32], start: usize) -> Option<()> {
        let upper: &[u32] = try_cast_slice(self.upper.get(start..start + 4 * heat.len())?).ok()?;
        let lower: &[u32] = try_cast_slice(self.lower.get(start..start + 4 * heat.len())?).ok()?;
        let gain = u32::from(u8::try_from((self.upper_gain + self.lower_gain + 128) >> 8).ok()?);
        let lower_gain = (self.lower_gain as u32 + 128) >> 8;
        for (word, (&upper, &lower)) in heat.iter_mut().zip(upper.iter().zip(lower)) {
            *word = lanes::mix(upper, gain - lower_gain, lower, lower_gain);
        }
        Some(())
    }

    /// Among eddies. Every second pixel is sampled, and those between are their mean. Takes
    /// the last sample of the part to the left, if there is one, and returns its own.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn draw_stirred(self, heat: &mut [u32], edges: &AtEdges<Edge>, last: Option<i32>) -> i32 {
        let hopeless = -255 * (self.upper_gain + self.lower_gain) - (YELLOW_FROM << 16);
        let mut last = last.unwrap_or_else(|| self.tone(edges[0]));
        for (words, edges) in heat
            .as_chunks_mut::<2>()
            .0
            .iter_mut()
            .zip(edges.array_windows())
        {
            let &[mut edge, to] = opaque(edges);
            if edge.floor < hopeless && to.floor < hopeless {
                (*words, last) = ([0; 2], 0);
                continue;
            }
            let (step, floor_step) = (
                to.position.wrapping_sub(edge.position) >> 2,
                (to.floor - edge.floor) >> 2,
            );
            for pair in must_cast_mut::<_, [[u8; 2]; GUST_WIDTH / 2]>(words) {
                edge.position = edge.position.wrapping_add(step);
                edge.floor += floor_step;
                let heat = self.tone(edge);
                *pair = [((last + heat) >> 1) as u8, heat as u8];
                last = heat;
            }
        }
        last
    }

    #[inline(always)]
    fn tone(self, edge: Edge) -> i32 {
        let mut above = self.heat(edge.position, edge.floor);
        if above < 0 {
            let heat = above + YELLOW_FROM;
            return if heat < 0 { 0 } else { heat };
        }
        above = (above * (edge.floor & YELLOW_BITS)) >> 8;
        (above + YELLOW_FROM).min(255)
    }
}
