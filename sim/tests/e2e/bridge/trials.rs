//! `verify` and the questions of `calibrate`, ended by a signal, on each release's firmware.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

use brazier_core::Look;
use brazier_link::{Error, Notice, Options};
use brazier_protocol::Parts;
use serde_json::{Value, json};

use super::first_release::{self, board_with};
use super::looks::preset;
use super::second_release;
use super::shell::{command, eventually, json, pull, run};
use super::workbench::Workbench;
use crate::support::{VirtualBoard, image_path};

const INTERRUPT: i32 = 2;
const KILL: i32 = 9;

fn end(mut child: Child, signal: i32) {
    // Waiting would close its input, which is another way to end it.
    let _input = child.stdin.take();
    let kill = format!("kill -{signal} {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(child.wait().unwrap().signal(), Some(signal));
}

/// Ends a calibration that has changed the colours, the mounting and the clock.
fn cut_calibration_short(board: &VirtualBoard, signal: i32) {
    let mut child = command(board.port(), "calibrate").spawn().unwrap();
    writeln!(child.stdin.as_ref().unwrap(), "4\n1\n2\n1").unwrap();
    let mut remarks = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(remarks.any(|line| line.unwrap().contains("3 of 4")));
    end(child, signal);
}

/// Ends a check of another look, upside down, that would take for ever.
fn cut_verify_short(board: &mut VirtualBoard, signal: i32) {
    let line =
        "verify --rotate 180 --preset classic-candle --palette 0000ff,0000ff --frames 999999";
    let child = command(board.port(), line).spawn().unwrap();
    let is_blue = |pixel: &[u8]| pixel[0] == 0 && pixel[1] > 15;
    eventually(|| board.glass().chunks(2).all(is_blue));
    end(child, signal);
}

fn held(board: &VirtualBoard) -> (Look, [Value; 4]) {
    let status = json(board.port(), "status");
    let parts = ["calibration", "setup", "test_card", "unsaved"];
    (pull(board.port()), parts.map(|key| status[key].clone()))
}

#[test]
fn the_present_firmware_has_back_what_it_had_even_after_a_kill() {
    let mut board = board_with(image_path().to_str().unwrap());
    run(board.port(), "set wind=7").ok();
    let before = held(&board);
    for signal in [INTERRUPT, KILL] {
        cut_verify_short(&mut board, signal);
        assert_eq!(held(&board), before);
        cut_calibration_short(&board, signal);
        assert_eq!(held(&board), before);
    }
    run(board.port(), "save").says(0, &["Saved to the board: look."]);
}

#[test]
fn old_firmware_has_back_what_it_had_after_ctrl_c_and_saves_nothing_after_a_kill() {
    for image in [first_release::IMAGE, second_release::IMAGE] {
        let mut board = board_with(image);
        let port = &board.port().to_owned();
        run(port, "set wind=7 --save").ok();
        let before = held(&board);
        assert_eq!(before.1[3], json!([]));
        cut_verify_short(&mut board, INTERRUPT);
        cut_calibration_short(&board, INTERRUPT);
        assert_eq!(held(&board), before);
        run(port, "calibrate --save").ok();

        cut_verify_short(&mut board, KILL);
        assert!(run(port, "status").ok().contains("cut short"));
        for line in ["save", "calibrate --save", "calibrate", "set wind=1 --save"] {
            run(port, line).says(1, &["cut short", "reset button"]);
        }
        board.control("reset");
        assert_eq!(held(&board), before);
    }
}

#[test]
fn only_a_saved_calibration_vouches_for_what_a_killed_trial_left_and_never_for_its_look() {
    let mut rig = first_release::old_rig();
    let mut killed = rig.connect().unwrap();
    killed.begin_trial().unwrap();
    killed.set_look(&preset("classic-candle"), false).unwrap();
    let mut bench = Workbench::new(rig, Options::default());
    bench.settle();
    let calibration = Parts {
        driver: true,
        ..Parts::NONE
    };
    let mut wanted = bench.state().held.unwrap();
    let mut tried = wanted.clone();
    tried.is_trial = true;
    let refused = Some(Notice::Refused(Error::UnfinishedTrial));

    for contents in [&tried, &wanted] {
        bench.session.hold(contents, false);
        bench.settle();
    }
    bench.session.save(calibration);
    bench.settle();
    assert_eq!(bench.session.take_notice(), refused);

    bench.session.hold(&tried, false);
    bench.settle();
    // The last answer changes something too.
    wanted.driver.y_offset += 1;
    bench.session.hold_and_save(&wanted, calibration);
    bench.session.save(Parts::ALL);
    bench.settle();
    assert_eq!(
        bench.session.take_notice(),
        Some(Notice::Saved(calibration))
    );
    assert_eq!(bench.session.take_notice(), refused);
    let mut next = bench.rig.connect().unwrap();
    assert_eq!(next.save(Parts::ALL), Err(Error::UnfinishedTrial));
}
