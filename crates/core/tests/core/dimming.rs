//! The dimmer, a look's brightness, and gamma.

use brazier_core::{Ambience, Look, NamedPalette, Palette, rgb888};

use crate::support::{ambience, burning, next_picture, preset, with};

fn pixels(look: &Look, ambience: Ambience) -> Vec<[u8; 3]> {
    let mut engine = burning(look, 50);
    engine.set_ambience(ambience);
    next_picture(&mut engine)
        .concat()
        .into_iter()
        .map(rgb888)
        .collect()
}

fn sums(pixels: &[[u8; 3]]) -> [f64; 3] {
    [0, 1, 2].map(|channel| pixels.iter().map(|rgb| f64::from(rgb[channel])).sum())
}

#[test]
fn fire_keeps_its_hue_however_dim() {
    for (name, dither) in [("fluid", 0), ("fluid", 1), ("candle", 0), ("doom", 1)] {
        let look = with(preset(name), &[("dither", dither)]);
        let undimmed = pixels(&look, Ambience::NEUTRAL);
        for level in [1, 2, 3, 4, 5, 7, 10, 15, 30, 60, 99] {
            let dimmed = pixels(&look, ambience(|ambience| ambience.dimmer = level));
            let dark_look = with(look, &[("brightness", level.into())]);
            assert!(dimmed == pixels(&dark_look, Ambience::NEUTRAL));
            for &[red, green, blue] in &dimmed {
                // Among brighter colours, green's finer steps may put it half a level ahead.
                let slack = if red < 32 { 0 } else { 4 };
                assert!(
                    green.saturating_sub(slack) <= red && blue <= red,
                    "{name} at {level}%"
                );
            }
            let still_lit = undimmed.iter().zip(&dimmed).filter(|(_, dim)| dim[0] != 0);
            let full = sums(&Vec::from_iter(still_lit.map(|(&full, _)| full)));
            let [red, green, _] = sums(&dimmed);
            // Where the levels are too coarse for orange, it leans to red.
            let shift = green / red - full[1] / full[0];
            assert!(
                red == 0.0 || (-0.4..0.1).contains(&shift),
                "{name} at {level}%: {shift}"
            );
        }
    }
}

#[test]
fn blue_and_green_fires_keep_theirs() {
    for (palette, lead) in [("gas-blue", 2), ("toxic", 1)] {
        let mut look = with(preset("flame"), &[("dither", 0)]);
        look.palette = Palette::Named(NamedPalette::from_name(palette).unwrap());
        let dim = pixels(&look, ambience(|ambience| ambience.dimmer = 5));
        assert!(dim.iter().any(|rgb| rgb[lead] > 0));
        assert!(
            dim.iter()
                .all(|rgb| rgb.iter().all(|&level| level <= rgb[lead])),
            "{palette}"
        );
    }
}

#[test]
fn the_dimmer_scales_the_light() {
    let red = |dimmer| {
        sums(&pixels(
            &preset("flame"),
            ambience(|all| all.dimmer = dimmer),
        ))[0]
    };
    for dimmer in [0, 10, 50, 75] {
        assert!((red(dimmer) / red(100) * 100.0 - f64::from(dimmer)).abs() < 1.0);
    }
}

#[test]
fn gamma_raises_each_channel_to_its_power() {
    // The second has no stop between black and its hottest colour.
    for name in ["flame", "classic-burn"] {
        let look = with(preset(name), &[("dither", 1)]);
        let plain = pixels(&look, Ambience::NEUTRAL);
        for gamma in [70, 150, 220] {
            let bent = sums(&pixels(&look, ambience(|ambience| ambience.gamma = gamma)));
            let raise =
                |level: u8| 255.0 * (f64::from(level) / 255.0).powf(f64::from(gamma) / 100.0);
            for channel in 0..2 {
                let exact: f64 = plain.iter().map(|rgb| raise(rgb[channel])).sum();
                let error = (bent[channel] - exact) / plain.len() as f64;
                assert!(error.abs() < 2.0, "{name} at {gamma}: {error}");
            }
        }
    }
}
