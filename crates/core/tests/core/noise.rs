use brazier_core::noise::{ONE, gradient_index, simplex};
use noise::{Vector2, core::simplex::simplex_2d, permutationtable::NoiseHasher};

use crate::support::{Dice, burning, next_frame, preset};

struct SameGradients;

impl NoiseHasher for SameGradients {
    fn hash(&self, cell: &[isize]) -> usize {
        gradient_index(cell[0] as u16, cell[1] as u16)
    }
}

fn reference(u: u32, v: u32) -> i32 {
    let (u, v) = (f64::from(u) / 65536.0, f64::from(v) / 65536.0);
    let unskew = (u + v) * (3.0 - 3.0_f64.sqrt()) / 6.0;
    let (value, _) = simplex_2d(Vector2::new(u - unskew, v - unskew), &SameGradients);
    (value * f64::from(ONE)).round() as i32
}

#[test]
fn simplex_agrees_with_the_noise_crate_within_one_percent() {
    let mut dice = Dice(1);
    let mut worst = 0;
    for _ in 0..1_000_000 {
        let [u, v] = [0; 2].map(|_| dice.below(u32::MAX as usize) as u32);
        worst = worst.max((simplex(u, v) - reference(u, v)).abs());
    }
    println!(
        "worst gap: {:.3}% of 1",
        f64::from(worst) * 100.0 / f64::from(ONE)
    );
    assert!(worst < ONE / 100);
}

#[test]
fn simplex_has_no_seam_where_its_coordinates_wrap() {
    for other in (0..u32::MAX).step_by(1_000_003) {
        assert!((simplex(u32::MAX, other) - simplex(0, other)).abs() < ONE / 200);
        assert!((simplex(other, u32::MAX) - simplex(other, 0)).abs() < ONE / 200);
    }
}

#[test]
fn the_flame_scrolls_without_a_jump_across_the_wrap() {
    // Every start lies within 16 cells of the wrap; this run covers about 40.
    let look = crate::support::with(preset("classic-flame"), &[("rise", 5)]);
    let mut engine = burning(&look, 0);
    let reds: Vec<_> = (0..600)
        .map(|_| next_frame(&mut engine)[75].map(|pixel| pixel >> 11))
        .collect();
    for pair in reds.windows(2) {
        let change: u16 = pair[0]
            .iter()
            .zip(pair[1])
            .map(|(a, b)| a.abs_diff(b))
            .sum();
        assert!((80..400).contains(&change), "a stall or a jump of {change}");
    }
}

#[test]
fn the_flame_looks_the_same_with_floating_point_noise() {
    let mut fixed = burning(&preset("classic-flame"), 0);
    let mut floating = fixed.clone();
    let (mut a, mut b) = (brazier_core::Row::new(), brazier_core::Row::new());
    for _ in 0..200 {
        fixed.advance();
        floating.advance_with(reference);
        fixed.draw_row(75, &mut a);
        floating.draw_row(75, &mut b);
        assert!((0..160).all(|x| (a.pixel(x) >> 11).abs_diff(b.pixel(x) >> 11) <= 1));
    }
    (0..20).for_each(|_| floating.advance_with(|_, _| -ONE));
    floating.draw_row(75, &mut b);
    assert_eq!(
        b,
        brazier_core::Row::new(),
        "the supplied noise is not used"
    );
}
