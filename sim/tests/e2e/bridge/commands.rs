//! `push`, `pull`, `status`, `snapshot`, `verify`, `calibrate` and `factory-reset`.

use std::fs;

use brazier_core::{Look, Text};
use brazier_st7735::Glass;
use fastrand::Rng;
use serde_json::json;

use super::calibration::true_card;
use super::looks::{change, gradient, preset};
use super::shell::{eventually, feed, json, pull, run};
use super::with_other_pixels;
use crate::support::{VirtualBoard, brazier};

#[test]
fn save_load_push_and_pull_give_back_the_identical_look() {
    let mut board = VirtualBoard::start();
    let folder = tempfile::tempdir().unwrap();
    let (sent, back) = (folder.path().join("a.toml"), folder.path().join("b.toml"));
    let (mut look, mut random) = (Look::default(), Rng::with_seed(8));
    for _ in 0..3 {
        (0..200).for_each(|_| change(&mut look, &mut random));
        look.palette = gradient(40, &mut random);
        look.text = Text::new(" \"Grüße\" \\ ½ = #1 ").unwrap();
        brazier_looks::save_preset(&sent, &look).unwrap();
        run(
            board.port(),
            &format!("push --save --preset {}", sent.display()),
        )
        .ok();
        board.control("power-cycle");
        run(board.port(), &format!("pull -o {}", back.display())).ok();
        assert_eq!(brazier_looks::load_preset(&back).unwrap(), look);
        assert_eq!(fs::read(&back).unwrap(), fs::read(&sent).unwrap());
    }
}

#[test]
fn a_look_is_saved_only_on_request_and_status_says_so() {
    let mut board = VirtualBoard::start();
    assert_eq!(run(board.port(), "push --preset candle").ok(), "");
    assert_eq!(pull(board.port()), preset("candle"));
    let status = json(board.port(), "status");
    assert_eq!(status["unsaved"], json!(["look"]));
    assert_eq!(status["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(status["same_build"], true);
    assert_eq!(status["reset_cause"], "power-on");
    assert_eq!(status["link_errors"]["overruns"], 0);

    board.control("reset");
    assert_eq!(pull(board.port()), Look::fireplace());
    eventually(|| (59.0..61.0).contains(&json(board.port(), "status")["fps"].as_f64().unwrap()));
    let status = run(board.port(), "status").ok();
    for words in [
        "Version",
        "fps",
        "Load",
        "reset-pin",
        "bad frames",
        "Not saved    nothing",
    ] {
        assert!(status.contains(words), "{words} in {status}");
    }
}

#[test]
fn a_snapshot_is_the_frame_that_render_gives_for_its_tick() {
    let board = VirtualBoard::start();
    let folder = tempfile::tempdir().unwrap();
    let (taken, rendered) = (
        folder.path().join("a.rgb565"),
        folder.path().join("b.rgb565"),
    );
    let look = "--preset doom --seed 9 --set text=HOT";
    run(board.port(), &format!("push {look}")).ok();
    let ended = run(board.port(), &format!("snapshot -o {}", taken.display()));
    ended.says(0, &["tick"]);
    let tick = ended.err.trim_matches(|c: char| !c.is_ascii_digit());
    let mut render = brazier();
    render.arg("render").args(look.split(' '));
    render
        .args(["--skip", tick, "--frames", "1", "-o"])
        .arg(&rendered);
    assert!(render.status().unwrap().success());
    assert!(fs::read(taken).unwrap() == fs::read(rendered).unwrap());
    run(board.port(), "snapshot -o fire.jpg").says(2, &[".png"]);
}

#[test]
fn verify_passes_and_can_fail() {
    let folder = tempfile::tempdir().unwrap();
    let image = folder.path().join("other.bin");
    fs::write(&image, with_other_pixels()).unwrap();
    let good = VirtualBoard::start();
    assert!(
        run(good.port(), "verify --frames 90")
            .ok()
            .contains("90 of 90")
    );
    let bad = VirtualBoard::start_with(["--image", image.to_str().unwrap()]);
    let ended = run(bad.port(), "verify --frames 90");
    ended.says(1, &["mismatch at tick", "brazier flash"]);
    assert_eq!(ended.out, "");
}

#[test]
fn calibration_is_saved_and_outlasts_any_look() {
    let card: Vec<u8> = true_card().into_iter().flat_map(u16::to_be_bytes).collect();
    for glass in Glass::ALL {
        let mut board = VirtualBoard::start_with(["--glass", glass.name()]);
        let colours = 1 + u8::from(!glass.bgr()) + 2 * u8::from(glass.inverted());
        // Each cure is followed by the same question, and the answer that all is well.
        let colours = if colours == 1 {
            String::new()
        } else {
            format!("{colours}\n")
        };
        let edges = if glass.offset() == (0, 24) { "" } else { "2\n" };
        let answers = format!("what\n{colours}1\n1\n{edges}1\n1\n");
        feed(board.port(), "calibrate", answers.as_bytes()).ok();
        run(board.port(), "push --preset burn --save").ok();
        board.control("power-cycle");
        run(board.port(), "calibrate --test-card").ok();
        eventually(|| board.glass() == card);
    }
}

#[test]
fn calibration_by_flags_changes_only_what_is_named() {
    let mut board = VirtualBoard::start();
    let calibration = |board: &VirtualBoard| json(board.port(), "status")["calibration"].clone();
    let default = calibration(&board);
    let mut expected = default.clone();
    run(board.port(), "calibrate --flip --save").ok();
    expected["flip"] = true.into();
    assert!(
        run(board.port(), "calibrate --spi-clock 13.33")
            .ok()
            .contains("--flip on --spi-clock 13.33")
    );
    let all = "--offset 2,25 --bgr off --invert on --swap-bytes on --flip off --spi-clock 20";
    let printed = run(board.port(), &format!("calibrate {all}")).ok();
    assert_eq!(printed.trim(), all);
    assert_eq!(run(board.port(), "calibrate --test-card").ok(), printed);
    run(board.port(), "calibrate --spi-clock 40").says(2, &["26.67, 20, 16, 13.33"]);
    run(board.port(), "push --preset doom --save").ok();
    board.control("reset");
    assert_eq!(
        calibration(&board),
        expected,
        "saving a look saves no calibration"
    );

    feed(board.port(), "calibrate", b"4\nq\n").says(1, &["nothing was changed"]);
    assert_eq!(calibration(&board), expected);
    assert_eq!(json(board.port(), "status")["test_card"], false);

    let way_back = ["brazier calibrate --offset 0,24", "--rotate 180 --save"];
    run(board.port(), "factory-reset").says(0, &way_back);
    board.control("reset");
    assert_eq!(
        (calibration(&board), pull(board.port())),
        (default, Look::fireplace())
    );
}
