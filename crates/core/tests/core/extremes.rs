//! No settings panic or overflow. Test builds check every operation for overflow.

use brazier_core::{
    Effect, Engine, FrameSize, Gradient, Look, NamedPalette, Palette, Param, Stir, Stop, Text,
};

use crate::support::{Dice, next_frame, next_picture, panel_sizes, run, size, value, with};

/// A third are 160x80 or 80x160, a third those of any panel, and a third any at all.
fn any_size(dice: &mut Dice) -> FrameSize {
    let mut side = || [1, 320, 1 + dice.below(320), 1 + dice.below(320)][dice.below(4)];
    let odd = size(side(), side());
    let mut among = |count| panel_sizes().nth(dice.below(count)).unwrap();
    [among(2), among(16), odd][dice.below(3)]
}

fn any_look(dice: &mut Dice) -> Look {
    let mut look = Look::new(Effect::all().nth(dice.below(Effect::all().len())).unwrap());
    for param in Param::all() {
        look.set(param, value(param, dice)).unwrap();
    }
    let mut stops: Vec<Stop> = (0..2 + dice.below(Gradient::MAX_STOPS - 1))
        .map(|_| Stop {
            position: dice.below(256) as u8,
            rgb: [0; 3].map(|_| [0, 255, dice.below(256) as u8][dice.below(3)]),
        })
        .collect();
    stops.sort_by_key(|stop| stop.position);
    look.palette = NamedPalette::from_id(dice.below(2 * NamedPalette::all().len()) as u8).map_or(
        Palette::Custom(Gradient::new(&stops).unwrap()),
        Palette::Named,
    );
    let length = [0, dice.below(8), dice.below(Text::MAX_CHARS + 1)][dice.below(3)];
    let codes = (0..length).map(|_| dice.below(512) as u16).map(|code| {
        if Text::from_codes([code]).is_ok() {
            code
        } else {
            b' '.into()
        }
    });
    look.text = Text::from_codes(codes).unwrap();
    with(look, &[("fuel", i16::from(dice.below(8) != 0))])
}

#[test]
fn any_settings_and_changes_run_and_repeat_exactly() {
    for seed in 0..150 {
        let mut dice = Dice(seed);
        let mut look = any_look(&mut dice);
        let mut twins = [Engine::new(), Engine::new()];
        let size = any_size(&mut dice);
        for engine in &mut twins {
            engine.set_frame_size(size);
            engine.restart(&look, seed as u32);
        }
        for _ in 0..30 {
            let (fades, ticks) = (dice.below(3) == 0, dice.below(25));
            if dice.below(2) == 0 {
                look = any_look(&mut dice);
            } else {
                let param = Param::all().nth(dice.below(Param::all().len())).unwrap();
                look.set(param, value(param, &mut dice)).unwrap();
            }
            let stir = Stir::from_bytes([0; 4].map(|_| dice.below(256) as u8));
            let [first, second] = twins.each_mut().map(|engine| {
                if fades {
                    engine.fade_to(&look)
                } else {
                    engine.set_look(&look)
                }
                engine.stir(stir);
                run(engine, ticks);
                next_picture(engine)
            });
            assert!(first == second, "seed {seed}");
        }
    }
}

#[test]
fn extreme_settings_hold_through_every_level_of_fuel() {
    let mut dice = Dice(99);
    for _ in 0..150 {
        let look = with(any_look(&mut dice), &[("fuel", 1)]);
        let mut engine = Engine::new();
        engine.set_frame_size(any_size(&mut dice));
        engine.restart(&look, 0);
        run(&mut engine, 60);
        engine.set_look(&with(look, &[("fuel", 0)]));
        let mut undrawn = engine.clone();
        for _ in 0..90 {
            next_picture(&mut engine);
        }
        // Drawing must not disturb the fire.
        run(&mut undrawn, 90);
        assert!(
            next_picture(&mut engine) == next_picture(&mut undrawn),
            "{look:?}"
        );
    }
}

#[test]
fn an_unstarted_engine_is_black_until_it_is_given_a_look() {
    let mut engine = Engine::new();
    assert_eq!(next_frame(&mut engine).concat().iter().max(), Some(&0));
    engine.set_look(&Look::default());
    assert_ne!(next_frame(&mut engine).concat().iter().max(), Some(&0));
}
