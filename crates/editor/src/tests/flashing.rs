//! Flashing a blank, a foreign and an outdated board.

use std::rc::Rc;

use brazier_emulator::{Board, Flash};
use brazier_image::BOOT_IMAGE;
use brazier_protocol::{Rotation, SpiClock};
use egui::Key;

use super::host::TestHost;
use super::identity::{host_with, met};
use super::socket::{PORT, board_with, first_release_board};
use super::window::{TestWindow, on, param, preset};
use crate::Launch;
use crate::state::board::kept::Owner;
use crate::state::board::{BoardDialog, FlashStep};

fn offered(board: Board, launch: Launch) -> (TestWindow, Rc<TestHost>) {
    let host = Rc::<TestHost>::default();
    host.socket.plug_in(board);
    let mut window = TestWindow::open(&host, launch);
    window.run(2);
    window.click("Connect to it");
    window.wait_until("the Flash button", |window| window.has("Flash the board"));
    (window, host)
}

fn blank_board() -> Board {
    Board::new(Flash::blank(), Default::default())
}

fn holds_our_image(host: &TestHost) -> bool {
    host.socket
        .board()
        .flash()
        .bytes()
        .starts_with(&BOOT_IMAGE[..2])
        && host.socket.board().flash().bytes()[4..].starts_with(&BOOT_IMAGE[4..])
}

#[test]
fn a_blank_board_is_flashed_with_progress_then_connected_and_offered_calibration() {
    let (mut window, host) = offered(blank_board(), on("doom"));
    assert!(window.title().contains("needs firmware"));
    window.click("Panel tab");
    window.click("Rotation: 90°");
    window.click("Flash");
    window.click("Replace its firmware");
    window.wait_for_text("Writing the firmware");
    window.press(Key::Escape);
    assert!(window.has("Progress"), "it cannot be left half way");
    window.wait_for_text("100%");
    window.wait_for_title("doom, in step");
    assert!(holds_our_image(&host));
    assert!(window.has("Wiring: dc=D0,cs=D8,reset=none,backlight=none,button=none"));
    let setup = window.app().board.connection.state.setup;
    assert_eq!(setup.unwrap().rotation, Rotation::Deg90);
    window.click("Calibrate now");
    window.wait_for_text("Step 1 of 4");
}

#[test]
fn another_program_is_replaced_only_after_a_yes() {
    let mut flash = Flash::blank();
    flash.overwrite(0, b"someone's own program");
    let (mut window, host) = offered(Board::new(flash, Default::default()), Launch::new());
    let before = host.socket.board().flash().bytes().to_vec();
    window.click("Flash the board");
    window.press(Key::Enter);
    assert!(window.run(60).contains("cannot bring it back"));
    window.click("Cancel");
    window.run(120);
    assert!(host.socket.board().flash().bytes() == before);
}

#[test]
fn unplugged_half_way_it_says_so_and_flashing_again_mends_it() {
    let (mut window, host) = offered(blank_board(), Launch::new());
    window.click("Flash the board");
    window.click("Replace its firmware");
    window.wait_for_text("Writing the firmware");
    window.run(60);
    let mut board = host.socket.unplug();
    window.wait_for_text(&format!("Lost the board on {PORT} while flashing"));
    board.power_cycle();
    host.socket.plug_in(board);
    window.run(3);
    window.click("Flash again");
    window.wait_for_title("in step");
    assert!(holds_our_image(&host));
}

#[test]
fn an_outdated_board_cannot_be_compared_names_what_it_lacks_and_is_updated() {
    let (mut window, host) = offered(first_release_board(), on("doom"));
    window.wait_for_title("cannot compare");
    window.click("Add this look");

    window.app().set_param(param("reverse"), 1);
    window.wait_for_text("needs newer firmware for");
    assert!(
        window
            .run(1)
            .lines()
            .any(|line| line.contains("firmware for") && line.contains("reverse"))
    );
    window.command(Key::B);
    let text = window.run(60);
    assert!(
        text.contains("Nothing was saved") && !text.contains("Saved to"),
        "{text}"
    );

    window.click("Flash the board");
    window.wait_for_title("in step");
    window.run(30);
    window.close();
    let (mut client, mut look) = (host.socket.client(), preset("doom"));
    assert_eq!(
        client.playlist().unwrap()[0].look,
        look,
        "nothing unsaved is lost"
    );
    look.set(param("reverse"), 1).unwrap();
    assert_eq!(client.settings().unwrap().look, look);
}

#[test]
fn a_board_that_takes_the_place_of_one_just_flashed_gets_nothing_of_its() {
    swap_after_flashing(first_release_board());
    swap_after_flashing(blank_board());
}

fn swap_after_flashing(board: Board) {
    let (mut window, host) = offered(board, on("doom"));
    window.app().add_to_playlist();
    window.app().flash(PORT.to_owned());
    let is_running = |window: &mut TestWindow| {
        let dialog = &window.app().board.dialog;
        matches!(dialog, Some(BoardDialog::Flash(_, FlashStep::Running(_))))
    };
    assert!(is_running(&mut window));
    while is_running(&mut window) {
        window.run(1);
    }
    host.socket.unplug();
    let mut other = board_with("bgr");
    other.set_chip_id(0x0BAD);
    host.socket.plug_in(other);
    window.wait_for_text("This is another board");
    window.close();
    assert_eq!(host.socket.client().playlist().unwrap(), []);
}

#[test]
fn an_update_takes_the_boards_choices_along_but_not_a_calibration_that_was_killed() {
    let host = host_with(first_release_board());
    let mut killed = met(&host, Launch::new());
    killed.press(Key::C);
    killed.run(60);
    drop(killed);
    host.socket.finish();
    let mut window = met(&host, Launch::new());
    window.app().add_to_playlist();
    window.run(30);
    window.app().ask_to_flash();
    window.wait_for_title("in step");
    window.run(30);
    let held = window.app().board.connection.state.held.clone().unwrap();
    assert_eq!(
        (held.driver.spi_clock, held.playlist.len()),
        (SpiClock::Mhz27, 1)
    );
    assert!(window.app().open_questions().is_empty());
    assert_eq!(window.app().kept.of(Owner::Board(None)).choices, []);
}

#[test]
fn what_flashing_has_cost_a_board_is_given_back_to_be_saved_again() {
    let host = host_with(board_with("bgr"));
    let mut window = met(&host, on("doom"));
    window.app().add_to_playlist();
    window.command(Key::B);
    window.wait_for_text("Saved to the board");
    window.app().ask_to_flash();
    window.wait_for_text("Writing the firmware");
    // The same chip, with nothing left in its flash.
    *host.socket.board() = blank_board();
    window.wait_for_text("The board lost what it had saved");
    window.wait_for_title("in step");
    window.click("Save that again");
    window.wait_for_text("Saved to the board");
    window.close();
    host.socket.board().power_cycle();
    assert_eq!(host.socket.client().playlist().unwrap().len(), 1);
}
