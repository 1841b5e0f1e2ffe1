//! The commands on a virtual board with another panel.

use std::fs;

use serde_json::json;

use super::first_release::board_with;
use super::second_release;
use super::shell::{eventually, feed, json, run};
use crate::support::{VirtualBoard, brazier, output_of};

fn rendered_card(flags: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("card.rgb565");
    let arguments = format!("render --test-card {flags} -o");
    output_of(brazier().args(arguments.split(' ')).arg(&file));
    fs::read(file).unwrap()
}

#[test]
fn the_same_flags_build_a_module_and_tell_the_board_of_it() {
    let mounted = "--panel st7789-284x76 --rotate 90";
    let flags = format!(
        "{mounted} --wiring dc=D0,cs=none,reset=D1,backlight=D2,button=none --backlight-on low"
    );
    let mut board = VirtualBoard::start_with(flags.split(' '));
    let port = &board.port().to_owned();
    let printed = run(port, &format!("calibrate {flags} --save")).ok();
    let usual = "--offset 18,82 --bgr off --invert off --swap-bytes off --flip off --spi-clock 40";
    assert_eq!(printed.trim(), format!("{usual} {flags}"));
    board.control("power-cycle");

    let status = json(port, "status");
    assert_eq!(status["panel"], "st7789-284x76");
    assert_eq!(status["calibration"]["offset"], json!([18, 82]));
    assert_eq!(status["calibration"]["spi_mhz"], 40.0);
    run(port, "calibrate --test-card").ok();
    let card = rendered_card(mounted);
    eventually(|| board.glass() == card);
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("frame.rgb565");
    run(port, &format!("snapshot -o {}", file.display())).ok();
    assert!(fs::read(file).unwrap() == card);
}

#[test]
fn another_panel_brings_its_usual_settings_and_verify_only_tries_one() {
    let board = VirtualBoard::start_with(["--panel", "st7789-240x135"]);
    let port = board.port();
    let calibration = || json(port, "status")["calibration"].clone();
    let (default, panel) = (calibration(), "st7789-240x135");
    run(port, &format!("calibrate --panel {panel}")).ok();
    let usual = calibration();
    assert_eq!(usual["invert"], true);
    run(port, "set panel=st7735-160x80").ok();
    assert_eq!(calibration(), default);
    feed(port, "stream", format!("panel={panel}\n").as_bytes()).ok();
    assert_eq!(calibration(), usual);

    run(
        port,
        "calibrate --offset 41,52 --bgr on --spi-clock 26.67 --save",
    )
    .ok();
    let own = calibration();
    run(
        port,
        "verify --panel st7735-128x128 --rotate 90 --frames 20",
    )
    .ok();
    assert_eq!(calibration(), own);
    assert_eq!(json(port, "status")["unsaved"], json!([]));
    run(port, "calibrate --offset 81,0").says(2, &[panel, "X (0 to 80) and Y (0 to 105)"]);
    run(port, "calibrate --wiring cs=none").says(2, &["cs=none,reset=D1"]);
}

#[test]
fn the_questions_find_the_panel() {
    let mut board = VirtualBoard::start_with(["--panel", "st7735-128x128"]);
    feed(board.port(), "calibrate", b"6\n3\n1\n1\n1\n1\n").ok();
    board.control("reset");
    run(board.port(), "calibrate --test-card").ok();
    let card = rendered_card("--panel st7735-128x128");
    eventually(|| board.glass() == card);
}

#[test]
fn older_firmware_is_told_to_be_too_old_and_keeps_what_it_has() {
    let board = board_with(second_release::IMAGE);
    let port = board.port();
    for line in [
        "calibrate --panel st7789-240x240 --save",
        "calibrate --wiring cs=none,reset=D1",
        "calibrate --backlight-on low",
        "verify --panel st7789-240x240",
    ] {
        run(port, line).says(1, &["needs newer firmware", "brazier flash"]);
    }
    feed(port, "calibrate", b"6\n5\n1\n1\n1\n1\n1\n").says(0, &["needs newer firmware"]);
    let status = json(port, "status");
    assert_eq!(status["panel"], "st7735-160x80");
    assert_eq!(status["unsaved"], json!([]));
}
