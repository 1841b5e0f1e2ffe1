//! The levels that the LEDs and the backlight are given.

use brazier_device::{Leds, backlight_light};
use brazier_protocol::{BoardSetting, BoardValue, Setup};

const ORANGE: [u8; 3] = [255, 150, 40];

fn setup(leds: u32, dimmer: u32) -> Setup {
    let mut setup = Setup::DEFAULT;
    setup.wiring = "backlight=D1".parse().unwrap();
    for (name, value) in [("leds", leds), ("dimmer", dimmer)] {
        let setting = BoardSetting::from_name(name).unwrap();
        setting.set(&mut setup, BoardValue::Number(value)).unwrap();
    }
    setup
}

fn all(colour: [u8; 3], leds: u32, dimmer: u32) -> Leds {
    Leds::from_colours(&setup(leds, dimmer), |colours| colours.fill(colour))
}

fn milliamps(leds: Leds) -> f64 {
    let levels = leds.levels().as_flattened().iter();
    // The whole strip may be there, however few are lit.
    30.0 + levels
        .map(|&level| f64::from(level) / 255.0 * 20.0)
        .sum::<f64>()
}

#[test]
fn no_colours_draw_more_than_the_limit_and_white_uses_most_of_it() {
    let steps = || (0..=255).step_by(15);
    for count in 1..=30 {
        for red in steps() {
            for colour in steps().flat_map(|green| steps().map(move |blue| [red, green, blue])) {
                let drawn = milliamps(all(colour, count, 100));
                assert!(drawn <= 300.0, "{count} of {colour:?}: {drawn}");
            }
        }
    }
    assert!(milliamps(all([255; 3], 30, 100)) > 285.0);
}

#[test]
fn a_picture_s_orange_is_mostly_red_light_and_is_seen_as_orange_again() {
    assert_eq!(all([255; 3], 1, 100).levels(), [[255, 175, 239]]);
    assert_eq!(all(ORANGE, 1, 100).levels(), [[255, 54, 5]]);
    let seen = Leds::seen([255, 54, 5]);
    assert!(
        (0..3).all(|part| seen[part].abs_diff(ORANGE[part]) <= 2),
        "{seen:?}"
    );
}

#[test]
fn leds_dim_steadily_and_keep_their_hue_to_the_last_step() {
    for count in [1, 30] {
        let mut before = 0;
        for dimmer in 1..=100 {
            let [red, green, blue] = all(ORANGE, count, dimmer).levels()[0];
            let share = f64::from(green) / f64::from(red);
            assert!(
                (0.15..=0.28).contains(&share),
                "{red} and {green} at {dimmer}"
            );
            assert!(red >= before && blue < green);
            before = red;
        }
        assert!(
            all(ORANGE, count, 0)
                .levels()
                .iter()
                .all(|&led| led == [0; 3])
        );
    }
}

#[test]
fn the_limit_leaves_a_long_strip_its_flicker() {
    let red = |level| f64::from(all([level, level / 2, 0], 30, 100).levels()[0][0]);
    assert!((red(220) / red(160) - 2.0).abs() < 0.1);
}

#[test]
fn a_mirrored_picture_has_its_leds_the_other_way_round() {
    let mut setup = setup(3, 100);
    let left = |setup: &Setup| Leds::from_colours(setup, |colours| colours[0] = [255, 0, 0]);
    assert_eq!(left(&setup).levels(), [[255, 0, 0], [0; 3], [0; 3]]);
    setup.mirrored = true;
    assert_eq!(left(&setup).levels(), [[0; 3], [0; 3], [255, 0, 0]]);
}

#[test]
fn the_backlight_goes_from_off_to_steady_in_steps_that_look_even() {
    let light = |dimmer| backlight_light(&setup(0, dimmer));
    assert_eq!([light(0), light(1), light(100)], [0, 1, 256]);
    for dimmer in 1..=100 {
        let even = 256.0 * (f64::from(dimmer) / 100.0).powf(2.2);
        assert!((f64::from(light(dimmer)) - even).abs() < 3.5, "{dimmer}");
        assert!(light(dimmer) >= light(dimmer - 1));
    }
}
