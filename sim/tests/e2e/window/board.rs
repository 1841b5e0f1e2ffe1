//! The window with the real firmware on a virtual board.

use std::os::unix::fs::symlink;

use brazier_core::{Look, Preset};
use brazier_link::Client;

use super::desk::{Desk, TRACK, param, red_and_blue, slider_y, wait_until};
use crate::support::{VirtualBoard, brazier, image_path, output_of};

/// What `brazier` prints for a command to `board`.
fn ask(board: &VirtualBoard, args: &[&str]) -> String {
    output_of(brazier().args(args).args(["--port", board.port()]))
}

fn look_of(board: &VirtualBoard) -> Look {
    brazier_looks::parse_preset(ask(board, &["pull"]).as_bytes()).unwrap()
}

fn with_wind(mut look: Look, wind: i16) -> Look {
    look.set(param("wind"), wind).unwrap();
    look
}

/// Waits for a message with a green mark over the stage.
fn wait_for_good_news(desk: &Desk) {
    wait_until("good news", || desk.shows_in_messages([0x8F, 0xD0, 0x95]));
}

#[test]
fn the_boards_look_is_adopted_and_a_drag_reaches_it_in_step_and_is_saved() {
    let mut board = VirtualBoard::start();
    ask(&board, &["push", "--preset", "classic-doom"]);
    let mut desk = Desk::new();
    desk.open(&["--port", board.port()]);
    desk.wait_for_title("classic-doom, in step");

    let look = Preset::from_name("classic-doom").unwrap().look();
    let y = slider_y(&look, "wind");
    let sweep: String = (TRACK.0..TRACK.1 + 20)
        .step_by(4)
        .map(|x| format!(" mousemove {x} {y} sleep 0.02"))
        .collect();
    desk.act(&format!(
        "mousemove {} {y} mousedown 1{sweep} mouseup 1",
        TRACK.0
    ));
    desk.wait_for_value("wind", 100);
    desk.act("key ctrl+b");
    wait_for_good_news(&desk);
    assert!(
        desk.title().contains("(edited), in step"),
        "{}",
        desk.title()
    );
    desk.quit();
    assert_eq!(desk.stderr(), "");

    board.control("power-cycle");
    assert_eq!(look_of(&board), with_wind(look, 100));
}

#[test]
fn unplugged_in_the_middle_of_a_drag_the_board_gets_the_last_value_when_it_returns() {
    let (first, mut desk) = (VirtualBoard::start(), Desk::new());
    let port = desk.path("port");
    symlink(first.port(), &port).unwrap();
    desk.open(&["--port", port.to_str().unwrap(), "--effect", "doom"]);
    desk.wait_for_title("doom, in step");

    let look = Preset::from_name("doom").unwrap().look();
    let y = slider_y(&look, "wind");
    desk.act(&format!("mousemove {} {y} mousedown 1", TRACK.0 - 2));
    desk.wait_for_value("wind", -100);
    // First, so that the window cannot find another test's board under the old name.
    std::fs::remove_file(&port).unwrap();
    drop(first);
    desk.wait_for_title("waiting for the board");
    let frame = desk.panel();
    desk.act(&format!(
        "mousemove {} {y} sleep 0.1 mouseup 1",
        TRACK.1 + 20
    ));
    desk.wait_for_value("wind", 100);
    assert!(desk.panel() != frame, "the fire burns on");

    let second = VirtualBoard::start();
    symlink(second.port(), &port).unwrap();
    desk.wait_for_title("in step");
    desk.quit();
    assert_eq!(look_of(&second), with_wind(look, 100));
}

#[test]
fn a_board_whose_pixels_differ_shows_a_mismatch_and_its_tick() {
    let mut desk = Desk::new();
    let image = desk.path("other.bin");
    std::fs::write(&image, crate::bridge::with_other_pixels()).unwrap();
    let board = VirtualBoard::start_with(["--image", image.to_str().unwrap()]);
    desk.open(&["--port", board.port()]);
    desk.wait_for_title("mismatch at tick");
    wait_until("the warning", || desk.shows_in_messages([0xFF, 0x7A, 0x6E]));
}

#[test]
fn a_typed_port_connects_and_four_answers_calibrate_the_board_for_good() {
    let mut board = VirtualBoard::start_with(["--glass", "inverted-rgb"]);
    let mut desk = Desk::new();
    let card = desk.render(&["--test-card"]).remove(0);
    desk.open(&[]);
    desk.act("mousemove 1238 28 click 1 mousemove 1000 226 click 1");
    desk.act(&format!("type {}", board.port()));
    desk.act("key Return");
    desk.wait_for_title("in step");

    // A negative with a yellow bar, the right way up, with a stray strip.
    desk.act("key c 4 1 2");
    wait_until("a true test card on the board", || board.glass() == card);
    desk.act("key 1");
    wait_for_good_news(&desk);
    desk.act("key t");
    wait_until("a true test card in the window", || desk.panel() == card);
    desk.quit();

    board.control("power-cycle");
    // Neither a look nor a flag about something else touches the calibration.
    desk.open(&["--port", board.port(), "--effect", "doom", "--flip"]);
    desk.wait_for_title("in step");
    desk.quit();
    let settings = Client::open(board.port()).unwrap().settings().unwrap();
    assert!(settings.driver.flipped);
    assert!(settings.driver.inverted && settings.driver.y_offset == 26 && !settings.test_card);
}

#[test]
fn a_playlist_is_made_in_the_window_which_then_follows_it() {
    let (board, mut desk) = (VirtualBoard::start(), Desk::new());
    desk.open(&["--port", board.port(), "--effect", "doom"]);
    desk.wait_for_title("in step");
    let rows = [316, 348];
    desk.act("mousemove 1238 28 click 1");
    for (effect_key, y) in [2, 5].into_iter().zip(rows) {
        desk.act(&format!("key {effect_key} mousemove 1200 287 click 1"));
        let field_colour = [0x13, 0x11, 0x10];
        wait_until("the entry", || desk.pixels()(1100, y) == field_colour);
        desk.act(&format!("mousemove 1140 {y} click 1 key 1 Return"));
    }
    let (earlier, play) = (1199, 937);
    desk.act(&format!(
        "mousemove {earlier} {} click 1 mousemove {play} {} click 1",
        rows[1], rows[0]
    ));
    for name in ["doom", "candle", "doom"] {
        desk.wait_for_title(&format!("{name}, in step"));
    }
    desk.quit();
    let list = ask(&board, &["playlist", "list"]);
    assert!(
        list.find("candle").unwrap() < list.find("doom").unwrap(),
        "{list}"
    );
}

#[test]
fn the_virtual_boards_own_window_shows_its_glass() {
    let mut desk = Desk::new();
    let image = image_path();
    desk.open(&[
        "board",
        "--glass",
        "rgb",
        "--image",
        image.to_str().unwrap(),
    ]);
    // The firmware takes the glass for BGR until it is calibrated.
    let colours = || red_and_blue(&desk.panel_at((240, 190)));
    wait_until(
        "a blue fire",
        || matches!(colours(), (red, blue) if blue > 2 * red + 10_000),
    );
    desk.close();
}
