//! Flashing a blank, a foreign and an outdated board.

use std::rc::Rc;

use brazier_emulator::{Board, Flash};
use brazier_image::BOOT_IMAGE;
use brazier_protocol::Rotation;
use egui::Key;

use super::host::TestHost;
use super::socket::{PORT, board_with, first_release_board};
use super::window::{TestWindow, on, param, preset};
use crate::Launch;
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
fn a_board_that_takes_the_place_of_one_just_updated_gets_nothing_of_its() {
    let (mut window, host) = offered(first_release_board(), on("doom"));
    window.wait_for_title("cannot compare");
    window.click("Add this look");
    window.click("Flash");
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
