//! The board's own settings: burning down, power, the button's part in both, and shuffling.

use brazier_protocol::{
    AnyReply, BoardSetting, BoardValue, LaterRequest, Parts, Request, SetupItems,
};

use crate::bench::{Bench, SECOND, look};
use crate::button::{hold, press};
use crate::playlist::{listing, with_entries};

const HOUR: u32 = 3600;

fn set(bench: &mut Bench<'_>, settings: &[(&str, u32)]) {
    let mut setup = bench.setup().0;
    for &(name, value) in settings {
        let setting = BoardSetting::from_name(name).unwrap();
        setting.set(&mut setup, BoardValue::Number(value)).unwrap();
    }
    let request = LaterRequest::SetSetup(SetupItems::whole(&setup));
    bench.attempt_later(request).unwrap();
}

fn evening(bench: &mut Bench<'_>) -> u32 {
    match bench.ask_later(LaterRequest::ReadEvening) {
        AnyReply::Evening { ticks, .. } => ticks,
        other => panic!("unexpected {other:?}"),
    }
}

fn skip_to(bench: &mut Bench<'_>, ticks: u32) {
    bench
        .attempt_later(LaterRequest::SetEvening(ticks))
        .unwrap();
}

/// Lets so many ticks pass, and tells whether the panel then sleeps.
fn sleeps_after(bench: &mut Bench<'_>, ticks: u64) -> bool {
    hold(bench, false, ticks);
    bench.setup().1
}

#[test]
fn a_daily_timer_keeps_its_ticks_for_a_week_through_every_wrap() {
    let (burn, day) = (6 * HOUR * 60, 24 * HOUR * 60);
    let mut bench = Bench::new();
    set(
        &mut bench,
        &[("burn-time", 6 * HOUR), ("rest-time", 18 * HOUR)],
    );
    for days in 0..7 {
        for (turn, is_dusk) in [(burn, true), (day, false)] {
            // The clock and the tick both wrap within each turn.
            let before_wrap = (bench.mock().now | u64::from(u32::MAX)) - SECOND / 4;
            while bench.mock().now < before_wrap {
                // A longer leap would look like a step back.
                bench.mock().now = before_wrap.min(bench.mock().now + 10 * SECOND);
                bench.device.step();
            }
            let (seed, tick) = (1, u32::MAX - 20);
            let began = bench.order(Request::Restart { seed, tick }).tick;
            skip_to(&mut bench, days * day + turn - 30);
            assert_eq!(sleeps_after(&mut bench, 10), !is_dusk, "day {days}");
            assert_eq!(sleeps_after(&mut bench, 40), is_dusk, "day {days}");
            let passed = bench.ask(Request::Status).stamp.tick.wrapping_sub(began);
            assert!((50..60).contains(&passed), "{passed}");
            assert_eq!(evening(&mut bench), (turn - 30 + passed) % day);
        }
    }
}

#[test]
fn a_press_puts_a_log_on_while_it_burns_down_and_lights_it_once_it_is_out() {
    let mut bench = with_entries("ab");
    set(&mut bench, &[("burn-time", 100)]);
    for (ticks, is_out) in [(3000, false), (6000, true)] {
        skip_to(&mut bench, ticks);
        assert_eq!(sleeps_after(&mut bench, 2), is_out);
        press(&mut bench, 4);
        assert!(evening(&mut bench) < 10 && !sleeps_after(&mut bench, 2));
    }
    assert_eq!(listing(&mut bench), "ab");
}

#[test]
fn waking_a_hidden_fire_leaves_its_timer_alone() {
    let mut bench = Bench::new();
    set(&mut bench, &[("burn-time", 100)]);
    skip_to(&mut bench, 1000);
    for (ticks, asleep) in [(70, true), (4, false)] {
        press(&mut bench, ticks);
        assert_eq!(sleeps_after(&mut bench, 1), asleep);
    }
    assert!(evening(&mut bench) > 1070);
}

#[test]
fn without_power_it_dies_stays_dark_for_any_look_and_starts_dark_until_a_press() {
    let mut bench = Bench::new();
    set(&mut bench, &[("power", 0)]);
    assert!(!sleeps_after(&mut bench, 20) && sleeps_after(&mut bench, 100));
    bench.show(&look(1));
    assert!(sleeps_after(&mut bench, 2));
    for shown in [true, false] {
        bench.order(Request::TestCard(shown));
        assert_eq!(sleeps_after(&mut bench, 2), !shown);
    }
    bench.order(Request::Save(Parts::ALL));

    let mut bench = bench.rebooted();
    assert!(sleeps_after(&mut bench, 3));
    press(&mut bench, 4);
    assert!(!sleeps_after(&mut bench, 2) && bench.setup().0.power);

    let mut bench = bench.rebooted();
    bench.order(Request::FactoryReset);
    assert!(!sleeps_after(&mut bench, 3));
}

#[test]
fn a_slider_sends_the_panel_nothing_but_its_frames() {
    let mut bench = Bench::new();
    bench.run_frames(1);
    let before = (bench.frames(), bench.device.bus().resets);
    for step in 0..20 {
        set(
            &mut bench,
            &[
                ("dimmer", 5 * step),
                ("gamma", 10 + step),
                ("burn-time", 100 + step),
            ],
        );
    }
    assert_eq!((bench.frames(), bench.device.bus().resets), before);
}

#[test]
fn an_abandoned_trial_gives_the_evening_back_as_if_it_had_gone_on() {
    let mut bench = Bench::new();
    set(&mut bench, &[("burn-time", HOUR)]);
    skip_to(&mut bench, 10_000);
    bench.attempt_later(LaterRequest::Trial(true)).unwrap();
    set(&mut bench, &[("burn-time", 0)]);
    hold(&mut bench, false, 130);
    bench.ask(Request::Hello { session: 99 });
    assert_eq!(evening(&mut bench), 10_120);
}

/// The entries that play after so many presses each.
fn order_of(bench: &mut Bench<'_>, presses: usize) -> Vec<u8> {
    let next = |_| {
        press(bench, 2);
        bench.status().playing.unwrap()
    };
    (0..presses).map(next).collect()
}

#[test]
fn shuffling_plays_every_entry_once_a_round_and_none_twice_running() {
    let mut bench = with_entries("abcde");
    set(&mut bench, &[("shuffle", 1)]);
    let order = order_of(&mut bench, 30);
    assert!(order.windows(2).all(|pair| pair[0] != pair[1]), "{order:?}");
    let mut rounds: Vec<&[u8]> = order.chunks(5).collect();
    for round in &rounds {
        assert!((0..5).all(|index| round.contains(&index)), "{order:?}");
    }
    rounds.dedup();
    assert!(rounds.len() > 3, "{order:?}");
}

#[test]
fn a_shuffled_round_goes_on_when_entries_move_or_go() {
    let mut bench = with_entries("abcdef");
    set(&mut bench, &[("shuffle", 1)]);
    for index in [0, 2] {
        bench.order(Request::Play { index });
    }
    bench.order(Request::MoveEntry { from: 0, to: 4 });
    bench.order(Request::RemoveEntry { index: 0 });
    assert_eq!(listing(&mut bench), "Cdeaf");
    let mut rest = order_of(&mut bench, 3);
    rest.sort();
    assert_eq!(rest, [1, 2, 4]);
}
