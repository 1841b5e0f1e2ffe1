//! The light for lamps in the room.

use brazier_core::{Engine, Look, Orientation, Preset};

use crate::support::{ambience, burning, burning_in, burnt_down, preset, run, with};

fn lamps<const COUNT: usize>(engine: &Engine) -> [[u8; 3]; COUNT] {
    let mut lamps = [[9; 3]; COUNT];
    engine.firelight(&mut lamps);
    lamps
}

fn level(lamp: [u8; 3]) -> i32 {
    lamp.into_iter().map(i32::from).sum()
}

/// Each lamp's level in each of the next ticks.
fn levels(engine: &mut Engine, ticks: usize) -> Vec<[i32; 9]> {
    let next = |_| {
        engine.advance();
        lamps(engine).map(level)
    };
    (0..ticks).map(next).collect()
}

fn largest_step(levels: &[[i32; 9]]) -> i32 {
    let steps = levels
        .windows(2)
        .flat_map(|pair| (0..9).map(|lamp| pair[0][lamp] - pair[1][lamp]));
    steps.map(i32::abs).max().unwrap()
}

#[test]
fn every_look_lights_the_room_and_flickers_without_strobing() {
    for preset in Preset::all() {
        for orientation in [Orientation::Landscape, Orientation::Portrait] {
            let levels = levels(&mut burning_in(orientation, &preset.look(), 100), 90);
            let middle = || levels.iter().map(|lamps| lamps[4]);
            let (least, most) = (middle().min().unwrap(), middle().max().unwrap());
            assert!(
                least > 30 && most > least + 4,
                "{preset:?}: {least} to {most}"
            );
            // Of the 765 that white has.
            assert!(largest_step(&levels) < 50, "{preset:?}");
        }
    }
}

#[test]
fn it_is_warm_and_stands_where_the_flames_do() {
    let engine = burning(&Look::fireplace(), 120);
    for [red, green, blue] in lamps::<30>(&engine).into_iter().chain(lamps::<1>(&engine)) {
        assert!(red > green && green > blue);
    }
    for wind in [-100, 100] {
        let look = with(preset("torch"), &[("wind", wind)]);
        let levels = levels(&mut burning(&look, 60), 60);
        let lean: i32 = levels.iter().map(|lamps| lamps[6] - lamps[2]).sum();
        assert!(lean * i32::from(wind.signum()) > 60 * 20, "{lean}");
    }
}

#[test]
fn it_follows_the_evening_but_neither_dimmer_nor_gamma() {
    let [hearty, embers, last, dark] = [10, 86, 98, 100].map(|percent| {
        level(
            lamps::<1>(&burnt_down(
                Orientation::Landscape,
                &Look::fireplace(),
                percent,
            ))[0],
        )
    });
    assert!(hearty > embers && embers > last && last > 0 && dark == 0);

    let mut plain = burning(&Look::fireplace(), 60);
    let mut dimmed = plain.clone();
    dimmed.set_ambience(ambience(|ambience| {
        (ambience.dimmer, ambience.gamma) = (3, 220)
    }));
    assert_eq!(levels(&mut plain, 10), levels(&mut dimmed, 10));
    assert_eq!(lamps(&Engine::new()), [[0; 3]]);
}

#[test]
fn it_fades_with_the_look() {
    let mut engine = burning(&preset("flame"), 60);
    engine.fade_to(&preset("gas-ring"));
    assert!(largest_step(&levels(&mut engine, 70)) < 50);
    run(&mut engine, 10);
    let [red, _, blue] = lamps::<1>(&engine)[0];
    assert!(blue > 100 && red < 30);
}
