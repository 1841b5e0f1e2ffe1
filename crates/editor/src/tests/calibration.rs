//! Calibrating a board from the window.

use brazier_core::draw_test_card;
use brazier_emulator::Wires;
use brazier_protocol::{DriverSettings, Rotation};
use egui::Key;

use super::board::host_with_board;
use super::socket::PORT;
use super::window::{TestWindow, on};
use crate::{Launch, panel};

#[test]
fn a_typed_port_connects_and_the_answers_calibrate_the_board_for_good() {
    let host = host_with_board("inverted-rgb");
    let card = panel::direct(draw_test_card);
    let mut window = TestWindow::open(&host, Launch::new());
    window.click("Board tab");
    window.click("Port");
    window.type_text(PORT);
    window.press(Key::Enter);
    window.wait_for_title("in step");

    window.press(Key::C);
    for answer in [
        "White background, yellow bar",
        "Black background, red bar",
        "At the top, and it reads normally",
        "No: part of it is cut off",
    ] {
        window.click(answer);
        assert!(
            window.seen() == *card,
            "the window's own picture stays true"
        );
    }
    window.press(Key::Num1);
    window.wait_until("a true test card on the board", |_| {
        host.socket.board().picture().pixels() == &*card
    });
    window.press(Key::Num1);
    window.wait_for_text("The calibration is saved on the board");
    window.press(Key::T);
    window.wait_until("a true test card in the window", |window| {
        window.seen() == *card
    });
    window.close();

    host.socket.board().power_cycle();
    // Neither a look nor a flag about something else touches the calibration.
    let flip = |base| DriverSettings {
        flipped: true,
        ..base
    };
    TestWindow::connected(&host, on("doom").driver(flip)).close();
    let settings = host.socket.client().settings().unwrap();
    assert!(settings.driver.flipped);
    assert!(settings.driver.inverted && settings.driver.y_offset == 26 && !settings.test_card);
}

#[test]
fn a_dark_panel_leads_to_the_wiring_and_cancelling_puts_everything_back() {
    let host = host_with_board("bgr");
    let mut wires = Wires::default();
    wires.dc = 0;
    host.socket.board().rewire(wires);
    let card = panel::direct(draw_test_card);
    let mut window = TestWindow::connected(&host, on("doom"));
    window.press(Key::C);
    for answer in [
        "No card: the panel is dark, white or all noise",
        "D3",
        "D8",
        "RST, or no wire",
        "3V3, or no wire",
    ] {
        window.click(answer);
    }
    window.wait_until("the card", |_| {
        host.socket.board().picture().pixels() == &*card
    });
    window.press(Key::Escape);
    window.run(60);
    let state = &window.app().board.connection.state;
    assert!(!state.test_card && !state.status.unwrap().unsaved.driver);
}

#[test]
fn a_board_that_is_turned_upright_stays_in_step_and_the_window_takes_that_over() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::connected(&host, on("doom"));
    window.click("Panel tab");
    window.click("Rotation: 270°");
    window.run(90);
    window.command(Key::B);
    window.wait_for_text("Saved to the board");
    window.wait_for_title("in step");
    window.wait_until("the same picture", |window| {
        window.seen() == *host.socket.board().picture().seen_turned(3)
    });
    window.close();

    let board = host.socket.unplug();
    let other_computer = host_with_board("bgr");
    other_computer.socket.plug_in(board);
    other_computer.socket.board().power_cycle();
    for host in [host, other_computer] {
        let mut window = match host.socket.opens() {
            0 => TestWindow::connected(&host, Launch::new()),
            _ => TestWindow::open(&host, Launch::new()),
        };
        assert_eq!(
            window.app().preview.options.setup.rotation,
            Rotation::Deg270
        );
    }
}

#[test]
fn the_wiring_picture_follows_a_choice_and_a_clash_is_refused_with_its_reason() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::connected(&host, on("doom"));
    window.click("Board tab");
    window.click("Wiring");
    assert!(!window.has("Button: D8"), "the board would not boot");
    window.click("DC: D2");
    window.click("Button: D2");
    assert!(
        window.run(2).contains("DC and Button would both be on D2")
            && !window.has("Save this wiring")
    );
    window.click("DC: D3");
    let wiring = "dc=D3,cs=D8,reset=none,backlight=none,button=D2";
    assert!(window.has(&format!("Wiring: {wiring}")));
    window.click("Save this wiring");
    window.wait_for_text("The wiring is saved on the board");
    window.close();
    host.socket.board().power_cycle();
    let mut window = TestWindow::connected(&host, Launch::new());
    assert_eq!(
        window.app().preview.options.setup.wiring.to_string(),
        wiring
    );
}
