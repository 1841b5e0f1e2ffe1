//! Burning down, resting, the power, and a new log.

use brazier_core::{
    Ambience, Effect, Engine, Look, Orientation::Landscape, Param, Preset, TICKS_PER_SECOND, Text,
    rgb888,
};

use crate::support::{
    Dice, ambience, burning, burning_in, burnt_down, is_black, light, lightness, next_picture,
    panel_sizes, picture, preset, run, size, timed, value, with,
};

const HOUR: u32 = 3600;
const DAY_TICKS: u32 = 24 * HOUR * TICKS_PER_SECOND;

fn off() -> Ambience {
    ambience(|ambience| ambience.power = false)
}

fn assert_same_frames(a: &mut Engine, b: &mut Engine, ticks: usize) {
    for tick in 0..ticks {
        a.advance();
        b.advance();
        assert!(tick % 10 != 0 || picture(a) == picture(b), "tick {tick}");
        let mut lamps = [[[0; 3]; 5]; 2];
        a.firelight(&mut lamps[0]);
        b.firelight(&mut lamps[1]);
        assert_eq!(lamps[0], lamps[1], "tick {tick}");
    }
}

/// The bright pixels of the next half second in some rows.
fn bright_pixels(engine: &mut Engine, rows: std::ops::Range<usize>) -> usize {
    let is_bright = |pixel: &&u16| rgb888(**pixel)[0] > 140;
    (0..30)
        .map(|_| {
            next_picture(engine)[rows.clone()]
                .concat()
                .iter()
                .filter(is_bright)
                .count()
        })
        .sum()
}

#[test]
fn neutral_settings_and_the_first_quarter_of_an_evening_change_nothing() {
    for effect in Effect::all().filter(|effect| effect.name() != "candle") {
        for (ambience, evening) in [
            (Ambience::NEUTRAL, 0),
            (timed(0, 1), 1000),
            (timed(HOUR, 0), HOUR * TICKS_PER_SECOND / 4 - 70),
        ] {
            let mut plain = burning(&Look::new(effect), 0);
            let mut engine = plain.clone();
            engine.set_ambience(ambience);
            engine.set_evening(evening);
            assert_same_frames(&mut plain, &mut engine, 70);
        }
    }
}

#[test]
fn two_engines_that_join_draw_alike_whatever_their_pasts() {
    let mut dice = Dice(7);
    let pasts: [fn(&mut Engine); 4] = [
        |_| {},
        |engine| engine.set_ambience(off()),
        |engine| engine.set_ambience(timed(1, 0)),
        |engine| {
            engine.set_ambience(ambience(|past| (past.gamma, past.dimmer) = (250, 9)));
            run(engine, 60);
            engine.put_log_on();
            engine.fade_to(&preset("candles"));
        },
    ];
    for (turn, effect) in Effect::all().cycle().take(12).enumerate() {
        let mut shared = timed(2, 1);
        (shared.gamma, shared.dimmer, shared.power) = (140, 60, turn != 5);
        let evening = dice.below(180) as u32;
        let [mut a, mut b] = [pasts[turn % 4], |_| {}].map(|past| {
            let mut engine = burning(&preset("hearth"), dice.below(9));
            past(&mut engine);
            run(&mut engine, 40 + dice.below(60));
            engine.set_ambience(shared);
            engine.set_evening(evening);
            engine.restart(&Look::new(effect), 5);
            engine
        });
        assert_same_frames(&mut a, &mut b, 200);
    }
}

#[test]
fn six_hours_and_eighteen_are_a_day_to_the_tick_for_a_week() {
    let mut engine = burning(&Look::fireplace(), 0);
    engine.set_ambience(timed(6 * HOUR, 18 * HOUR));
    for day in 0..7 {
        engine.set_evening(day * DAY_TICKS + DAY_TICKS / 4 - 2);
        engine.advance();
        assert!(engine.is_burning_down() && !engine.is_dark());
        engine.advance();
        assert!(!engine.is_burning_down() && engine.is_dark() && is_black(&engine));

        engine.set_evening((day + 1) * DAY_TICKS - 2);
        engine.advance();
        assert!(engine.is_dark());
        engine.advance();
        assert!(engine.evening() == 0 && !engine.is_dark());
        run(&mut engine, 200);
        assert!(light(&mut engine, 5) > 0.08, "day {day}");
    }
}

#[test]
fn a_whole_rest_is_counted_without_skipping() {
    let mut engine = burning(&preset("candle"), 0);
    engine.set_ambience(timed(1, 24 * HOUR - 1));
    run(&mut engine, DAY_TICKS as usize - 1);
    assert!(engine.is_dark());
    engine.advance();
    assert!(engine.evening() == 0 && !engine.is_dark());
}

#[test]
fn a_new_burn_time_or_power_starts_the_evening_again_and_other_changes_keep_it() {
    let mut engine = burning(&preset("candle"), 0);
    let mut evening_after = |ambience: Ambience, ticks: usize| {
        engine.set_ambience(ambience);
        run(&mut engine, ticks);
        (engine.evening(), engine.is_dark())
    };
    assert_eq!(evening_after(timed(2, 0), 50), (50, false));
    assert_eq!(evening_after(timed(2, 0), 500), (120, true));
    assert_eq!(evening_after(timed(2, 9), 200), (320, true));
    assert_eq!(evening_after(timed(2, 1), 1), (0, false));
    assert_eq!(evening_after(timed(2, 5), 30), (30, false));
    assert_eq!(evening_after(timed(3, 5), 10), (10, false));
    let mut unpowered = timed(3, 5);
    unpowered.power = false;
    assert_eq!(evening_after(unpowered, 2000), (10, true));
    assert_eq!(evening_after(timed(3, 5), 4), (4, false));
    assert_eq!(evening_after(timed(0, 5), 900), (0, false));
}

#[test]
fn flames_shrink_and_embers_outlast_them() {
    for name in ["fireplace", "flame", "doom", "demoscene", "burn", "fluid"] {
        let [hearty, low, embers] = [20, 64, 86].map(|percent| {
            let mut engine = burnt_down(Landscape, &with(preset(name), &[("sparks", 1)]), percent);
            run(&mut engine, 60);
            let flames = if name == "fireplace" { 0..56 } else { 0..66 };
            [flames, 66..80].map(|rows| bright_pixels(&mut engine, rows))
        });
        assert!(
            hearty[0] > 2 * low[0] && low[0] > 0,
            "{name}: {hearty:?} {low:?}"
        );
        assert!(embers[0] == 0 && embers[1] > 30 * 40, "{name}: {embers:?}");
    }
}

#[test]
fn embers_breathe() {
    let mut engine = burnt_down(Landscape, &preset("stove"), 86);
    let before = picture(&engine).concat();
    run(&mut engine, 120);
    let pairs = before.iter().zip(picture(&engine).concat());
    let changed = pairs.filter(|&(&a, b)| (lightness(a) - lightness(b)).abs() > 0.05);
    assert!(changed.count() > 100);
}

#[test]
fn candles_go_out_one_by_one_and_their_wicks_glow_last() {
    let counts = [60, 83, 89, 92].map(|percent| {
        let mut engine = burnt_down(Landscape, &preset("candles"), percent);
        let mut lit = [0; 3];
        for _ in 0..20 {
            for row in &next_picture(&mut engine)[..68] {
                for (x, &pixel) in row.iter().enumerate() {
                    lit[x * 3 / 160] += usize::from(rgb888(pixel)[0] > 140);
                }
            }
        }
        assert!(lit[0] > 0, "at {percent}%");
        lit.iter().filter(|&&pixels| pixels > 20 * 12).count()
    });
    assert_eq!(counts, [3, 2, 1, 0]);
}

#[test]
fn every_look_ends_black_without_a_jump() {
    let mut pale = with(preset("flame"), &[("reverse", 1)]);
    pale.text = Text::new("Good night").unwrap();
    for look in Preset::all().map(Preset::look).chain([pale]) {
        let mut engine = burning(&look, 0);
        engine.set_ambience(timed(10, 0));
        engine.set_evening(520);
        engine.settle();
        let mut last = light(&mut engine, 1);
        while !engine.is_dark() {
            let now = light(&mut engine, 1);
            assert!((now - last).abs() < 0.06, "{look:?}: {last} to {now}");
            last = now;
        }
        assert!(engine.evening() == 600 && is_black(&engine), "{look:?}");
    }
}

#[test]
fn the_power_lets_it_die_within_two_seconds_and_catch_again() {
    for effect in Effect::all() {
        let mut engine = burning(&Look::new(effect), 120);
        let full = light(&mut engine, 10);
        engine.set_ambience(off());
        run(&mut engine, 10);
        assert!(light(&mut engine, 1) > full / 2.0, "{effect:?}");
        run(&mut engine, 50);
        assert!(!engine.is_dark());
        run(&mut engine, 59);
        engine.put_log_on();
        engine.advance();
        assert!(engine.is_dark() && is_black(&engine), "{effect:?}");

        engine.set_ambience(Ambience::NEUTRAL);
        assert!(light(&mut engine, 5) < full / 20.0, "{effect:?}");
        run(&mut engine, 240);
        assert!(light(&mut engine, 10) > full * 0.6, "{effect:?}");
    }
}

#[test]
fn a_look_that_is_given_in_the_dark_is_the_one_that_is_lit() {
    let [mut changed, mut direct] = ["doom", "candles"].map(|name| {
        let mut engine = burning(&preset(name), 0);
        engine.set_ambience(off());
        run(&mut engine, 120);
        engine.fade_to(&preset("candles"));
        engine.advance();
        assert!(is_black(&engine));
        engine.set_ambience(Ambience::NEUTRAL);
        engine
    });
    assert_same_frames(&mut changed, &mut direct, 100);
}

#[test]
fn a_log_throws_sparks_and_the_flames_rise_again() {
    let mut engine = burnt_down(Landscape, &with(Look::fireplace(), &[("sparks", 0)]), 88);
    assert_eq!(bright_pixels(&mut engine, 0..50), 0);
    engine.put_log_on();
    assert_eq!(engine.evening(), 0);
    let sparks = bright_pixels(&mut engine, 0..50);
    assert!((100..30 * 48).contains(&sparks), "{sparks}");
    run(&mut engine, 150);
    assert!(bright_pixels(&mut engine, 0..50) > 30 * 300);
}

#[test]
fn any_look_burns_down_at_any_size_and_with_any_ambience() {
    let mut dice = Dice(21);
    let sizes = panel_sizes().chain([size(1, 1), size(320, 8), size(8, 320), size(48, 40)]);
    for (turn, size) in sizes.cycle().take(120).enumerate() {
        let mut look = Look::new(Effect::all().nth(dice.below(Effect::all().len())).unwrap());
        for param in Param::all() {
            look.set(param, value(param, &mut dice)).unwrap();
        }
        look.text = Text::new(["", "", "Hi"][turn % 3]).unwrap();
        let mut engine = burning_in(size, &look, 0);
        let mut ambience = timed(
            [1, 1, 2, u32::MAX][dice.below(4)],
            [0, 1, u32::MAX][dice.below(3)],
        );
        (ambience.gamma, ambience.dimmer) = (dice.below(400) as u16, dice.below(256) as u8);
        engine.set_ambience(ambience);
        for tick in 0..70 {
            match dice.below(60) {
                0 => engine.put_log_on(),
                1 => engine.set_evening(u32::MAX - dice.below(1 << 24) as u32),
                2 => engine.fade_to(&preset("lantern")),
                _ => engine.advance(),
            }
            engine.firelight(&mut [[0; 3]; 30][..tick % 31]);
            if tick % 12 == 0 && engine.is_dark() != is_black(&engine) {
                assert!(!engine.is_dark(), "{look:?}");
            }
        }
    }
}
