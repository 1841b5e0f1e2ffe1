//! Saving to the board, and what it starts with.

use std::rc::Rc;

use egui::Key;

use super::board::host_with_board;
use super::host::TestHost;
use super::window::{TestWindow, on, preset};
use crate::Launch;

const SAVES: [fn(&mut TestWindow); 2] = [
    |window| window.click("Save to board"),
    |window| window.command(Key::B),
];

/// A window whose new playlist entry has `seconds` typed into it, with no Enter.
fn typing_seconds(host: &Rc<TestHost>, seconds: &str) -> TestWindow {
    let mut window = TestWindow::connected(host, on("doom"));
    window.click("Board tab");
    window.click("Add this look");
    window.wait_until("the entry", |window| window.has("Entry 1: Seconds"));
    window.click("Entry 1: Seconds");
    window.type_text(seconds);
    window
}

/// Cuts the power, and says whether the board then plays its playlist.
fn plays_after_power_on(host: &TestHost) -> bool {
    host.socket.board().power_cycle();
    host.socket.client().status().unwrap().playing.is_some()
}

#[test]
fn a_save_takes_in_a_field_that_is_still_being_edited() {
    for save in SAVES {
        let host = host_with_board("bgr");
        let mut window = typing_seconds(&host, "25");
        save(&mut window);
        window.wait_for_text("Saved to the board");
        window.close();
        host.socket.board().power_cycle();
        assert_eq!(host.socket.client().playlist().unwrap()[0].seconds, 25);
    }
}

#[test]
fn a_save_does_not_go_ahead_without_a_value_that_was_refused() {
    for save in SAVES {
        let host = host_with_board("bgr");
        let mut window = typing_seconds(&host, "2x");
        save(&mut window);
        let shown = window.run(60);
        assert!(shown.contains("is not a whole number"), "{shown}");
        assert!(shown.contains("Nothing was saved"), "{shown}");
        assert!(shown.contains("Not saved: look, playlist"), "{shown}");
        save(&mut window);
        window.wait_for_text("Saved to the board");
    }
}

#[test]
fn a_save_says_that_the_playlist_will_not_play_and_either_start_can_be_chosen() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::connected(&host, on("doom"));
    window.click("Board tab");
    window.click("Add this look");
    window.click("Save to board");
    window.wait_for_text("it starts with Doom, not with the playlist");
    window.click("Start with the playlist");
    window.wait_for_text("it starts with the playlist");
    window.close();
    assert!(plays_after_power_on(&host));

    for (choice, plays) in [("Doom", false), ("Playlist", true)] {
        let mut window = TestWindow::connected(&host, Launch::new());
        window.click("Board tab");
        window.click(&format!("At power-on: {choice}"));
        window.wait_for_text("Saved to the board");
        window.close();
        assert_eq!(plays_after_power_on(&host), plays);
    }
}

#[test]
fn with_the_board_away_a_save_says_that_nothing_was_saved_and_does_not_happen_later() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::connected(&host, on("doom"));
    let board = host.socket.unplug();
    window.wait_for_title("waiting for the board");
    window.command(Key::B);
    assert!(
        window
            .run(1)
            .contains("Nothing was saved: the board is out of reach")
    );
    host.socket.plug_in(board);
    window.wait_for_title("in step");
    window.close();
    host.socket.board().power_cycle();
    assert_ne!(
        host.socket.client().settings().unwrap().look,
        preset("doom")
    );
}

#[test]
fn a_save_that_the_board_never_answers_is_not_called_saved() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::connected(&host, on("doom"));
    window.click("Board tab");
    window.app().save_to_board();
    host.socket.run_until_a_save_is_sent();
    host.socket.unplug();
    window.wait_for_title("waiting for the board");
    assert!(!window.run(60).contains("Saved"));
    window.click("Disconnect");
    assert!(window.run(1).contains("before it confirmed the save"));
}
