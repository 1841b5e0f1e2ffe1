//! The window with the real firmware on an emulated board.

use std::rc::Rc;

use brazier_core::Look;
use egui::{Key, PointerButton, Vec2};

use super::host::TestHost;
use super::socket::board_with;
use super::window::{TestWindow, on, param, preset};
use crate::Editor;
use crate::app::App;

/// A host with a flashed board in its socket.
pub fn host_with_board(glass: &str) -> Rc<TestHost> {
    let host = Rc::<TestHost>::default();
    host.socket.plug_in(board_with(glass));
    host
}

/// A flashed board whose chip has this id. Those of `board_with` are all the same board.
pub fn board_called(id: u32, glass: &str) -> brazier_emulator::Board {
    let mut board = board_with(glass);
    board.set_chip_id(id);
    board
}

fn with_wind(mut look: Look, wind: i16) -> Look {
    look.set(param("wind"), wind).unwrap();
    look
}

#[test]
fn unplugged_in_the_middle_of_a_drag_the_board_gets_the_last_value_when_it_returns() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::connected(&host, on("doom"));
    let wind = window.find("Wind");
    window.button(wind.left_center() + Vec2::X, PointerButton::Primary, true);
    assert_eq!(window.look().get(param("wind")), -100);
    host.socket.unplug();
    window.wait_for_title("waiting for the board");
    let frame = window.seen();
    window.button(wind.right_center(), PointerButton::Primary, false);
    assert_eq!(window.look().get(param("wind")), 100);
    assert!(window.seen() != frame, "the fire burns on");

    host.socket.plug_in(board_with("bgr"));
    window.wait_for_title("in step");
    window.close();
    let settings = host.socket.client().settings().unwrap();
    assert_eq!(settings.look, with_wind(preset("doom"), 100));
}

#[test]
fn closing_or_disconnecting_takes_the_test_card_off_the_board() {
    for disconnects in [false, true] {
        let host = host_with_board("bgr");
        let mut window = TestWindow::connected(&host, on("doom"));
        window.press(Key::T);
        window.wait_until("the card", |window| {
            window.app().board.connection.state.test_card
        });
        if disconnects {
            window.click("Board tab");
            window.click("Disconnect");
        }
        window.close();
        assert!(!host.socket.client().settings().unwrap().test_card);
    }
}

#[test]
fn the_boards_controls_and_dialogs_fit_the_narrowest_windows() {
    let mut window = TestWindow::connected(&host_with_board("bgr"), on("doom"));
    window.app().add_to_playlist();
    for size in [Editor::SMALLEST, Vec2::new(800.0, 480.0)] {
        window.size = size;
        window.run(3);
        window.click("Board tab");
        let controls = window.places();
        for (index, (name, place)) in controls.iter().enumerate() {
            let covered = controls[..index]
                .iter()
                .find(|(_, other)| other.shrink(1.0).intersects(place.shrink(1.0)));
            assert_eq!(covered, None, "{name} at {size}");
        }
        for open in [App::show_wiring, App::start_calibration] {
            open(window.app());
            window.run(5);
            for (name, place) in window.places() {
                assert!(
                    place.left() >= 0.0 && place.right() <= size.x,
                    "{name} at {size}"
                );
            }
            window.press(Key::Escape);
        }
    }
}
