//! Power, the dimmer, burning down, the LEDs and shuffle, with a board and without.

use brazier_core::TICKS_PER_SECOND;
use brazier_link::Port;
use brazier_protocol::{Pin, Signal, Wiring};
use egui::{Event, Key, PointerButton, Pos2, vec2};

use super::board::host_with_board;
use super::socket::{PORT, board_with_button, first_release_board};
use super::window::{TestWindow, on, preset};
use crate::Launch;

fn enter(window: &mut TestWindow, slider: &str, value: &str) {
    window.click(&format!("{slider} value"));
    window.send([Event::Text(value.to_owned())]);
    window.press(Key::Enter);
}

fn along(window: &TestWindow, slider: &str, share: f32) -> Pos2 {
    window.find(slider).lerp_inside([share, 0.5])
}

fn scrub(window: &mut TestWindow, share: f32) {
    window.click_at(along(window, "Time of the evening", share));
}

/// The sum of the panel's red, after the flames have had time to follow.
fn light(window: &mut TestWindow) -> u32 {
    window.editor().tick(3 * TICKS_PER_SECOND);
    window.run(1);
    window.seen().iter().map(|&it| u32::from(it >> 11)).sum()
}

fn on_the_tab(mut window: TestWindow) -> TestWindow {
    window.click("Evening tab");
    window
}

#[test]
fn a_dark_fire_says_why_and_is_lit_by_one_click_also_after_a_restart() {
    let mut window = on_the_tab(TestWindow::new(on("doom")));
    window.click("Power");
    enter(&mut window, "Dimmer", "0");
    assert_eq!(light(&mut window), 0);
    let mut window = TestWindow::open(&window.close(), Launch::new());
    assert!(window.run(2).contains("The power is switched off"));
    let card = window.find("Look: doom").shrink(30.0);
    assert!(window.paint(card).iter().any(|pixel| pixel >> 16 > 0x80));
    window.click("Switch it on");
    assert!(light(&mut window) > 10_000 && window.app().darkness().is_none());
    window.command(Key::Z);
    assert_eq!(light(&mut window), 0);
}

#[test]
fn the_dimmer_dims_by_the_colours_or_the_backlight_and_a_drag_is_one_step() {
    let mut window = on_the_tab(TestWindow::new(on("doom")));
    for backlight in [None, Some(Pin::D1)] {
        (window.app()).use_wiring(Wiring::DEFAULT.with(Signal::Backlight, backlight));
        let full = light(&mut window);
        window.button(along(&window, "Dimmer", 0.8), PointerButton::Primary, true);
        window.editor().tick(2 * TICKS_PER_SECOND);
        window.send([Event::PointerMoved(along(&window, "Dimmer", 0.0))]);
        assert!(window.run(1).contains("The dimmer is at 0%"));
        window.button(along(&window, "Dimmer", 0.4), PointerButton::Primary, false);
        let dimmed = light(&mut window);
        assert!(
            (full / 5..full * 2 / 3).contains(&dimmed),
            "{dimmed} of {full}"
        );
        window.command(Key::Z);
        assert_eq!(window.field("Dimmer"), Some("100"));
    }
}

#[test]
fn the_scrubber_goes_through_the_evening_and_the_rest_also_while_paused() {
    let mut window = on_the_tab(TestWindow::new(on("fireplace")));
    assert!(!window.has("Time of the evening") && !window.has("Put a log on"));
    enter(&mut window, "Burn time", "6h");
    let fresh = light(&mut window);
    assert!(window.run(1).contains("Lit 0:03 ago\nOut in 5:59:57"));
    scrub(&mut window, 0.8);
    assert!((1..fresh / 2).contains(&light(&mut window)));
    window.press(Key::Space);
    scrub(&mut window, 0.99);
    window.press(Key::End);
    assert_eq!(light(&mut window), 0);
    assert!(window.run(1).contains("The fire has burnt down"));
    window.click("Light it again");
    assert!(light(&mut window) > fresh / 3);
    window.press(Key::Space);

    enter(&mut window, "Rest time", "18h");
    scrub(&mut window, 0.9);
    assert!(window.run(1).contains("Burnt down. Lights again in "));
    window.press(Key::End);
    light(&mut window);
    assert!(light(&mut window) > fresh / 2);
}

#[test]
fn just_the_fire_burns_down_too() {
    let mut window = on_the_tab(TestWindow::new(on("doom")));
    enter(&mut window, "Burn time", "5s");
    window.press(Key::F);
    window.editor().tick(5 * TICKS_PER_SECOND);
    assert!(window.run(1).contains("The fire has burnt down"));
    let top = window.find("Fire").with_max_y(300.0);
    assert!(window.paint(top).iter().all(|&pixel| pixel == 0));
    assert_eq!(window.run(200), "", "the room is left dark");
    assert!(!window.editor().keeps_screen_awake());
    // On the button, which this tap only brings back.
    window.click_at(window.find("Fire").center() + vec2(0.0, 12.0));
    window.run(30);
    window.click("Light it again");
    assert!(!window.run(1).contains("burnt down") && window.editor().keeps_screen_awake());
}

#[test]
fn the_screen_stays_awake_through_a_rest_and_changing_the_view_takes_no_time() {
    let mut window = on_the_tab(TestWindow::new(on("doom")));
    enter(&mut window, "Burn time", "10s");
    enter(&mut window, "Rest time", "1h");
    window.press(Key::Space);
    window.app().set_evening(20 * TICKS_PER_SECOND);
    for is_awake in [true, false] {
        window.press(Key::F);
        window.run(2);
        assert_eq!(window.editor().keeps_screen_awake(), is_awake);
        assert_eq!(window.app().evening().ticks, 20 * TICKS_PER_SECOND);
    }
}

#[test]
fn a_paused_picture_follows_the_power_wholly_and_the_dimmer_by_one_frame() {
    let [mut window, mut untouched] = [(); 2].map(|()| {
        let mut window = on_the_tab(TestWindow::new(on("fireplace")));
        window.app().preview.pause_on_grown_fire();
        window
    });
    window.click("Power");
    assert_eq!(light(&mut window), 0);
    window.click("Switch it on");
    assert_eq!(light(&mut window), light(&mut untouched));
    for level in ["50", "100"] {
        enter(&mut window, "Dimmer", level);
        window.run(1);
        untouched.app().preview.step();
    }
    assert_eq!(light(&mut window), light(&mut untouched));
}

#[test]
fn a_dark_fire_is_not_saved_or_pictured_without_a_word_and_the_boards_button_lights_it() {
    let host = host_with_board("bgr");
    host.socket.plug_in(board_with_button(Pin::D2));
    let mut window = on_the_tab(TestWindow::connected(&host, on("doom")));
    (window.app()).use_wiring(Wiring::DEFAULT.with(Signal::Button, Some(Pin::D2)));
    window.wait_for_text("The wiring is saved");
    window.click("Power");
    window.command(Key::B);
    window.wait_for_text("The power is switched off, so it starts dark");
    window.click("Board tab");
    window.wait_for_text("Its panel is asleep. The power is switched off.");
    window.app().screenshot();
    window.wait_for_text("but the picture is dark. The power is switched off");
    for down in [true, false] {
        host.socket.board().set_button(down);
        window.run(6);
    }
    window.wait_until("the power", |it| it.app().preview.options.setup.power);
    for _ in 0..120 {
        window.run(1);
        assert!(window.app().darkness().is_none());
    }
    assert!(window.title().contains("in step") && light(&mut window) > 10_000);
}

#[test]
fn a_board_that_rests_and_lights_again_is_never_said_to_be_put_to_sleep() {
    let host = host_with_board("bgr");
    let mut window = on_the_tab(TestWindow::connected(&host, on("doom")));
    enter(&mut window, "Burn time", "5s");
    enter(&mut window, "Rest time", "3s");
    window.app().set_evening(3 * TICKS_PER_SECOND);
    let mut remedies: Vec<_> = (0..8 * TICKS_PER_SECOND)
        .map(|_| {
            window.run(1);
            window.app().darkness().map(|it| it.remedy())
        })
        .collect();
    remedies.dedup();
    assert_eq!(remedies, [None, Some("Light it again"), None]);
}

#[test]
fn a_board_follows_the_scrubber_in_step_and_a_new_window_follows_the_board() {
    let host = host_with_board("bgr");
    let mut window = on_the_tab(TestWindow::connected(&host, on("doom")));
    assert!(!window.run(1).contains("newer firmware"));
    enter(&mut window, "Burn time", "1h");
    enter(&mut window, "LEDs", "8");
    scrub(&mut window, 0.5);
    let minutes = |window: &mut TestWindow| {
        window.run(90);
        window.wait_for_title("in step");
        let boards = window.app().board.connection.state.evening.unwrap();
        [boards, window.app().evening().ticks].map(|ticks| ticks / TICKS_PER_SECOND / 60)
    };
    assert_eq!(minutes(&mut window), [30, 30]);
    let leds = &window.app().preview.leds;
    assert!(leds.len() == 8 && leds.iter().all(|[red, _, blue]| red > blue));
    let mut window = on_the_tab(TestWindow::connected(&window.close(), Launch::new()));
    assert_eq!(minutes(&mut window), [30, 30]);
    window.click("Put a log on");
    assert_eq!(minutes(&mut window), [0, 0]);
}

#[test]
fn leds_bring_their_pin_and_a_clash_is_explained() {
    let mut window = on_the_tab(TestWindow::new(on("doom")));
    enter(&mut window, "LEDs", "12");
    let mut window = on_the_tab(TestWindow::open(&window.close(), Launch::new()));
    light(&mut window);
    let leds = &window.app().preview.leds;
    assert!(leds.len() == 12 && leds.iter().all(|[red, _, blue]| red > blue));
    enter(&mut window, "LEDs", "0");
    let wiring = window.app().preview.options.setup.wiring;
    assert_eq!(wiring.pin(Signal::Leds), Some(Pin::D4), "to put them out");
    window.app().use_wiring(Wiring::DEFAULT);
    assert_eq!(window.app().preview.options.setup.wiring, Wiring::DEFAULT);
    (window.app()).use_wiring(Wiring::DEFAULT.with(Signal::Dc, Some(Pin::D4)));
    enter(&mut window, "LEDs", "3");
    assert!(window.run(1).contains("DC and LEDs would both be on D4"));
    assert_eq!(window.field("LEDs"), Some("0"));
}

#[test]
fn the_virtual_board_gets_leds_without_a_power_cut() {
    let port = brazier_link::VIRTUAL_PORT.parse().unwrap();
    let mut window = on_the_tab(TestWindow::new(on("doom").port(port)));
    window.wait_for_title("in step");
    enter(&mut window, "LEDs", "8");
    window.run(90);
    assert_eq!(window.app().board.connection.state.connections, 1);
    let leds = &window.app().preview.leds;
    assert!(leds.len() == 8 && leds.iter().all(|[red, _, blue]| red > blue));
}

#[test]
fn the_window_shuffles_every_entry_once_a_round() {
    let mut window = TestWindow::new(on("doom"));
    for name in ["doom", "burn", "candle", "flame"] {
        window.app().open_look(name, preset(name));
        window.app().add_to_playlist();
    }
    (window.app()).edit_playlist(|entries| entries.iter_mut().for_each(|it| it.seconds = 1));
    window.size.y = 1400.0;
    window.click("Board tab");
    window.click("Shuffle");
    window.app().play_entry(0);
    let mut order = Vec::new();
    for _ in 0..16 {
        order.extend(window.app().playing_entry());
        window.editor().tick(TICKS_PER_SECOND);
    }
    let is_whole = |round: &[usize]| (0..4).all(|entry| round.contains(&entry));
    assert!(order.chunks(4).all(is_whole), "{order:?}");
    assert!(order.windows(2).all(|pair| pair[0] != pair[1]), "{order:?}");
    assert_ne!(order[..8], order[8..]);
}

#[test]
fn old_firmware_is_named_before_anything_is_refused() {
    let host = host_with_board("bgr");
    host.socket.plug_in(first_release_board());
    let launch = Launch::new().port(Port::Path(PORT.to_owned()));
    let mut window = on_the_tab(TestWindow::open(&host, launch));
    window.wait_for_text(
        "newer firmware: Power, Dimmer, Burn time, Rest time, LEDs, Gamma, Shuffle.",
    );
    assert!(window.has("Flash the board"));
    window.click("Power");
    window.wait_until("the refusal", |window| window.lit().any(|it| it == "Power"));
    assert!(window.app().darkness().is_none());
}
