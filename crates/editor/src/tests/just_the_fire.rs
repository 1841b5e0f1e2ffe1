//! The view with nothing but the fire.

use std::rc::Rc;

use brazier_core::FrameSize;
use brazier_protocol::{BoardSetting, BoardValue, Pin, Signal, Wiring};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, pos2, vec2};

use super::board::host_with_board;
use super::host::TestHost;
use super::window::{TestWindow, on, preset};
use crate::Launch;
use crate::state::board::choice::Choice;

const WAY_BACK: &str = "Open the editor";

fn is_just_the_fire(window: &mut TestWindow) -> bool {
    let shows = window.editor().shows_just_the_fire();
    assert_eq!([window.has("Fire"), window.has("Save")], [shows, !shows]);
    shows
}

fn screen(window: &mut TestWindow) -> Vec<u32> {
    window.paint(Rect::from_min_size(Pos2::ZERO, window.size))
}

#[test]
fn a_button_a_key_and_a_double_tap_go_both_ways_and_escape_leaves() {
    let double_tap = |window: &mut TestWindow| {
        window.run(30);
        window.click_at(pos2(400.0, 300.0));
        window.click_at(pos2(415.0, 310.0));
    };
    type Way = fn(&mut TestWindow);
    let ways: [(Way, Way); 4] = [
        (|it| it.click("Just the fire"), |it| it.click(WAY_BACK)),
        (|it| it.press(Key::F), |it| it.press(Key::F)),
        (|it| it.press(Key::F), |it| it.press(Key::Escape)),
        (double_tap, double_tap),
    ];
    let mut window = TestWindow::new(on("doom"));
    for (there, back) in ways {
        there(&mut window);
        window.run(20);
        assert!(is_just_the_fire(&mut window));
        back(&mut window);
        assert!(!is_just_the_fire(&mut window));
    }
    for _ in 0..2 {
        window.run(30);
        window.click("Picture");
    }
    assert!(!is_just_the_fire(&mut window), "two slow clicks");
}

#[test]
fn the_fire_takes_the_shape_of_the_screen_and_the_panel_keeps_its_own() {
    let mut window = TestWindow::new(on("flame").just_the_fire(true));
    let before = window.app().history.wanted.clone();
    for (size, frame) in [
        (vec2(640.0, 360.0), (320, 180)),
        (vec2(390.0, 844.0), (160, 320)),
    ] {
        window.size = size;
        window.run(1);
        assert_eq!(
            window.app().preview.screen_size(),
            FrameSize::new(frame.0, frame.1)
        );
        let pixels = screen(&mut window);
        let foot = &pixels[pixels.len() - size.x as usize..];
        let lit = foot.iter().filter(|&&pixel| pixel >> 16 > 100).count();
        assert!(
            lit > foot.len() / 2,
            "a grown fire reaches the foot at {size}"
        );
    }
    for key in [Key::T, Key::G, Key::N, Key::C] {
        window.press(key);
    }
    window.press(Key::Escape);
    assert!(window.app().history.wanted == before && !window.app().preview.options.test_card);
    assert_eq!(window.find("Picture").aspect_ratio(), 2.0);
}

#[test]
fn the_buttons_and_the_pointer_fade_and_the_tap_that_brings_them_back_presses_nothing() {
    let mut window = TestWindow::new(on("doom").just_the_fire(true));
    let button = window.find(WAY_BACK).center();
    assert_eq!(window.run(200), "");
    assert_eq!(window.cursor, egui::CursorIcon::None);
    window.click_at(button);
    window.run(30);
    assert!(is_just_the_fire(&mut window) && window.has(WAY_BACK));
    assert_ne!(window.cursor, egui::CursorIcon::None);
}

#[test]
fn a_drag_stirs_it_and_a_board_which_stays_in_step_and_is_not_changed() {
    let [stirred, unstirred] = [true, false].map(|held| {
        let host = host_with_board("bgr");
        let mut window = TestWindow::connected(&host, on("fluid"));
        window.command(Key::B);
        window.wait_for_text("Saved to the board");
        window.size = vec2(390.0, 844.0);
        window.press(Key::F);
        window.button(pos2(150.0, 600.0), PointerButton::Primary, held);
        window.send([Event::PointerMoved(pos2(190.0, 590.0))]);
        window.run(20);
        assert!(window.title().contains("in step"), "{}", window.title());
        let state = &window.app().board.connection.state;
        assert!(!state.status.unwrap().unsaved.any());
        (screen(&mut window), host.socket.board().picture())
    });
    assert!(stirred.0 != unstirred.0 && stirred.1 != unstirred.1);
}

#[test]
fn started_in_it_the_playlist_plays_unless_a_look_is_named() {
    let mut window = TestWindow::new(on("doom"));
    for name in ["candle", "flame"] {
        window.app().open_look(name, preset(name));
        window.app().add_to_playlist();
    }
    window.app().edit_playlist(|entries| entries[0].seconds = 2);
    window.run(1);
    let host = window.close();
    let mut window = TestWindow::open(&host, Launch::new().just_the_fire(true));
    assert_eq!(window.look(), preset("candle"));
    window.run(121);
    assert_eq!(window.look(), preset("flame"));
    let window = TestWindow::open(&window.close(), on("doom").just_the_fire(true));
    assert_eq!(window.look(), preset("doom"));
}

#[test]
fn problems_and_dialogs_show_over_it() {
    let mut window = TestWindow::new(on("doom").just_the_fire(true));
    window.editor().warn("The disk is full");
    assert!(window.run(400).contains("The disk is full"));
    window.command(Key::S);
    assert!(window.has("Cancel"));
    window.press(Key::Escape);
    assert!(!window.has("Cancel") && is_just_the_fire(&mut window));
    window
        .app()
        .accept(crate::state::messages::Offer::ShowChoices);
    window.run(1);
    assert!(!is_just_the_fire(&mut window));
}

#[test]
fn for_less_motion_a_grown_fire_stands_still_until_it_is_played() {
    let host = Rc::new(TestHost::default());
    host.is_a_macs_page.set(true);
    let mut window = TestWindow::open(&host, on("flame").just_the_fire(true));
    window.size = vec2(400.0, 300.0);
    window.run(30);
    let still = screen(&mut window);
    window.run(200);
    assert!(still == screen(&mut window) && still.iter().any(|&pixel| pixel >> 16 > 200));
    window.click("Play");
    assert!(!window.app().preview.paused);
}

#[test]
fn the_key_help_lists_the_keys_that_work_here() {
    let mut window = TestWindow::new(on("doom"));
    window.press_with(Modifiers::COMMAND, Key::PageUp);
    assert_eq!(window.app().view.tab, crate::state::view::Tab::Board);
    window.press(Key::F1);
    assert!(window.run(1).contains("Previous tab"));
    window.host.is_a_macs_page.set(true);
    let help = window.run(1);
    assert!(help.contains("Cmd+S") && !help.contains("Ctrl") && !help.contains("Previous tab"));
}

#[test]
fn a_look_that_is_opened_while_paused_shows_grown() {
    let [opened, started] = ["doom", "candle"].map(|first| {
        let host = Rc::new(TestHost::default());
        host.is_a_macs_page.set(true);
        let mut window = TestWindow::open(&host, on(first));
        if first != "candle" {
            window.app().open_look("candle", preset("candle"));
        }
        window.run(2);
        window.seen()
    });
    assert!(opened == started);
}

#[test]
fn it_puts_the_test_card_away_and_is_dim_from_its_first_frame() {
    let mut window = TestWindow::new(on("fluid").test_card(true));
    window.size = vec2(400.0, 300.0);
    (window.app()).use_wiring(Wiring::DEFAULT.with(Signal::Backlight, Some(Pin::D1)));
    let dimmer = BoardSetting::from_name("dimmer").unwrap();
    (window.app()).choose(&Choice::Setting(dimmer, BoardValue::Number(20)));
    window.run(1);
    window.app().show_just_the_fire(true);
    assert!(window.app().can_stir());
    window.run(1);
    let middle = window.paint(Rect::from_x_y_ranges(0.0..=80.0, 200.0..=300.0));
    let reddest = middle.iter().map(|pixel| pixel >> 16).max().unwrap();
    assert!((20..70).contains(&reddest), "{reddest}");
}
