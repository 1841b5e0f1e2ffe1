//! What pushes the air: heat, eddies, its own spin, and a person's drag.

use super::{AFTER, Air, BEFORE, CELL, CELLS, OWN, STRIDE};
use crate::{
    Stir,
    eddies::Eddies,
    lanes::{opaque, unrolled},
    shape::Shape,
};

/// The mean heat in each cell of the frame, row by row.
pub(crate) struct Warmth {
    means: [u8; CELLS],
    /// For each row, and a cold one under the last: a bit for each cell with any heat, the
    /// leftmost in bit 0.
    warm: [u64; STRIDE],
}

impl Warmth {
    #[inline(always)]
    pub fn cold() -> Self {
        Self {
            means: [0; CELLS],
            warm: [0; STRIDE],
        }
    }

    /// `heat` has two lines for each row of cells, as long as the grid's and with margins.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn measure(&mut self, heat: &[u32], shape: Shape) {
        let even = opaque(0x00FF_00FF);
        let columns = shape.width() / CELL;
        for (row, warm) in self.warm[..shape.height() / CELL].iter_mut().enumerate() {
            let pair = &heat[row * 2 * STRIDE + 1..][..2 * STRIDE];
            let (means, mut bits, mut bit) = (&mut self.means[row * columns..][..columns], 0, 1);
            for (mean, words) in means.iter_mut().zip(pair.array_windows::<{ STRIDE + 1 }>()) {
                if words[0] | words[STRIDE] != 0 {
                    // Four of its eight samples.
                    let sums = (words[0] & even) + ((words[STRIDE] >> 8) & even);
                    *mean = ((sums + (sums >> 16)) >> 2) as u8;
                    bits |= bit;
                }
                bit += bit;
            }
            *warm = bits;
        }
    }

    /// A bit for each cell of a row that heat can be in after one more step: those that are warm,
    /// and those beside and above them.
    #[inline(always)]
    pub fn near(&self, row: usize) -> u64 {
        let warm = self.warm[row] | self.warm[row + 1];
        warm | warm << 1 | warm >> 1
    }
}

/// Velocities, and their changes in a step, count 256ths of a pixel a step.
pub(crate) struct Forces<'a> {
    /// A steady rise of all the air, on top of its solved velocity.
    pub updraught: i32,
    pub wind: i32,
    /// The upward push on the hottest air.
    pub buoyancy: i32,
    /// How strongly a spin is kept up, by pushes in x and in y. At 1,024 a push equals the curl.
    pub spin: [i32; 2],
    /// The sideways push of the strongest eddy on the hottest air.
    pub gusts: i32,
    pub eddies: &'a Eddies,
    pub chance: u32,
}

impl Air {
    /// Pushes the warm cells. Cold air only follows.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub(super) fn push(&mut self, warmth: &Warmth, forces: &Forces<'_>, curls: &mut [i16; CELLS]) {
        // How fast the air turns about the first corner of each cell.
        let grid = opaque(&self.cells);
        for (place, curl) in curls[..CELLS - OWN].iter_mut().enumerate() {
            let cells = &grid[place..=place + OWN];
            let (own, before) = (
                cells[OWN].velocity,
                [cells[BEFORE[0]].velocity, cells[BEFORE[1]].velocity],
            );
            *curl = own[1] - before[0][1] - own[0] + before[1][0];
        }
        let (mut chance, spin) = (forces.chance, self.turned(forces.spin));
        for row in 0..self.shape.of_air().height() / CELL {
            let first = self.place(0, row);
            let eddies = forces.eddies.pick(CELL * row + 2, (chance >> 24) as u8);
            let warmth = &warmth.means[row * eddies.len()..];
            for (column, &heat) in warmth[..eddies.len()].iter().enumerate() {
                if heat != 0 {
                    // A linear congruence is random enough for a jostle, at a third of the cost.
                    chance = chance.wrapping_mul(0x2C92_77B5).wrapping_add(1);
                    // Mirrored, so that an eddy does not always sit on a cold patch.
                    let gust = (eddies[eddies.len() - 1 - column] >> 24) as i32 - 128
                        + (chance as i32 >> 22);
                    let heat = i32::from(heat);
                    let push = [
                        (gust * heat * forces.gusts) >> 15,
                        -((heat * forces.buoyancy) >> 8),
                    ];
                    let (place, push) = if self.is_upright {
                        (first + column * STRIDE, [push[1], opaque(push[0])])
                    } else {
                        (first + column, push)
                    };
                    self.push_cell(place, push, curls, spin);
                }
            }
        }
    }

    /// Adds `push`, and vorticity confinement: air is pushed round the nearest peak of the curl,
    /// which gives back the spin that the coarse grid smooths away.
    #[inline(always)]
    fn push_cell(&mut self, place: usize, push: [i32; 2], curls: &[i16; CELLS], spin: [i32; 2]) {
        let cells = self.around(place);
        let curls = &curls[place..][..STRIDE + 2];
        let [a, b, c, d] = [0, 1, STRIDE, STRIDE + 1].map(|corner| i32::from(curls[corner]));
        let curl = (a + b + c + d).abs();
        // The direction is taken to the nearest diagonal, which spares a division.
        let towards =
            |slope: i32, axis: usize| (((curl * spin[axis]) >> 12) ^ (slope >> 31)) - (slope >> 31);
        let spin = [towards(c + d - a - b, 0), towards(a + c - b - d, 1)];
        unrolled!([0, 1], |axis| {
            cells[OWN].velocity[axis] += (spin[axis] + push[axis]) as i16;
            cells[AFTER[axis]].velocity[axis] += spin[axis] as i16;
        });
    }

    /// Draws the air around the pointer along with it.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub(super) fn follow_stir(&mut self) {
        /// The squared distance in pixels at which a drag is no longer felt.
        const REACH: i32 = 512;
        let stir = core::mem::replace(&mut self.stir, Stir::NONE);
        if stir.velocity() == [0; 2] {
            return;
        }
        let ([x, y], [left, top]) = (stir.place().map(usize::from), self.corner.map(usize::from));
        let place = self.turned([x + CELL * left, self.shape.to_air(y) + CELL * top]);
        let wanted = self
            .turned(stir.velocity())
            .map(|speed| i32::from(speed) * (256 / i32::from(Stir::PIXEL_A_TICK)));
        let (rows, _) = self.cells.as_chunks_mut::<STRIDE>();
        for (across, cells) in rows.iter_mut().enumerate() {
            let distance =
                |cell: usize, axis: usize| ((cell * CELL) as i32 - 2 - place[axis] as i32).pow(2);
            let reach = REACH - distance(across, 1);
            if reach <= 0 {
                continue;
            }
            for (along, cell) in cells.iter_mut().enumerate() {
                let share = (reach - distance(along, 0)).max(0);
                for (velocity, wanted) in cell.velocity.iter_mut().zip(&wanted) {
                    *velocity += (((wanted - i32::from(*velocity)) * share) >> 9) as i16;
                }
            }
        }
    }
}
