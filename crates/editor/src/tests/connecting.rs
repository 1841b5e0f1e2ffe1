//! Noticing a board, and remembering its port.

use std::rc::Rc;

use egui::Key;

use super::board::host_with_board;
use super::host::TestHost;
use super::socket::{PORT, board_with};
use super::window::{TestWindow, on};
use crate::{HostRequest, Launch};

#[test]
fn a_board_that_is_plugged_in_is_offered_and_its_port_is_not_opened_unasked() {
    let mut window = TestWindow::new(Launch::new());
    let host = Rc::clone(&window.host);
    assert!(!window.has("Connect to it"));
    host.socket.plug_in(board_with("bgr"));
    assert!(window.run(60).contains(&format!("plugged in on {PORT}")));
    window.click("Dismiss");
    window.run(60);
    assert!(!window.has("Connect to it"), "it is offered only once");

    for _ in 0..2 {
        let board = host.socket.unplug();
        window.run(3);
        assert!(!window.has("Connect to it"));
        host.socket.plug_in(board);
        window.run(3);
        assert!(window.has("Connect to it"));
    }
    assert_eq!(host.socket.opens(), 0);
    window.click("Connect to it");
    window.wait_for_title("in step");
}

#[test]
fn the_port_outlasts_disconnecting_and_closing() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::connected(&host, on("doom"));
    window.click("Board tab");
    window.click("Disconnect");
    assert!(!window.has("Connect to it"), "the user has just said no");
    window.click("Connect");
    window.wait_for_title("in step");
    window.close();

    let opens = host.socket.opens();
    let mut window = TestWindow::open(&host, Launch::new());
    window.click("Board tab");
    assert_eq!(host.socket.opens(), opens);
    window.click("Connect");
    window.wait_for_title("in step");
}

/// A window on the Board tab of a host whose ports come from a chooser.
fn with_chooser(launch: Launch) -> TestWindow {
    let host = host_with_board("bgr");
    host.prompts.set(true);
    let mut window = TestWindow::open(&host, launch);
    window.click("Board tab");
    window
}

fn open_chooser(window: &mut TestWindow) {
    window.click("Choose the board's port");
    assert_eq!(
        window.editor().take_request(),
        Some(HostRequest::ChoosePort)
    );
}

fn pick_the_board(window: &mut TestWindow) {
    open_chooser(window);
    window.host.picked.set(true);
    window.editor().use_port(PORT);
    window.wait_for_title("in step");
}

#[test]
fn where_ports_come_from_a_chooser_the_picked_one_is_connected_to() {
    let mut window = with_chooser(Launch::new());
    assert!(!window.has("Port") && !window.has(PORT));
    pick_the_board(&mut window);
    window.click("Disconnect");
    assert!(window.has(PORT), "this time the chooser adds no port");
    pick_the_board(&mut window);
}

#[test]
fn a_port_that_comes_after_a_cancelled_chooser_is_only_offered() {
    let mut window = with_chooser(Launch::new());
    open_chooser(&mut window);
    window.run(10);
    window.host.picked.set(true);
    window.run(60);
    assert!(window.has("Connect to it"));
    assert_eq!(window.host.socket.opens(), 0);
}

#[test]
fn a_pick_ends_the_wait_for_another_port() {
    let mut window = with_chooser(Launch::new().port("/dev/other".parse().unwrap()));
    window.wait_for_title("waiting");
    pick_the_board(&mut window);
}

#[test]
fn a_board_that_is_picked_again_after_an_unplugging_gets_its_settings_back() {
    let mut window = with_chooser(on("doom"));
    pick_the_board(&mut window);
    window
        .app()
        .edit_panel(None, |options| options.driver.x_offset = 2);
    window.wait_for_text("Not saved: ");
    window.run(30);
    window.host.socket.unplug();
    window.host.picked.set(false);
    window.wait_for_title("waiting");
    window.run(30);

    open_chooser(&mut window);
    window.host.socket.plug_in(board_with("bgr"));
    window.host.picked.set(true);
    window.editor().use_port(PORT);
    window.wait_for_text("The board is back");
    let settings = window.close().socket.client().settings().unwrap();
    assert_eq!(settings.driver.x_offset, 2);
}

#[test]
fn no_message_names_a_command_or_a_flag() {
    let host = Rc::<TestHost>::default();
    for port in ["auto", "/dev/none"] {
        let mut window = TestWindow::open(&host, Launch::new().port(port.parse().unwrap()));
        window.wait_until("the offer", |window| window.has("Choose a port"));
        window.click("Choose a port");
        window.press(Key::C);
        let text = window.run(2);
        assert!(window.has("Try a virtual board") && text.contains("nothing to calibrate"));
        assert!(!text.contains("--") && !text.contains("brazier "), "{text}");
    }
}
