//! The classic presets against floating-point models of the published descriptions.

use brazier_core::{Engine, NamedPalette, Palette, WIDTH};

use crate::support::{next_frame, preset, run, with};

const ROWS: [usize; 8] = [10, 20, 30, 40, 50, 60, 70, 78];

/// Mean red (0-255, cut to five bits) of `ROWS` over 1,200 frames after 300 of warm-up.
fn assert_row_means(name: &str, wanted: [u8; 8]) {
    for seed in 0..8 {
        let mut engine = Engine::new();
        engine.restart(&preset(name), seed);
        run(&mut engine, 300);
        let mut means = [0.0; 8];
        for _ in 0..1200 {
            let frame = next_frame(&mut engine);
            for (mean, y) in means.iter_mut().zip(ROWS) {
                let red: f64 = frame[y]
                    .iter()
                    .map(|pixel| f64::from((pixel >> 11) << 3))
                    .sum();
                *mean += red / (1200 * WIDTH) as f64;
            }
        }
        let gaps = means
            .iter()
            .zip(wanted)
            .map(|(mean, wanted)| (mean - f64::from(wanted)).abs());
        let worst = gaps.fold(0.0, f64::max);
        println!("{name}, seed {seed}: off by {worst:.1} at most: {means:.1?}");
        assert!(worst <= 6.0, "{means:.1?} is not within 6 of {wanted:?}");
    }
}

#[test]
fn flame_row_means() {
    assert_row_means("classic-flame", [0, 0, 0, 0, 7, 38, 92, 145]);
}

#[test]
fn doom_row_means() {
    assert_row_means("classic-doom", [128, 179, 203, 200, 191, 183, 190, 240]);
}

#[test]
fn doom_mini_row_means() {
    assert_row_means("classic-doom-mini", [0, 0, 1, 19, 114, 197, 185, 232]);
}

#[test]
fn demoscene_row_means() {
    assert_row_means("classic-demoscene", [1, 5, 11, 21, 37, 64, 106, 146]);
}

#[test]
fn flame_has_the_contrast_and_grain_of_the_original() {
    let mut engine = crate::support::burning(&preset("classic-flame"), 0);
    let (mut squares, mut across, mut down) = (0.0, 0.0, 0.0);
    for _ in 0..600 {
        let frame = next_frame(&mut engine);
        // Undoes red = 255 (y - 40)^2 / 1200 * (n + 1) / 2, in rows where it cannot saturate.
        let noise = |x: usize, y: usize| {
            let red = f64::from((frame[y][x] >> 11) << 3) + 4.0;
            red / 255.0 * 1200.0 / ((y - 40) * (y - 40)) as f64 * 2.0 - 1.0
        };
        for x in 0..WIDTH - 2 {
            squares += noise(x, 72).powi(2) / (600 * (WIDTH - 2)) as f64;
            across += (noise(x + 2, 72) - noise(x, 72)).abs();
            down += (noise(x, 74) - noise(x, 72)).abs();
        }
    }
    assert!(
        (squares.sqrt() - 0.55).abs() < 0.03,
        "RMS {}",
        squares.sqrt()
    );
    assert!(
        across > down * 1.2,
        "blobs are not taller than wide: {across} and {down}"
    );
}

#[test]
fn the_earlier_step_of_the_how_to_is_reachable() {
    let mut look = with(preset("classic-flame"), &[("divisor", 1600)]);
    look.palette = Palette::Named(NamedPalette::from_name("flame-early").unwrap());
    let mut engine = crate::support::burning(&look, 0);
    let pixels: Vec<u16> = (0..300).flat_map(|_| next_frame(&mut engine)[72]).collect();
    // Row 72 peaks at r = 1024 / 1600: red 163 and green 41.
    assert_eq!(
        pixels.iter().max(),
        Some(&((163 >> 3) << 11 | (41 >> 2) << 5))
    );
    let below_threshold = pixels.iter().filter(|&pixel| pixel >> 11 < 9);
    assert_eq!(below_threshold.map(|pixel| pixel & 0x07FF).max(), Some(0));
}

#[test]
fn demoscene_palette_follows_its_formula() {
    let gradient = preset("classic-demoscene").gradient();
    for heat in 0..=255 {
        let c = 1.0 - (std::f64::consts::PI * f64::from(heat) / 255.0 / 1.3).cos();
        for (got, wanted) in
            gradient
                .color_at(heat)
                .into_iter()
                .zip([1.7 * c, c.powf(2.6), c.powi(10)])
        {
            assert!(
                (f64::from(got) - 255.0 * wanted.min(1.0)).abs() < 4.0,
                "heat {heat}"
            );
        }
    }
}

#[test]
fn candle_fills_the_panel_with_one_wavering_colour() {
    let mut engine = crate::support::burning(&preset("classic-candle"), 0);
    let mut colours = std::collections::HashSet::new();
    for _ in 0..600 {
        let pixels = next_frame(&mut engine).concat();
        assert!(pixels.iter().all(|&pixel| pixel == pixels[0]));
        colours.insert(pixels[0]);
    }
    assert!(colours.len() > 20, "only {} colours", colours.len());
}

#[test]
fn burn_leaves_its_margin_and_can_hang_from_the_top() {
    let look = with(preset("classic-burn"), &[("margin", 6), ("wall", 1)]);
    let frame = next_frame(&mut crate::support::burning(&look, 200));
    assert!(frame[1][6..WIDTH - 6].iter().all(|&pixel| pixel != 0));
    assert!(
        frame
            .iter()
            .all(|row| row[..6] == [0; 6] && row[WIDTH - 6..] == [0; 6])
    );
    assert_eq!(frame[74..].concat(), [0; 6 * WIDTH]);
}
