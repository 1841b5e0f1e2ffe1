//! The playlist.

use std::path::Path;
use std::rc::Rc;

use egui::{Key, Modifiers};

use super::board::{board_called, host_with_board};
use super::host::TestHost;
use super::window::{TestWindow, on, preset};
use crate::{Host, Launch};

const DOOM: Key = Key::Num2;
const BURN: Key = Key::Num4;
const CANDLE: Key = Key::Num5;

/// Opens the Board tab, and adds the default look of the effect that each key picks.
fn add(window: &mut TestWindow, effect_keys: &[Key]) {
    window.size.y = 2000.0;
    window.click("Board tab");
    for &key in effect_keys {
        window.press(key);
        window.click("Add this look");
    }
}

fn shown(window: &mut TestWindow) -> Vec<String> {
    window.run(20);
    let entries = window.app().playlist();
    entries.iter().map(|entry| entry.name.clone()).collect()
}

fn on_the_board(window: TestWindow) -> Vec<String> {
    let playlist = window.close().socket.client().playlist().unwrap();
    playlist.into_iter().map(|entry| entry.name).collect()
}

#[test]
fn a_playlist_is_made_in_the_window_which_then_follows_it() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::connected(&host, on("doom"));
    window.click("Board tab");
    for (effect_key, number) in [(Key::Num2, 1), (Key::Num5, 2)] {
        window.press(effect_key);
        window.click("Add this look");
        let seconds = format!("Entry {number}: Seconds");
        window.wait_until("the entry", |window| window.has(&seconds));
        window.click(&seconds);
        window.type_text("1");
        window.press(Key::Enter);
    }
    window.click("Entry 2: Earlier");
    window.click("Entry 1: Play from here");
    for name in ["doom", "candle", "doom"] {
        window.wait_for_title(&format!("{name}, in step"));
    }
    window.close();
    let playlist = host.socket.client().playlist().unwrap();
    let names: Vec<&str> = playlist.iter().map(|entry| entry.name.as_str()).collect();
    assert_eq!(names, ["candle", "doom"]);
}

#[test]
fn removing_an_entry_is_undone_in_its_turn_among_changes_to_the_look() {
    let mut window = TestWindow::connected(&host_with_board("bgr"), on("doom"));
    add(&mut window, &[DOOM, BURN, CANDLE]);
    window.click("Entry 2: Remove");
    window.press(DOOM);
    window.command(Key::Z);
    assert_eq!(
        (window.look(), shown(&mut window).len()),
        (preset("candle"), 2)
    );
    window.command(Key::Z);
    assert_eq!(
        (window.look(), shown(&mut window).len()),
        (preset("candle"), 3)
    );
    window.press_with(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(shown(&mut window), ["doom", "candle"]);
    window.click("Undo");
    assert_eq!(on_the_board(window), ["doom", "burn", "candle"]);
}

#[test]
fn a_playlist_made_without_a_board_plays_is_kept_and_goes_to_the_first_board() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::open(&host, Launch::new());
    add(&mut window, &[DOOM, CANDLE]);
    let first = window.paint(window.find("Entry 1: Picture"));
    window.wait_until("the thumbnail to move", |window| {
        window.paint(window.find("Entry 1: Picture")) != first
    });
    window.click("Entry 1: Seconds");
    window.type_text("1");
    window.click("Entry 1: Play from here");
    for name in ["doom", "candle"] {
        window.wait_for_title(name);
    }
    window.close();

    let mut window = TestWindow::open(&host, Launch::new());
    assert_eq!(shown(&mut window), ["doom", "candle"]);
    window.click("Connect to it");
    window.wait_for_text("Not saved: ");
    assert_eq!(on_the_board(window), ["doom", "candle"]);
}

#[test]
fn when_both_have_a_playlist_neither_is_replaced_unasked() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::connected(&host, on("doom"));
    add(&mut window, &[BURN]);
    window.click("Disconnect");
    add(&mut window, &[CANDLE]);
    for _ in 0..2 {
        window.click("Connect");
        window.wait_for_text("The board has another playlist");
        assert_eq!(shown(&mut window), ["burn"]);
        window.click("Disconnect");
        assert_eq!(shown(&mut window), ["burn", "candle"]);
    }
    window.click("Connect");
    window.wait_until("the offer", |window| window.has("Put it on the board"));
    window.click("Put it on the board");
    assert!(!window.run(30).contains("not on this board"));
    assert_eq!(on_the_board(window), ["burn", "candle"]);
}

#[test]
fn a_kept_playlist_that_cannot_be_read_is_named_and_set_aside() {
    let host = Rc::<TestHost>::default();
    let damaged = "# Brazier playlist, version 1\n\n# entry 0 mine\neffect = 'doom'\n";
    host.put("config/window/playlist", damaged);
    let mut window = TestWindow::open(&host, Launch::new());
    assert!(
        window
            .run(2)
            .contains("entry 1: its seconds are not a number")
    );
    add(&mut window, &[DOOM]);
    let copy = host.read(Path::new("config/window/playlist.unreadable"));
    assert_eq!(copy.unwrap(), damaged.as_bytes());
}

#[test]
fn a_playlist_that_is_saved_on_one_board_is_offered_to_an_empty_one() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::connected(&host, on("doom"));
    add(&mut window, &[BURN]);
    window.command(Key::B);
    window.wait_for_text("All is saved");
    window.click("Disconnect");
    host.socket.plug_in(board_called(2, "bgr"));
    window.click("Connect");
    window.wait_for_title("in step");
    assert!(shown(&mut window).is_empty());
    window.click("Put it on the board");
    assert_eq!(on_the_board(window), ["burn"]);
}

#[test]
fn an_entry_is_replaced_by_the_present_look_as_one_step_to_undo() {
    let mut window = TestWindow::connected(&host_with_board("bgr"), on("doom"));
    add(&mut window, &[BURN, CANDLE]);
    assert!(!window.has("Entry 2: Replace with this look"));
    window.app().edit_playlist(|entries| entries[0].seconds = 7);
    window.press(Key::P);
    let before = window.app().playlist().to_vec();
    window.click("Entry 1: Replace with this look");
    let entry = window.app().playlist()[0].clone();
    assert_eq!((entry.look, entry.seconds), (window.look(), 7));
    window.command(Key::Z);
    assert_eq!(window.app().playlist(), before);
    window.command(Key::Y);
    window.run(30);
    assert_eq!(on_the_board(window), ["candle", "candle"]);
}
