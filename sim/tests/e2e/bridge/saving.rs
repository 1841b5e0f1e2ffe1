//! Each way to save, and what it says. `sim/src/tests/random_use` mixes them at random.

use std::io::Write;
use std::process::Stdio;

use serialport::{SerialPort, TTYPort};

use super::looks::preset;
use super::shell::{command, eventually, json, pull, run, wait};
use crate::support::VirtualBoard;

fn ready_board() -> (VirtualBoard, String) {
    let board = VirtualBoard::start();
    let port = board.port().to_owned();
    eventually(|| run(&port, "status").code == 0);
    (board, port)
}

fn power_cycle(board: &mut VirtualBoard) {
    board.control("power-cycle");
    eventually(|| run(board.port(), "status").code == 0);
}

#[test]
fn following_the_hint_of_push_saves_the_look_that_shows() {
    let (mut board, port) = ready_board();
    run(&port, "push --preset doom").says(0, &["`brazier push --save` keeps it"]);
    run(&port, "push --save").says(0, &["Saved to the board: look.", "saved look (doom)"]);
    power_cycle(&mut board);
    assert_eq!(pull(&port), preset("doom"));
}

#[test]
fn a_look_that_was_only_verified_or_tried_is_not_saved_with_the_playlist() {
    let (mut board, port) = ready_board();
    run(&port, "push --preset candle --save").ok();
    run(&port, "verify --preset toxic --frames 5").ok();
    assert_eq!(pull(&port), preset("candle"));
    run(&port, "push --preset toxic").ok();
    run(&port, "playlist stop --save").ok();
    power_cycle(&mut board);
    assert_eq!(pull(&port), preset("candle"));
}

#[test]
fn save_keeps_all_that_is_unsaved_and_status_shows_what_it_starts_with() {
    let (mut board, port) = ready_board();
    run(&port, "save").says(0, &["nothing unsaved"]);
    run(&port, "playlist add --preset dusk --save")
        .says(0, &["saved look", "playlist play --save"]);
    assert_eq!(json(&port, "status")["power_on"], "look");
    run(&port, "playlist play").ok();
    run(&port, "calibrate --offset 1,26").ok();
    run(&port, "save").says(0, &["look, calibration and settings.", "saved playlist"]);
    power_cycle(&mut board);
    assert!(
        run(&port, "status")
            .ok()
            .contains("At power-on  its saved playlist")
    );
    let status = json(&port, "status");
    assert_eq!(status["playlist"]["playing"], 1);
    assert_eq!(status["calibration"]["offset"][1], 26);
}

#[test]
fn factory_reset_asks_a_person_even_when_its_output_is_piped() {
    let (_board, port) = ready_board();
    run(&port, "push --preset toxic --save").ok();
    let (mut keyboard, terminal) = TTYPort::pair().unwrap();
    let input = std::fs::File::open(terminal.name().unwrap()).unwrap();
    let asking = command(&port, "factory-reset")
        .stdin(Stdio::from(input))
        .spawn()
        .unwrap();
    keyboard.write_all(b"2\n").unwrap();
    wait(asking).says(1, &["Erase the board's", "nothing was erased"]);
    assert_eq!(pull(&port), preset("toxic"));
}
