//! Short and long presses, with contacts that bounce.

use brazier_core::Look;
use brazier_protocol::{Changes, Request};

use crate::bench::{Bench, SECOND, engine, look, next_frames};
use crate::playlist::{listing, with_entries};

/// Holds the button down or up for so many sixtieths of a second.
pub fn hold(bench: &mut Bench<'_>, down: bool, ticks: u64) {
    bench.mock().button_down = down;
    let end = bench.mock().now + ticks * SECOND / 60;
    while bench.mock().now < end {
        bench.device.step();
    }
    // The frame that has just come due.
    bench.device.step();
}

pub fn press(bench: &mut Bench<'_>, ticks: u64) {
    let bounce = [(true, 1), (false, 1)];
    let levels = [
        &[(false, 2)],
        &bounce[..],
        &[(true, ticks), (false, 1)],
        &bounce,
        &[(false, 2)],
    ];
    for (down, ticks) in levels.concat() {
        hold(bench, down, ticks);
    }
}

#[test]
fn a_press_starts_the_playlist_and_each_further_one_steps_on() {
    let mut bench = with_entries("abc");
    for expected in ["Abc", "aBc", "abC", "Abc"] {
        press(&mut bench, 4);
        assert_eq!(listing(&mut bench), expected);
    }
}

#[test]
fn a_press_is_a_switch_that_a_computer_can_replay() {
    let mut bench = with_entries("ab");
    bench.show(&Look::default());
    bench.order(Request::Restart { seed: 3, tick: 0 });
    press(&mut bench, 4);
    bench.run_frames(10);
    let switch = bench.ask(Request::Status).stamp.switch.unwrap();
    assert_eq!((switch.count, switch.index), (1, 0));

    let mut replica = engine(&Look::default(), 3);
    let mut expected = next_frames(&mut replica, switch.tick);
    replica.fade_to(&look(0));
    expected.extend(next_frames(&mut replica, 10));
    assert_eq!(bench.checksums(0, expected.len() as u8), (0, expected));
}

#[test]
fn a_glitch_or_an_empty_playlist_changes_nothing() {
    let (mut glitched, mut empty) = (with_entries("ab"), Bench::new());
    press(&mut empty, 4);
    for down in [false, false, true, false, false, false] {
        hold(&mut glitched, down, 1);
    }
    for mut bench in [glitched, empty] {
        assert_eq!(bench.ask(Request::Status).stamp.switch, None);
    }
}

#[test]
fn a_long_press_sleeps_and_any_press_wakes_without_a_step() {
    let mut bench = with_entries("ab");
    for (ticks, asleep) in [(70, true), (200, false), (70, true), (4, false)] {
        press(&mut bench, ticks);
        assert_eq!(bench.setup().1, asleep);
    }
    assert_eq!(listing(&mut bench), "ab");
}

#[test]
fn a_sleeping_board_sends_nothing_but_stays_in_step() {
    let mut bench = Bench::new();
    bench.show(&look(0));
    press(&mut bench, 70);
    bench.order(Request::Restart { seed: 3, tick: 0 });
    let frames_sent = bench.frames();
    hold(&mut bench, false, 20);
    assert_eq!(bench.frames(), frames_sent);
    let expected = next_frames(&mut engine(&look(0), 3), 15);
    assert_eq!(bench.checksums(0, 15), (0, expected));
}

#[test]
fn a_new_look_wakes_the_panel_and_an_edit_does_not() {
    let mut bench = Bench::new();
    press(&mut bench, 70);
    let changes = Changes::from_bytes(&[0, 1, 1]);
    let fade = false;
    bench.order(Request::Edit { changes, fade });
    assert!(bench.setup().1);
    bench.show(&look(1));
    assert!(!bench.setup().1);
}

#[test]
fn a_button_that_is_stuck_from_power_on_is_ignored() {
    let mut bench = Bench::new();
    hold(&mut bench, true, 200);
    assert!(!bench.setup().1);
}
