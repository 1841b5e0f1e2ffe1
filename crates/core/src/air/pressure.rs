//! The pressure that keeps air from gathering or thinning anywhere.

use core::hint::cold_path;

use super::{AFTER, Air, Around, BEFORE, CELLS, OWN, STRIDE, limited};
use crate::lanes::{opaque, unrolled};

/// How much more air leaves a cell than enters it.
#[inline(always)]
pub(super) fn outflow(cells: &Around) -> i32 {
    let own = cells[OWN].velocity();
    cells[AFTER[0]].velocity()[0] - own[0] + cells[AFTER[1]].velocity()[1] - own[1]
}

/// A pressure that wrapped would turn a push into a pull.
#[inline(always)]
fn saturated(pressure: i32) -> i16 {
    i16::try_from(pressure).unwrap_or_else(|_| {
        cold_path();
        (pressure >> 31) as i16 ^ i16::MAX
    })
}

impl Air {
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub(super) fn remove_divergence(&mut self) {
        // Each solve starts from the last one's pressure, so two sweeps are enough. They go in
        // opposite directions: two alike would let waves of pressure grow as they cross the frame.
        let rows = opaque(CELLS / STRIDE - 2);
        for is_backward in [false, true] {
            self.shut_floor(true);
            for row in 0..rows {
                self.relax(if is_backward { rows - 1 - row } else { row }, is_backward);
            }
        }
        self.shut_floor(false);
        let mut before = 0;
        let grid = opaque(&mut self.cells);
        for place in 0..CELLS - STRIDE {
            let cells: &mut [_; OWN + 1] = grid[place..].first_chunk_mut().expect("inside");
            let (own, pressures) = (cells[OWN], [before, cells[BEFORE[1]].pressure()]);
            cells[OWN].velocity = unrolled!([0, 1], |axis| {
                limited(own.velocity()[axis] - own.pressure() + pressures[axis])
            });
            before = own.pressure();
        }
        self.shut_floor(false);
    }

    /// Lets air slide along the floor but not cross it. For a sweep, that means the same pressure
    /// on both sides. Otherwise it is left at 0, since on end each cell under the floor comes
    /// just before one over the top.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn shut_floor(&mut self, is_for_sweep: bool) {
        let ([columns, rows], [axis, _]) = (self.grid(), self.turned([1, 0]));
        for column in 0..columns {
            let cells = self.around(self.place_in_grid(column, rows - 1));
            let mut under = cells[OWN];
            under.velocity[axis] = 0;
            under.pressure *= i16::from(is_for_sweep);
            cells[AFTER[axis]] = under;
        }
    }

    /// One row of a Gauss-Seidel sweep that overshoots by half, which converges faster. The
    /// border's pressure stays 0, which is what leaves it open.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn relax(&mut self, row: usize, is_backward: bool) {
        let rows: &mut [_; 3 * STRIDE - 1] = self.cells[row * STRIDE + 1..]
            .first_chunk_mut()
            .expect("inside");
        let (mut column, step) = opaque(if is_backward {
            (STRIDE - 3, usize::MAX)
        } else {
            (0, 1)
        });
        while column < STRIDE - 2 {
            let cells: &mut Around = rows[column..].first_chunk_mut().expect("inside");
            let around: i32 = unrolled!([0, 1], |axis| {
                cells[BEFORE[axis]].pressure() + cells[AFTER[axis]].pressure()
            })
            .iter()
            .sum();
            let pressure = (3 * (around - outflow(cells)) - 4 * cells[OWN].pressure() + 4) >> 3;
            cells[OWN].pressure = saturated(pressure);
            column = column.wrapping_add(step);
        }
    }
}
