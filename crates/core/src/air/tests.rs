//! The physics, on the grid lying and standing.

use super::{pressure::outflow, *};
use crate::{Look, eddies::Eddies, noise::simplex, random::Random};

fn shapes() -> [Shape; 2] {
    [Shape::for_frame(160, 80), Shape::for_frame(80, 160)]
}

fn still(shape: Shape) -> Air {
    let mut air = Air::STILL;
    air.calm(shape);
    air
}

/// Every cell of the frame, as a column and a row.
fn cells(shape: Shape) -> impl Iterator<Item = (usize, usize)> {
    let (columns, rows) = (shape.width() / CELL, shape.height() / CELL);
    (0..rows).flat_map(move |row| (0..columns).map(move |column| (column, row)))
}

fn divergence(air: &mut Air) -> i32 {
    cells(air.shape)
        .map(|(column, row)| outflow(air.around(air.place(column, row))).abs())
        .sum()
}

/// The velocity in x and y at a cell's top left corner.
fn velocity(air: &Air, column: usize, row: usize) -> [i32; 2] {
    let mut corners = [[0; 2]; STRIDE - 1];
    air.at_corners(row, &mut corners);
    corners[column]
}

/// Steps with a hot square of four by four cells held at `middle`, and no other force.
fn heat(air: &mut Air, middle: [usize; 2], steps: usize) {
    let mut sheet = [0; 2 * STRIDE * (STRIDE - 1)];
    for line in 2 * middle[1] - 4..2 * middle[1] + 4 {
        sheet[line * STRIDE + 1 + middle[0] - 2..][..4].fill(u32::MAX);
    }
    let mut warmth = Warmth::cold();
    warmth.measure(&sheet, air.shape);
    let mut eddies = Eddies::STILL;
    eddies.start(&Look::default(), air.shape, &mut Random::new(1), simplex);
    let forces = Forces {
        updraught: 0,
        wind: 0,
        buoyancy: 60,
        spin: [0; 2],
        gusts: 0,
        eddies: &eddies,
        chance: 0,
    };
    (0..steps).for_each(|_| air.step(&warmth, &forces));
}

#[test]
fn one_solve_removes_most_of_a_sudden_divergence() {
    for shape in shapes() {
        let (mut air, mut random) = (still(shape), Random::new(2));
        for cell in &mut air.cells {
            cell.velocity = [0; 2].map(|_| random.within(300) as i16);
        }
        let before = divergence(&mut air);
        air.remove_divergence();
        let after = divergence(&mut air);
        std::println!("{shape:?}: {before} to {after}");
        assert!(after * 2 < before);
    }
}

#[test]
fn under_a_steady_push_hardly_any_divergence_remains() {
    for shape in shapes() {
        let mut air = still(shape);
        heat(&mut air, [10, 12], 40);
        let speed = |(column, row)| {
            velocity(&air, column, row)
                .map(i32::abs)
                .iter()
                .sum::<i32>()
                / 2
        };
        let flow: i32 = cells(shape).map(speed).sum();
        let left = divergence(&mut air);
        std::println!("{shape:?}: {left} in a flow of {flow}");
        assert!(left * 20 < flow);
    }
}

#[test]
fn a_hot_blob_rises_between_two_opposite_eddies() {
    for shape in shapes() {
        let (mut air, column, row) = (still(shape), shape.width() / CELL / 2, 12);
        heat(&mut air, [column, row], 12);
        let at = |right: isize, down: isize| {
            velocity(
                &air,
                column.strict_add_signed(right),
                row.strict_add_signed(down),
            )
        };
        assert!(at(0, 0)[1] < -200, "{shape:?}: it does not rise");
        // On each side air leaves at the top, sinks, and comes back underneath.
        for side in [-1, 1] {
            let outward = |down| at(3 * side, down)[0] * side as i32;
            assert!(
                outward(-4) > 10 && at(5 * side, -1)[1] > 10 && outward(2) < -10,
                "{shape:?}, side {side}"
            );
        }
        let [left, right] = [-1, 1].map(|side| at(4 * side, -1)[1]);
        assert!(
            (left - right).abs() < (left + right) / 4,
            "{left} and {right}"
        );
    }
}

#[test]
fn no_air_crosses_the_floor() {
    for shape in shapes() {
        let (mut air, floor) = (still(shape), shape.height() / CELL);
        heat(&mut air, [10, floor - 2], 20);
        assert!(velocity(&air, 10, floor - 2)[1] < -100);
        assert!((1..shape.width() / CELL).all(|column| velocity(&air, column, floor)[1] == 0));
    }
}
