//! Nothing lands on the wrong board, and nothing is saved by accident.

use std::rc::Rc;

use brazier_core::draw_test_card;
use brazier_emulator::Board;
use brazier_protocol::{Parts, SpiClock};
use egui::Key;

use super::board::{board_called, host_with_board};
use super::host::TestHost;
use super::socket::{PORT, first_release_board};
use super::window::{TestWindow, on, preset};
use crate::{Launch, panel};

pub fn host_with(board: Board) -> Rc<TestHost> {
    let host = Rc::<TestHost>::default();
    host.socket.plug_in(board);
    host
}

/// A window on the Board tab, tall enough for all of it, once the board has been met.
pub fn met(host: &Rc<TestHost>, launch: Launch) -> TestWindow {
    let mut window = TestWindow::open(host, launch.port(PORT.parse().unwrap()));
    window.size.y = 2000.0;
    window.run(1);
    window.click("Board tab");
    window.wait_until("the board", |window| window.has("Save to board"));
    window.run(10);
    window
}

/// Pulls the board out, and plugs `next` in, or else the same one. Gives the one that is left over.
pub fn swap(window: &mut TestWindow, next: Option<Board>) -> Option<Board> {
    let mut board = window.host.socket.unplug();
    board.power_cycle();
    window.wait_for_title("waiting");
    window.run(20);
    match next {
        Some(next) => {
            window.host.socket.plug_in(next);
            Some(board)
        }
        None => {
            window.host.socket.plug_in(board);
            None
        }
    }
}

fn flash_of(host: &TestHost) -> Vec<u8> {
    host.socket.board().flash().bytes().to_vec()
}

#[test]
fn another_board_gets_neither_the_save_nor_anything_else_and_the_first_can_have_its_own_back() {
    let host = host_with_board("bgr");
    let mut window = met(&host, on("doom"));
    window.click("Add this look");
    window.click("Board name");
    window.type_text("Den");
    window.press(Key::Enter);
    window.wait_for_text("Den (000001)");
    window.run(10);
    window.app().save_to_board();
    host.socket.run_until_a_save_is_sent();
    let first = swap(&mut window, Some(board_called(2, "bgr")));
    let before = flash_of(&host);
    window.wait_for_text("This is another board: board 000002");
    let text = window.run(90);
    assert!(text.contains("All is saved"), "{text}");
    assert!(
        text.contains("went away before it confirmed the save"),
        "{text}"
    );
    assert!(flash_of(&host) == before && window.look() == preset("fireplace"));
    while window.app().history.can_undo() {
        window.command(Key::Z);
    }
    assert!(window.app().playlist().is_empty() && window.run(30).contains("Board 000002"));

    swap(&mut window, first);
    window.wait_until("the questions", |window| window.has("Use: name"));
    window.click("Use: name");
    window.click("Put it on the board");
    window.close();
    let mut client = host.socket.client();
    assert_eq!(client.setup().unwrap().unwrap().name.as_str(), "Den");
    assert_eq!(client.playlist().unwrap().len(), 1);
}

#[test]
fn a_save_that_the_cable_cut_off_does_not_happen_when_the_board_is_back() {
    let host = host_with_board("bgr");
    let mut window = met(&host, on("doom"));
    let before = flash_of(&host);
    window.app().save_to_board();
    let mut board = host.socket.unplug();
    window.press(Key::Num4);
    board.power_cycle();
    host.socket.plug_in(board);
    window.wait_for_text("The board is back");
    assert!(!window.run(60).contains("Saved to") && flash_of(&host) == before);
    window.close();
    assert_eq!(
        host.socket.client().settings().unwrap().look,
        preset("burn")
    );
}

#[test]
fn another_board_is_shown_on_its_own_glass() {
    let other = host_with(board_called(2, "inverted-rgb"));
    let launch =
        Launch::new().driver(|_| panel::matching_settings("inverted-rgb".parse().unwrap()));
    let mut window = met(&other, launch);
    window.command(Key::B);
    window.wait_for_text("Saved to the board");
    let other = window.close().socket.unplug();

    let mut window = met(&host_with_board("bgr"), on("doom"));
    swap(&mut window, Some(other));
    window.wait_for_text("another board");
    window.press(Key::T);
    let card = panel::direct(draw_test_card);
    window.wait_until("a true card", |window| window.seen() == *card);
}

#[test]
fn a_wiring_that_old_firmware_refuses_is_not_called_saved() {
    let host = host_with(first_release_board());
    let mut window = met(&host, Launch::new());
    let before = flash_of(&host);
    for control in ["Wiring", "DC: D3", "Save this wiring"] {
        window.click(control);
    }
    let text = window.run(90);
    assert!(text.contains("Nothing was saved: the board needs newer firmware for other wiring"));
    assert!(flash_of(&host) == before);
}

#[test]
fn firmware_without_an_id_gets_its_playlist_back_only_when_the_user_says_so() {
    let host = host_with(first_release_board());
    let mut window = met(&host, on("classic-doom"));
    window.click("Add this look");
    window.run(30);
    swap(&mut window, None);
    window.wait_until("the question", |window| window.has("Put it on the board"));
    window.run(30);
    let held = window.app().board.connection.state.held.clone().unwrap();
    assert!(held.playlist.is_empty() && held.look == preset("classic-doom"));
    window.click("Put it on the board");
    window.close();
    assert_eq!(host.socket.client().playlist().unwrap().len(), 1);
}

#[test]
fn flashing_gives_back_an_unsaved_entry_that_was_playing() {
    let host = host_with_board("bgr");
    let mut window = met(&host, on("doom"));
    window.click("Add this look");
    window.command(Key::B);
    window.wait_for_text("Saved to the board");
    window.press(Key::Num5);
    window.click("Add this look");
    window.click("Entry 2: Play from here");
    window.app().ask_to_flash();
    window.wait_for_text("Brazier is on the board");
    window.wait_for_title("in step");
    window.close();
    let mut client = host.socket.client();
    assert_eq!(client.playlist().unwrap().len(), 2);
    assert_eq!(client.status().unwrap().playing, Some(1));
}

#[test]
fn a_calibration_whose_window_was_killed_is_taken_in_by_no_later_save() {
    for (board, can_undo) in [
        (board_called(1, "bgr"), true),
        (first_release_board(), false),
    ] {
        let host = host_with(board);
        let mut window = met(&host, Launch::new());
        window.press(Key::C);
        window.run(60);
        let driver = window.app().board.connection.state.driver;
        assert_eq!(driver.unwrap().spi_clock, SpiClock::Mhz13);
        drop(window);
        host.socket.finish();
        assert_eq!(host.socket.client().save(Parts::ALL).is_ok(), can_undo);
        host.socket.board().power_cycle();
        let driver = host.socket.client().settings().unwrap().driver;
        assert_eq!(driver.spi_clock, SpiClock::Mhz27);
    }
}

#[test]
fn a_tuned_look_keeps_its_name_when_the_board_shows_it() {
    let host = host_with_board("bgr");
    let mut window = met(&host, on("doom"));
    window.app().set_param(super::window::param("wind"), 30);
    window.run(60);
    window.close();
    assert!(
        met(&host, Launch::new())
            .title()
            .starts_with("doom (edited)")
    );
}

#[test]
fn a_save_in_the_frame_that_brings_a_refusal_is_cancelled_by_it() {
    let host = host_with(first_release_board());
    let mut window = met(&host, Launch::new());
    let before = flash_of(&host);
    window.app().edit_panel(None, |it| it.setup.mirrored = true);
    window.app().pass_on_changes();
    host.socket.run_for(std::time::Duration::from_millis(100));
    window.command(Key::B);
    let text = window.run(60);
    assert!(text.contains("Nothing was saved: the board needs newer firmware for mirroring"));
    assert!(flash_of(&host) == before);
}
