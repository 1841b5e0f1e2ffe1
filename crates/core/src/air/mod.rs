//! Moving air, by Jos Stam's stable fluids in 16-bit integers.
//!
//! The grid is staggered: a cell holds the pressure at its middle, and the flow through the two
//! sides by which it meets the cells before it. The floor is shut, and air passes freely through
//! the sides and the top of the frame.
//!
//! The grid is always 40 cells long and 20 across, so that a cell's neighbours lie at fixed
//! offsets. For an upright field it stands on end: its two axes are the frame's, exchanged. A smaller
//! field lies on the middle of its floor.

mod forces;
mod pressure;
#[cfg(test)]
mod tests;

use core::hint::cold_path;

pub(crate) use forces::{Forces, Warmth};

use crate::{
    HEIGHT, Stir, WIDTH,
    lanes::{opaque, unrolled},
    shape::Shape,
};

/// The side of a cell in pixels, which makes one of its rows a word of heat.
pub(crate) const CELL: usize = 4;
/// The cells along the grid, and in all of it, with a border of one around the frame.
const STRIDE: usize = WIDTH / CELL + 2;
const CELLS: usize = STRIDE * (HEIGHT / CELL + 2);
/// Velocities count 256ths of a pixel a step, so this is one cell a step.
const CELL_A_STEP: i32 = (CELL as i32) << 8;
const FASTEST: i32 = CELL_A_STEP - 24;

#[derive(Clone, Copy)]
struct Cell {
    /// Along the grid, and across it.
    velocity: [i16; 2],
    pressure: i16,
}

impl Cell {
    #[inline(always)]
    fn velocity(&self) -> [i32; 2] {
        [self.velocity[0].into(), self.velocity[1].into()]
    }

    #[inline(always)]
    fn pressure(&self) -> i32 {
        self.pressure.into()
    }
}

/// A cell with its neighbours, which are at these places.
type Around = [Cell; 2 * STRIDE + 1];
const OWN: usize = STRIDE;
const BEFORE: [usize; 2] = [OWN - 1, OWN - STRIDE];
const AFTER: [usize; 2] = [OWN + 1, OWN + STRIDE];

/// Twice the velocity in x and y at each corner along one row of cells.
pub(crate) type Corners = [[i32; 2]; WIDTH / CELL + 1];

/// An engine has one body of air. In a fade between two fires that need it, the new one moves it
/// and both are carried by it.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Air {
    /// The field's; see [`Shape::of_air`].
    shape: Shape,
    is_upright: bool,
    /// The column and row of the grid in which the frame's first cell lies.
    corner: [u8; 2],
    /// Whether another fire has already moved it in this tick.
    pub is_moved: bool,
    /// The drag that the next step feels.
    pub stir: Stir,
    cells: [Cell; CELLS],
}

impl Air {
    pub const STILL: Self = Self {
        shape: Shape::NONE,
        is_upright: false,
        corner: [0; 2],
        is_moved: false,
        stir: Stir::NONE,
        cells: [Cell {
            velocity: [0; 2],
            pressure: 0,
        }; CELLS],
    };

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn calm(&mut self, shape: Shape) {
        *self = Self::STILL;
        (self.shape, self.is_upright) = (shape, shape.is_upright());
        let ([columns, rows], air) = (self.grid(), shape.of_air());
        self.corner = [
            ((columns - air.width() / CELL) / 2) as u8,
            (rows - air.height() / CELL) as u8,
        ];
    }

    /// The columns and rows of the whole grid.
    #[inline(always)]
    fn grid(&self) -> [usize; 2] {
        self.turned([WIDTH / CELL, HEIGHT / CELL])
    }

    /// Turns the frame's x and y into the grid's axes, or back.
    #[inline(always)]
    fn turned<T>(&self, [first, second]: [T; 2]) -> [T; 2] {
        if self.is_upright {
            [second, first]
        } else {
            [first, second]
        }
    }

    /// Where the neighbours of the frame's cell in `column` and `row` start.
    #[inline(always)]
    fn place(&self, column: usize, row: usize) -> usize {
        self.place_in_grid(
            column + usize::from(self.corner[0]),
            row + usize::from(self.corner[1]),
        )
    }

    #[inline(always)]
    fn place_in_grid(&self, column: usize, row: usize) -> usize {
        let [along, across] = self.turned([column, row]);
        across * STRIDE + along + 1
    }

    /// Hidden, so that all its cells are addressed from one register.
    #[inline(always)]
    fn around(&mut self, place: usize) -> &mut Around {
        opaque(
            self.cells[place..]
                .first_chunk_mut()
                .expect("inside the border"),
        )
    }

    /// Moves on by one step.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn step(&mut self, warmth: &Warmth, forces: &Forces<'_>) {
        self.push(warmth, forces, &mut [0; CELLS]);
        self.follow_stir();
        self.carry_itself(
            self.turned([0, -forces.updraught]),
            self.turned([forces.wind, 0]),
        );
        self.continue_into_border();
        self.remove_divergence();
    }

    /// Makes the air just outside the frame move like that just inside.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn continue_into_border(&mut self) {
        let cells = opaque(&mut self.cells);
        for place in 0..STRIDE {
            cells[place].velocity = cells[place + STRIDE].velocity;
            cells[CELLS - 1 - place].velocity = cells[CELLS - 1 - place - STRIDE].velocity;
        }
        for row in cells.as_chunks_mut::<STRIDE>().0 {
            let [first, second, .., last_but_one, last] = row;
            (first.velocity, last.velocity) = (second.velocity, last_but_one.velocity);
        }
    }

    /// The sideways velocity at a pixel.
    pub fn drift_at(&self, x: usize, y: usize) -> i32 {
        self.turned(self.cells[self.place(x / CELL, self.shape.to_air(y) / CELL) + OWN].velocity())
            [0]
    }

    /// Notes the velocity at the corners along the top of row `row` of the frame's cells.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn at_corners(&self, row: usize, corners: &mut Corners) {
        let ([along, across], [step, _]) = (self.turned([0, 1]), self.turned([1, STRIDE]));
        let mut place = self.place(0, row);
        let grid = opaque(&self.cells);
        for corner in &mut corners[..=self.shape.width() / CELL] {
            // This always holds. Saying so lets the compiler drop its checks.
            if place < CELLS - OWN {
                let cells = &grid[place..=place + OWN];
                corner[along % 2] = cells[OWN].velocity()[0] + cells[BEFORE[1]].velocity()[0];
                corner[across % 2] = cells[OWN].velocity()[1] + cells[BEFORE[0]].velocity()[1];
            }
            place += step;
        }
    }

    /// Each cell takes on some of the velocity of its neighbours upstream, and some of the wind's.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn carry_itself(&mut self, updraught: [i32; 2], wind: [i32; 2]) {
        /// Air loses one part in two to this power of its difference from the wind in a step.
        const DRAG: u32 = 4;
        let wind = wind.map(|wind| wind + (1 << DRAG) / 2);
        // The cell before has already changed, which would make the air lean to one side.
        let mut before = [0; 2];
        let grid = opaque(&mut self.cells);
        for place in 0..CELLS - 2 * STRIDE {
            let cells: &mut Around = grid[place..].first_chunk_mut().expect("inside the border");
            let own = cells[OWN].velocity();
            let mut velocity = own;
            unrolled!([0, 1], |axis| {
                let speed = own[axis] + updraught[axis];
                let (upstream, mut share) = match (speed < 0, axis) {
                    (true, _) => (cells[AFTER[axis]].velocity(), -speed),
                    (false, 0) => (before, speed),
                    (false, _) => (cells[BEFORE[axis]].velocity(), speed),
                };
                // A solve covers two steps, in which fast air would pass its neighbour.
                if share > CELL_A_STEP / 2 {
                    cold_path();
                    share = opaque(CELL_A_STEP / 2);
                }
                velocity = unrolled!([0, 1], |part| {
                    velocity[part] + (((upstream[part] - velocity[part]) * share + 256) >> 9)
                });
            });
            cells[OWN].velocity = unrolled!([0, 1], |part| {
                (velocity[part] + ((wind[part] - velocity[part]) >> DRAG)) as i16
            });
            before = own;
        }
    }
}

/// Holds a velocity below one cell a step, which keeps the method stable.
#[inline(always)]
fn limited(mut velocity: i32) -> i16 {
    if (velocity + FASTEST) as u32 > 2 * FASTEST as u32 {
        cold_path();
        velocity = opaque((velocity >> 31) ^ FASTEST);
    }
    velocity as i16
}
