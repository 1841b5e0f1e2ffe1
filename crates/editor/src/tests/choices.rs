//! What is chosen with no board is kept, and put to the user when a board disagrees.

use brazier_protocol::{Rotation, Setup};
use egui::Key;

use super::board::host_with_board;
use super::identity::{met, swap};
use super::window::{TestWindow, on};
use crate::Launch;

#[test]
fn a_wiring_and_a_mounting_outlast_a_restart_and_the_virtual_board_and_are_then_asked_about() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::open(&host, Launch::new());
    window.size.y = 2000.0;
    for control in [
        "Panel tab",
        "Rotation: 90°",
        "Wiring",
        "DC: D3",
        "Use this wiring",
    ] {
        window.click(control);
    }
    let chosen = window.app().preview.options.setup;
    window.close();

    let mut window = TestWindow::open(&host, Launch::new());
    window.click("Board tab");
    window.click("Try a virtual board");
    window.wait_until("the setup", |window| {
        window.app().board.connection.state.setup == Some(chosen)
    });
    window.close();

    let mut window = met(&host, Launch::new());
    assert!(
        window
            .run(1)
            .contains("you chose 90°, and the board has 0°")
    );
    assert_eq!(
        window.app().board.connection.state.setup,
        Some(Setup::DEFAULT)
    );
    window.click("Use: rotate");
    window.click("Discard: wiring");
    window.command(Key::B);
    window.wait_for_text("Saved to the board");
    window.close();

    let mut window = met(&host, Launch::new());
    let setup = window.app().board.connection.state.setup.unwrap();
    assert_eq!(
        (setup.rotation, setup.wiring),
        (Rotation::Deg90, Setup::DEFAULT.wiring)
    );
    assert_eq!(window.count("Use: "), 0);
}

#[test]
fn what_is_chosen_while_the_board_is_away_goes_to_it_and_is_asked_of_another() {
    for is_same in [true, false] {
        let host = host_with_board("bgr");
        let mut window = met(&host, on("doom"));
        let board = host.socket.unplug();
        window.wait_for_title("waiting");
        window.click("Panel tab");
        window.click("Mirror");
        window.click("Board tab");
        host.socket.plug_in(board);
        if !is_same {
            swap(&mut window, Some(super::board::board_called(2, "bgr")));
        }
        window.wait_for_title("in step");
        let setup = window.app().board.connection.state.setup.unwrap();
        assert_eq!(
            (setup.mirrored, window.has("Use: mirror")),
            (is_same, !is_same)
        );
    }
}

#[test]
fn a_window_with_a_board_keeps_the_playlist_that_another_has_made_without_one() {
    let host = host_with_board("bgr");
    let mut connected = met(&host, on("doom"));
    let mut alone = TestWindow::open(&host, on("candle"));
    alone.app().add_to_playlist();
    alone.close();
    connected.click("Add this look");
    connected.run(30);
    connected.close();
    let mut next = TestWindow::open(&host, Launch::new());
    assert_eq!(next.app().playlist()[0].name, "candle");
}

#[test]
fn one_unsaved_setting_makes_no_choice_of_the_others() {
    let host = host_with_board("bgr");
    let mut window = met(&host, on("doom"));
    window.click("Panel tab");
    window.click("Mirror");
    window.run(30);
    window.close();
    let mut client = host.socket.client();
    let mut setup = client.setup().unwrap().unwrap();
    setup.name = brazier_protocol::BoardName::new("Den").unwrap();
    client.set_setup(setup).unwrap();
    assert_eq!(met(&host, Launch::new()).count("Use: "), 0);
}
