//! Check my board: the report, what is given back, and the calibration that follows.

use std::rc::Rc;

use brazier_emulator::{Board, Fault, Flash};
use brazier_link::VirtualBoard;
use brazier_protocol::{BusClock, Wiring};
use egui::Key;

use super::host::TestHost;
use super::socket::board_with;
use super::window::{TestWindow, on};
use crate::Launch;

#[test]
fn a_dark_panel_leads_to_the_doctor_whose_findings_the_calibration_takes() {
    let wiring: Wiring = "dc=D1,cs=D0".parse().unwrap();
    let mut board = board_with("bgr");
    board.rewire(VirtualBoard::wires_for(wiring));
    board.plant(Fault::SpiLimit { hz: 20_000_000 });
    let host = Rc::<TestHost>::default();
    host.socket.plug_in(board);
    let mut window = TestWindow::connected(&host, on("classic-doom"));
    window.click("Board tab");
    window.click("Calibrate");
    window.click("No card: the panel is dark, white or all noise");
    window.click("Let the doctor look");
    window.click("Find wiring");
    window.click("Check it");
    window.wait_for_text("Checking the wiring");
    window.press(Key::Escape);
    assert!(window.has("Progress"), "it cannot be left half way");
    window.wait_for_text("Failed: spi-clock");
    window.wait_for_title("classic-doom, in step");
    assert_eq!(host.socket.board().flash().writes(), 0);

    // A check without a search does not lose what the search has found.
    window.press(Key::Escape);
    window.click("Check my board");
    window.click("Check it");
    window.wait_for_text("Still unknown: panel, wiring");
    window.wait_for_title("classic-doom, in step");

    window.click("Calibrate now");
    window.wait_for_text("an ST7735 with DC on D1 and CS on D0, clean at 20 MHz");
    window.click("Yes, and ask only the rest");
    window.click("Black background, red bar");
    window.click("At the top, and it reads normally");
    window.click("Yes, all the way round");
    window.wait_for_text("The calibration is saved");
    let saved = window.app().history.wanted.calibration;
    assert_eq!(
        (saved.setup.wiring, saved.clock()),
        (wiring, BusClock::Mhz20)
    );
}

#[test]
fn a_blank_board_is_checked_and_then_offered_its_firmware() {
    let host = Rc::<TestHost>::default();
    host.socket
        .plug_in(Board::new(Flash::blank(), Default::default()));
    let mut window = TestWindow::open(&host, Launch::new());
    window.run(2);
    window.click("Connect to it");
    window.wait_until("the Flash button", |window| window.has("Flash the board"));
    window.click("Check my board");
    window.click("Check it");
    window.wait_for_text("Nothing failed. Still unknown: firmware.");
    window.wait_until("the offer", |window| window.has("Flash it now"));
    window.click("Flash it now");
    assert!(window.has("Replace its firmware"));
}
